package ptrlang

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ptrlang/ptrgc/internal/text"
	"github.com/ptrlang/ptrgc/ptrlang/internal/compile"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// MaxSourceBytes is the size of the longest source that compiles.
const MaxSourceBytes = syntax.MaxSourceBytes

// DoPtr runs a program with memSize cells of memory, and returns its variables.
//
// If the program fails, the error is an [*Error], and the result holds
// [ErrorVar] beside the variables as they stood. A negative memSize gives
// [ErrConfig] and no result. DoPtr does not return until the program ends: to
// run one that may not, use a [Machine].
func DoPtr(src string, memSize int) (Vars, error) {
	if err := checkMemSize(memSize); err != nil {
		return nil, err
	}
	p, err := Compile(src)
	if refusal, ok := errors.AsType[*Error](err); ok {
		return Vars{ErrorVar: Int(refusal.Line)}, refusal
	}
	m, err := NewMachine(p, memSize, Config{})
	if err != nil {
		return nil, err
	}
	m.detached = true
	err = m.Run(context.Background())
	return m.Vars(), err
}

// A Program is what [Compile] returns. It is immutable, so any number of machines
// and goroutines may share it.
type Program struct{ code *compile.Program }

// compiled returns p's code. For a nil or zero Program, it returns the code of an empty source.
func (p *Program) compiled() *compile.Program {
	if p == nil || p.code == nil {
		return compile.Compile(new(syntax.File))
	}
	return p.code
}

// Compile compiles a program. An error is an [*Error] for the fault nearest the
// top of the source.
func Compile(src string) (*Program, error) { return CompileWith(src, Options{}) }

// CompileStrict is [Compile] for the strict layout: one space a level, five
// levels at most, and no blank lines or comments.
func CompileStrict(src string) (*Program, error) { return CompileWith(src, Options{Strict: true}) }

// Options say what [CompileWith] accepts. The zero Options are those of [Compile].
type Options struct {
	Strict bool // require the strict layout, as CompileStrict does

	// Funcs are the names of the host functions that the program may call, as in "x = name a b".
	// [Config.Funcs] must have a [Func] for each that the program does call.
	Funcs []string
}

// CompileWith is [Compile] with options. If one of o.Funcs is not a valid name, or is the name of
// a built-in operation, the error matches [ErrConfig].
func CompileWith(src string, o Options) (*Program, error) {
	o.Funcs = slices.Clone(o.Funcs)
	slices.Sort(o.Funcs)
	o.Funcs = slices.Compact(o.Funcs)
	for _, name := range o.Funcs {
		if !syntax.IsName(name) || syntax.IsOperation(name) {
			return nil, fmt.Errorf("%w: got the function %q, want a name that no built-in operation has", ErrConfig, text.Shorten(name))
		}
	}
	f, refusal := syntax.Parse(src, syntax.Options(o))
	if refusal != nil {
		return nil, syntaxError(refusal)
	}
	return &Program{compile.Compile(f)}, nil
}

// Format returns the program's source as UTF-8 with LF line ends, with one space for each
// level of indentation and one between words. Statements and comments keep their line
// numbers. Comments keep every byte, even if it is not UTF-8. It fails only if the result
// would be over [MaxSourceBytes].
func (p *Program) Format() (string, error) {
	text, refusal := p.compiled().File.Format()
	if refusal != nil {
		return "", syntaxError(refusal)
	}
	return text, nil
}

// A Warning is about code that is legal but probably not what was meant.
type Warning struct {
	Line, Col int    // as in an Error
	Source    string // the text of that line
	Msg       string
}

// String returns "line:col: warning: message".
func (w Warning) String() string { return fmt.Sprintf("%d:%d: warning: %s", w.Line, w.Col, w.Msg) }

// Warnings reports each variable that is read but never assigned, unless it is named
// zero or the like, and each loop whose body never assigns its condition.
func (p *Program) Warnings() []Warning {
	var warnings []Warning
	for _, w := range p.compiled().File.Warnings(func(string) bool { return false }) {
		warnings = append(warnings, Warning{w.Line, w.Col, w.Source, w.Msg})
	}
	return warnings
}
