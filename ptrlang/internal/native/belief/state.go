// Package belief keeps all that the native compiler believes about a program's
// variables at a place in the code.
//
// A belief is a fact that the compiler relies on to leave out a check or a load. A false belief
// therefore causes a wrong result, or a store outside an object. There are four kinds, and
// [Belief] has a field for each:
//
//   - a variable's value has some traits, such as being an integer;
//   - a register holds the variable, or a copy of it;
//   - the variable's object has been looked up already;
//   - the processor's flags tell whether the variable is true.
//
// A [State] changes in three ways only, and each deals with all four kinds:
// [State.Assign], [State.Merge] and [State.EnterLoop]. This is a package of its own so
// that there can be no fourth way.
package belief

import (
	"slices"

	x86 "github.com/ptrlang/ptrgc/ptrlang/internal/native/amd64"
)

// A Variable is the index of one of a program's variables.
type Variable = int32

const noVariable Variable = -1

// A Belief is all that is believed of one variable. The zero Belief is always true.
type Belief struct {
	Traits   Traits
	Storage  Storage
	Register x86.Reg // the variable's register, unless Storage is InMemory
	Object   Object
	Flags    Flags
}

// A Storage says where a variable is kept.
type Storage uint8

// The places for a variable.
const (
	InMemory   Storage = iota // in the machine's array of variables
	InRegister                // in a register, for a whole loop; the array is out of date
	InBoth                    // in the array, with a copy in a register
)

// An Object names a cache that holds the size and place of one of the heap's objects.
// A variable that has one is either an integer, or a handle to that object.
type Object int

// NoObject is the Object of a variable whose object has not been looked up.
const NoObject Object = 0

// Flags say what the processor's flags tell of a variable.
type Flags struct {
	Valid bool // the variable is true if and only if Cond holds
	Cond  x86.Cond

	// Only says that the variable is 1 or 0, and has not been stored yet. The next
	// instruction must be a branch on it, which stores it.
	Only bool
}

// A Plan is the assignment of registers and object caches that holds throughout a loop. The
// compiler emits code to set it up on entry to the loop.
type Plan struct {
	Registers []Variable // the variables that are InRegister, in the order of the registers
	Objects   []Variable // the variables that stay within one object: see ObjectAt
}

// ObjectAt returns the Object of the variable at index i of a plan's Objects.
func ObjectAt(i int) Object { return Object(i + 1) }

// A State is all that is believed at the place where code is being emitted.
type State struct {
	tracking  *tracking
	registers []x86.Reg // the plan's variables have the first ones, and the rest are spare

	plan   Plan
	traits traitTable

	// The spare registers take turns to hold a copy of the variable that was last
	// assigned in memory, so that the next instructions need not wait for the store.
	copies   []Variable // the variable that each spare register holds a copy of
	nextCopy int        // the index in copies to use next

	objects map[Variable]Object

	flagged Variable // the variable that flags describes
	flags   Flags
}

// New returns a state that believes nothing, and may keep variables in the given registers. It
// tracks the traits of the first [MaxTracked] variables of assumed. At a join to which no earlier
// code leads, those variables are taken to have the traits in assumed.
func New(assumed []Fact, registers []x86.Reg) *State {
	return &State{
		tracking:  newTracking(assumed),
		registers: registers,
		objects:   make(map[Variable]Object),
		flagged:   noVariable,
	}
}

// Of returns what is believed of v.
func (s *State) Of(v Variable) Belief {
	b := Belief{Traits: s.tracking.lookUp(&s.traits, v), Object: s.objects[v]}
	if i := slices.Index(s.plan.Registers, v); i >= 0 {
		b.Storage = InRegister
		b.Register = s.registers[i]
	} else if i := slices.Index(s.copies, v); i >= 0 {
		b.Storage = InBoth
		b.Register = s.registers[len(s.plan.Registers)+i]
	}
	if v == s.flagged {
		b.Flags = s.flags
	}
	return b
}

// A Value is what is known of the result of an instruction.
type Value struct {
	Traits Traits
	Object Object
	Flags  Flags
}

// Assign notes an instruction that gives v a new value. The instruction's checks have
// proved some facts about its operands, as they were before it.
//
// Afterwards, [State.Of] says where the caller must put the value, unless that is only
// in the flags.
func (s *State) Assign(v Variable, value Value, proved ...Fact) {
	s.learn(proved) // first, since v may be an operand
	s.forget(v)

	s.learn([]Fact{{v, value.Traits}})
	if value.Object != NoObject {
		s.objects[v] = value.Object
	}

	// Any instruction may change the flags, so they now tell of v or of nothing.
	s.flagged = v
	s.flags = value.Flags

	inMemory := !value.Flags.Only && !slices.Contains(s.plan.Registers, v)
	if inMemory && len(s.copies) > 0 {
		s.copies[s.nextCopy] = v
		s.nextCopy = (s.nextCopy + 1) % len(s.copies)
	}
}

// Merge sets s to what holds at j: j's plan, and the traits that all paths to j share. Each path
// that comes from earlier code must have been added to j.
func (s *State) Merge(j *Join) {
	if !j.reached {
		j.reached = true
		j.traits = s.tracking.assumed
	}
	s.traits = j.traits
	s.plan = j.plan

	s.copies = s.copies[:0]
	for range len(s.registers) - len(s.plan.Registers) {
		s.copies = append(s.copies, noVariable)
	}
	s.nextCopy = 0

	clear(s.objects)
	for i, v := range s.plan.Objects {
		s.objects[v] = ObjectAt(i)
	}

	s.flagged = noVariable
}

// EnterLoop sets s to what holds at the head of a loop. The checks on entry to the loop have
// established the facts in proved.
func (s *State) EnterLoop(head *Join, proved []Fact) {
	s.learn(proved)
	head.Add(s)
	s.Merge(head)
}

func (s *State) learn(facts []Fact) {
	for _, fact := range facts {
		if i, tracked := s.tracking.index[fact.Variable]; tracked {
			s.traits[i] |= fact.Traits
		}
	}
}

// forget drops the traits, the copy and the object of v's old value.
func (s *State) forget(v Variable) {
	if i, tracked := s.tracking.index[v]; tracked {
		s.traits[i] = Unknown
	}
	if i := slices.Index(s.copies, v); i >= 0 {
		s.copies[i] = noVariable
	}
	delete(s.objects, v)
}
