package listmachine

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/ptrlang/ptrgc/examples/listmachine/internal/isa"
	"github.com/ptrlang/ptrgc/gc"
)

// MaxSourceBytes is the size of the longest source that compiles.
const MaxSourceBytes = 16 << 20

// rawWord is the mnemonic that puts its operand in the code as it is.
const rawWord = "WORD"

// Compile loads a program. If it starts with an integer it is all integers, as
// the book's compilers write it. Otherwise it is mnemonics with their operands,
// and labels such as "loop:". White space or ";" separates words, and a comment
// runs from "#" to the end of the line.
// An error is an [*Error].
func Compile(src string) (*Program, error) {
	if len(src) > MaxSourceBytes {
		return nil, &Error{Line: 1, Col: 1, kind: ErrLimit,
			Msg: fmt.Sprintf("the source is over the source size limit of %d MiB", MaxSourceBytes>>20)}
	}
	a := assembler{Program: new(Program), rest: decodeText(src), at: Place{1, 1}, labels: make(map[string]int)}
	t := a.scan()
	parse := a.statement
	if t.text != "" && !startsName(t.text) {
		parse = a.integer
	}
	for ; t.text != ""; t = a.scan() {
		if err := parse(t); err != nil {
			return nil, err
		}
	}
	if len(a.words) == 0 {
		return nil, unexpected(t, "an instruction")
	}
	for _, use := range a.uses {
		pc, ok := a.labels[use.text]
		if !ok {
			return nil, unexpected(use.token, "an integer, or a label that is defined")
		}
		a.words[use.pc] = int64(pc)
	}
	a.decode()
	return a.Program, nil
}

type assembler struct {
	*Program
	rest   string // of the source
	at     Place  // of rest
	labels map[string]int
	uses   []labelUse
}

type labelUse struct {
	token
	pc int
}

func startsName(s string) bool { return strings.IndexFunc(s, unicode.IsLetter) == 0 || s[0] == '_' }

func (a *assembler) statement(t token) error {
	if label, ok := strings.CutSuffix(t.text, ":"); ok && startsName(t.text) {
		if _, defined := a.labels[label]; defined {
			return unexpected(t, "a label that is not defined already")
		}
		a.labels[label] = len(a.words)
		return nil
	}
	mnemonic := strings.ToUpper(t.text)
	operands := 1
	if op := slices.Index(isa.Mnemonics, mnemonic); op >= 0 {
		a.emit(t, int64(op))
		operands = isa.Opcode(op).Operands()
	} else if mnemonic != rawWord {
		return unexpected(t, "a mnemonic such as CSTI, or a label")
	}
	for range operands {
		switch operand := a.scan(); {
		case operand.text == "":
			return unexpected(operand, "an operand for "+mnemonic)
		case startsName(operand.text):
			a.uses = append(a.uses, labelUse{operand, len(a.words)})
			a.emit(operand, 0)
		default:
			if err := a.integer(operand); err != nil {
				return err
			}
		}
	}
	return nil
}

func (a *assembler) integer(t token) error {
	n, err := strconv.ParseInt(t.text, 10, 63)
	switch {
	case errors.Is(err, strconv.ErrRange):
		return unexpected(t, fmt.Sprintf("an integer from %d to %d", int64(gc.MinInt), int64(gc.MaxInt)))
	case err != nil:
		return unexpected(t, "a decimal integer")
	}
	a.emit(t, n)
	return nil
}

func (a *assembler) emit(t token, word int64) {
	a.words, a.places = append(a.words, word), append(a.places, t.Place)
}

func unexpected(t token, want string) error {
	return &Error{Line: int(t.Line), Col: int(t.Col), Msg: fmt.Sprintf("got %v, want %s", t, want), kind: ErrSyntax}
}
