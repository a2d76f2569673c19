package listc

import "github.com/ptrlang/ptrgc/examples/listmachine/internal/isa"

// A generator writes the code for a resolved tree, in one pass. Three rules make
// the pieces fit:
//
//   - The code of an expression pushes one value.
//   - The code of a statement leaves the stack as high as it found it.
//   - The code of a declaration pushes the variable's slots, and its block pops them.
//
// A forward jump is written with a hole for its target, which is filled in once the
// code gets there. This is called backpatching.
type generator struct {
	Result
	dialect Dialect
	calls   map[*function][]hole // filled in last, when every function has its address
}

// A hole is the address of an operand that is not yet known.
type hole int

func generate(tree *program, d Dialect) *Result {
	g := &generator{dialect: d, calls: make(map[*function][]hole)}
	g.Funcs = make(map[int]string)

	for _, v := range tree.globals {
		g.declaration(v)
	}
	start := tree.main.name.pos
	g.emit(start, isa.LDARGS)
	g.call(start, tree.main)
	g.emit(start, isa.STOP)

	entries := make(map[*function]int64)
	for _, f := range tree.funcs {
		g.Funcs[len(g.Code)] = f.name.text
		entries[f] = g.here()
		g.stmt(f.body)
		g.emit(f.body.end, isa.RET, int64(len(f.params))-1)
		f.code = span{int32(entries[f]), int32(g.here())}
	}
	for f, holes := range g.calls {
		for _, h := range holes {
			g.Code[h] = entries[f]
		}
	}
	g.lender = lendVariables(tree)
	return &g.Result
}

func (g *generator) declaration(v *variable) {
	at := v.name.pos
	switch n, isArray := v.elements(); {
	case isArray:
		// The elements, and then the variable, which points at the first of them.
		g.emit(at, isa.INCSP, n)
		g.emit(at, isa.GETSP)
		g.emit(at, isa.CSTI, n-1)
		g.emit(at, isa.SUB)
	case g.dialect == MicroC:
		g.emit(at, isa.INCSP, 1)
	case v.isDynamic && len(v.layers) == 0:
		g.emit(at, isa.NIL)
	default:
		g.emit(at, isa.CSTI, 0)
	}
	v.scope.from = int32(g.here())
}

func (g *generator) stmt(s stmt) {
	switch s := s.(type) {
	case *variable:
		g.declaration(s)
	case *exprStmt:
		g.expr(s.x)
		g.emit(s.end, isa.INCSP, -1)
	case *block:
		for _, item := range s.items {
			g.stmt(item)
		}
		g.emit(s.end, isa.INCSP, -s.slots)
		for _, item := range s.items {
			if v, ok := item.(*variable); ok {
				v.scope.to = int32(g.here())
			}
		}
	case *ifStmt:
		g.ifStmt(s)
	case *whileStmt:
		// The test comes after the body, so that a round takes one jump.
		toTest := g.jump(s.at, isa.GOTO)
		body := g.here()
		g.stmt(s.body)
		g.land(toTest)
		g.expr(s.cond)
		g.emit(s.at, isa.IFNZRO, body)
	case *switchStmt:
		g.switchStmt(s)
	case *returnStmt:
		// RET m returns the top slot, and drops the m below it. Without a value,
		// the frame's own top slot stands in for one.
		if s.x == nil {
			g.emit(s.at, isa.RET, s.depth-1)
		} else {
			g.expr(s.x)
			g.emit(s.at, isa.RET, s.depth)
		}
	}
}

func (g *generator) ifStmt(s *ifStmt) {
	var toEnd []hole
	for _, arm := range s.arms {
		g.expr(arm.cond)
		toNext := g.jump(arm.at, isa.IFZERO)
		g.stmt(arm.body)
		toEnd = append(toEnd, g.jump(g.latest(), isa.GOTO))
		g.land(toNext)
	}
	if s.otherwise == nil {
		g.emit(s.arms[len(s.arms)-1].at, isa.INCSP, 0) // as for "else {}"
	} else {
		g.stmt(s.otherwise)
	}
	g.land(toEnd...)
}

// switchStmt keeps the value on the stack until a case matches, or none has.
func (g *generator) switchStmt(s *switchStmt) {
	g.expr(s.x)
	var toEnd []hole
	for _, c := range s.cases {
		at := c.label.at
		g.emit(at, isa.DUP)
		g.expr(c.label)
		g.emit(at, isa.EQ)
		toNext := g.jump(at, isa.IFZERO)
		g.emit(at, isa.INCSP, -1)
		g.stmt(c.body)
		toEnd = append(toEnd, g.jump(c.body.end, isa.GOTO))
		g.land(toNext)
	}
	g.emit(s.end, isa.INCSP, -1)
	g.land(toEnd...)
}

// operations has the instructions that follow the operands of each operator.
var operations = map[string][]isa.Opcode{
	"+":  {isa.ADD},
	"-":  {isa.SUB},
	"*":  {isa.MUL},
	"/":  {isa.DIV},
	"%":  {isa.MOD},
	"==": {isa.EQ},
	"!=": {isa.EQ, isa.NOT},
	"<":  {isa.LT},
	">=": {isa.LT, isa.NOT},
	">":  {isa.SWAP, isa.LT},
	"<=": {isa.SWAP, isa.LT, isa.NOT},
	"!":  {isa.NOT},

	"print":   {isa.PRINTI},
	"println": {isa.PRINTC},
	"nil":     {isa.NIL},
	"cons":    {isa.CONS},
	"car":     {isa.CAR},
	"cdr":     {isa.CDR},
	"setcar":  {isa.SETCAR},
	"setcdr":  {isa.SETCDR},
}

func (g *generator) operation(at pos, name string) {
	for _, op := range operations[name] {
		g.emit(at, op)
	}
}

// expr pushes the value of x.
func (g *generator) expr(x expr) {
	switch x := x.(type) {
	case *constant:
		g.emit(x.at, isa.CSTI, x.value)
	case place:
		g.address(x)
		g.emit(x.position(), isa.LDI)
	case *addressOf:
		g.address(x.target)
	case *assignment:
		g.assignment(x)
	case *builtin:
		if x.op.is("println") {
			g.emit(x.op.pos, isa.CSTI, '\n')
		}
		g.exprs(x.args)
		g.operation(x.op.pos, x.op.text)
	case *chain:
		g.expr(x.first)
		for _, l := range x.links {
			g.link(l)
		}
	case *conditional:
		g.expr(x.cond)
		g.choice(x.at, isa.IFZERO, x.then, x.otherwise)
	case *call:
		g.exprs(x.args)
		g.call(x.name.pos, x.callee)
	}
}

func (g *generator) exprs(xs []expr) {
	for _, x := range xs {
		g.expr(x)
	}
}

// address pushes the index in the stack of the slot that p stands for.
func (g *generator) address(p place) {
	at := p.position()
	switch p := p.(type) {
	case *varRef:
		if p.variable.isGlobal {
			g.emit(at, isa.CSTI, p.variable.offset)
		} else {
			g.emit(at, isa.GETBP)
			g.emit(at, isa.CSTI, p.variable.offset)
			g.emit(at, isa.ADD)
		}
	case *deref:
		g.expr(p.pointer)
	case *index:
		g.address(p.array)
		for _, subscript := range p.subscripts {
			g.emit(at, isa.LDI)
			g.expr(subscript)
			g.emit(at, isa.ADD)
		}
	}
}

func (g *generator) assignment(x *assignment) {
	g.address(x.target)
	if x.op == "" {
		g.expr(x.value)
	} else {
		g.emit(x.at, isa.DUP) // so that the address is worked out once
		g.emit(x.at, isa.LDI)
		g.expr(x.value)
		g.operation(x.at, x.op)
	}
	g.emit(x.at, isa.STI)
}

// link applies a binary operator, whose left operand is on the stack.
func (g *generator) link(l link) {
	at := l.op.pos
	switch l.op.text {
	case "&&":
		g.choice(at, isa.IFZERO, l.right, &constant{at, 0})
	case "||":
		g.choice(at, isa.IFNZRO, l.right, &constant{at, 1})
	default:
		g.expr(l.right)
		g.operation(at, l.op.text)
	}
}

// choice replaces the value on the stack by that of second if the test jumps, and
// otherwise by that of first.
func (g *generator) choice(at pos, test isa.Opcode, first, second expr) {
	toSecond := g.jump(at, test)
	g.expr(first)
	toEnd := g.jump(at, isa.GOTO)
	g.land(toSecond)
	g.expr(second)
	g.land(toEnd)
}

// call calls f, whose arguments are on the stack.
func (g *generator) call(at pos, f *function) {
	g.calls[f] = append(g.calls[f], g.jump(at, isa.CALL, int64(len(f.params))))
}

// emit writes an instruction that comes from the given place in the source.
func (g *generator) emit(at pos, op isa.Opcode, operands ...int64) {
	g.Code = append(g.Code, int64(op))
	g.Code = append(g.Code, operands...)
	for len(g.Lines) < len(g.Code) {
		g.Lines = append(g.Lines, int(at.line))
		g.Cols = append(g.Cols, int(at.col))
	}
}

// jump writes an instruction with a hole after the given operands.
func (g *generator) jump(at pos, op isa.Opcode, operands ...int64) hole {
	g.emit(at, op, append(operands, 0)...)
	return hole(len(g.Code) - 1)
}

// land makes jumps go to the next instruction to be written.
func (g *generator) land(jumps ...hole) {
	for _, h := range jumps {
		g.Code[h] = g.here()
	}
}

// here returns the address of the next instruction to be written.
func (g *generator) here() int64 { return int64(len(g.Code)) }

// latest returns where the last instruction so far comes from.
func (g *generator) latest() pos {
	last := len(g.Code) - 1
	return pos{int32(g.Lines[last]), int32(g.Cols[last])}
}
