package gen

import (
	"iter"
	"strings"
)

// A Space is a finite set of small programs. Each gives its variables starting values,
// and then repeats a body for ever. The body has every arrangement of a few assignments,
// ifs and loops over the variables a, b and c. Bodies that differ only by renaming the
// variables count as one.
type Space struct {
	Statements int // the most that a body has, counting each if and while

	// Forms are what a body may assign to a variable, such as "add _ one". Each _ stands
	// for any of the three variables. The constants zero, one and two may be named.
	Forms []string

	// Starts are what a variable may be assigned before the loop. They may also name
	// ring, an object of three cells whose first holds its own address.
	Starts []string
}

const smallSetUp = "one = 1\ntwo = 2\nring = 3\nring = alloc ring zero\nend = set ring ring\n"

var smallVariables = []string{"a", "b", "c"}

// Programs yields every program of the space, always in the same order. A program comes
// as a function that writes it, so that passing over one costs little.
func (s Space) Programs() iter.Seq[func() string] {
	return func(yield func(func() string) bool) {
		var starts [][]string // by number of variables
		for n := range len(smallVariables) + 1 {
			starts = append(starts, s.starts(n))
		}

		for b := range s.bodies() {
			for _, start := range starts[b.variables] {
				if !yield(func() string { return smallSetUp + start + "while one\n" + b.text }) {
					return
				}
			}
		}
	}
}

// starts returns every way to give starting values to the first n variables.
func (s Space) starts(n int) []string {
	texts := []string{""}
	for _, name := range smallVariables[:n] {
		var longer []string
		for _, text := range texts {
			for _, start := range s.Starts {
				longer = append(longer, text+name+" = "+start+"\n")
			}
		}
		texts = longer
	}
	return texts
}

// A smallBody is the body of a small program, or the beginning of one.
type smallBody struct {
	text       string
	statements int
	variables  int // how many it has mentioned, which it does in alphabetical order
	maxDepth   int // of the next statement
}

func (s Space) bodies() iter.Seq[smallBody] {
	patterns := []string{"if _", "while _"}
	for _, form := range s.Forms {
		patterns = append(patterns, "_ = "+form)
	}

	return func(yield func(smallBody) bool) {
		pending := []smallBody{{maxDepth: 1}}
		for len(pending) > 0 {
			b := pending[len(pending)-1]
			pending = pending[:len(pending)-1]
			if !yield(b) {
				return
			}
			if b.statements < s.Statements {
				pending = append(pending, b.extensions(patterns)...)
			}
		}
	}
}

// extensions returns every body that is b and one more statement.
func (b smallBody) extensions(patterns []string) (all []smallBody) {
	for depth := 1; depth <= b.maxDepth; depth++ {
		for _, pattern := range patterns {
			next := b
			next.text += strings.Repeat(" ", depth) + pattern + "\n"
			next.statements++
			next.maxDepth = depth
			if isHeader := !strings.Contains(pattern, "="); isHeader {
				next.maxDepth++
			}
			all = append(all, next.fillings()...)
		}
	}
	return all
}

// fillings returns every way to replace each _ in b with a variable that has been
// mentioned, or with the next new one.
func (b smallBody) fillings() (all []smallBody) {
	if !strings.Contains(b.text, "_") {
		return []smallBody{b}
	}
	choices := smallVariables[:min(b.variables+1, len(smallVariables))]
	for i, name := range choices {
		next := b
		next.text = strings.Replace(b.text, "_", name, 1)
		next.variables = max(b.variables, i+1)
		all = append(all, next.fillings()...)
	}
	return all
}
