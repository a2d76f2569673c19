package belief

import (
	"strings"

	"github.com/ptrlang/ptrgc/gc"
)

// Traits are a set of properties that a value is known to have. Each saves the code a check.
type Traits uint8

// The traits.
const (
	Integer Traits = 1 << iota // an integer that is not a big number
	Natural                    // an Integer that is not negative
	Short                      // an Integer of size under 2^31: sums and products of two fit
	ToCell                     // the address of a cell, so not of an empty object
	ToStart                    // the address of an object's cell 0

	Unknown Traits = 0
	Boolean        = Integer | Natural | Short // the traits of both 0 and 1
)

var traitNames = [...]string{"integer", "natural", "short", "to a cell", "to a start"}

// TraitsOf returns all the traits that v has.
func TraitsOf(v gc.Value, heap *gc.Heap) Traits {
	if v.IsInt() {
		return TraitsOfInt(v.Int())
	}

	_, hasCell := heap.Add(v, 0)
	switch {
	case !hasCell:
		return Unknown
	case v.Offset() == 0:
		return ToCell | ToStart
	default:
		return ToCell
	}
}

// TraitsOfInt returns all the traits of n, which must fit in a [gc.Value].
func TraitsOfInt(n int64) Traits {
	t := Integer
	if n >= 0 {
		t |= Natural
	}
	if -1<<31 < n && n < 1<<31 {
		t |= Short
	}
	return t
}

// Has reports whether t includes all of wanted.
func (t Traits) Has(wanted Traits) bool { return t&wanted == wanted }

func (t Traits) String() string {
	var names []string
	for i, name := range traitNames {
		if t.Has(1 << i) {
			names = append(names, name)
		}
	}
	return "{" + strings.Join(names, ", ") + "}"
}

// A Fact says that a variable has some traits.
type Fact struct {
	Variable Variable
	Traits   Traits
}

// MaxTracked is the number of variables whose traits are followed. The bound makes
// the traits at a place a small array, which is quick to copy and to intersect.
const MaxTracked = 64

// A traitTable has the traits of each tracked variable at one place in the code.
type traitTable [MaxTracked]Traits

// A tracking says which variables' traits are followed. It never changes.
type tracking struct {
	variables []Variable       // the variable at each index of a traitTable
	index     map[Variable]int // the inverse of variables
	assumed   traitTable       // the traits at a join to which no earlier code leads
}

func newTracking(assumed []Fact) *tracking {
	t := &tracking{index: make(map[Variable]int)}
	for i, fact := range assumed[:min(len(assumed), MaxTracked)] {
		t.variables = append(t.variables, fact.Variable)
		t.index[fact.Variable] = i
		t.assumed[i] = fact.Traits
	}
	return t
}

// lookUp returns what table says of v.
func (t *tracking) lookUp(table *traitTable, v Variable) Traits {
	if i, tracked := t.index[v]; tracked {
		return table[i]
	}
	return Unknown
}
