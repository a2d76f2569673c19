// Package inspect gives the commands their one way into a machine, beyond ptrlang's API.
package inspect

import (
	"github.com/ptrlang/ptrgc/internal/lend"
	"github.com/ptrlang/ptrgc/ptrlang"
	"github.com/ptrlang/ptrgc/ptrlang/internal/vm"
)

// An Inspector reads and watches a machine, and cannot change how its run goes.
type Inspector = vm.Inspector

// Machine returns the inspector of m.
func Machine(m *ptrlang.Machine) Inspector { return lend.From(m).Inspector() }
