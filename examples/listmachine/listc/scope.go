package listc

import (
	"cmp"

	"github.com/ptrlang/ptrgc/internal/text"
)

type function struct {
	name   token
	index  int64 // in scope.funcs
	params []*variable
	body   mark  // of its "{"
	end    pos   // of its "}"
	entry  int64 // the address of its code

	paramsByName map[string]*variable // of several with one name, the last

	exits      exits
	isCalled   bool
	resultUsed pos // the first call whose result is used; zero if there is none
}

// A variable is a global, a local or a parameter.
type variable struct {
	name   token
	offset int64     // of its slot: from bp, or for a global from the bottom of the stack
	length int64     // of its first layer, if that is a sizedArray
	hides  *variable // the local of its name that was in scope before it
	start  int32     // the address just after the code of its declaration
	equals mark      // of the "=" of its initializer; zero if it has none

	// layers are the first two from the name outwards: "*a[3]" is an array, of pointers.
	// Any others make no difference to the code.
	layers    [2]layer
	isDynamic bool // its type starts with "dynamic"
	isGlobal  bool

	// For an array, these two are about its elements.
	firstRead pos  // zero if nothing reads it
	mayBeSet  bool // something assigns it, or takes its address
}

// A layer is a "*", "[]" or "[n]" in a declaration.
type layer uint8

const (
	noLayer layer = iota
	pointer
	openArray
	sizedArray
)

func (l layer) isArray() bool { return l == openArray || l == sizedArray }

func (v *variable) addLayer(l layer, length int64) {
	switch {
	case v.layers[0] == noLayer:
		v.layers[0] = l
		v.length = length
	case v.layers[1] == noLayer:
		v.layers[1] = l
	}
}

// hasElements reports whether v is declared as an array of some length.
func (v *variable) hasElements() bool { return v.layers[0] == sizedArray }

// allocate gives v its slot in a frame of which depth slots are taken, and returns the new
// depth. The elements of an array lie just below its slot.
func (v *variable) allocate(depth int64) int64 {
	if v.layers[0].isArray() && v.layers[1].isArray() {
		fail(v.name.pos, "%v is an array of arrays, which cannot be declared; "+
			"use one array, and index it as a[row * width + column]", v.name)
	}
	v.offset = depth + v.length
	return v.offset + 1
}

func (f *function) declareParameter(v *variable) {
	if f.paramsByName == nil {
		f.paramsByName = make(map[string]*variable)
	}
	v.offset = int64(len(f.params)) // one slot each, even for an array
	f.params = append(f.params, v)
	f.paramsByName[v.name.text] = v
}

// A scope has the declarations that can be seen from the current token.
type scope struct {
	funcs       []*function
	globals     []*variable
	globalSlots int64

	current *function            // the function being read, or nil
	params  map[string]*variable // of current
	locals  []*variable          // in scope, in the order of their declarations
	depth   int64                // the slots of params and locals

	// Of several declarations with one name, these keep the last.
	funcsByName   map[string]*function
	globalsByName map[string]*variable
	localsByName  map[string]*variable // nil for a name whose block has ended
}

func newScope() scope {
	return scope{
		funcsByName:   make(map[string]*function),
		globalsByName: make(map[string]*variable),
		localsByName:  make(map[string]*variable),
	}
}

func (s *scope) declareFunction(name token) *function {
	f := &function{name: name, index: int64(len(s.funcs))}
	s.funcs = append(s.funcs, f)
	s.funcsByName[name.text] = f
	return f
}

func (s *scope) declareGlobal(v *variable) {
	v.isGlobal = true
	s.globalSlots = v.allocate(s.globalSlots)
	s.globals = append(s.globals, v)
	s.globalsByName[v.name.text] = v
}

func (s *scope) declareLocal(v *variable) {
	s.depth = v.allocate(s.depth)
	v.hides = s.localsByName[v.name.text]
	s.locals = append(s.locals, v)
	s.localsByName[v.name.text] = v
}

// closeScope ends the scope of all locals but the first n, whose slots have been popped.
func (c *compiler) closeScope(n int) {
	for len(c.locals) > n {
		v := c.locals[len(c.locals)-1]
		c.locals = c.locals[:len(c.locals)-1]
		c.localsByName[v.name.text] = v.hides
		c.noteIfUnset(v)
		c.describe(v, c.here)
	}
}

// findVariable returns what a name stands for at this point, or nil.
func (s *scope) findVariable(name string) *variable {
	return cmp.Or(s.localsByName[name], s.params[name], s.globalsByName[name])
}

// lookUpVariable is like findVariable, but fails if there is no such variable.
func (c *compiler) lookUpVariable(name token) *variable {
	v := c.findVariable(name.text)
	if v == nil {
		fail(name.pos, "there is no variable %v; %s", name, c.variableAdvice(name.text))
	}
	return v
}

// lookUpFunction returns the function of a call with the given number of arguments, or fails.
func (c *compiler) lookUpFunction(name token, args int) *function {
	f := c.funcsByName[name.text]
	if f == nil {
		advice := c.functionAdvice(name.text, args)
		fail(name.pos, "there is no function %v%s", name, withAdvice(advice))
	}
	checkArity(name, args, len(f.params))
	return f
}

func checkArity(name token, got, want int) {
	if got != want {
		fail(name.pos, "got %s for %v, want %d", text.Count(got, "argument"), name, want)
	}
}
