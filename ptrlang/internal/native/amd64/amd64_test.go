package amd64

import (
	"testing"

	"golang.org/x/arch/x86/x86asm"
)

var (
	registers = []Reg{AX, CX, DX, BX, SI, DI, R8, R9, R10, R11, R12, R13, R14, R15}
	ops       = map[x86asm.Op]Op{
		x86asm.ADD: ADD, x86asm.OR: OR, x86asm.ADC: ADC, x86asm.AND: AND, x86asm.SUB: SUB, x86asm.XOR: XOR, x86asm.CMP: CMP,
		x86asm.MOV: MOV, x86asm.TEST: TEST, x86asm.LEA: LEA, x86asm.IMUL: IMUL, x86asm.SHL: SHL, x86asm.SHR: SHR, x86asm.SAR: SAR,
	}
)

// operands returns every register, and every way of naming memory.
func operands() (all []Operand) {
	for _, base := range registers {
		all = append(all, R(base))
		for _, disp := range []int32{0, 8, -4, 127, 128, -128, -129, 1 << 29} {
			all = append(all, At(base, disp))
			for i, index := range registers {
				all = append(all, Indexed(base, index, 1<<((i+int(disp))&3), disp))
			}
		}
	}
	return all
}

// arg returns o as the decoder should see it.
func arg(o Operand, w Width) x86asm.Arg {
	if !o.isMemory {
		if w == W8 && o.base >= SI {
			return x86asm.AL + 4 + x86asm.Reg(o.base) // past AH to BH
		}
		return map[Width]x86asm.Reg{W8: x86asm.AL, W32: x86asm.EAX, W64: x86asm.RAX}[w] + x86asm.Reg(o.base)
	}
	m := x86asm.Mem{Base: x86asm.RAX + x86asm.Reg(o.base), Disp: int64(o.disp)}
	if o.scale != 0 {
		m.Index, m.Scale = x86asm.RAX+x86asm.Reg(o.index), o.scale
	}
	return m
}

// next decodes a's first instruction, checks it, and takes it off.
func next(t *testing.T, a *Assembler, w Width, op x86asm.Op, args ...x86asm.Arg) {
	t.Helper()
	got, err := x86asm.Decode(a.code, 64)
	for i, decoded := range got.Args {
		switch x := decoded.(type) {
		case x86asm.Mem:
			if x.Disp = int64(int32(x.Disp)); x.Index == 0 {
				x.Scale = 0
			}
			if got.Args[i] = x; op != x86asm.LEA && got.MemBytes != int(w/8) {
				t.Fatalf("% x is %v, want %d bits of memory", a.code, got, w)
			}
		case x86asm.Imm:
			got.Args[i] = x86asm.Imm(int32(x))
		}
	}
	var want x86asm.Args
	if copy(want[:], args); err != nil || got.Op != op || got.Args != want {
		t.Fatalf("% x is %v (%v), want %v %v", a.code, got, err, op, args)
	}
	a.code = a.code[got.Len:]
}

func TestEveryFormAgainstADecoder(t *testing.T) {
	a := new(Assembler)
	for _, o := range operands() {
		for _, w := range []Width{W32, W64} {
			for name, op := range ops {
				for _, r := range registers {
					if op.code == 0 || op == LEA && !o.isMemory {
						break
					}
					if a.Op(op, w, r, o); op == TEST {
						next(t, a, w, name, arg(o, w), arg(R(r), w))
					} else {
						next(t, a, w, name, arg(R(r), w), arg(o, w))
					}
				}
				for _, n := range []int32{1, 63, 0, -2, 127, 128, -128, -129, 1<<29 - 1} {
					if op.immediate != 0 && (op.code != 0 || 0 <= n && n < 64) {
						a.Imm(op, w, o, n)
						next(t, a, w, name, arg(o, w), x86asm.Imm(n))
					}
				}
			}
			for _, r := range registers {
				a.Store(w, o, r)
				next(t, a, w, x86asm.MOV, arg(o, w), arg(R(r), w))
			}
		}
		for _, name := range []x86asm.Op{x86asm.MOV, x86asm.TEST} {
			a.Imm(ops[name], W8, o, 1)
			next(t, a, W8, name, arg(o, W8), x86asm.Imm(1))
		}
		a.Mul(o)
		next(t, a, W64, x86asm.MUL, arg(o, W64))
		a.Divide(o)
		next(t, a, W64, x86asm.CQO)
		next(t, a, W64, x86asm.IDIV, arg(o, W64))
		a.JumpTo(o)
		next(t, a, W64, x86asm.JMP, arg(o, W64))
	}
	for _, r := range registers {
		for _, bit := range registers {
			a.SetBit(r, bit)
			next(t, a, W64, x86asm.BTS, arg(R(r), W64), arg(R(bit), W64))
		}
	}
	a.Return()
	if next(t, a, W64, x86asm.RET); len(a.code) > 0 {
		t.Errorf("% x is left over", a.code)
	}
}

func TestConditionsAndJumps(t *testing.T) {
	for c, want := range map[Cond][3]x86asm.Op{
		Overflow: {x86asm.JO, x86asm.SETO, x86asm.CMOVO}, Sign: {x86asm.JS, x86asm.SETS, x86asm.CMOVS}, Below: {x86asm.JB, x86asm.SETB, x86asm.CMOVB},
		AboveEq: {x86asm.JAE, x86asm.SETAE, x86asm.CMOVAE}, Above: {x86asm.JA, x86asm.SETA, x86asm.CMOVA}, Equal: {x86asm.JE, x86asm.SETE, x86asm.CMOVE},
		Equal.Not(): {x86asm.JNE, x86asm.SETNE, x86asm.CMOVNE}, Less: {x86asm.JL, x86asm.SETL, x86asm.CMOVL}, Less.Not(): {x86asm.JGE, x86asm.SETGE, x86asm.CMOVGE},
		LessEq: {x86asm.JLE, x86asm.SETLE, x86asm.CMOVLE}, LessEq.Not(): {x86asm.JG, x86asm.SETG, x86asm.CMOVG},
	} {
		a := new(Assembler)
		back, forward := a.NewLabel(), a.NewLabel()
		a.Bind(back)
		a.Jump(forward)
		a.JumpIf(c, back)
		if _, ok := a.Finish(); ok {
			t.Fatal("a jump to nowhere is accepted")
		}
		a.Bind(forward)
		a.Finish()
		next(t, a, W64, x86asm.JMP, x86asm.Rel(6))
		next(t, a, W64, want[0], x86asm.Rel(-11))
		for _, r := range registers {
			for _, o := range operands() {
				a.MoveIf(c, r, o)
				next(t, a, W64, want[2], arg(R(r), W64), arg(o, W64))
			}
			a.Set(c, r)
			next(t, a, W8, want[1], arg(R(r), W8))
			next(t, a, W8, x86asm.MOVZX, arg(R(r), W32), arg(R(r), W8))
		}
	}
}
