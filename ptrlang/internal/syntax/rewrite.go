package syntax

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ptrlang/ptrgc/internal/text"
)

var numberNames = strings.Fields("zero one two three four five six seven eight nine ten")

// rewrite returns a hint with ptr code for "target = a op b", which works if it is
// pasted. A number among the operands is given a variable first.
func rewrite(target, op string, a, b token) string {
	var lines, operands []string
	for _, t := range []token{a, b} {
		switch t.kind {
		case name:
			operands = append(operands, text.Shorten(t.text))
		case number:
			variable := "k" + strings.Replace(text.Shorten(t.text), "-", "_", 1)
			if n, err := strconv.Atoi(t.text); err == nil && 0 <= n && n < len(numberNames) {
				variable = numberNames[n]
			}
			for variable == target || variable == a.text || variable == b.text {
				variable += "_"
			}
			lines, operands = append(lines, fmt.Sprintf(`"%s = %s"`, variable, text.Shorten(t.text))), append(operands, variable)
		default:
			return fmt.Sprintf(`a line has one operation, on two variables, as in "%s = %s a b"`, target, op)
		}
	}
	lines = append(lines, fmt.Sprintf(`"%s = %s %s"`, target, op, strings.Join(operands, " ")))
	return "write " + strings.Join(slices.Compact(lines), ", then ")
}

// missingFeatures says what to write in place of the words that other languages have.
var missingFeatures = map[string]string{
	"else":   `there is no else, so test the opposite: "no = eq x zero", then "if no"`,
	"def":    `there are no functions, so write the statements where they are needed, or put them in a "while" loop`,
	"for":    `there is no for, so count down: "n = 10", then "while n", with "n = sub n one" in its body`,
	"print":  `there is no print, so leave the value in a variable: every variable is shown when the run ends`,
	"return": `there is no return, so leave the value in a variable: every variable is shown when the run ends`,
}

// notHint says how to negate the variable x, into target.
func notHint(target string, x token) string {
	return fmt.Sprintf(`there is no not, so compare with 0: "%s = eq %s zero"`, target, nameOr(x, "x"))
}
