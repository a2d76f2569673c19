// Package compile turns statements into register instructions.
//
// Every instruction is exactly one step. A loop's test is repeated at its
// bottom, so there are no unconditional jumps:
//
//	while x      0: Branch x, 1, 3
//	 body        1: body
//	             2: Branch x, 1, 3
package compile

import (
	"math/big"
	"slices"
	"strconv"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// A Program is immutable once compiled. Register i is the variable File.Names[i].
type Program struct {
	File   *syntax.File
	Code   []Instr
	Consts []Const
	Loops  []Loop // the outermost ones, in order
}

// An Instr is one of
//
//	Const       register Dst = Consts[A]
//	If, While   go to IfTrue or IfFalse, as register A is true or false
//	the rest    register Dst = Op(register A, register B)
type Instr struct {
	Op              syntax.Op
	Dst, A, B       int32
	IfTrue, IfFalse int32
	Stmt            int32 // its index in File.Stmts
}

// A Const is a number: Big if that is not nil, and otherwise Small.
type Const struct {
	Small gc.Value
	Big   *big.Int
}

// A Loop is Code[Start:End]: a body and the test at its bottom.
type Loop struct{ Start, End int }

// Compile compiles a parsed file. It cannot fail.
func Compile(f *syntax.File) *Program {
	p := &Program{File: f, Code: make([]Instr, 0, len(f.Stmts)+len(f.Stmts)/8+1)}
	var open []int // the headers whose bodies are being compiled
	closeTo := func(depth int) {
		for _, header := range slices.Backward(open[depth:]) {
			p.closeBody(header)
			if p.Code[header].Op == syntax.While {
				p.addLoop(Loop{header + 1, len(p.Code)})
			}
		}
		open = open[:depth]
	}
	for i := range f.Stmts {
		s := &f.Stmts[i]
		closeTo(int(s.Depth))
		in := Instr{Op: s.Op, Dst: s.Dst, A: s.A, B: s.B, Stmt: int32(i)}
		switch {
		case s.Op == syntax.Const:
			in.A = int32(len(p.Consts))
			p.Consts = append(p.Consts, parseConst(f.Number(s)))
		case s.Op.IsHeader():
			in.IfTrue = int32(len(p.Code) + 1)
			open = append(open, len(p.Code))
		}
		p.Code = append(p.Code, in)
	}
	closeTo(0)
	return p
}

// closeBody ends the body of the header at Code[header].
func (p *Program) closeBody(header int) {
	test := &p.Code[header]
	test.IfFalse = int32(len(p.Code))
	if test.Op == syntax.While {
		test.IfFalse++
		p.Code = append(p.Code, *test)
	}
}

// addLoop records a loop in place of those inside it, which were closed first.
func (p *Program) addLoop(l Loop) {
	n := len(p.Loops)
	for n > 0 && p.Loops[n-1].Start > l.Start {
		n--
	}
	p.Loops = append(p.Loops[:n], l)
}

func parseConst(digits string) Const {
	if n, err := strconv.ParseInt(digits, 10, 63); err == nil {
		return Const{Small: gc.Int(n)}
	}
	n, _ := new(big.Int).SetString(digits, 10) // the parser has checked the digits
	return Const{Big: n}
}
