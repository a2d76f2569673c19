package browsertest

import (
	"fmt"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// shared leaves garbage at position 0, a leaf at 2, and at 3 a pair that points
// to the leaf twice. Line 8 then collects.
const shared = `one = 1
two = 2
junk = alloc two two
leaf = alloc one one
pair = alloc two leaf
junk = 0
leaf = 0
more = alloc two zero
`

func TestPlayer(t *testing.T) {
	b := newTab(t)
	b.openSource("shared.ptr", shared, "-mem", "5")
	b.want("#outcome", "✓ Finished.")
	b.want("#L5 .number", "1|2|5")
	b.wantPart("#chart svg", "limit 5")
	b.want("#chart .collection", "1 collection at step 8, down to 3 cells")
	b.wantPart(".sentence", "Line 8, “more = alloc two zero”, needs room. The old value of more is not a root.")
	b.want(".from .label", "&1|&2|&3")
	b.want(".from .value", "2|2|1|&2|&2")
	b.wantPointers("0", "0")

	b.do(chromedp.Click(chromedp.CSS("#next")))
	b.wantPart(".sentence", "The root pair holds &3. Object 3 is copied from position 3 to position 0")
	b.want(".chips .current", "pair = &3|&3 to 0")
	b.want(".to .slot.queued .value", "&2|&2")
	b.wantPart(".pseudocode .current", "for each root r: forward(r)| copy the object to free")
	b.wantPointers("0", "2")

	b.do(chromedp.KeyEvent(kb.ArrowRight))
	b.wantPart(".sentence", "Scan reaches position 0, which holds &2. Object 2 is copied from position 2 to position 2")
	b.do(chromedp.KeyEvent(kb.ArrowRight))
	b.wantPart(".sentence", "Object 2 has been copied already")
	b.wantPointers("1", "3")

	b.do(chromedp.KeyEvent(kb.End), chromedp.KeyEvent(kb.ArrowRight))
	b.want("#progress", "Step 4 of 4")
	b.wantPart(".sentence", "3 of 5 cells remain")
	b.want(".from .label", "&1✗|&2↓|&3↓")
	b.wantPart(".chips", "&1 freed")
	b.want(".to .slot.scanned .value", "&2|&2|1")
	b.wantPointers("3", "3")

	b.do(chromedp.KeyEvent(kb.ArrowLeft), chromedp.Click(chromedp.CSS("#back")), chromedp.KeyEvent(kb.ArrowLeft))
	b.want(".from .moved .label", "&3↓")
	b.want("#graph .variable", "pair| more")
	b.want(".totals li", "5 live, in 3 objects|0 garbage ✗|0 free")
}

func TestOutOfMemory(t *testing.T) {
	b := newTab(t)
	b.open("examples/programs/leak.ptr", "-mem", "30")
	b.wantPart("#outcome", "✗ Failed on line 8. out of memory: 4 cells requested, 30 reachable, 30 allowed")
	b.wantPart("#source .failing", "✗ 8 scratch = alloc four n")
	b.want("#by-variable tr", "history 30")
	b.want("#by-line tr", "line 10 18 |line 11 12")
	b.wantPart("#paths", "history → cell 1, 5 times → cell 0 → object 2, of size 3, from line 10")
	b.shoot("out-of-memory")
}

func TestTextStaysText(t *testing.T) {
	b := newTab(t)
	const comment = `# </script><script>document.title = "owned"</script><img src=x> <!-- {{.}}`
	b.openSource(`<b id=x>&amp;.ptr`, "x = 1 "+comment+"\np = alloc x x")
	b.want("#L1 .code", "x = 1 "+comment)
	b.wantPart("h1", "<b id=x>&amp;.ptr")
	b.wantPart(".sentence", "this one was run at its end")
	if got := b.eval("[document.scripts.length, document.images.length, document.title.includes('owned')]"); got != "3,0,false" {
		t.Errorf("scripts, images and a changed title: %s", got)
	}
}

func TestRunsWithLittleToShow(t *testing.T) {
	b := newTab(t)
	b.openSource("bad.ptr", "x = 1\ny = x")
	b.wantPart("#outcome", "✗ Failed on line 2. syntax error")
	b.want("#source .failing .code", "y = x")

	b.openSource("empty.ptr", "", "-mem", "0")
	b.wantPart("#stage", "There is none to show")

	b.openSource("spin.ptr", "x = 1\np = alloc zero zero\nwhile x", "-steps", "5000")
	b.wantPart("#outcome", "■ Stopped on line 3.")
	b.wantPart("#chart .note", "summarised")
}

// playAll measures the start, some steps and the end of the collections in the menu.
func (b *tab) playAll(name string) {
	collections := int(b.number(`document.querySelector("#which").length`))
	for i := collections - 1; i >= 0; i -= 1 + collections/3 {
		b.eval(fmt.Sprintf(`((e) => (e.selectedIndex = %d, e.dispatchEvent(new Event("change"))))(document.querySelector("#which"))`, i))
		for _, keys := range []string{kb.ArrowRight, kb.ArrowRight + kb.ArrowRight, kb.End, kb.ArrowLeft} {
			b.do(chromedp.KeyEvent(keys))
			b.wantLegible(name)
		}
	}
}

func TestEveryKindOfRunPlaysAndFits(t *testing.T) {
	b := newTab(t)
	for name, args := range map[string][]string{
		"list":        {"examples/programs/list.ptr", "-mem", "16"},
		"cycle":       {"examples/programs/cycle.ptr", "-mem", "4"},
		"generations": {"examples/programs/leak.ptr", "-mem", "300", "-generations"},
		"ledger":      {"examples/programs/subtree.ptr", "-mem", "21", "-generations"},
		"trees":       {"examples/programs/trees.ptr"},
		"large":       {"ptrlang/testdata/workloads/trees.ptr", "-steps", "4000000"},
		"large minor": {"ptrlang/testdata/workloads/queue.ptr", "-steps", "1000000", "-generations"},
	} {
		b.resize(1280, 900, "light")
		b.open(args[0], args[1:]...)
		b.do(chromedp.KeyEvent(kb.ArrowRight + kb.ArrowRight + kb.ArrowRight))
		b.shoot("report-" + name)
		b.wantLegible(name)
		light := b.eval("getComputedStyle(document.body).color")
		switch name {
		case "cycle":
			b.wantPart("#chart .note", "too many to draw")
		case "list":
			b.wantScript(graphRows, "5")
		case "ledger":
			b.wantPart("#ledger", "searches were made for dead cycles")
			b.wantPart("#which option", "Settling 1, on line 14")
			b.wantPart("#chart .note", "the ledger's settlings")
		case "trees":
			b.wantScript(graphRows, "1,1,2,4,8,16")
		case "large minor":
			b.wantPart("#graph .note", "The graph shows 64 of")
			b.do(chromedp.KeyEvent(kb.Home))
			b.wantPart(".sentence", "would fit")
		}

		b.resize(380, 900, "dark")
		b.shoot("report-" + name + "-narrow-dark")
		b.playAll(name)
		if b.eval("document.documentElement.scrollWidth") != "380" || b.eval("getComputedStyle(document.body).color") == light {
			t.Errorf("%s: the page is too wide for a narrow screen, or ignores dark mode", name)
		}
	}
}
