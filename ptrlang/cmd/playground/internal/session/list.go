package session

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ptrlang/ptrgc/examples/listmachine"
	"github.com/ptrlang/ptrgc/examples/listmachine/listc"
	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/debuginfo"
	"github.com/ptrlang/ptrgc/internal/heapview"
	"github.com/ptrlang/ptrgc/internal/lend"
	"github.com/ptrlang/ptrgc/internal/text"
	"github.com/ptrlang/ptrgc/ptrlang/cmd/internal/picture"
)

const (
	maxStackWords  = 10_000
	maxOutputBytes = 100_000 // shown, of the latest
	maxCodeWords   = 600     // listed, on each side of the pc
	consFields     = 2
	headerWords    = 1 // under mark-sweep; Cheney's heap has no headers
)

// listNotation is that of the listmachine command's -trace and -dump.
var listNotation = picture.Notation{Unit: "word", Sigil: "#"}

// A listInspector reads and watches a list machine. See listmachine/insides.go.
type listInspector interface {
	Watch(record func(gc.Collection) bool, after func(gc.Collection), onMove func(heapview.Event))
	Objects() iter.Seq[gc.Object]
	View(addr gc.Value) []gc.Value
	Stack() []gc.Value
	BP() gc.Value
	PC() int
	Params() int
	Next() (instr string, line int)
	Code() iter.Seq2[int, string]
	Line(pc int) int
}

type listMachine struct {
	*listmachine.Machine
	listInspector
	variables   []debuginfo.Variable // nil unless the program is compiled
	firstBP     gc.Value             // outside any call
	isMarkSweep bool
	args        int // how many were given
	words       int
	output      strings.Builder
	watcher     *watcher
}

func compileList(s Settings) (program, *Message) {
	code, err := listmachine.Compile(s.Source)
	if e, ok := errors.AsType[*listmachine.Error](err); ok {
		return program{}, &Message{e.Line, e.Msg}
	}
	return listProgram(code, nil, s), nil
}

func compileC(s Settings) (program, *Message) {
	dialect := listc.ListC
	if s.Machine == "microc" {
		dialect = listc.MicroC
	}
	result, err := listc.Compile(s.Source, dialect)
	if e, ok := errors.AsType[*listc.Error](err); ok {
		return program{}, &Message{e.Line, e.Msg}
	}
	code, err := result.Program()
	if err != nil {
		return program{}, &Message{Text: err.Error()}
	}
	p := listProgram(code, lend.From(result), s)
	for _, w := range result.Warnings {
		p.warnings = append(p.warnings, Message{w.Line, w.Msg})
	}
	return p, nil
}

func listProgram(code *listmachine.Program, variables []debuginfo.Variable, s Settings) program {
	return program{start: func(w *watcher) (machine, error) {
		l := &listMachine{variables: variables, watcher: w}
		return l, l.start(code, s)
	}}
}

func (l *listMachine) start(code *listmachine.Program, s Settings) error {
	l.isMarkSweep = s.Collector == "marksweep"
	l.args, l.words = len(s.Args), s.Memory
	config := listmachine.Config{StackWords: maxStackWords, Args: s.Args, Output: &l.output}
	if l.isMarkSweep {
		config.Collector = listmachine.MarkSweep
	}
	var err error
	l.Machine, err = listmachine.NewMachine(code, s.Memory, config)
	if err != nil {
		return err
	}
	l.listInspector = lend.From(l.Machine)
	l.firstBP = l.BP()
	l.Watch(l.beforeCheney, l.afterCheney, l.markSweepMove)
	return nil
}

func (l *listMachine) warnings() []Message {
	if l.args >= l.Params() {
		return nil
	}
	const format = "got %s, and main takes %d; the missing ones are 0. Type them in “Arguments”."
	return []Message{{Text: fmt.Sprintf(format, text.Count(l.args, "argument"), l.Params())}}
}

func (l *listMachine) cause() picture.Cause {
	instr, line := l.Next()
	return picture.Cause{Line: line, Statement: instr, NeedsRoom: true}
}

// cheneyLimit is the size of the space that holds as many cons cells as a mark-sweep heap would.
func (l *listMachine) cheneyLimit() int { return l.words / (headerWords + consFields) * consFields }

func (l *listMachine) beforeCheney(gc.Collection) (record bool) {
	l.watcher.collections = append(l.watcher.collections, l.Steps())
	return l.watcher.recording
}

func (l *listMachine) afterCheney(c gc.Collection) {
	if c.Recording == nil {
		return
	}
	l.watcher.replays = append(l.watcher.replays, picture.NewCheney(c, picture.Scene{
		Notation: listNotation,
		Limit:    l.cheneyLimit(),
		Cause:    l.cause(),
		NameRoot: rootNamer(l.rootNames()),
	}))
}

// rootNamer names the slots of the stack, and then the fields of the new cons cell.
func rootNamer(slots []string) func(int) (string, picture.Role) {
	return func(i int) (string, picture.Role) {
		switch {
		case i < len(slots):
			return slots[i], picture.Variable
		case i == len(slots):
			return "(car)", picture.Argument
		}
		return "(cdr)", picture.Argument
	}
}

func (l *listMachine) markSweepMove(e heapview.Event) {
	w := l.watcher
	if e.Kind == heapview.Begin {
		w.collections = append(w.collections, l.Steps())
	}
	switch {
	case !w.recording:
	case e.Kind == heapview.Begin:
		source := l.source()
		source.Whole = true
		w.replays = append(w.replays, &markSweep{
			Kind:   "marksweep",
			Cause:  l.cause(),
			Heap:   picture.NewHeap(source),
			Events: []heapview.Event{},
		})
	default:
		replay := w.replays[len(w.replays)-1].(*markSweep)
		replay.Events = append(replay.Events, e)
	}
}

// source returns the heap as it is now.
func (l *listMachine) source() picture.Source {
	s := picture.Source{Notation: listNotation, Roots: l.roots, Objects: l.Objects(), View: l.View}
	if l.isMarkSweep {
		s.Limit, s.Top = l.words, l.words
		s.Header = headerWords
	} else {
		s.Limit, s.Top = l.cheneyLimit(), l.Stats().UsedCells
	}
	return s
}

func (l *listMachine) work() int64 {
	s := l.Stats()
	return s.Work + s.CellsAllocated
}

func (l *listMachine) place() place { return place{l.Line(l.PC()), l.PC()} }

func (l *listMachine) describe(v *View) {
	v.Frames = l.frames()
	v.Values = append(v.Values, listNotation.Cell("bp", l.BP()))
	v.Heap = picture.NewHeap(l.source())
	v.Output = latestOutput(l.output.String())
	v.OutputSkipped = l.output.Len() - len(v.Output)

	v.PC = l.PC()
	for pc, text := range l.Code() {
		v.Instructions++
		if v.PC-maxCodeWords <= pc && pc <= v.PC+maxCodeWords {
			v.Code = append(v.Code, Instruction{pc, text, l.Line(pc)})
		}
	}
}

// latestOutput returns at most maxOutputBytes. It does not start within a number or a
// character, unless the output is all digits.
func latestOutput(all string) string {
	if len(all) <= maxOutputBytes {
		return all
	}
	latest := all[len(all)-maxOutputBytes:]
	isPartial := func(r rune) bool { return r == '-' || unicode.IsDigit(r) || r == utf8.RuneError }
	return cmp.Or(strings.TrimLeftFunc(latest, isPartial), latest)
}

func (l *listMachine) outcome(err error) Outcome {
	e, _ := errors.AsType[*listmachine.Error](err)
	return Outcome{Kind: "failed", Message: Message{e.Line, e.Msg}, Advice: l.advice(e)}
}

// advice names the likely cause of an error, as the listmachine command does.
func (l *listMachine) advice(e *listmachine.Error) string {
	switch {
	case errors.Is(e, listmachine.ErrOutOfMemory):
		const format = "The heap of %s holds %s, and every one is reachable. " +
			"A larger number in “Words” gives more."
		cells := l.words / (headerWords + consFields)
		return fmt.Sprintf(format, text.Count(l.words, "word"), text.Count(cells, "cons cell"))
	case errors.Is(e, listmachine.ErrCode) && l.variables != nil:
		return "A return address on the stack was overwritten. " +
			"Look for an index outside its array, or a pointer that was never set."
	case l.variables == nil && l.args == 0 && l.Params() == 0 && l.startsWithLDARGS():
		return "The program starts with LDARGS, but “Arguments” is empty."
	}
	return ""
}

func (l *listMachine) startsWithLDARGS() bool {
	for _, instr := range l.Code() {
		return instr == "LDARGS"
	}
	return false
}
