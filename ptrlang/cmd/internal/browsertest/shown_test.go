package browsertest

// These check that the page leaves nothing out in silence, and that what it says is so.

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// fill types over the text of a field, and leaves it.
func (b *tab) fill(id, text string) {
	b.click("#" + id)
	b.typeKeys("a", kb.ModifierCtrl)
	b.typeKeys(kb.Backspace + text + kb.Enter)
}

// twelveHolders runs out of 78 cells. Its variables hold 1 to 12, and alias shares v11's.
func twelveHolders() string {
	var src strings.Builder
	for i := range 12 {
		fmt.Fprintf(&src, "n = %d\nv%d = alloc n n\n", i+1, i)
	}
	return src.String() + "alias = add v11 zero\nlast = add v0 zero\nlast = alloc n n"
}

func unfolding(b *tab, _ string) {
	b.pick("List-C: reversing a list")
	b.fill("memory", "1000")
	b.fill("args", "100")
	b.typeKeys(kb.End)
	b.wantPart("#output", "Output: 100 99 98 ")
	b.wantPart("#output", " 3 2 1")

	b.set("source", "void main() { int i; for (i = 0; i < 30000; ++i) print i; }")
	b.press(kb.End)
	b.wantPart("#output", "Output, without its first 68,893 bytes: 13334 13335 ")
	b.wantPart("#output .more", "more characters")

	b.set("source", "void main() {"+strings.Repeat("print 1;", 300)+"}")
	b.wantPart("#pc", "of 905 instructions are listed")

	b.load("ptr", "cheney", 78, twelveHolders())
	b.press(kb.End)
	b.wantPart("#status", "v11 holds 12 (all shared with alias), v10 holds 11, v9 holds 10, "+
		"and 45 more in 9 other variables; the old value of last is left out")
	b.want("#holders .more", "… 8 more variables hold 36 cells")
	b.wantPart("#sharing", "Of the cells that v11 holds: all shared with alias.")
	b.shoot("holders")
	b.click("#holders .more")
	b.wantScript(`document.querySelectorAll("#holders label").length`, "12")

	src := "one = 1\nfirst = alloc one one\n"
	for i := range 300 {
		src += fmt.Sprintf("v%d = add first unset%d\n", i, i)
	}
	b.set("source", src)
	b.press(kb.End)
	b.want("#values .more, #messages .more", "… 298 more warnings|… 554 more variables")
	b.wantPart(".objects .note", "leaves out the names of 237 more roots")
	b.click("#values .more")
	b.wantPart("#values", "v299 = &1+0")
}

func readingTheStack(b *tab, _ string) {
	b.pick("List-C: reversing a list")
	b.press("c" + kb.Escape)
	b.want(".frame > b", "main|reverse")
	b.wantPart(".frame .name", "return address|saved bp|n|xs|round||return address|saved bp|xs|reversed")
	b.wantPart(".graph .variable", "main.xs")
	b.wantPart(".graph .variable", "reversed")
	b.wantLegible("the stack")
	b.shoot("stack")
	b.press("c")
	b.wantPart("[aria-label=Roots]", "main.xs = #")

	b.load("listc", "cheney", 9, "void main() {\nint a[300];\nint i;\ni = 1/0;\n}")
	b.press(kb.End)
	b.wantPart(".frame .name", "return address|saved bp|a[0]|")
	b.wantPart(".frame .name", "|a[299]|a|i|")
	b.want("#stack .more", "… 286 more slots")
	b.shoot("stack-array")
	b.click("#stack .more")
	b.wantScript(`document.querySelectorAll("#stack .element").length`, "300")

	b.set("source", "void main() { main(); }")
	b.press(kb.End)
	b.wantPart("#status", "Stack overflow")
	b.want("#stack > .more", "… 4,994 more frames")
}

// sentencesOfSettlings steps through the next n settlings, and checks the suspects' looks.
func (b *tab) sentencesOfSettlings(n int) (settlings []string) {
	searchStarts := regexp.MustCompile(`search starts from the suspect (\d+)`)
	for range n {
		var said []string
		for b.press("s"); strings.HasPrefix(b.text("#progress"), "Settling"); b.press(kb.ArrowRight) {
			sentence := b.text(".sentence")
			said = append(said, sentence)
			if m := searchStarts.FindStringSubmatch(sentence); m != nil {
				b.want(".graph .suspect.current .id", "&"+m[1]+"?")
			}
			if strings.Contains(sentence, "are written off") && b.text(".graph .suspect") != "" {
				b.wantPart(".sentence", "still suspect, and may be live")
			}
		}
		settlings = append(settlings, strings.Join(said, "\n"))
	}
	return settlings
}

func readingSettlings(b *tab, _ string) {
	b.pick("Dead cycles")
	b.set("collector", "generations")
	settlings := b.sentencesOfSettlings(3)
	b.pick("A dying subtree")
	settlings = append(settlings, b.sentencesOfSettlings(2)...)

	for _, said := range settlings {
		if strings.Contains(said, "so it lives") || strings.Count(said, "The root a ") > 1 {
			b.t.Errorf("a settling says too much:\n%s", said)
		}
	}
	all := strings.Join(settlings, "\n")
	for _, want := range []string{"The root a ", "will fill the new cells is a root too", "A search starts"} {
		if !strings.Contains(all, want) {
			b.t.Errorf("no settling says %q:\n%s", want, all)
		}
	}
}

func followingTheSweep(b *tab, _ string) {
	b.pick("List machine: holes")
	b.press("c" + strings.Repeat(kb.ArrowRight, 9))
	b.wantPart(".sentence", "The sweep finds block 6 still white, so it is garbage. It merges")
	b.wantScript(`document.querySelector(".at-sweep").dataset.at`, "6")

	b.press(kb.End)
	b.want(`.slot[data-pos="4"]`, "#16")
	b.wantScript(`((dot, field) => field.left < dot.left && dot.right < field.right)(
		...[".arrow.link circle", '.slot[data-pos="4"]'].map((s) => document.querySelector(s).getBoundingClientRect()))`,
		"true")
	b.wantLegible("the free list")
	b.shoot("free-list")
}

func advising(b *tab, _ string) {
	b.pick("List-C: reversing a list")
	b.fill("args", "")
	b.wantPart("#messages .warning", "got 0 arguments, and main takes 1; the missing ones are 0")
	b.fill("args", "50")
	b.want("#messages .warning", "")
	b.typeKeys(kb.End)
	b.wantPart("#advice", "The heap of 24 words holds 8 cons cells, and every one is reachable")

	b.load("ptr", "cheney", 0, "one = 1\nwhile one")
	b.press(kb.End)
	b.wantPart("#status", "Stopped on line 2")
	b.wantPart("#advice", "Does the program end?")
	b.press(kb.Home)
	b.want("#advice", "")
}

func TestReportSaysWhatItShows(t *testing.T) {
	b := newTab(t)
	b.openSource("many.ptr", "one = 1\nn = 27\nwhile n\n p = alloc one one\n n = sub n one", "-mem", "1")
	b.wantPart("#recorded", "The menu has 10 of 26 collections.")
	b.wantPart("#totals", "Cheney")
	b.eval(`document.querySelector("#which").focus()`)
	b.do(chromedp.KeyEvent(kb.End))
	b.want("#which :checked, #progress", "Collection 1: 1 cell to 0|Step 1 of 1")

	b.openSource("holders.ptr", twelveHolders(), "-mem", "78")
	b.wantPart("#holders", "Of the cells that v11 holds: all shared with alias.")

	b.open("examples/programs/queue.ptr", "-mem", "18", "-generations")
	b.wantPart("#totals", "Generations, ledger")
	b.wantPart("#recorded", " settlings.")
	b.shoot("report-queue")
	step := b.eval(`((t) => t.buckets.findIndex((b) => b.settlings) * t.width + t.width)(
		JSON.parse(document.querySelector("#data").text).timeline)`)
	b.open("examples/programs/queue.ptr", "-mem", "18", "-generations", "-steps", step)
	b.wantPart("#ledger tr", "1 settling|")
}
