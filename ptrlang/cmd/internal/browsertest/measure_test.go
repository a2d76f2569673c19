package browsertest

import (
	_ "embed"
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
)

//go:embed testdata/measure.js
var measure string

// wantLegible checks the size of every text, and that nothing is clipped or crossed.
func (b *tab) wantLegible(what string) {
	b.t.Helper()
	fault := b.eval(strings.TrimRight(measure, ";\n"))
	if fault != "" {
		b.t.Errorf("%s, at %q: %.300s", what, b.text("#progress"), fault)
	}
}

// wantPointers checks where scan and free are drawn.
func (b *tab) wantPointers(scan, free string) {
	b.t.Helper()
	b.wantScript(`[".at-scan", ".at-free"].map((s) => document.querySelector(s).dataset.at)`, scan+","+free)
}

// graphRows is a script that counts the live objects on each row.
const graphRows = `[...Map.groupBy(document.querySelectorAll(".graph .live"), (o) => o.firstChild.y.baseVal.value)]
	.sort(([a], [b]) => a - b).map(([, row]) => row.length)`

func (b *tab) wantScript(script, want string) {
	b.t.Helper()
	if got := b.eval(script); got != want {
		b.t.Errorf("%.80s... gives %q, want %q", script, got, want)
	}
}

func (b *tab) number(script string) float64 {
	b.t.Helper()
	n, err := strconv.ParseFloat(b.eval(script), 64)
	b.check(err)
	return n
}

// A shape is a program that fills its memory with n objects, and then collects.
type shape struct {
	name, machine, collector string
	source                   string // with %d for n
	objectSize               int
}

var shapes = []shape{
	{"list", "ptr", "cheney", `one = 1
two = 2
n = %d
junk = alloc two two
n = sub n one
while n
 list = alloc two list
 t = set list n
 n = sub n one
junk = alloc two two`, 2},

	// Each object refers to the one before it, and to two that are picked at random.
	{"tangle", "ptr", "cheney", `one = 1
two = 2
three = 3
a = 37
m = 1009
seed = 5
n = %d
junk = alloc three three
n = sub n one
while n
 last = alloc three last
 cell = add last one
 k = 2
 while k
  seed = mul seed a
  seed = mod seed m
  hops = mod seed n
  other = add last zero
  while hops
   next = get other zero
   if next
    other = add next zero
   hops = div hops two
  cell = set cell other
  k = sub k one
 n = sub n one
junk = alloc three three`, 3},

	{"cons", "listc", "marksweep", `void main() {
  dynamic xs;
  int i;
  for (i = 0; i <= %d; ++i)
    if (i %% 3) xs = cons(i, xs); else cons(i, xs);
}`, 3},
}

var screens = []struct{ width, height int64 }{{390, 664}, {1280, 720}, {1920, 1080}}

// valueHeight is a script that gives the height of the text in the first cell of the graph.
const valueHeight = `document.querySelector(".graph .value").getBoundingClientRect().height`

func TestLegibility(t *testing.T) {
	b := newTab(t)
	b.openPlayground()
	for _, s := range shapes {
		for _, n := range []int{5, 50, 500} {
			b.load(s.machine, s.collector, n*s.objectSize, fmt.Sprintf(s.source, n))
			b.press("c" + kb.Escape)
			b.wantPart(".totals", "0 free")

			heights := make(map[int64]float64)
			for _, screen := range screens {
				name := fmt.Sprintf("%s-%d-%dpx", s.name, n, screen.width)
				b.resize(screen.width, screen.height, "light")
				heights[screen.width] = b.number(valueHeight)
				b.measureHeapAndCollection(name, s)
			}
			if heights[1920] < 1.3*heights[1280] {
				t.Errorf("%s of %d: the text hardly grows with the screen: %v", s.name, n, heights)
			}
		}
	}
}

func (b *tab) measureHeapAndCollection(name string, s shape) {
	b.wantLegible(name)
	b.shoot(name)
	objects := b.number(`document.querySelectorAll(".graph .object").length`)
	arrows := b.number(`document.querySelectorAll(".graph .arrow").length`)
	leftOut := b.number(`document.querySelector(".objects .note").textContent.match(/no room for (\d+)/)?.[1] ?? 0`)
	if objects < 5 || arrows < 0.9*(objects-3) || arrows+leftOut < objects-3 {
		b.t.Errorf("%s: the graph has %v objects and %v arrows, and owns to %v more", name, objects, arrows, leftOut)
	}

	for _, keys := range []string{"c", strings.Repeat(kb.ArrowRight, 2), kb.End + kb.ArrowLeft, kb.End} {
		b.press(keys)
		b.wantLegible(name)
		if s.collector == "cheney" {
			b.wantScript(`scrollTo(0, 0), document.querySelector(".to").getBoundingClientRect().bottom <= innerHeight`, "true")
		}
	}
	b.shoot(name + "-collected")
	b.press(kb.Escape)
}

func TestEveryExampleIsLegible(t *testing.T) {
	b := newTab(t)
	b.openPlayground()
	for i, title := range strings.Split(b.text("#examples optgroup option"), "|") {
		b.resize(1280, 720, "light")
		b.pick(title)
		for _, key := range []string{"c", "s"} {
			b.press(kb.Escape + key)
			for frames := 0; frames < 18 && b.text("body[data-pane=stage] h1") != ""; frames++ {
				b.wantLegible(title)
				b.press(kb.ArrowRight)
			}
		}
		b.press(kb.Escape + kb.End)
		b.wantLegible(title)
		b.shoot("example-" + strconv.Itoa(i))

		b.resize(390, 664, "dark")
		b.wantLegible(title + " on a phone")
		b.press(kb.Home + "c" + kb.ArrowRight + kb.ArrowRight)
		b.wantLegible(title + " on a phone")
		b.shoot("example-" + strconv.Itoa(i) + "-phone")
	}
}
