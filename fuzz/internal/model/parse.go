package model

import (
	"slices"
	"strings"
)

var operations = strings.Fields("add sub mul div mod lt gt eq leq geq and or nand alloc get set")

// A statement is one line of a program, with its body if it is a header.
type statement struct {
	line     int
	op       string // an operation, "if", "while", or "" for a constant
	target   string
	x, y     string // operands; a header has x alone
	constant string
	body     []*statement
}

func (s *statement) isHeader() bool { return s.op == "if" || s.op == "while" }

// A level is a block that can still take statements.
type level struct {
	indent string
	block  *[]*statement
}

type parser struct {
	strict bool
	open   []level // outermost first
	// opening is the block that a deeper line would start: the program at
	// first, the body just after a header, and nil otherwise.
	opening *[]*statement
}

func parse(src string, strict bool) (program []*statement, line int, kind Kind) {
	if len(src) > maxSourceBytes {
		return nil, 1, Limit
	}
	p := parser{strict: strict, opening: &program}
	for i, text := range lines(src) {
		if kind := p.line(i+1, text); kind != OK {
			return nil, i + 1, kind
		}
	}
	return program, 0, OK
}

// line adds line number n to the program. Its checks come in the order in
// which their errors take precedence.
func (p *parser) line(n int, text string) Kind {
	if !p.strict {
		text, _, _ = strings.Cut(text, "#")
	}
	words := strings.TrimLeftFunc(text, isSpacing)
	if words == "" && !p.strict {
		return OK
	}
	if kind := p.indent(strings.TrimSuffix(text, words)); kind != OK {
		return kind
	}
	s := parseStatement(words)
	if s == nil {
		return Syntax
	}
	if len(strings.TrimPrefix(s.constant, "-")) > maxDigits {
		return Limit
	}
	s.line = n
	block := p.open[len(p.open)-1].block
	*block = append(*block, s)
	p.opening = nil
	if s.isHeader() {
		p.opening = &s.body
	}
	return OK
}

// indent makes the level with the given indentation the innermost open one.
func (p *parser) indent(indent string) Kind {
	if !p.strict {
		indent = plainSpaces(indent)
	}
	if i := slices.IndexFunc(p.open, func(l level) bool { return l.indent == indent }); i >= 0 {
		p.open = p.open[:i+1]
		return OK
	}
	headers := len(p.open)
	switch {
	case p.opening == nil,
		headers > 0 && !strings.HasPrefix(indent, p.open[headers-1].indent),
		p.strict && (indent != strings.Repeat(" ", headers) || headers > maxStrictNesting):
		return Syntax
	case headers > maxNesting:
		return Limit
	}
	p.open = append(p.open, level{indent, p.opening})
	return OK
}

// parseStatement returns nil if text is not a statement.
func parseStatement(text string) *statement {
	before, after, assigns := strings.Cut(text, "=")
	left, right := strings.FieldsFunc(before, isSpacing), strings.FieldsFunc(after, isSpacing)
	switch {
	case !assigns && len(left) == 2 && (left[0] == "if" || left[0] == "while") && isName(left[1]):
		return &statement{op: left[0], x: left[1]}
	case len(left) != 1 || !isName(left[0]):
		return nil
	case len(right) == 1 && isConstant(right[0]):
		return &statement{target: left[0], constant: right[0]}
	case len(right) == 3 && slices.Contains(operations, right[0]) && isName(right[1]) && isName(right[2]):
		return &statement{target: left[0], op: right[0], x: right[1], y: right[2]}
	}
	return nil
}
