package syntax

import (
	"strings"
	"testing"
)

// A stopped run asks for its position every time, so that must not read a long line.
// The text is taken away here, to show that it does not.
func TestPosReadsNoLongLine(t *testing.T) {
	const n = maxScannedLine
	spaces, name := strings.Repeat(" ", n), strings.Repeat("é", n)
	for line, columns := range map[string]map[Part]int{
		"x = add y z #" + spaces:       {Whole: 1, Operation: 5, FirstOperand: 9, SecondOperand: 11},
		"x = add y z" + spaces:         {Whole: 1, SecondOperand: 11},
		spaces + "while y":             {Whole: n + 1, FirstOperand: n + 7},
		"x =" + spaces + "5":           {Whole: 1, Operation: n + 4},
		name + " = get " + name + " z": {Operation: n + 4, FirstOperand: n + 8, SecondOperand: 2*n + 9},
	} {
		f, err := Parse("# first\r"+line+"\r\n# last", Options{})
		if err != nil {
			t.Fatal(err)
		}
		f.Text = ""
		for part, column := range columns {
			if got := f.Pos(&f.Stmts[0], part); got != (Pos{2, column, line}) {
				t.Errorf("%.20q, part %d: got %d:%d, want 2:%d", line, part, got.Line, got.Col, column)
			}
		}
	}
}
