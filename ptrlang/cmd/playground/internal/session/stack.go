package session

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/debuginfo"
	"github.com/ptrlang/ptrgc/internal/text"
	"github.com/ptrlang/ptrgc/ptrlang/cmd/internal/picture"
)

// A Frame is the part of the list machine's stack that one call has, or what lies beneath
// all calls.
type Frame struct {
	Title string `json:"title"`
	First int    `json:"first"` // the index in the stack of Slots[0]
	Slots []Slot `json:"slots"`

	function string // its name, if the compiler has given one
}

// A Slot is a word of the stack. It has a name if it is a variable, or an element of one.
type Slot struct {
	picture.Cell
	Use SlotUse `json:"use"`
}

// A SlotUse says what a slot is for.
type SlotUse string

// The uses.
const (
	Variable      SlotUse = "variable"
	Element       SlotUse = "element"
	ReturnAddress SlotUse = "returnAddress"
	SavedBP       SlotUse = "savedBP"
	Unnamed       SlotUse = "unnamed" // a temporary, or any slot of code that has no source
)

// linkWords is what CALL puts beneath bp: the return address, and then the caller's bp.
const linkWords = 2

// frames divides the stack into frames, from the bottom up.
func (l *listMachine) frames() []Frame {
	stack := l.Stack()
	slots := make([]Slot, len(stack))
	for i, v := range stack {
		slots[i] = Slot{listNotation.Cell("", v), Unnamed}
	}

	frames := []Frame{}
	localsAt := make(map[int][]debuginfo.Variable) // by pc, since a recursion repeats a few
	pc, bp := l.PC(), l.BP()
	for _, call := range l.Calls() {
		if _, isKnown := localsAt[pc]; !isKnown {
			localsAt[pc] = l.inScope(pc, false)
		}
		first := int(bp.Int()) - linkWords
		f := Frame{First: first, Slots: slots[first:], function: text.Shorten(call.Func)}
		f.Title = cmp.Or(f.function, fmt.Sprint("called at pc ", call.PC))
		f.Slots[0].Use, f.Slots[1].Use = ReturnAddress, SavedBP
		nameSlots(f.Slots[linkWords:], localsAt[pc])
		frames = append(frames, f)
		slots = slots[:first]
		pc, bp = call.PC, stack[first+1]
	}

	if len(slots) > 0 {
		globals := l.inScope(pc, true)
		nameSlots(slots, globals)
		frames = append(frames, Frame{Title: bottomTitle(bp == l.firstBP, globals), Slots: slots})
	}
	slices.Reverse(frames)
	return frames
}

// bottomTitle names what lies beneath the frames that could be found.
func bottomTitle(foundAll bool, globals []debuginfo.Variable) string {
	switch {
	case !foundAll:
		return "a return address or saved bp is overwritten, so no frames are known here"
	case len(globals) > 0:
		return "globals"
	}
	return "outside any call"
}

// inScope returns the globals, or else the parameters and locals, that have slots at pc.
func (l *listMachine) inScope(pc int, globals bool) (found []debuginfo.Variable) {
	for _, v := range l.variables {
		if v.IsGlobal == globals && int(v.From) <= pc && (globals || pc < int(v.To)) {
			found = append(found, v)
		}
	}
	return found
}

// nameSlots names the slots that the variables have, as far as there are slots.
func nameSlots(slots []Slot, variables []debuginfo.Variable) {
	for _, v := range variables {
		if v.Slot >= int64(len(slots)) {
			continue
		}
		name := text.Shorten(v.Name)
		slots[v.Slot].Name, slots[v.Slot].Use = name, Variable
		elements := slots[v.Slot-max(v.Elements, 0) : v.Slot]
		for i := range elements {
			elements[i].Name, elements[i].Use = fmt.Sprintf("%s[%d]", name, i), Element
		}
	}
}

// rootNames returns what to call each slot of the stack as a root: "xs", or "main.xs" if a
// later frame has an xs too, or else "s[8]".
func (l *listMachine) rootNames() []string {
	names := make([]string, len(l.Stack()))
	isTaken := make(map[string]bool)
	for _, f := range slices.Backward(l.frames()) {
		for i, slot := range slices.Backward(f.Slots) {
			name := cmp.Or(slot.Name, fmt.Sprintf("s[%d]", f.First+i))
			if isTaken[name] {
				name = cmp.Or(f.function, "global") + "." + name
			}
			isTaken[name] = true
			names[f.First+i] = name
		}
	}
	return names
}

// roots yields the slots of the stack that hold references, with their names.
func (l *listMachine) roots(yield func(string, gc.Value) bool) {
	names := l.rootNames()
	for i, v := range l.Stack() {
		if v.IsAddress() && !yield(names[i], v) {
			return
		}
	}
}
