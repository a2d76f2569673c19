package listc

import "fmt"

// reach is how many tokens a cursor sees on each side of the current one.
const reach = 2

// A cursor is the parser's place in the source. A copy of it moves on by itself, which
// is how the parser looks far ahead, or comes back to a place.
type cursor struct {
	scanner scanner
	window  [2*reach + 1]token // the current token is in the middle
	nesting int                // levels entered, and not yet left
}

// seek makes the token at m the current one.
func (c *cursor) seek(m mark) {
	c.scanner.rest = c.scanner.src[m.offset:]
	c.scanner.at = m.pos
	clear(c.window[:])
	c.window[2*reach] = c.scanner.next()
	for range reach {
		c.next()
	}
}

// peek returns the token that is n after the current one, for n from -reach to reach.
func (c *cursor) peek(n int) token { return c.window[reach+n] }

// tok returns the current token.
func (c *cursor) tok() token { return c.peek(0) }

// next returns the current token, and moves past it.
func (c *cursor) next() token {
	copy(c.window[:], c.window[1:])
	if newest := &c.window[2*reach]; !newest.isLast() {
		*newest = c.scanner.next()
	}
	return c.peek(-1)
}

// at reports whether the current token is the given keyword or symbol.
func (c *cursor) at(text string) bool { return c.tok().is(text) }

// accept moves past the current token if it is the given one, and reports whether it was.
func (c *cursor) accept(text string) bool {
	if !c.at(text) {
		return false
	}
	c.next()
	return true
}

// isCallStatement reports whether a name and "(" go on as a call can, with no ";" inside
// the parentheses and no "{" after them.
func (c *cursor) isCallStatement() bool {
	ahead := *c
	ahead.next()
	ahead.next()
	for depth := 1; !ahead.tok().isLast(); ahead.next() {
		switch t := ahead.tok(); {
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

// enter starts a level of nesting, and leave ends it. Every cycle of calls in the parser
// goes through enter, which so bounds the recursion.
func (c *cursor) enter() {
	c.nesting++
	if c.nesting > maxNesting {
		at := c.tok().pos
		msg := fmt.Sprintf("this is over the nesting limit of %d levels", maxNesting)
		panic(&Error{Line: int(at.line), Col: int(at.col), Msg: msg, overLimit: true})
	}
}

func (c *cursor) leave() { c.nesting-- }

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
