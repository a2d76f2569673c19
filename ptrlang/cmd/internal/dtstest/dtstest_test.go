package dtstest

import (
	"strings"
	"testing"
)

type colour string

const red colour = "red"

type point struct {
	X      int    `json:"x"`
	Label  string `json:"label,omitempty"`
	Colour colour `json:"colour"`
}

type shape struct {
	point
	Parts map[int][]*point `json:"parts"`
}

const declarations = `
export interface Point { x: number; label?: string; colour: "red" }
export interface Shape extends Point { parts: Record<number, Point[] | null> }`

func TestEachDifferenceIsFound(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{"", "", ""},
		{"x: number;", "", "Shape: x is not declared"},
		{"x: number;", "x: number; y: number;", "Shape: y is declared, but Go has no such field"},
		{"x: number", "x: string", "Shape.x: Go has int"},
		{"x: number", "x: number | null", "Shape.x: Go has int"},
		{"x: number", "x?: number", "x is optional on one side only"},
		{"label?", "label", "label is optional on one side only"},
		{`"red"`, `"red" | "blue"`, `Shape.colour: Go has the constants ["red"]`},
		{"Point[]", "Point", "Shape.parts[]: Go has []*dtstest.point"},
		{"<number", "<boolean", "Shape.parts[key]: Go has int"},
	} {
		d := Read(t)
		parse(strings.Replace(declarations, c.old, c.new, 1), d.types)
		got := strings.Join(d.differences("Shape", shape{point: point{Colour: red}}), "\n")
		if !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("with %q for %q: got %q, want %q", c.new, c.old, got, c.want)
		}
	}
}
