package listc

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ptrlang/ptrgc/internal/text"
)

// Most mistakes are good C that these languages lack. The functions here recognise
// them, and say what to write instead. They return "" when they have nothing to add.
// None of them changes which programs compile. Each piece of advice must lead to a program
// that does what the C would, and testdata/messages.txt follows each to show it.

func withAdvice(advice string) string {
	if advice == "" {
		return ""
	}
	return "; " + advice
}

const (
	noStrings  = `there are no strings: "print n;" prints a number, and "println;" ends the line`
	noStructs  = "there are no structs: use an array, or in List-C cons cells"
	noOwnTypes = `there are no types of your own: write "int", and numbers for named constants`
	noSizeof   = "every value fills one slot: write 1, or for an array its length"
	noBreak    = `end a loop by its condition or by "return"; a case ends by itself`
	noBits     = "there are no bitwise operators: use && and || for logic, and *, / and % for bits"

	printlnTakesNothing = `println takes nothing: write "println;", or "{ print x; println; }"`

	noPointerResult = `a function's type is one word: write "int", which holds a pointer too`
	nestedFunction  = `a function cannot stand inside another: is a "}" missing above?`
	voidVariable    = `only a function can be "void": write "int"`
	needsList       = "it belongs to List-C (.lc), but this is compiled as Micro-C (.c)"
)

// types returns the words that start a declaration.
func (d Dialect) types() []string {
	if d == MicroC {
		return []string{"char", "int"}
	}
	return []string{"char", "int", "dynamic"}
}

// The next three return whole messages, for the scanner.

func numberAdvice(word string) string {
	msg := fmt.Sprintf("got %s, want a whole number in decimal digits", quote(word))
	if n, err := strconv.ParseInt(strings.TrimRight(word, "uUlL"), 0, 32); err == nil {
		return fmt.Sprintf("%s; write %d", msg, n)
	}
	return msg
}

func underscoreAdvice(word, src string) string {
	msg := fmt.Sprintf("got %s, want a name without an underscore; ", quote(word))
	if cIntegerType.MatchString(word) {
		return msg + `write "int"`
	}
	var camel strings.Builder
	for part := range strings.FieldsFuncSeq(word, func(r rune) bool { return r == '_' }) {
		if camel.Len() > 0 {
			part = strings.ToUpper(part[:1]) + part[1:]
		}
		camel.WriteString(part)
	}
	name := camel.String()
	if name == "" || isDigit(rune(name[0])) || slices.Contains(ListC.keywords(), name) {
		name = "x" + name
	}
	msg += fmt.Sprintf("write %s throughout", quote(name))
	for other := range strings.FieldsFuncSeq(src, func(r rune) bool { return !isWordPart(r) }) {
		if other == name {
			return msg + ", or a new name if that one means something else here"
		}
	}
	return msg
}

var cIntegerType = regexp.MustCompile(`^(s?size|u?int\d+)_t$`)

var characterLiteral = regexp.MustCompile(`^'(\\.|[^'\\\n])'`)

// characterAdvice is for a character, the first of rest, that starts no token.
func characterAdvice(rest string) string {
	if literal := characterLiteral.FindString(rest); literal != "" {
		code, _, _, err := strconv.UnquoteChar(strings.Replace(literal[1:], `\0`, `\000`, 1), '\'')
		if err == nil {
			return fmt.Sprintf("got a character literal, want a number; write its code, %d", code)
		}
	}
	r, _ := utf8.DecodeRuneInString(rest)
	got := "got " + quote(string(r))
	switch {
	case strings.ContainsRune(`"'“‘`, r):
		return "got a string, want a number; " + noStrings
	case strings.HasPrefix(rest, "#define"):
		return got + "; there is no preprocessor: write the value itself, or use a variable"
	case strings.HasPrefix(rest, "#if"):
		return got + `; there is no preprocessor: keep only the lines that the "#if" would`
	case r == '#':
		return got + `; there is no preprocessor: remove the line, or start it with "//"`
	case r == '.':
		return got + "; " + noStructs
	case r == '|', r == '^', r == '~':
		return got + "; " + noBits
	case unicode.IsLetter(r):
		return got + ", want the letters a to z and A to Z in a name"
	case r >= utf8.RuneSelf:
		return fmt.Sprintf("%s (%U), want only ASCII outside comments", got, r)
	}
	return got + ", which is not a symbol of the language"
}

// The next are for the parser, and look at the tokens around the current one.

func (c *compiler) topLevelAdvice() string {
	t := c.tok()
	switch {
	case t.is(";"):
		return "remove it"
	case t.is("}"):
		return `it has no "{" to match`
	case t.kind == nameToken && c.peek(1).is("("):
		return fmt.Sprintf(`a function starts with its type, as in "void %s(...) { ... }", `+
			"and statements belong inside one", text.Shorten(t.text))
	case t.kind == nameToken && !c.peek(1).is("="):
		return wordAdvice(t.text, append(c.dialect.types(), "void"))
	case t.kind == numberToken:
		return "if this is a .out file, it is compiled already"
	}
	return "statements belong inside a function, such as main"
}

func (c *compiler) parameterAdvice() string {
	t := c.tok()
	switch {
	case t.is("void") && c.peek(1).is(")"):
		return `write "()" for a function without parameters`
	case t.kind != nameToken:
		return ""
	case c.peek(1).is(",") || c.peek(1).is(")"):
		return fmt.Sprintf(`write "int %s"`, text.Shorten(t.text))
	}
	return wordAdvice(t.text, c.dialect.types())
}

func (c *compiler) nameAdvice() string {
	t := c.tok()
	switch {
	case t.kind == keywordToken && slices.Contains(listWords, t.text):
		return "the word is reserved in List-C, though not in Micro-C"
	case t.kind == keywordToken:
		return "the word is reserved"
	case t.is("["):
		return `the brackets follow the name, as in "int a[10]"`
	case t.is("*") && c.peek(2).is("("):
		return noPointerResult
	case t.is("*"):
		return voidVariable
	}
	return ""
}

// declarationAdvice is for what follows the declaration of v, in place of its ";".
func (c *compiler) declarationAdvice(typeName string, v *variable, scope scopeKind) string {
	switch {
	case c.at(","):
		return fmt.Sprintf(`declare one variable at a time: write "; %s" for this comma`, typeName)
	case v.equals != (mark{}):
		return c.followerAdvice(";")
	case c.at("(") && scope == localScope:
		return nestedFunction
	case c.at("("):
		return noPointerResult
	}
	return ""
}

// refuseArrayValue fails at the "=" that follows the declaration of the array v.
func (c *compiler) refuseArrayValue(typeName string, v *variable, scope scopeKind) {
	const noValue = "an array cannot be given a value: "
	name := text.Shorten(v.name.text)
	switch {
	case c.peek(1).kind == badToken:
		c.next()
		c.refuse("", "") // which reports that token, such as a string
	case !c.peek(1).is("{") && !v.hasElements():
		c.refuse(`";"`, fmt.Sprintf(noValue+`declare a pointer, "%s *%s"`, typeName, name))
	}

	length := v.length
	if !v.hasElements() {
		length = c.countValues()
	}
	advice := fmt.Sprintf(noValue+`write "%s %s[%d];", then assign every element`,
		typeName, name, length)
	if scope == globalScope {
		advice += " in main"
	}
	c.refuse(`";"`, advice+", since none starts as 0")
}

// countValues returns how many values there are in the "= { a, b, c }" that starts here.
func (c *compiler) countValues() (count int64) {
	ahead := c.cursor
	ahead.next()
	for depth := 0; !ahead.tok().isLast() && !ahead.at("}") && !ahead.at(";"); {
		switch t := ahead.next(); {
		case t.is("("):
			depth++
		case t.is(")"):
			depth--
		case depth == 0 && (t.is("{") || t.is(",")) && !ahead.at("}"):
			count++
		}
	}
	return count
}

func unclosedAdvice(open token) string {
	return fmt.Sprintf(`the "{" on line %d is never closed`, open.line)
}

// checkStatementStart fails at a token that starts neither a statement nor an expression.
func (c *compiler) checkStatementStart() {
	const want = "a statement"
	switch {
	case c.at(";") && (c.peek(-1).is(")") || c.peek(-1).is("else")):
		c.refuse(want, `write "{}" for an empty body, or remove the ";" if the body follows it`)
	case c.at(";"):
		c.refuse(want, "there is no empty statement: remove it")
	case c.at("else"):
		c.refuse(want, `it has no "if" to match: put braces around several statements`)
	case c.at("void") && c.peek(2).is("("):
		c.refuse(want, nestedFunction)
	case c.at("void"):
		c.refuse(want, voidVariable)
	case c.atType():
		c.refuse(want, "a declaration must stand directly in a block: "+
			"put braces around it and the statements that use it")
	}
}

// checkForKeyword fails if a statement that lacks its ";" starts with a word that
// was meant as a keyword. "whlie (x) {" reads as a call, and "float x" as a variable.
// First and second are the statement's first tokens.
func (c *compiler) checkForKeyword(first, second token) {
	continues := c.at("{") || !c.onNewLine() && c.tok().kind != symbolToken
	isUnknown := first.kind == nameToken && !c.funcNames[first.text]
	if !isUnknown || !continues || c.tok().kind == badToken {
		return
	}
	keywords := []string{"print", "return"}
	switch {
	case second == c.tok():
		keywords = slices.Concat(keywords, c.dialect.types(), []string{"else"})
	case second.is("("):
		keywords = append(keywords, "if", "while", "for", "switch")
	default:
		return
	}
	if advice := wordAdvice(first.text, keywords); advice != "" {
		fail(first.pos, "got %v, want a statement or a declaration; %s", first, advice)
	}
}

// checkForFieldUpdate fails if x is car(e) or cdr(e), and op would change it.
func checkForFieldUpdate(x operand, op token) {
	if x.kind != carField && x.kind != cdrField || !op.isAssigner() && !op.isIncrement() {
		return
	}
	field := "car"
	if x.kind == cdrField {
		field = "cdr"
	}
	value := "v"
	switch {
	case op.isIncrement():
		value = fmt.Sprintf("%s(c) %c 1", field, op.text[0])
	case !op.is("="):
		value = fmt.Sprintf("%s(c) %c (v)", field, op.text[0])
	}
	const msg = `%v cannot change %[2]s(c); write "set%[2]s(c, %s)", whose value is the cell c`
	fail(op.pos, msg, op, field, value)
}

// expressionAdvice is for a token that cannot start an expression.
func (c *compiler) expressionAdvice() string {
	t, before := c.tok(), c.peek(-1)
	isPostfix := c.peek(2).is("(") || c.peek(2).is("[") || c.peek(2).isIncrement()
	switch {
	case t.is("-") && c.peek(1).kind == nameToken && !isPostfix:
		return fmt.Sprintf(`only a number takes a sign: write "(0 - %s)"`,
			text.Shorten(c.peek(1).text))
	case t.is("-"):
		return `only a number takes a sign: write "(0 - x)" for "-x"`
	case t.is("+"):
		return `there is no prefix "+": leave it out`
	case t.is(">") && before.is("-"):
		return noStructs
	case (t.is("<") || t.is(">")) && before.is(t.text):
		return noBits
	case c.atType() && c.peek(-2).text == "sizeof":
		return noSizeof
	case c.atType() && before.is("(") && c.peek(-2).kind == nameToken:
		return "an argument takes no type: leave it out"
	case c.atType() && before.is("(") && c.peek(1).kind == nameToken:
		return "declare the variable before this statement"
	case c.atType() && before.is("("):
		return "there are no casts, and none is needed: leave it out"
	case t.is("{") && before.is("="):
		return "there are no lists in braces: assign an array's elements one at a time, " +
			"or in List-C use cons"
	case before.is("*") && slices.Contains([]string{"!", "++", "--", "print", "println"}, t.text):
		return `put parentheses around what follows the "*"`
	}
	return ""
}

// followerAdvice is for a token that stands where the symbol want must.
func (c *compiler) followerAdvice(want string) string {
	t, before := c.tok(), c.peek(-1)
	switch {
	case want == "(" && before.kind == keywordToken:
		return fmt.Sprintf(`write "%s (...)"`, before.text)
	case want == "(" || want == "{" || c.onNewLine():
		return ""
	case before.is("println") && !t.is("}"):
		return printlnTakesNothing
	case t.is("["):
		return `only a variable, *p or a[i] can be indexed: write "*(e + i)" for "(e)[i]"`
	case t.is("(") && before.kind == nameToken && c.peek(-2).is("*"):
		return fmt.Sprintf(`write "*(%s(...))", with parentheses around the call`,
			text.Shorten(before.text))
	case t.is("="):
		return `only a variable, *p or a[i] can be assigned; "==" compares`
	case t.isAssigner(), t.isIncrement():
		return `only a variable, *p or a[i] can be changed; "+" and "-" give a new value`
	case t.is("&"):
		return noBits
	case t.is(","):
		return "there is no comma operator: write a statement for each part"
	case t.text == "and" || t.text == "or":
		return `write "&&" for and, and "||" for or`
	}
	return ""
}
