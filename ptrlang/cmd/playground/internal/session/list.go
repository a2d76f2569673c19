package session

import (
	"errors"
	"fmt"
	"iter"
	"strings"

	"github.com/ptrlang/ptrgc/examples/listmachine"
	"github.com/ptrlang/ptrgc/examples/listmachine/listc"
	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/heapview"
	"github.com/ptrlang/ptrgc/internal/lend"
	"github.com/ptrlang/ptrgc/ptrlang/cmd/internal/picture"
)

const (
	maxStackWords = 10_000
	maxCodeWords  = 600 // listed, on each side of the pc
	consFields    = 2
	headerWords   = 1 // under mark-sweep; Cheney's heap has no headers
)

// listNotation is that of the listmachine command's -trace and -dump.
var listNotation = picture.Notation{Unit: "word", Sigil: "#"}

// A listInspector reads and watches a list machine. See listmachine/insides.go.
type listInspector interface {
	Watch(record func(gc.Collection) bool, onCollect func(gc.Collection), onMove func(heapview.Event))
	Objects() iter.Seq[gc.Object]
	View(addr gc.Value) []gc.Value
	Stack() []gc.Value
	BP() gc.Value
	PC() int
	Next() (instr string, line int)
	Code() iter.Seq2[int, string]
	Line(pc int) int
}

type listMachine struct {
	*listmachine.Machine
	listInspector
	isMarkSweep bool
	words       int
	output      strings.Builder
	watcher     *watcher
}

func compileList(s Settings) (program, *Message) {
	code, err := listmachine.Compile(s.Source)
	if e, ok := errors.AsType[*listmachine.Error](err); ok {
		return program{}, &Message{e.Line, e.Msg}
	}
	return listProgram(code, s), nil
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
	p := listProgram(code, s)
	for _, w := range result.Warnings {
		p.warnings = append(p.warnings, Message{w.Line, w.Msg})
	}
	return p, nil
}

func listProgram(code *listmachine.Program, s Settings) program {
	return program{start: func(w *watcher) (machine, error) { return startList(code, s, w) }}
}

func startList(code *listmachine.Program, s Settings, w *watcher) (machine, error) {
	l := &listMachine{isMarkSweep: s.Collector == "marksweep", words: s.Memory, watcher: w}
	config := listmachine.Config{StackWords: maxStackWords, Args: s.Args, Output: &l.output}
	if l.isMarkSweep {
		config.Collector = listmachine.MarkSweep
	}
	var err error
	l.Machine, err = listmachine.NewMachine(code, s.Memory, config)
	if err != nil {
		return nil, err
	}
	l.listInspector = lend.From(l.Machine)
	l.Watch(l.beforeCheney, l.afterCheney, l.markSweepMove)
	return l, nil
}

func slotName(i int) string { return fmt.Sprintf("s[%d]", i) }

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
		NameRoot: l.nameRoot,
	}))
}

// nameRoot names the stack, and then the fields of the new cons cell.
func (l *listMachine) nameRoot(i int) (string, picture.Role) {
	switch slots := len(l.Stack()); {
	case i < slots:
		return slotName(i), picture.Variable
	case i == slots:
		return "car", picture.Argument
	}
	return "cdr", picture.Argument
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
	s := picture.Source{
		Notation: listNotation,
		Roots: func(yield func(string, gc.Value) bool) {
			for i, v := range l.Stack() {
				if v.IsAddress() && !yield(slotName(i), v) {
					return
				}
			}
		},
		Objects: l.Objects(),
		View:    l.View,
	}
	if l.isMarkSweep {
		s.Limit, s.Top, s.Header = l.words, l.words, headerWords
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
	stack, output := l.Stack(), l.output.String()
	for i := max(len(stack)-maxListed, 0); i < len(stack); i++ {
		v.Values = append(v.Values, listNotation.Cell(slotName(i), stack[i]))
	}
	v.Values = append(v.Values, listNotation.Cell("bp", l.BP()))
	v.Heap = picture.NewHeap(l.source())
	v.Output = output[max(len(output)-maxListed, 0):]

	v.PC = l.PC()
	for pc, text := range l.Code() {
		if v.PC-maxCodeWords <= pc && pc <= v.PC+maxCodeWords {
			v.Code = append(v.Code, Instruction{pc, text, l.Line(pc)})
		}
	}
}

func (*listMachine) outcome(err error) Outcome {
	e, _ := errors.AsType[*listmachine.Error](err)
	o := Outcome{Kind: "failed", Message: Message{e.Line, e.Msg}}
	if errors.Is(err, listmachine.ErrOutOfMemory) {
		o.Text += ": every cons cell is reachable from the stack"
	}
	return o
}
