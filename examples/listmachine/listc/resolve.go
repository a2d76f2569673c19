package listc

import (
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
	byName  map[string]*function

	// visible has the declarations in scope of each name. The last hides the others.
	visible map[string][]*variable

	// depth is the number of slots taken: by the globals, and then in each function
	// by its parameters and the locals in scope.
	depth int64

	replaced *function // the function being resolved, if a later one has its name
}

// resolve fills in what the parser left open in the tree.
func resolve(tree *program, d Dialect) {
	r := &resolver{
		program: tree,
		dialect: d,
		byName:  make(map[string]*function),
		visible: make(map[string][]*variable),
	}

	// Every function sees all globals and functions, so they come first.
	for _, v := range tree.globals {
		v.isGlobal = true
		r.declare(v)
	}
	for _, f := range tree.funcs {
		r.byName[f.name.text] = f
	}
	for _, f := range tree.funcs {
		r.function(f)
	}

	tree.main = r.byName["main"]
	if tree.main == nil {
		r.refuseWithoutMain()
	}
}

func (r *resolver) function(f *function) {
	// Of functions with one name, the book's compiler gives all the parameters of the last.
	last := r.byName[f.name.text]
	r.replaced = nil
	if f != last {
		r.replaced = f
	}
	f.params = last.params

	for i, param := range f.params {
		param.offset = int64(i) // one slot each, even for an array
		r.show(param)
	}
	r.depth = int64(len(f.params))
	r.stmt(f.body)
	for _, param := range f.params {
		r.hide(param)
	}
}

// declare gives v the next slot. The elements of an array lie just below it.
func (r *resolver) declare(v *variable) {
	if len(v.layers) > 1 && v.layers[0].kind != pointer && v.layers[1].kind != pointer {
		fail(v.name.pos, "%v is an array of arrays, which cannot be declared; "+
			"use one array, and index it as a[row * width + column]", v.name)
	}
	elements, _ := v.elements()
	v.offset = r.depth + elements
	r.depth = v.offset + 1
	r.show(v)
}

func (r *resolver) show(v *variable) {
	r.visible[v.name.text] = append(r.visible[v.name.text], v)
}

func (r *resolver) hide(v *variable) {
	declarations := r.visible[v.name.text]
	r.visible[v.name.text] = declarations[:len(declarations)-1]
}

func (r *resolver) stmt(s stmt) {
	switch s := s.(type) {
	case *variable:
		r.declare(s)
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
			r.hide(v)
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
	c.callee = r.byName[c.name.text]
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
	declarations := r.visible[ref.name.text]
	if len(declarations) == 0 {
		fail(ref.name.pos, "there is no variable %v; %s", ref.name, r.variableAdvice(ref.name.text))
	}
	ref.variable = declarations[len(declarations)-1]
}

func (r *resolver) variableAdvice(name string) string {
	var inScope []string
	for other, declarations := range r.visible {
		if len(declarations) > 0 {
			inScope = append(inScope, other)
		}
	}
	slices.Sort(inScope)
	advice := wordAdvice(name, slices.Concat(inScope, r.dialect.words()))

	switch {
	case r.replaced != nil:
		later := r.byName[r.replaced.name.text].name
		const msg = "%v is defined again on line %d, and both get the parameters given there"
		return fmt.Sprintf(msg, later, later.line)
	case r.byName[name] != nil:
		return "it is a function, and a call needs parentheses"
	case advice != "":
		return advice
	}
	const msg = `declare it first, in this block or one around it: "int %s;"`
	return fmt.Sprintf(msg, text.Shorten(name))
}

func (r *resolver) functionAdvice(name string) string {
	if len(r.visible[name]) > 0 {
		return "it is a variable"
	}
	return wordAdvice(name, slices.Concat(slices.Sorted(maps.Keys(r.byName)), r.dialect.words()))
}

func (r *resolver) refuseWithoutMain() {
	const msg = `there is no function "main", where the program starts`
	if near := text.Nearest("main", slices.Sorted(maps.Keys(r.byName))); near != "" {
		fail(r.byName[near].name.pos, msg+"; is %s meant to be it?", quote(near))
	}
	fail(pos{1, 1}, msg+`; write "void main() { ... }"`)
}
