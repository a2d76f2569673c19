package syntax

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ptrlang/ptrgc/internal/text"
)

// This file explains lines that the parser has refused. It guesses what was
// meant, and never decides what is legal.

// diagnose explains why a line with the given tokens is not a statement. The names in known are
// the built-in operations and the host's functions.
func diagnose(ts *tokens, known []string) *problem {
	for i, t := range ts[:len(ts)-1] {
		if t.text == "/" && ts[i+1].text == "/" {
			return problemf(t.offset, `got "//", want "#" to start a comment, or "div" to divide`)
		}
	}
	first := ts[0].text
	switch {
	case ts[0].kind != name:
		return unexpected(ts[0], "a statement", "")
	case ts[1].kind == equals:
		return diagnoseAssignment(ts, known)
	case first == "if" || first == "while":
		return diagnoseHeader(ts)
	case missingFeatures[strings.Replace(first, "elif", "else", 1)] != "":
		return unexpected(ts[0], "a statement", missingFeatures[strings.Replace(first, "elif", "else", 1)])
	case first == "not":
		return unexpected(ts[0], "a statement", notHint("no", ts[1]))
	case slices.Contains(known, first) && ts[1].kind == name:
		example := fmt.Sprintf("q = %s %s %s", first, text.Shorten(ts[1].text), nameOr(ts[2], "v"))
		return problemf(0, "got %s with no target, want a variable for its result: %q", ts[0], example)
	}
	if keyword := text.Nearest(first, []string{"if", "while"}); keyword != "" && ts[1].kind == name {
		return unexpected(ts[0], "a statement", fmt.Sprintf("did you mean %q?", keyword))
	}
	if op, ok := operators[ts[1].text]; ok && ts[1].kind == symbol {
		operand := ts[3] // the y of "x += y"
		if ts[2].text == ts[1].text {
			operand = token{kind: number, text: "1"} // "x++" adds 1
		} else if ts[2].kind != equals || ts[4].kind != end {
			operand = token{}
		}
		return unexpected(ts[1], `"="`, rewrite(text.Shorten(first), op, ts[0], operand))
	}
	return unexpected(ts[1], fmt.Sprintf(`"=" after %s`, ts[0]), `a statement is an assignment, "if name" or "while name"`)
}

func diagnoseHeader(ts *tokens) *problem {
	keyword := ts[0].text
	switch {
	case ts[1].text == "not" || ts[1].text == "!":
		return unexpected(ts[1], "a variable to test", fmt.Sprintf(`%s, then "%s no"`, notHint("no", ts[2]), keyword))
	case ts[1].kind != name:
		return unexpected(ts[1], fmt.Sprintf("a variable to test after %q", keyword), operandHint(ts[1]))
	case IsOperation(ts[1].text) && ts[3].kind == name:
		return unexpected(ts[2], "the end of the line", fmt.Sprintf(`%s, then "%s c"`, rewrite("c", ts[1].text, ts[2], ts[3]), keyword))
	case ts[2].text == ":" || ts[2].text == "{":
		return unexpected(ts[2], "the end of the line", "indentation alone marks a body")
	}
	op := cmp.Or(operators[ts[2].text+ts[3].text], operators[ts[2].text], "eq")
	return unexpected(ts[2], "the end of the line",
		fmt.Sprintf(`%s tests one variable, so compute the condition first, as in "c = %s a b", then "%[1]s c"`, keyword, op))
}

func diagnoseAssignment(ts *tokens, known []string) *problem {
	target, rhs := text.Shorten(ts[0].text), ts[2]
	isOp := slices.Contains(known, rhs.text)
	switch op, operand, isInfix := infix(ts); {
	case !isOp && (rhs.text == "not" || rhs.text == "!") && ts[3].kind != end:
		return unexpected(rhs, "an operation", notHint(target, ts[3]))
	case rhs.kind == equals:
		return unexpected(rhs, "a number or an operation", `to compare, write "c = eq a b"`)
	case rhs.text == "+" || rhs.text == "-":
		return unexpected(rhs, "a number or an operation", `a number is digits, with any "-" right before them`)
	case rhs.kind != name && rhs.kind != number:
		return unexpected(rhs, "a number or an operation", "")
	case isInfix && !isOp:
		return unexpected(ts[3], "the operation first", rewrite(target, op, rhs, operand))
	case rhs.kind == number || ts[3].text == "[":
		return unexpected(ts[3], "the end of the line", "")
	case !isOp && ts[3].kind == end:
		return unexpected(rhs, "a number or an operation", fmt.Sprintf(`to copy a variable, write "%s = add %s zero"`, target, text.Shorten(rhs.text)))
	case !isOp && missingFeatures[rhs.text] != "":
		return unexpected(rhs, "an operation", missingFeatures[rhs.text])
	case !isOp:
		return unexpected(rhs, "an operation", operationHint(rhs.text, known))
	}
	for i, which := range []string{"first", "second"} {
		if t := ts[3+i]; t.kind != name {
			hint := operandHint(t)
			if t.kind == number && ts[5].kind == end {
				hint = rewrite(target, rhs.text, ts[3], ts[4])
			}
			return unexpected(t, fmt.Sprintf("a variable as %s's %s operand", rhs.text, which), hint)
		}
	}
	return unexpected(ts[5], "the end of the line", rhs.text+" takes two operands")
}

// infix returns the operation meant by "y = a + b" or "y = a add b", and its second
// operand. If more follows that, it gives no operand.
func infix(ts *tokens) (op string, operand token, ok bool) {
	if ts[5].kind == end {
		operand = ts[4]
	}
	switch t := ts[3]; {
	case slices.Contains(operations, t.text):
		op = t.text
	case t.kind == number && t.text[0] == '-' && ts[4].kind == end:
		op, operand = "sub", token{kind: number, text: t.text[1:]}
	case ts[4].kind == equals:
		op, operand = operators[t.text+ts[4].text], ts[5]
	case t.kind == symbol:
		op = operators[t.text]
	}
	return op, operand, op != ""
}

// operators maps other languages' spellings to operations.
var operators = map[string]string{
	"+": "add", "-": "sub", "*": "mul", "/": "div", "%": "mod", "&": "and", "|": "or",
	"<": "lt", ">": "gt", "==": "eq", "<=": "leq", ">=": "geq",
	"plus": "add", "minus": "sub", "times": "mul", "rem": "mod", "le": "leq", "lte": "leq", "ge": "geq", "gte": "geq",
	"new": "alloc", "load": "get", "store": "set",
}

func operationHint(word string, known []string) string {
	lower := strings.ToLower(word)
	switch op := cmp.Or(operators[lower], text.Nearest(word, known)); {
	case slices.Contains(operations, lower):
		return fmt.Sprintf("operations are lower case: %q", lower)
	case op != "" && lower != "neq" && lower != "xor": // these are near unrelated operations
		return fmt.Sprintf("did you mean %q?", op)
	}
	return "the operations are " + strings.Join(known[:min(len(known), 40)], " ")
}

func operandHint(t token) string {
	switch {
	case t.kind == number:
		return fmt.Sprintf(`put the number in a variable first: "k = %s"`, text.Shorten(t.text))
	case t.text == "(" || t.text == ",":
		return "there are no brackets or commas, just spaces"
	}
	return ""
}

// unexpected returns the problem "got t, want ...", with a hint. If t is malformed in itself, a
// hint about that replaces the caller's.
func unexpected(t token, want, hint string) *problem {
	got := t.String()
	r, _ := utf8.DecodeRuneInString(t.text)
	if t.kind == symbol && r >= utf8.RuneSelf {
		got += fmt.Sprintf(" (%U)", r)
	}
	if hint = cmp.Or(tokenHint(t, r), hint); hint != "" {
		hint = "; " + hint
	}
	return problemf(t.offset, "got %s, want %s%s", got, want, hint)
}

func tokenHint(t token, first rune) string {
	switch {
	case t.kind == badWord:
		return "a name starts with a letter, and a number is decimal digits alone"
	case t.kind != symbol:
		return ""
	case first != '-' && (first == '−' || unicode.Is(unicode.Pd, first)):
		return `that is a typographic dash, so retype it as the ASCII minus "-"`
	case first == '.':
		return "numbers are whole, and names have no dots"
	case first == ';':
		return "a line holds one statement, with no semicolon"
	case first == '/' && t.offset == 0:
		return `a comment starts with "#"`
	case first == '[':
		return `read a cell with "v = get p i", and write one with "q = add p i", then "q = set q v"`
	case !unicode.IsGraphic(first):
		return "that character is invisible, so delete it"
	}
	return ""
}

func nameOr(t token, fallback string) string {
	if t.kind == name {
		return text.Shorten(t.text)
	}
	return fallback
}
