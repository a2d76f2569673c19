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
	"slices"
	"strconv"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang/internal/bignum"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// A Program is immutable once compiled. Register i is the variable File.Names[i].
type Program struct {
	File   *syntax.File
	Code   []Instr
	Consts []Const
	Loops  []Loop // in order of their start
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

	Loop int32 // the index of the innermost loop around it, or NoLoop

	// Run is the number of steps from here through the next branch, or to the end.
	Run int32

	// WritesA and WritesB say what the outermost loop around the instruction assigns to A and B.
	WritesA, WritesB Writes
}

// A Const is a number: Big if that is not nil, and otherwise Small.
type Const struct {
	Small gc.Value
	Big   *bignum.Number
}

// Compile compiles a parsed file. It cannot fail.
func Compile(f *syntax.File) *Program {
	p := &Program{
		File:   f,
		Code:   make([]Instr, 0, len(f.Stmts)+len(f.Stmts)/8+1), // a loop has two tests
		Consts: make([]Const, 0, 4),
	}
	var open []int // the pc of each if and while whose body is being compiled
	loop := NoLoop // the innermost loop that is open
	for i := range f.Stmts {
		s := &f.Stmts[i]
		loop = p.closeBodies(open[s.Depth:], loop)
		open = open[:s.Depth]

		in := Instr{Op: s.Op, Dst: s.Dst, A: s.A, B: s.B, Stmt: int32(i), Loop: loop}
		switch {
		case s.Op == syntax.Const:
			in.A = int32(len(p.Consts))
			p.Consts = append(p.Consts, parseConst(f.Number(s)))
		case s.Op.IsHeader():
			in.IfTrue = int32(len(p.Code) + 1)
			open = append(open, len(p.Code))
		}
		p.Code = append(p.Code, in)

		if s.Op == syntax.While {
			loop = p.addLoop(loop)
		}
	}
	p.closeBodies(open, loop)
	p.analyse()
	return p
}

// closeBodies ends the bodies of the nested if and while instructions at the given pcs, innermost
// first. It takes the index of the innermost open loop, and returns the index of the innermost
// loop that is still open afterwards.
func (p *Program) closeBodies(headers []int, loop int32) int32 {
	for _, pc := range slices.Backward(headers) {
		header := &p.Code[pc]
		if header.Op == syntax.If {
			header.IfFalse = int32(len(p.Code))
			continue
		}

		header.IfFalse = int32(len(p.Code) + 1)
		bottom := *header
		bottom.Loop = loop
		p.Code = append(p.Code, bottom)

		p.Loops[loop].End = len(p.Code)
		loop = p.Loops[loop].Parent
	}
	return loop
}

func parseConst(digits string) Const {
	if n, err := strconv.ParseInt(digits, 10, 63); err == nil {
		return Const{Small: gc.Int(n)}
	}
	return Const{Big: bignum.New(bignum.Parse(digits)).Canonical()}
}
