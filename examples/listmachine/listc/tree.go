package listc

// The syntax tree. The parser fills in the first group of fields in each node, and
// resolve the second.
//
// What repeats without nesting, such as a+b+c or a run of "else if", is a slice and
// not a spine of nodes. So the tree is only as deep as the source is nested.

type program struct {
	globals []*variable
	funcs   []*function

	main   *function
	locals []*variable // of every function, without the parameters
}

type function struct {
	name   token
	params []*variable
	body   *block

	paramsByName map[string]*variable // of several with one name, the last
	resultUsed   pos                  // the first call whose result is used; zero if there is none

	code span // set by generate
}

// A span is the addresses of some code, from the first up to just past the last.
type span struct{ from, to int32 }

// A variable is a global, a local or a parameter. As a statement, it is its declaration.
type variable struct {
	name      token
	isDynamic bool    // its type starts with "dynamic"
	layers    []layer // from the name outwards: "*a[3]" is an array, of pointers

	isGlobal bool
	offset   int64 // of its slot: from bp, or for a global from the bottom of the stack

	// For an array, these two are about its elements.
	firstRead pos  // zero if nothing reads it
	mayBeSet  bool // something assigns it, or takes its address

	scope span // set by generate: the code that runs while a global or a local has its slots
}

// A layer is a "*", "[]" or "[n]" in a declaration.
type layer struct {
	kind   layerKind
	length int64 // of a sizedArray
}

type layerKind uint8

const (
	pointer layerKind = iota
	openArray
	sizedArray
)

// elements returns the n of a variable declared as an array of n.
func (v *variable) elements() (n int64, isArray bool) {
	if len(v.layers) == 0 || v.layers[0].kind != sizedArray {
		return 0, false
	}
	return v.layers[0].length, true
}

// A stmt is a statement or a declaration. There is no node for "for", which the
// parser turns into a "while".
type stmt interface{ isStmt() }

type (
	exprStmt struct {
		x   expr
		end pos
	}

	block struct {
		items []stmt
		end   pos

		slots int64 // that its declarations take
	}

	// An ifStmt is an "if" and each "else if" that follows it.
	ifStmt struct {
		arms      []ifArm
		otherwise stmt // nil without a final "else"
	}

	ifArm struct {
		at   pos
		cond expr
		body stmt
	}

	whileStmt struct {
		at   pos
		cond expr
		body stmt
	}

	switchStmt struct {
		at    pos
		x     expr
		cases []switchCase
		end   pos
	}

	switchCase struct {
		label *constant
		body  *block
	}

	returnStmt struct {
		at pos
		x  expr // nil for "return;"

		depth int64 // the slots of the parameters, and of the locals in scope
	}
)

func (*variable) isStmt()   {}
func (*exprStmt) isStmt()   {}
func (*block) isStmt()      {}
func (*ifStmt) isStmt()     {}
func (*whileStmt) isStmt()  {}
func (*switchStmt) isStmt() {}
func (*returnStmt) isStmt() {}

// An expr is an expression. It has a value, which fills one slot.
type expr interface{ isExpr() }

type (
	constant struct {
		at    pos
		value int64
	}

	// A builtin is !, print, println, nil, car, cdr, cons, setcar or setcdr.
	builtin struct {
		op   token
		args []expr
	}

	// A chain is a value, and binary operators that apply to it in turn:
	// a*b+c*d is a, then * b, then + c*d.
	chain struct {
		first expr
		links []link
	}

	link struct {
		op    token
		right expr
	}

	conditional struct {
		at                    pos
		cond, then, otherwise expr
	}

	// An assignment is "p = e", or such as "p += e". The parser turns ++p into p += 1.
	assignment struct {
		at     pos
		target place
		op     string // the "+" of "+=", and empty for "="
		value  expr
	}

	addressOf struct{ target place }

	call struct {
		name token
		args []expr

		callee *function
	}
)

// A place is an expression that has an address too, and so can be assigned. C calls
// it an lvalue.
type place interface {
	expr
	position() pos
}

type (
	varRef struct {
		name token

		variable *variable
	}

	deref struct {
		at      pos
		pointer expr
	}

	// An index is p[e], or p[e][e] and so on.
	index struct {
		at         pos
		array      place
		subscripts []expr
	}
)

func (p *varRef) position() pos { return p.name.pos }
func (p *deref) position() pos  { return p.at }
func (p *index) position() pos  { return p.at }

func (*constant) isExpr()    {}
func (*builtin) isExpr()     {}
func (*chain) isExpr()       {}
func (*conditional) isExpr() {}
func (*assignment) isExpr()  {}
func (*addressOf) isExpr()   {}
func (*call) isExpr()        {}
func (*varRef) isExpr()      {}
func (*deref) isExpr()       {}
func (*index) isExpr()       {}
