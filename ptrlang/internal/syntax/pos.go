package syntax

import (
	"strings"
	"unicode/utf8"
)

// A Part is one word of a statement.
type Part int

// The parts of an assignment. In an if or a while, the tested variable is the FirstOperand.
const (
	Whole         Part = 0
	Operation     Part = 2 // the operation's name, or the number in "x = 5"
	FirstOperand  Part = 3
	SecondOperand Part = 4
)

// A Pos is a place in the source.
type Pos struct {
	Line, Col int    // from 1; Col counts characters
	Source    string // the whole line
}

// places are the positions of all the parts of one statement.
type places struct {
	line    string
	columns [SecondOperand + 1]int
}

// maxScannedLine is the length of the longest line that Pos reads afresh each time.
const maxScannedLine = 256

// Pos returns the position of a part of s, in a time that does not grow with its line.
func (f *File) Pos(s *Stmt, part Part) Pos {
	if s.Op.IsHeader() {
		part = min(part, 1)
	}
	if p := f.longLines[s.Line]; p != nil {
		return Pos{int(s.Line), p.columns[part], p.line}
	}
	return posAt(f.Text, int(s.Line), int(s.Start)+tokenize(f.Source(s))[part].offset)
}

func (f *File) noteLongLine(s *Stmt) {
	start := posAt(f.Text, int(s.Line), int(s.Start))
	source := f.Source(s)
	tokens := tokenize(source)

	p := &places{line: start.Source}
	for part := range p.columns {
		p.columns[part] = start.Col + utf8.RuneCountInString(source[:tokens[part].offset])
	}
	if f.longLines == nil {
		f.longLines = make(map[int32]*places)
	}
	f.longLines[s.Line] = p
}

func posAt(text string, line, offset int) Pos {
	start := strings.LastIndexAny(text[:offset], "\r\n") + 1
	source, _ := cutLine(text[start:])
	return Pos{line, utf8.RuneCountInString(text[start:offset]) + 1, source}
}
