package listc

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ptrlang/ptrgc/internal/text"
)

// This file has the advice for a word or name that stands for nothing.

// absentWords has advice for each group of words that C has, or programs expect.
var absentWords = map[string]string{
	"bool boolean short long signed unsigned": `write the whole type as "int"`,

	"float double":      `there are only integers: write "int"`,
	"auto const inline": "leave the word out",
	"struct union":      noStructs,
	"enum typedef":      noOwnTypes,
	"scanf getchar":     "a program's only input is the arguments of main",
	"malloc calloc":     "use a part of a global array, or in List-C cons",

	"static":   "leave the word out, and make a global of a local that must keep its value",
	"extern":   "remove the declaration: every function sees all globals and functions",
	"free":     "remove the call: nothing needs freeing",
	"sizeof":   noSizeof,
	"break":    noBreak,
	"continue": `put the rest of the loop's body in an "if"`,
	"goto":     `use "while" and "if"`,
	"do":       `write the body once, and then "while (condition) { ... }" with it again`,
	"default":  `there is no default case: use "if" and "else"`,
	"case":     `it belongs directly inside "switch (e) { ... }"`,

	"printf puts putchar string": noStrings,
	strings.Join(listWords, " "): needsList,
}

// wordAdvice is for a word that means nothing where it stands. Known are the words
// that would.
func wordAdvice(word string, known []string) string {
	for group, advice := range absentWords {
		if slices.Contains(strings.Fields(group), word) && !slices.Contains(known, word) {
			return advice
		}
	}
	if near := text.Nearest(word, known); near != "" && near != word {
		return didYouMean(near)
	}
	return ""
}

// isNear reports whether one name could be a slip for another.
func isNear(a, b string) bool {
	return max(len(a)-len(b), len(b)-len(a)) <= 1 && text.Nearest(a, []string{b}) != ""
}

func didYouMean(word string) string { return fmt.Sprintf("did you mean %s?", quote(word)) }

func (c *compiler) variableAdvice(name string) string {
	if c.current != nil && c.funcsByName[c.current.name.text] != c.current {
		last := c.funcsByName[c.current.name.text]
		const msg = "%v is defined again on line %d, and both get the parameters given there: " +
			"rename one"
		return fmt.Sprintf(msg, last.name, last.name.line)
	}
	if c.funcsByName[name] != nil {
		return "it is a function, and a call needs parentheses"
	}

	var known []string
	declared := [][]*variable{c.locals, c.globals}
	if c.current != nil {
		declared = slices.Insert(declared, 1, c.current.params)
	}
	for _, variables := range declared {
		for _, v := range variables {
			if c.findVariable(v.name.text) == v && isNear(name, v.name.text) {
				known = append(known, v.name.text)
			}
		}
	}
	known = append(known, "true", "false", "println", "return", "null")
	if c.dialect == ListC {
		known = append(known, "nil")
	}
	advice := wordAdvice(name, known)
	switch {
	case advice == didYouMean("null"), name == "nullptr":
		return c.dialect.nullAdvice()
	case advice != "":
		return advice
	}

	name = text.Shorten(name)
	advice = fmt.Sprintf(`declare it first, in this block or one around it: "int %s;"`, name)
	if c.dialect == ListC {
		advice += fmt.Sprintf(`, or for a list "dynamic %s;"`, name)
	}
	return advice
}

// nullAdvice is for C's NULL. The word null is no match for it, being true and no list.
func (d Dialect) nullAdvice() string {
	if d == MicroC {
		return `write "null", and test for it with == or !=, since it is -1 and so true`
	}
	return `write "nil", which is false, and is the empty list`
}

// functionAdvice suggests only what can take as many arguments as the call has.
func (c *compiler) functionAdvice(name string, args int) string {
	if c.findVariable(name) != nil {
		return "it is a variable"
	}
	var known []string
	for _, f := range c.funcs {
		if len(c.funcsByName[f.name.text].params) == args {
			known = append(known, f.name.text)
		}
	}
	for _, word := range c.dialect.keywords() {
		if args > 0 && listArities[word] == args {
			known = append(known, word)
		}
	}
	if args == 1 {
		known = append(known, "print", "return")
	}
	advice := wordAdvice(name, known)
	if advice == "" && isNear(name, "println") {
		return printlnTakesNothing
	}
	return advice
}

func (c *compiler) refuseWithoutMain() {
	const msg = `there is no function "main", where the program starts`
	var uncalled []string
	for _, f := range c.funcs {
		if !c.funcsByName[f.name.text].isCalled {
			uncalled = append(uncalled, f.name.text)
		}
	}
	if near := text.Nearest("main", uncalled); near != "" {
		fail(c.funcsByName[near].name.pos, msg+"; is %s meant to be it?", quote(near))
	}
	fail(pos{1, 1}, msg+`; write "void main() { ... }"`)
}
