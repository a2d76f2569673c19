package main

// template compiles a quasiquote's operand into calls that build it. Level counts the
// quasiquotes around x, less the unquotes. An unquote is evaluated where that reaches 0.
func (c *compiler) template(x *syntax, level int) {
	switch {
	case x.kind == syntaxVector:
		c.builtIn("list->vector")
		c.listTemplate(x.items, nil, level)
		c.call(1, false)
	case x.kind != syntaxList:
		c.literal(x)
	case isMarked(x, "unquote") && level == 1:
		c.expression(x.items[1], false)
	case isMarked(x, "unquote-splicing") && level == 1:
		failAt(x.pos, "got ,@ outside a list")
	case isMarked(x, "unquote"), isMarked(x, "unquote-splicing"):
		c.listTemplate(x.items, nil, level-1)
	case isMarked(x, "quasiquote"):
		c.listTemplate(x.items, nil, level+1)
	default:
		items, tail := splitTemplate(x)
		c.listTemplate(items, tail, level)
	}
}

// isMarked reports whether x is (MARK DATUM).
func isMarked(x *syntax, mark string) bool {
	return x.isProperList() && len(x.items) == 2 && x.items[0].isSymbol(mark)
}

// splitTemplate returns a list's items and its tail. It finds the tail of (a . ,b) again,
// which was read as (a unquote b).
func splitTemplate(x *syntax) (items []*syntax, tail *syntax) {
	n := len(x.items) - 2
	if x.tail != nil || n <= 0 {
		return x.items, x.tail
	}
	if mark := x.items[n]; mark.isSymbol("unquote") || mark.isSymbol("unquote-splicing") {
		return x.items[:n], &syntax{kind: syntaxList, pos: mark.pos, items: x.items[n:]}
	}
	return x.items, nil
}

// listTemplate compiles `(a ,@b . c) as (cons `a (append b `c)).
func (c *compiler) listTemplate(items []*syntax, tail *syntax, level int) {
	for _, item := range items {
		if isMarked(item, "unquote-splicing") && level == 1 {
			c.builtIn("append")
			c.expression(item.items[1], false)
		} else {
			c.builtIn("cons")
			c.template(item, level)
		}
	}

	if tail == nil {
		c.push(emptyList)
	} else {
		c.template(tail, level)
	}
	for range items {
		c.call(2, false)
	}
}
