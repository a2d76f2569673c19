package session

import (
	"github.com/ptrlang/ptrgc/ptrlang/cmd/internal/picture"
)

// Settings are all that decides how a program runs.
type Settings struct {
	// Machine is the language of Source: "ptr" or, for the list machine, "listc", "microc"
	// or "list", which is its own code.
	Machine string `json:"machine"`

	// Collector is "cheney", or else "generations" for ptr and "marksweep" for the others.
	Collector string `json:"collector"`

	Source string  `json:"source"`
	Memory int     `json:"memory"` // cells, or words
	Args   []int64 `json:"args"`
}

// A Request asks for the state of a run after some steps. The list machine's steps are
// its instructions.
type Request struct {
	Settings
	Step int64 `json:"step"`
}

// A View is the state of a run, and what comes of it.
type View struct {
	Step   int64          `json:"step"`   // taken; fewer than requested if the run is shorter
	Line   int            `json:"line"`   // of the next step, or 0
	Values []picture.Cell `json:"values"` // the variables, or the list machine's bp
	Heap   *picture.Heap  `json:"heap"`   // nil if the program is refused

	// The list machine's stack, and what it has printed, less the bytes skipped at the start.
	Frames        []Frame `json:"frames"`
	Output        string  `json:"output"`
	OutputSkipped int     `json:"outputSkipped"`

	// Its next instruction, the code around that, and how many instructions there are in all.
	PC           int           `json:"pc"`
	Code         []Instruction `json:"code"`
	Instructions int           `json:"instructions"`

	// Replays are the settlings and collections that the next step causes, in order.
	Replays []picture.Replay `json:"replays"`

	// The steps at which the run enters a line of the source, before this one and after it.
	PreviousLine int64 `json:"previousLine"`
	NextLine     int64 `json:"nextLine"`

	// The first later step that causes one, or -1.
	NextCollection int64 `json:"nextCollection"`
	NextSettling   int64 `json:"nextSettling"`

	Steps    int64     `json:"steps"` // of the whole run
	Outcome  Outcome   `json:"outcome"`
	Warnings []Message `json:"warnings"`
}

// An Instruction is a row of the list machine's code.
type Instruction struct {
	PC   int    `json:"pc"`
	Text string `json:"text"`
	Line int    `json:"line"`
}

// An Outcome is how a run ends.
type Outcome struct {
	Kind string `json:"kind"` // "finished", "refused", "failed" or "stopped"
	Message
	Advice  string   `json:"advice"`  // what to try, if anything
	Holders []Holder `json:"holders"` // after out-of-memory, largest first
}

// A Holder is a variable, and the cells that it leads to and no earlier one does.
type Holder struct {
	Name    string `json:"name"`
	Cells   int    `json:"cells"`
	Sharing string `json:"sharing"` // such as "all shared with list", or empty
}

// A Message is about a line, or about none if that is 0.
type Message struct {
	Line int    `json:"line"`
	Text string `json:"text"`
}
