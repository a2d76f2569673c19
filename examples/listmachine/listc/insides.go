package listc

import (
	"github.com/ptrlang/ptrgc/internal/debuginfo"
	"github.com/ptrlang/ptrgc/internal/lend"
)

// A lender gives the playground the program's variables.
type lender = lend.Lender[[]debuginfo.Variable]

// lendVariables describes the variables of a tree whose code has been generated.
func lendVariables(tree *program) lender {
	// Functions with one name share their parameters, and only the last can be called.
	callable := make(map[string]*function)
	for _, f := range tree.funcs {
		callable[f.name.text] = f
	}
	n := len(tree.globals) + len(tree.locals)
	for _, f := range callable {
		n += len(f.params)
	}

	all := make([]debuginfo.Variable, 0, n)
	add := func(v *variable, elements int64, scope span) {
		all = append(all, debuginfo.Variable{
			Name: v.name.text, IsGlobal: v.isGlobal, Slot: v.offset, Elements: elements,
			From: scope.from, To: scope.to,
		})
	}
	for _, declared := range [][]*variable{tree.globals, tree.locals} {
		for _, v := range declared {
			elements, _ := v.elements()
			add(v, elements, v.scope)
		}
	}
	for _, f := range tree.funcs {
		if f == callable[f.name.text] {
			for _, v := range f.params {
				add(v, 0, f.code)
			}
		}
	}
	return lend.New(all)
}
