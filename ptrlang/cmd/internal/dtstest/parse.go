package dtstest

import (
	"fmt"
	"regexp"
	"strings"
)

// A tsType is a TypeScript type, of the few forms that JSON needs.
type tsType struct {
	name   string             // a word such as number or Heap, a quoted string, or a form below
	parts  []*tsType          // of a union, an array or a record; or what an object extends
	fields map[string]tsField // of an object
}

// The forms of a tsType that are not a word.
const (
	union  = "a union"
	array  = "an array"
	record = "Record"
	object = "an object"
)

type tsField struct {
	*tsType
	isOptional bool
}

// endOfJSON parts a file's declarations of JSON from those that only the scripts use.
const endOfJSON = "// What the"

var (
	comments = regexp.MustCompile(`(?s)/\*.*?\*/|//[^\n]*|import type [^;]*;`)
	tokens   = regexp.MustCompile(`"[^"]*"|\w+|\S`)
)

// A parser has the tokens that are left. It panics at one that it does not expect.
type parser []string

// parse adds a file's declarations to types.
func parse(src string, types map[string]*tsType) {
	src, _, _ = strings.Cut(src, endOfJSON)
	p := parser(tokens.FindAllString(comments.ReplaceAllString(src, ""), -1))
	for len(p) > 0 {
		p.expect("export")
		keyword, name := p.next(), p.next()
		if keyword == "type" {
			p.expect("=")
			types[name] = p.union()
			p.expect(";")
			continue
		}
		var bases []*tsType
		if p.accept("extends") {
			bases = append(bases, p.single())
		}
		types[name] = p.single()
		types[name].parts = bases
	}
}

func (p *parser) next() string {
	token := (*p)[0]
	*p = (*p)[1:]
	return token
}

func (p *parser) accept(token string) bool {
	isNext := len(*p) > 0 && (*p)[0] == token
	if isNext {
		p.next()
	}
	return isNext
}

func (p *parser) expect(token string) {
	if got := p.next(); got != token {
		panic(fmt.Sprintf("got %s, want %s, before %.20s", got, token, strings.Join(*p, " ")))
	}
}

func (p *parser) union() *tsType {
	p.accept("|")
	t := &tsType{name: union, parts: []*tsType{p.single()}}
	for p.accept("|") {
		t.parts = append(t.parts, p.single())
	}
	return t
}

func (p *parser) single() *tsType {
	t := &tsType{name: p.next()}
	switch t.name {
	case "{":
		t.name, t.fields = object, p.fields()
	case record:
		p.expect("<")
		key := p.union()
		p.expect(",")
		t.parts = []*tsType{key, p.union()}
		p.expect(">")
	}
	for p.accept("[") {
		p.expect("]")
		t = &tsType{name: array, parts: []*tsType{t}}
	}
	return t
}

func (p *parser) fields() map[string]tsField {
	fields := make(map[string]tsField)
	for !p.accept("}") {
		name, isOptional := p.next(), p.accept("?")
		p.expect(":")
		fields[name] = tsField{p.union(), isOptional}
		p.accept(";")
	}
	return fields
}
