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
// None of them changes which programs compile.

func withAdvice(advice string) string {
	if advice == "" {
		return ""
	}
	return "; " + advice
}

const (
	noStrings = `there are no strings: "print n;" prints a number, and "println;" ends the line`
	noStructs = "there are no structs: use an array, or in List-C cons cells"
	noBreak   = `end a loop by its condition or by "return"; a case ends by itself`
	noBits    = "there are no bitwise operators: use && and || for logic, and *, / and % for bits"

	noPointerResult = `a function's type is one word: write "int", which holds a pointer too`
	nestedFunction  = `a function cannot stand inside another: is a "}" missing above?`
	needsList       = "it belongs to List-C (.lc), but this is compiled as Micro-C (.c)"
)

// absentWords has advice for each group of words that C has, or programs expect.
var absentWords = map[string]string{
	"bool boolean short long signed unsigned": `write "int"`,
	"float double":                    `there are only integers: write "int"`,
	"auto const extern inline static": "leave the word out",
	"struct union":                    noStructs,
	"enum typedef":                    `there are no types of your own: write "int"`,
	"printf puts putchar string":      noStrings,
	"scanf getchar":                   "a program's only input is the arguments of main",
	"malloc calloc free":              "declare an array, or in List-C use cons",
	"sizeof":                          "every value fills one slot: write 1",
	"break":                           noBreak,
	"continue":                        `put the rest of the loop's body in an "if"`,
	"goto":                            `use "while" and "if"`,
	"do":                              `write "while (condition) { ... }"`,
	"default":                         `there is no default case: use "if" and "else"`,
	"case":                            `it belongs directly inside "switch (e) { ... }"`,
	strings.Join(listWords, " "):      needsList,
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
		return fmt.Sprintf("did you mean %s?", quote(near))
	}
	return ""
}

// words returns every word that has a meaning in the dialect.
func (d Dialect) words() []string { return slices.Concat(d.keywords(), []string{"for", "switch"}) }

// The next three return whole messages, for the scanner.

func numberAdvice(word string) string {
	msg := fmt.Sprintf("got %s, want a whole number in decimal digits", quote(word))
	if n, err := strconv.ParseInt(strings.TrimRight(word, "uUlL"), 0, 32); err == nil {
		return fmt.Sprintf("%s; write %d", msg, n)
	}
	return msg
}

func underscoreAdvice(word string) string {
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
	const msg = "got %s, want a name without an underscore; write %s"
	return fmt.Sprintf(msg, quote(word), quote(name))
}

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

// The rest are for the parser, and look at the tokens around the current one.

// spell writes out the tokens from start up to end, to show in advice.
func (p *parser) spell(start, end int) string {
	var b strings.Builder
	for i := start; i < end; i++ {
		if i > start && p.tokens[i].pos != p.tokens[i-1].end() {
			b.WriteByte(' ')
		}
		b.WriteString(p.tokens[i].text)
	}
	return text.Shorten(b.String())
}

// endOfItem returns the index of the "," or ";" that ends what starts at i, if there is one.
func (p *parser) endOfItem(i int) (end int, ok bool) {
	depth := 0
	for ; i < len(p.tokens); i++ {
		switch t := p.tokens[i]; {
		case t.is("("):
			depth++
		case t.is(")"):
			depth--
		case t.is(";"), t.is(",") && depth == 0:
			return i, true
		}
	}
	return 0, false
}

func (p *parser) topLevelAdvice() string {
	t := p.tok()
	switch {
	case t.is(";"):
		return "remove it"
	case t.is("}"):
		return `it has no "{" to match`
	case t.kind == nameToken && p.peek(1).is("("):
		return fmt.Sprintf(`a function starts with its type, as in "void %s(...) { ... }", `+
			"and statements belong inside one", text.Shorten(t.text))
	case t.kind == nameToken && !p.peek(1).is("="):
		return wordAdvice(t.text, p.dialect.words())
	case t.kind == numberToken:
		return "if this is a .out file, it is compiled already"
	}
	return "statements belong inside a function, such as main"
}

func (p *parser) parameterAdvice() string {
	t := p.tok()
	switch {
	case t.is("void") && p.peek(1).is(")"):
		return `write "()" for a function without parameters`
	case t.kind != nameToken:
		return ""
	case p.peek(1).is(",") || p.peek(1).is(")"):
		return fmt.Sprintf(`write "int %s"`, text.Shorten(t.text))
	}
	return wordAdvice(t.text, p.dialect.words())
}

func (p *parser) nameAdvice() string {
	t := p.tok()
	switch {
	case t.kind == keywordToken && slices.Contains(listWords, t.text):
		return "the word is reserved in List-C, though not in Micro-C"
	case t.kind == keywordToken:
		return "the word is reserved"
	case t.is("["):
		return `the brackets follow the name, as in "int a[10]"`
	case t.is("*"):
		return noPointerResult
	}
	return ""
}

// declarationAdvice is for what follows the declaration of v, in place of its ";".
func (p *parser) declarationAdvice(start int, v *variable, scope scopeKind) string {
	declaration, name := p.spell(start, p.index), text.Shorten(v.name.text)
	item := "..."
	if end, ok := p.endOfItem(p.index + 1); ok && end > p.index+1 {
		item = p.spell(p.index+1, end)
	}

	const noValue = "a declaration cannot give a value: "
	switch {
	case p.at("=") && p.peek(1).is("{"):
		return fmt.Sprintf(noValue+`write "%s;", then assign %s[0] and the rest`, declaration, name)
	case p.at("=") && scope == globalScope:
		return fmt.Sprintf(noValue+`write "%s;" here, and "%s = %s;" in main`,
			declaration, name, item)
	case p.at("="):
		return fmt.Sprintf(noValue+`write "%s; %s = %s;"`, declaration, name, item)
	case p.at(","):
		return fmt.Sprintf(`declare one variable at a time: write "%s; %s %s;"`,
			declaration, p.tokens[start].text, item)
	case p.at("(") && scope == localScope:
		return nestedFunction
	case p.at("("):
		return noPointerResult
	}
	return ""
}

func unclosedAdvice(open token) string {
	return fmt.Sprintf(`the "{" on line %d is never closed`, open.line)
}

// checkStatementStart fails at a token that starts neither a statement nor an expression.
func (p *parser) checkStatementStart() {
	const want = "a statement"
	switch {
	case p.at(";"):
		p.refuse(want, `there is no empty statement: remove the ";", or write "{}"`)
	case p.at("else"):
		p.refuse(want, `it has no "if" to match: put braces around several statements`)
	case p.at("void"):
		p.refuse(want, nestedFunction)
	case p.atType():
		p.refuse(want, "a declaration must stand directly in a block: put braces around it")
	}
}

// checkForKeyword fails if a statement that lacks its ";" starts with a word that
// was meant as a keyword. "whlie (x) {" reads as a call, and "float x" as a variable.
func (p *parser) checkForKeyword(first token, x expr) {
	_, isVariable := x.(*varRef)
	_, isCall := x.(*call)
	goesOn := p.at("{") || !p.onNewLine() && p.tok().kind != symbolToken
	if !isVariable && !isCall || !goesOn || p.funcNames[first.text] || p.tok().kind == badToken {
		return
	}
	if advice := wordAdvice(first.text, p.dialect.words()); advice != "" {
		fail(first.pos, "got %v, want a statement or a declaration; %s", first, advice)
	}
}

// checkForPostfix fails if "++" or "--" follows the primary that began at start.
func (p *parser) checkForPostfix(start int) {
	op := p.tok()
	if !op.is("++") && !op.is("--") || p.onNewLine() {
		return
	}
	for p.tokens[start].is("*") && p.peek(-1).kind == nameToken {
		start++ // in C, *p++ moves p
	}
	target := p.spell(start, p.index)
	fail(op.pos, `there is no "%[1]s%[2]s"; write "%[1]s = %[1]s %[3]c 1", `+
		`or "%[2]s%[1]s", whose value is the new one`, target, op.text, op.text[0])
}

// expressionAdvice is for a token that cannot start an expression.
func (p *parser) expressionAdvice() string {
	t, before := p.tok(), p.peek(-1)
	switch {
	case t.is("-") && p.peek(1).kind == nameToken && !p.peek(2).is("(") && !p.peek(2).is("["):
		return fmt.Sprintf(`only a number takes a sign: write "(0 - %s)"`,
			text.Shorten(p.peek(1).text))
	case t.is("-"):
		return `only a number takes a sign: write "(0 - x)" for "-x"`
	case t.is("+"):
		return `there is no prefix "+": leave it out`
	case t.is(">") && before.is("-"):
		return noStructs
	case (t.is("<") || t.is(">")) && before.is(t.text):
		return noBits
	case p.atType() && before.is("("):
		return "there are no casts, and none is needed: leave it out"
	case t.is("{") && before.is("="):
		return "assign the elements one at a time"
	case before.is("*") && slices.Contains([]string{"!", "++", "--", "print", "println"}, t.text):
		return `put parentheses around what follows the "*"`
	}
	return ""
}

// followerAdvice is for a token that stands where the symbol want must.
func (p *parser) followerAdvice(want string) string {
	t, before := p.tok(), p.peek(-1)
	_, isAssigner := assigners[t.text]
	switch {
	case want == "(" && before.kind == keywordToken:
		return fmt.Sprintf(`write "%s (...)"`, before.text)
	case want == "(" || want == "{" || p.onNewLine():
		return ""
	case before.is("println") && !t.is("}"):
		return `println takes nothing: write "println;", or "print x; println;"`
	case t.is("["):
		return `only a variable, *p or a[i] can be indexed: write "*(e + i)" for "(e)[i]"`
	case t.is("(") && before.kind == nameToken && p.peek(-2).is("*"):
		return fmt.Sprintf(`write "*(%s(...))", with parentheses around the call`,
			text.Shorten(before.text))
	case isAssigner:
		return `only a variable, *p or a[i] can be assigned; "==" compares`
	case t.is("&"):
		return noBits
	case t.is(","):
		return "there is no comma operator: write a statement for each part"
	case t.text == "and" || t.text == "or":
		return `write "&&" for and, and "||" for or`
	}
	return ""
}
