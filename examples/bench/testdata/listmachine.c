// A plain switch loop over the list machine's instructions, as a yardstick for
// its dispatch. It checks nothing, and never frees a cons cell.
//
// Usage: listmachine FILE.out [ARG]...
#include <stdio.h>
#include <stdlib.h>

enum { CSTI, ADD, SUB, MUL, DIV, MOD, EQ, LT, NOT, DUP, SWAP, LDI, STI, GETBP, GETSP, INCSP,
       GOTO, IFZERO, IFNZRO, CALL, TCALL, RET, PRINTI, PRINTC, LDARGS, STOP,
       NIL, CONS, CAR, CDR, SETCAR, SETCDR };

static long code[1 << 16], s[1 << 20], cells[1 << 26];

int main(int argc, char **argv) {
    FILE *f = argc > 1 ? fopen(argv[1], "r") : NULL;
    if (!f) return 2;
    for (long *w = code; fscanf(f, "%ld", w) == 1; w++) {}

    long pc = 0, sp = -1, bp = -999, top = 2, m, v;
    for (;;) switch (code[pc++]) {
    case CSTI: s[++sp] = code[pc++]; break;
    case ADD: sp--; s[sp] += s[sp + 1]; break;
    case SUB: sp--; s[sp] -= s[sp + 1]; break;
    case MUL: sp--; s[sp] *= s[sp + 1]; break;
    case DIV: sp--; s[sp] /= s[sp + 1]; break;
    case MOD: sp--; s[sp] %= s[sp + 1]; break;
    case EQ: sp--; s[sp] = s[sp] == s[sp + 1]; break;
    case LT: sp--; s[sp] = s[sp] < s[sp + 1]; break;
    case NOT: s[sp] = !s[sp]; break;
    case DUP: v = s[sp]; s[++sp] = v; break;
    case SWAP: v = s[sp]; s[sp] = s[sp - 1]; s[sp - 1] = v; break;
    case LDI: s[sp] = s[s[sp]]; break;
    case STI: v = s[sp--]; s[s[sp]] = v; s[sp] = v; break;
    case GETBP: s[++sp] = bp; break;
    case GETSP: v = sp; s[++sp] = v; break;
    case INCSP: sp += code[pc++]; break;
    case GOTO: pc = code[pc]; break;
    case IFZERO: pc = s[sp--] ? pc + 1 : code[pc]; break;
    case IFNZRO: pc = s[sp--] ? code[pc] : pc + 1; break;
    case CALL:
        m = sp + 1 - code[pc];
        for (long i = sp; i >= m; i--) s[i + 2] = s[i];
        s[m] = pc + 2; s[m + 1] = bp; bp = m + 2; sp += 2; pc = code[pc + 1];
        break;
    case TCALL:
        m = code[pc + 1];
        for (long i = sp + 1 - code[pc]; i <= sp; i++) s[i - m] = s[i];
        sp -= m; pc = code[pc + 2];
        break;
    case RET: v = s[sp]; sp -= code[pc] + 2; pc = s[sp]; bp = s[sp + 1]; s[sp] = v; break;
    case PRINTI: printf("%ld ", s[sp]); break;
    case PRINTC: putchar(s[sp]); break;
    case LDARGS: for (int i = 2; i < argc; i++) s[++sp] = atol(argv[i]); break;
    case NIL: s[++sp] = 0; break;
    case CONS: cells[top + 1] = s[sp--]; cells[top] = s[sp]; s[sp] = top; top += 2; break;
    case CAR: s[sp] = cells[s[sp]]; break;
    case CDR: s[sp] = cells[s[sp] + 1]; break;
    case SETCAR: sp--; cells[s[sp]] = s[sp + 1]; break;
    case SETCDR: sp--; cells[s[sp] + 1] = s[sp + 1]; break;
    default: return 0;
    }
}
