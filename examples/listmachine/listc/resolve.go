package listc

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/ptrlang/ptrgc/internal/text"
)

// A resolver ties each name to its declaration, and lays out the variables.
// On its way it notes how each is used, for the warnings.
type resolver struct {
	*program
	dialect Dialect

	// Of several declarations with one name, these two keep the last.
	funcsByName   map[string]*function
	globalsByName map[string]*variable

	current *function              // the function being resolved
	inScope map[string][]*variable // its locals of each name; the last hides the others

	// depth is the number of slots taken: by the globals, and then in each function
	// by its parameters and the locals in scope.
	depth int64
}

// resolve fills in what the parser left open in the tree.
func resolve(tree *program, d Dialect) {
	r := &resolver{
		program:       tree,
		dialect:       d,
		funcsByName:   make(map[string]*function),
		globalsByName: make(map[string]*variable),
		inScope:       make(map[string][]*variable),
	}

	// Every function sees all globals and functions, so they come first.
	for _, v := range tree.globals {
		v.isGlobal = true
		r.allocate(v)
		r.globalsByName[v.name.text] = v
	}
	for _, f := range tree.funcs {
		r.funcsByName[f.name.text] = f
		f.paramsByName = make(map[string]*variable)
		for i, param := range f.params {
			param.offset = int64(i) // one slot each, even for an array
			f.paramsByName[param.name.text] = param
		}
	}

	for _, f := range tree.funcs {
		// Of functions with one name, the book's compiler gives all the parameters of the last.
		last := r.funcsByName[f.name.text]
		f.params, f.paramsByName = last.params, last.paramsByName

		r.current = f
		r.depth = int64(len(f.params))
		r.block(f.body)
	}

	tree.main = r.funcsByName["main"]
	if tree.main == nil {
		r.refuseWithoutMain()
	}
}

// allocate gives v the next slot. The elements of an array lie just below it.
func (r *resolver) allocate(v *variable) {
	if len(v.layers) > 1 && v.layers[0].kind != pointer && v.layers[1].kind != pointer {
		fail(v.name.pos, "%v is an array of arrays, which cannot be declared; "+
			"use one array, and index it as a[row * width + column]", v.name)
	}
	elements, _ := v.elements()
	v.offset = r.depth + elements
	r.depth = v.offset + 1
}

// variable returns what a name stands for at this point, or nil.
func (r *resolver) variable(name string) *variable {
	if locals := r.inScope[name]; len(locals) > 0 {
		return locals[len(locals)-1]
	}
	return cmp.Or(r.current.paramsByName[name], r.globalsByName[name])
}

func (r *resolver) stmt(s stmt) {
	switch s := s.(type) {
	case *variable:
		r.allocate(s)
		r.inScope[s.name.text] = append(r.inScope[s.name.text], s)
		r.locals = append(r.locals, s)
	case *exprStmt:
		r.expr(s.x, discarded)
	case *block:
		r.block(s)
	case *ifStmt:
		for _, arm := range s.arms {
			r.expr(arm.cond, used)
			r.stmt(arm.body)
		}
		r.stmt(s.otherwise)
	case *whileStmt:
		r.expr(s.cond, used)
		r.stmt(s.body)
	case *switchStmt:
		r.expr(s.x, used)
		for _, c := range s.cases {
			r.block(c.body)
		}
	case *returnStmt:
		s.depth = r.depth
		r.expr(s.x, used)
	}
}

func (r *resolver) block(b *block) {
	outer := r.depth
	for _, item := range b.items {
		r.stmt(item)
	}
	for _, item := range b.items {
		if v, ok := item.(*variable); ok {
			locals := r.inScope[v.name.text]
			r.inScope[v.name.text] = locals[:len(locals)-1]
		}
	}
	b.slots = r.depth - outer
	r.depth = outer
}

// A fate is what becomes of the value of an expression.
type fate bool

const (
	used      fate = true
	discarded fate = false
)

func (r *resolver) expr(x expr, value fate) {
	switch x := x.(type) {
	case place:
		r.place(x, read)
	case *addressOf:
		r.place(x.target, write) // or whoever gets the address may
	case *assignment:
		if x.op == "" {
			r.place(x.target, write)
		} else {
			r.place(x.target, read) // p += 1 gives no value to a p that has none
		}
		r.expr(x.value, used)
	case *builtin:
		for _, arg := range x.args {
			r.expr(arg, used)
		}
	case *chain:
		r.expr(x.first, used)
		for i, l := range x.links {
			if i == len(x.links)-1 && (l.op.is("&&") || l.op.is("||")) {
				r.expr(l.right, value) // nothing tests it: it is the value of the whole
			} else {
				r.expr(l.right, used)
			}
		}
	case *conditional:
		r.expr(x.cond, used)
		r.expr(x.then, value)
		r.expr(x.otherwise, value)
	case *call:
		r.call(x, value)
	}
}

func (r *resolver) call(c *call, value fate) {
	c.callee = r.funcsByName[c.name.text]
	if c.callee == nil {
		advice := r.functionAdvice(c.name.text)
		fail(c.name.pos, "there is no function %v%s", c.name, withAdvice(advice))
	}
	checkArity(c.name, len(c.args), len(c.callee.params))
	if value == used && c.callee.resultUsed == (pos{}) {
		c.callee.resultUsed = c.name.pos
	}
	for _, arg := range c.args {
		r.expr(arg, used)
	}
}

func checkArity(name token, got, want int) {
	if got != want {
		fail(name.pos, "got %s for %v, want %d", text.Count(got, "argument"), name, want)
	}
}

// An access is what an expression does to a place.
type access bool

const (
	read  access = false
	write access = true
)

func (r *resolver) place(p place, how access) {
	switch p := p.(type) {
	case *varRef:
		r.lookUp(p)
		if _, isArray := p.variable.elements(); isArray {
			how = write // its value is the address of its elements
		}
		p.note(how)
	case *deref:
		r.pointer(p.pointer, how)
	case *index:
		if len(p.subscripts) > 1 {
			how = read // a[i][j] reads a[i], whatever it does with a[i][j]
		}
		r.pointer(p.array, how)
		for _, subscript := range p.subscripts {
			r.expr(subscript, used)
		}
	}
}

// pointer resolves the x of *x or x[i]. How is the access to what x points at.
func (r *resolver) pointer(x expr, how access) {
	ref, isVariable := x.(*varRef)
	if !isVariable {
		r.expr(x, used)
		return
	}
	r.lookUp(ref)
	if _, isArray := ref.variable.elements(); !isArray {
		how = read
	}
	ref.note(how)
}

func (ref *varRef) note(how access) {
	v := ref.variable
	if how == write {
		v.mayBeSet = true
	} else if v.firstRead == (pos{}) {
		v.firstRead = ref.name.pos
	}
}

func (r *resolver) lookUp(ref *varRef) {
	ref.variable = r.variable(ref.name.text)
	if ref.variable == nil {
		advice := r.variableAdvice(ref.name.text)
		fail(ref.name.pos, "there is no variable %v; %s", ref.name, advice)
	}
}

func (r *resolver) variableAdvice(name string) string {
	var known []string
	for _, v := range slices.Concat(r.locals, r.current.params, r.globals) {
		if r.variable(v.name.text) == v {
			known = append(known, v.name.text)
		}
	}
	advice := wordAdvice(name, slices.Concat(known, r.dialect.words()))

	switch last := r.funcsByName[r.current.name.text]; {
	case last != r.current:
		const msg = "%v is defined again on line %d, and both get the parameters given there"
		return fmt.Sprintf(msg, last.name, last.name.line)
	case r.funcsByName[name] != nil:
		return "it is a function, and a call needs parentheses"
	case advice != "":
		return advice
	}
	const msg = `declare it first, in this block or one around it: "int %s;"`
	return fmt.Sprintf(msg, text.Shorten(name))
}

func (r *resolver) functionAdvice(name string) string {
	if r.variable(name) != nil {
		return "it is a variable"
	}
	known := slices.Sorted(maps.Keys(r.funcsByName))
	return wordAdvice(name, slices.Concat(known, r.dialect.words()))
}

func (r *resolver) refuseWithoutMain() {
	const msg = `there is no function "main", where the program starts`
	if near := text.Nearest("main", slices.Sorted(maps.Keys(r.funcsByName))); near != "" {
		fail(r.funcsByName[near].name.pos, msg+"; is %s meant to be it?", quote(near))
	}
	fail(pos{1, 1}, msg+`; write "void main() { ... }"`)
}
