package main

import (
	"cmp"
	"encoding/binary"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ptrlang/ptrgc/gc"
)

// A string's characters are all of one width, so that finding one takes constant time. They
// are in an object apart from the string, which string-set! can replace with a wider one.

// widths gives the bytes that a character takes, by the tag of the object that it is in.
var widths = [...]int{tagNarrow: 1, tagWide: 4}

// tagFor returns the narrowest tag that suits a character.
func tagFor(c rune) uint8 {
	if c <= unicode.MaxLatin1 {
		return tagNarrow
	}
	return tagWide
}

// characters is a view of a string's content. Like the slice in it, it is good only until the
// next allocation.
type characters struct {
	bytes []byte
	tag   uint8
}

func (cs characters) len() int { return len(cs.bytes) / widths[cs.tag] }

func (cs characters) at(i int) rune {
	if cs.tag == tagNarrow {
		return rune(cs.bytes[i])
	}
	return rune(binary.LittleEndian.Uint32(cs.bytes[4*i:]))
}

func (cs characters) set(i int, c rune) {
	if cs.tag == tagNarrow {
		cs.bytes[i] = byte(c)
	} else {
		binary.LittleEndian.PutUint32(cs.bytes[4*i:], uint32(c))
	}
}

func (cs characters) slice(start, end int) characters {
	width := widths[cs.tag]
	return characters{cs.bytes[start*width : end*width], cs.tag}
}

// copyFrom copies to the start of cs, which must be as long and as wide as from.
func (cs characters) copyFrom(from characters) {
	if cs.tag == from.tag {
		copy(cs.bytes, from.bytes)
		return
	}
	for i := range from.len() {
		cs.set(i, from.at(i))
	}
}

func (m *machine) characters(s gc.Value) characters {
	content := m.load(m.want(s, tagString, "a string"), 0)
	return characters{m.heap.Bytes(content), m.tag(content)}
}

// newContent makes room for n characters.
func (m *machine) newContent(tag uint8, n int64) gc.Value {
	size := n * int64(widths[tag])
	if size > min(8*gc.MaxCells, math.MaxInt) {
		m.failOutOfMemory()
	}
	return m.newBytes(tag, int(size))
}

// newBlankString returns a string of n NULs.
func (m *machine) newBlankString(tag uint8, n int64) gc.Value {
	return m.newObject(tagString, m.newContent(tag, n))
}

func (m *machine) newString(text string) gc.Value {
	runes := []rune(text)
	tag := tagNarrow
	for _, c := range runes {
		tag = max(tag, tagFor(c))
	}

	s := m.newBlankString(tag, int64(len(runes)))
	cs := m.characters(s)
	for i, c := range runes {
		cs.set(i, c)
	}
	return s
}

// text returns a string in UTF-8.
func (m *machine) text(s gc.Value) string {
	cs := m.characters(s)
	var text strings.Builder
	for i := range cs.len() {
		text.WriteRune(cs.at(i))
	}
	return text.String()
}

func (m *machine) rune(v gc.Value) rune {
	c, ok := immediateOf(kindCharacter, v)
	if !ok {
		m.failType(v, "a character")
	}
	return rune(c)
}

var textPrimitives = []primitive{
	{"char->integer", 1, 1, unaryOp(func(m *machine, c gc.Value) gc.Value {
		return gc.Int(m.rune(c))
	})},
	{"integer->char", 1, 1, unaryOp(func(m *machine, n gc.Value) gc.Value {
		c := rune(m.count(n))
		if !utf8.ValidRune(c) {
			m.failType(n, "the code of a character")
		}
		return character(c)
	})},
	{"char-upcase", 1, 1, characterMap(unicode.ToUpper)},
	{"char-downcase", 1, 1, characterMap(unicode.ToLower)},
	{"char-alphabetic?", 1, 1, characterClass(unicode.IsLetter)},
	{"char-numeric?", 1, 1, characterClass(unicode.IsDigit)},
	{"char-whitespace?", 1, 1, characterClass(unicode.IsSpace)},
	{"char-upper-case?", 1, 1, characterClass(unicode.IsUpper)},
	{"char-lower-case?", 1, 1, characterClass(unicode.IsLower)},

	{"make-string", 1, 2, (*machine).makeString},
	{"string-length", 1, 1, unaryOp(func(m *machine, s gc.Value) gc.Value {
		return gc.Int(m.characters(s).len())
	})},
	{"string-ref", 2, 2, binaryOp(func(m *machine, s, i gc.Value) gc.Value {
		cs := m.characters(s)
		return character(cs.at(m.index(i, cs.len())))
	})},
	{"string-set!", 3, 3, (*machine).stringSet},
	{"substring", 1, 3, (*machine).substring},
	{"string-append", 0, many, (*machine).stringAppend},
	{"%string-compare", 2, 2, binaryOp(func(m *machine, a, b gc.Value) gc.Value {
		return gc.Int(m.compareStrings(a, b))
	})},

	{"string->symbol", 1, 1, unaryOp(func(m *machine, s gc.Value) gc.Value {
		return m.intern(tagSymbol, []byte(m.text(s)))
	})},
	{"symbol->string", 1, 1, unaryOp(func(m *machine, symbol gc.Value) gc.Value {
		return m.newString(string(m.heap.Bytes(m.want(symbol, tagSymbol, "a symbol"))))
	})},
	{"number->string", 1, 2, func(m *machine, args []gc.Value) gc.Value {
		radix := m.radix(args)
		if radix != 10 && !m.isExact(args[0]) {
			m.failType(args[0], "an exact integer")
		}
		return m.newString(m.formatNumber(args[0], radix))
	}},
	{"string->number", 1, 2, func(m *machine, args []gc.Value) gc.Value {
		n, ok := parseNumber(m.text(args[0]), m.radix(args), nowhere)
		if !ok {
			return falsehood
		}
		return m.newNumber(n)
	}},
}

func characterMap(f func(rune) rune) primitiveFunc {
	return func(m *machine, args []gc.Value) gc.Value { return character(f(m.rune(args[0]))) }
}

func characterClass(f func(rune) bool) primitiveFunc {
	return func(m *machine, args []gc.Value) gc.Value { return boolean(f(m.rune(args[0]))) }
}

// radix returns the optional second argument of a conversion.
func (m *machine) radix(args []gc.Value) int {
	v := optional(args, 1, gc.Int(10))
	if !v.IsInt() || v.Int() < 2 || v.Int() > 36 {
		m.failType(v, "a radix from 2 to 36")
	}
	return int(v.Int())
}

func (m *machine) makeString(args []gc.Value) gc.Value {
	n := m.count(args[0])
	fill := m.rune(optional(args, 1, character(' ')))
	s := m.newBlankString(tagFor(fill), int64(n))
	cs := m.characters(s)
	for i := range n {
		cs.set(i, fill)
	}
	return s
}

func (m *machine) stringSet(args []gc.Value) gc.Value {
	s := args[0]
	n := m.characters(s).len()
	i := m.index(args[1], n)
	c := m.rune(args[2])

	if tagFor(c) > m.characters(s).tag {
		wide := m.newContent(tagWide, int64(n))
		characters{m.heap.Bytes(wide), tagWide}.copyFrom(m.characters(s))
		m.store(s, 0, wide)
	}
	m.characters(s).set(i, c)
	return unspecified
}

// substring is (substring STRING [START [END]]).
func (m *machine) substring(args []gc.Value) gc.Value {
	whole := args[0]
	start, end := m.span(args[1:], m.characters(whole).len())
	part := m.newBlankString(m.characters(whole).tag, int64(end-start))
	m.characters(part).copyFrom(m.characters(whole).slice(start, end))
	return part
}

// stringAppend allocates before it copies, so a result that is too large costs Go no memory.
func (m *machine) stringAppend(parts []gc.Value) gc.Value {
	tag := tagNarrow
	var n int64
	for _, part := range parts {
		cs := m.characters(part)
		tag = max(tag, cs.tag)
		n += int64(cs.len())
	}

	whole := m.newBlankString(tag, n)
	rest := m.characters(whole)
	for _, part := range parts {
		cs := m.characters(part) // afresh, since the allocation may have moved it
		rest.copyFrom(cs)
		rest = rest.slice(cs.len(), rest.len())
	}
	return whole
}

// compareStrings returns -1, 0 or 1.
func (m *machine) compareStrings(x, y gc.Value) int {
	a, b := m.characters(x), m.characters(y)
	for i := range min(a.len(), b.len()) {
		if a.at(i) != b.at(i) {
			return cmp.Compare(a.at(i), b.at(i))
		}
	}
	return cmp.Compare(a.len(), b.len())
}
