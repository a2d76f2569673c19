package listc

import "fmt"

// A cursor is the parser's place among the tokens.
type cursor struct {
	tokens  []token
	index   int // of the current token
	nesting int // levels entered, and not yet left

	funcNames map[string]bool // of all the functions, even those still to be parsed
}

func newCursor(tokens []token) cursor {
	c := cursor{tokens: tokens, funcNames: make(map[string]bool)}
	for i, t := range tokens {
		if (t.is("void") || t.isType()) && c.peek(i+2).is("(") {
			c.funcNames[c.peek(i+1).text] = true
		}
	}
	return c
}

// peek returns the token that is n after the current one, or the nearest that exists.
func (c *cursor) peek(n int) token { return c.tokens[min(max(c.index+n, 0), len(c.tokens)-1)] }

// tok returns the current token.
func (c *cursor) tok() token { return c.peek(0) }

// next returns the current token, and moves past it.
func (c *cursor) next() token {
	c.index++
	return c.peek(-1)
}

// at reports whether the current token is the given keyword or symbol.
func (c *cursor) at(text string) bool { return c.tok().is(text) }

// accept moves past the current token if it is the given one, and reports whether it was.
func (c *cursor) accept(text string) bool {
	if !c.at(text) {
		return false
	}
	c.index++
	return true
}

// isCallStatement reports whether a name and "(" go on as a call can, with no ";" inside
// the parentheses and no "{" after them.
func (c *cursor) isCallStatement() bool {
	depth := 1
	for n := 2; c.index+n < len(c.tokens); n++ {
		switch t := c.peek(n); {
		case depth == 0:
			return !t.is("{")
		case t.is(";"):
			return false
		case t.is("("):
			depth++
		case t.is(")"):
			depth--
		}
	}
	return false
}

// onNewLine reports whether the current token is the first on its line.
func (c *cursor) onNewLine() bool { return c.tok().line > c.peek(-1).line }

// nest enters a level of nesting, and returns the function that leaves it. Every
// cycle of calls in the parser goes through it.
func (c *cursor) nest() (leave func()) {
	c.nesting++
	if c.nesting > maxNesting {
		at := c.tok().pos
		msg := fmt.Sprintf("this is over the nesting limit of %d levels", maxNesting)
		panic(&Error{Line: int(at.line), Col: int(at.col), Msg: msg, overLimit: true})
	}
	return func() { c.nesting-- }
}

// refuse fails because the current token is not what is wanted. Advice may be empty.
func (c *cursor) refuse(want, advice string) {
	t := c.tok()
	if after := c.peek(1); t.kind == nameToken && after.kind == badToken && after.pos == t.end() {
		t = after // the name is only the start of a word that cannot be scanned
	}
	if t.kind == badToken {
		fail(t.pos, "%s", t.text)
	}
	at := t.pos
	if t.kind == endToken || want == `";"` && advice == "" && c.onNewLine() {
		at = c.peek(-1).end() // where the missing token belongs
	}
	fail(at, "got %v, want %s%s", t, want, withAdvice(advice))
}
