package browsertest

import (
	"bufio"
	"fmt"
	"net/url"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// openPlayground starts the command's own server, opens it, and returns its address.
func (b *tab) openPlayground() string {
	server := exec.Command(b.build("./ptrlang/cmd/playground"))
	server.Dir = repository
	out, err := server.StdoutPipe()
	b.check(err)
	b.check(server.Start())
	b.t.Cleanup(func() { _, _ = server.Process.Kill(), server.Wait() })
	address, err := bufio.NewReader(out).ReadString('\n')
	b.check(err)
	b.visit(strings.TrimSpace(address))
	return strings.TrimSpace(address)
}

func (b *tab) visit(address string) {
	b.do(chromedp.Navigate("about:blank"), chromedp.Navigate(address))
	b.settle()
}

// until waits for a script to be true. One that is cut short by a navigation is tried again.
func (b *tab) until(script string) {
	b.t.Helper()
	for {
		isTrue, err := chromedp.Run(b.ctx, chromedp.Evaluate[bool]("Boolean("+script+")"))
		if isTrue {
			return
		}
		if err != nil && !strings.Contains(err.Error(), "navigated") {
			b.t.Fatalf("%.80s: %v", script, err) // the tab's deadline ends the wait
		}
		time.Sleep(5 * time.Millisecond)
	}
}

func (b *tab) settle() { b.until(`document.body.ariaBusy === "false"`) }

func (b *tab) press(keys string) {
	b.eval("document.activeElement.blur()")
	b.do(chromedp.KeyEvent(keys))
	b.settle()
}

func (b *tab) click(selector string) {
	b.do(chromedp.Click(chromedp.CSS(selector)))
	b.settle()
}

// set gives a control a value, as a user's choice does.
func (b *tab) set(id, value string) {
	b.eval(fmt.Sprintf(`((e) => {
		e.value = %q;
		for (const type of ["input", "change"]) e.dispatchEvent(new Event(type));
	})(document.getElementById(%q))`, value, id))
	b.settle()
}

// pick picks an example.
func (b *tab) pick(title string) {
	const find = `[...document.querySelectorAll("#examples option")].find((o) => o.text === %q).value`
	b.set("examples", b.eval(fmt.Sprintf(find, title)))
}

// load fills in the fields.
func (b *tab) load(machine, collector string, memory int, source string) {
	b.set("source", "")
	b.set("machine", machine)
	b.set("collector", collector)
	b.set("memory", strconv.Itoa(memory))
	b.set("source", source)
}

// wantSameAsCommand compares the variables on show with those that ptrlang prints.
func (b *tab) wantSameAsCommand(args ...string) {
	b.t.Helper()
	cmd := exec.Command(b.command, append([]string{"run", "-generations=false"}, args...)...)
	cmd.Dir = repository
	out, _ := cmd.Output() // a stopped run prints them too
	want := slices.DeleteFunc(strings.Split(strings.TrimSpace(string(out)), "\n"), func(line string) bool { return strings.HasPrefix(line, "#") })
	if got := strings.Split(b.text("#values span"), "|"); !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want))) {
		b.t.Errorf("the page has %q, and ptrlang %q prints %q", got, args, want)
	}
}

func TestPlayground(t *testing.T) {
	b := newTab(t)
	address := b.openPlayground()
	for _, test := range []struct {
		name string
		run  func(b *tab, address string)
	}{
		{"stepping", stepping}, {"collection", watchingACollection}, {"editing", editing}, {"mark-sweep", watchingMarkSweep},
		{"links", following}, {"motion", moving}, {"List-C", steppingListC},
		{"ledger", watchingTheLedger}, {"indenting", indenting}, {"undo", undoing}, {"help", helping},
		{"long lists", unfolding}, {"stack", readingTheStack}, {"keys", keysAfterAControl},
		{"settling's sentences", readingSettlings}, {"sweep", followingTheSweep}, {"advice", advising},
		{"address bar", keepingTheLink}, {"undo after typing", undoingAfterTyping}, {"phone", onAPhone},
		{"peak", findingThePeak},
	} {
		t.Run(test.name, func(t *testing.T) {
			b := *b
			b.t = t
			b.visit(address)
			test.run(&b, address)
		})
	}
}

func stepping(b *tab, _ string) {
	const file = "examples/programs/list.ptr"
	b.pick("A list")
	b.press(strings.Repeat(kb.ArrowRight, 12) + kb.ArrowLeft)
	b.wantSameAsCommand("-mem", "16", "-steps", "11", file)
	b.wantPart("#lines .current", "while i")
	b.set("slider", "100")
	b.wantSameAsCommand("-mem", "16", "-steps", "100", file)
	b.click("#last")
	b.wantSameAsCommand("-mem", "16", file)
	b.want("#status", "✓ Finished.")
	b.wantScript(graphRows, "5")

	b.set("speed", "70")
	b.click("#play")
	b.until(`document.body.dataset.pane === "stage"`) // it has started again, and come to a collection
	b.press("p")
	b.want("#play", "▶ Play")

	b.pick("A leak")
	b.press(kb.End)
	b.wantSameAsCommand("-mem", "30", "examples/programs/leak.ptr")
	b.want("#holders", "history holds 30 cells")
	b.wantPart("#lines .error", "scratch = alloc four n")
	b.set("memory", "31")
	b.press(kb.End)
	b.wantPart("#status", "31 allowed")
}

func findingThePeak(b *tab, _ string) {
	const hasAnswered = `!document.querySelector("#notice").textContent.startsWith("Looking")`
	b.pick("Dead cycles")
	b.click("#peak")
	b.until(hasAnswered)
	b.want("#notice", "The program ends in 4 cells, and in no fewer.")
	b.press(kb.End)
	b.wantPart("main", "✓ Finished.")
	b.wantPart("main", "Heap of 4 cells")
	b.fill("memory", "3")
	b.press(kb.End)
	b.wantPart("#status", "out of memory")

	// The page steps while it looks, and a program that never ends gets an answer.
	b.set("source", "one = 1\nwhile one\n p = alloc one one")
	b.click("#peak")
	b.press(kb.ArrowRight)
	b.wantPart("#progress", "Step 1 of")
	b.until(hasAnswered)
	b.wantPart("#notice", "does not end")
	b.wantPart("main", "Heap of 3 cells")

	b.pick("List-C: holes")
	b.wantScript(`document.querySelector("#peak").hidden`, "true")
}

func watchingACollection(b *tab, _ string) {
	b.press("c" + kb.Escape)
	b.want(".totals li", "7 live, in 4 objects|4 garbage ✗, in 2 objects|3 free")
	b.want("#heap .memory .label", "&1|&2|&3✗|&4|&5✗|&6")
	b.want("#heap .graph .garbage .label", "&3✗|&5✗")
	b.wantScript(`document.querySelectorAll("#heap .memory .free").length`, "3")
	b.shoot("garbage")

	b.click("#collection")
	b.wantPart(".sentence", "Line 25, “more = alloc four zero”, needs room.")
	b.want("#stage .garbage", "")
	b.press(strings.Repeat(kb.ArrowRight, 4))
	b.shoot("playground")
	b.wantPointers("2", "7")
	b.press(kb.End)
	b.want(".to .label", "&6✓|&2✓|&4✓|&1✓") // breadth first
	b.want(".from .garbage .label", "&3✗|&5✗")
	b.press(kb.ArrowRight)
	b.want("#status", "✓ Finished.")

	b.pick("Generations")
	b.press("cc" + kb.End)
	b.wantPart(".sentence", "having copied 3 cells. The survivors go back beside the old objects")
	b.set("collector", "cheney")
	b.press("cc" + kb.End)
	b.wantPart(".sentence", "having copied 21 cells.")
}

// sentences steps through the next settling, and returns all that is said.
func (b *tab) sentences() string {
	var said []string
	for b.press("s"); strings.HasPrefix(b.text("#progress"), "Settling"); b.press(kb.ArrowRight) {
		said = append(said, b.text(".sentence"))
	}
	return strings.Join(said, "\n")
}

func watchingTheLedger(b *tab, _ string) {
	for title, story := range map[string]string{
		"A queue": `head has moved from .* is 0, so it is dead.* 2 cells, are written off.* into the hole`,
		"A dying subtree": `is a suspect.* A search starts.* takes its references off` +
			`.* only the dead refer to it.* 9 cells, are written off.* into the hole`,
	} {
		b.pick(title)
		b.press("ss" + kb.Escape)
		b.wantPart("#status", "the ledger will find it room")
		b.wantPart("#heap", "its ledger is open")
		b.wantPart(".graph .garbage .detail", "count ")
		said := b.sentences()
		if !regexp.MustCompile("(?s)" + story).MatchString(said) {
			b.t.Errorf("%s: the settling does not tell of %s:\n%s", title, story, said)
		}
	}

	// One step may collect twice, and neither is skipped.
	b.pick("A leak")
	b.set("collector", "generations")
	var seen int
	for ; b.eval(`document.querySelector("#collection").ariaDisabled`) == "false"; seen++ {
		b.press("c")
	}
	b.wantPart("#progress", "Collection")
	cmd := exec.Command(b.command, "run", "-stats", "-mem", "30", "examples/programs/leak.ptr")
	cmd.Dir = repository
	out, _ := cmd.CombinedOutput() // it fails
	if !regexp.MustCompile(fmt.Sprintf(`(?m)^collections: +%d$`, seen)).Match(out) {
		b.t.Errorf("the page has %d collections, and the command prints\n%s", seen, out)
	}
}

func editing(b *tab, _ string) {
	b.set("source", "")
	b.click("#source")
	b.do(chromedp.KeyEvent("n = 3\rwhile n\rn = n - 1"))
	b.settle()
	b.wantPart("#messages .error", `Line 3: syntax error`)
	b.want("#lines .error", "n = n - 1")

	b.do(chromedp.KeyEvent(strings.Repeat(kb.Backspace, 5) + "sub n one"))
	b.settle()
	b.wantPart("#messages", `budget ran out after 1000000 steps`)
	b.wantPart("#messages", `Line 3: "one" is never assigned`)
	b.want("#lines .warning", "n = sub n one")

	b.set("memory", "100000")
	b.set("source", "n = 50000\nkept = alloc n n\nwhile n\n p = alloc n n")
	b.wantPart("#messages", "budget ran out")
	for _, bad := range []string{"100001", "-1", "1.5", "1e3", "ten", ""} {
		b.set("memory", bad)
		b.wantPart("main", "the number of cells must be a whole number from 0 to 100,000")
		b.wantScript(`document.querySelector("#memory").ariaInvalid`, "true")
	}
	b.set("memory", " 150 ")
	b.set("source", "one = 1\nwhile one\n list = alloc one list")
	b.press(kb.End)
	b.wantPart("main", "Heap of 150 cells")
	const shown = `document.querySelectorAll(".memory .live").length`
	b.wantScript(shown+" < 150", "true")
	b.click(".fold")
	b.wantScript(shown, "150")
}

func watchingMarkSweep(b *tab, _ string) {
	b.pick("List machine: holes")
	b.press("c" + strings.Repeat(kb.ArrowRight, 2))
	b.want("[aria-label='Grey stack'] span", "block 12|block 9")
	b.press(strings.Repeat(kb.ArrowRight, 3))
	b.want("[aria-label='Header of block 0'] span", "tag 0: 00000000|length 2: 0…010|black: 10")
	b.want("#stage .grey .header, #stage .blue .header", "0|2|01|0|0|11")
	b.shoot("marking")
	b.press(strings.Repeat(kb.ArrowRight, 4))
	b.wantPart(".sentence", "It merges into the blue block 3")
	b.shoot("sweeping")
	b.press(kb.End)
	b.want("[aria-label='Free list'] span", "block 3|block 15")

	b.press(kb.End)
	b.wantBlocksAsInDump("-heap", "25", "examples/listmachine/programs/holes.lm")

	for _, collector := range []string{"cheney", "marksweep"} {
		b.set("collector", collector)
		b.press("c" + kb.End + kb.End)
		b.want("#output", "Output: 3")
	}
}

// version1 is a link as the first playground made them. It must open for ever.
const version1 = "#v=1&machine=ptr&collector=cheney&memory=2&args=&step=2&frame=1&source=two+%3D+2%0Ap+%3D+alloc+two+two%0Ap+%3D+alloc+two+two"

const version1List = "#v=1&machine=list&collector=marksweep&memory=3&args=4+5&step=7&frame=1&source=LDARGS+NIL+NIL+CONS+INCSP+-1+NIL+NIL+CONS+STOP"

func (b *tab) copiedLink() string {
	b.click("#share")
	return b.eval("location.href")
}

func following(b *tab, address string) {
	b.visit(address + version1)
	b.wantPart(".sentence", "0 of 2 cells remain")

	b.visit(address + version1List)
	b.wantPart(".sentence", "The sweep finds block 0 still white")
	b.visit(b.copiedLink())
	b.wantPart(".sentence", "The sweep finds block 0 still white")
	b.set("machine", "ptr")

	const comment = `# </textarea><img src=x onerror="document.title='owned'"> & é 100%`
	b.set("source", "x = 1 "+comment+"\n<b>y</b>")
	b.visit(b.copiedLink())
	b.want("#lines > div", "x = 1 "+comment+"|<b>y</b>")
	b.wantScript("[document.images.length, document.querySelectorAll('#program b:not(#pc)').length, document.title]", "0,0,ptrgc playground")

	for _, bad := range []string{
		"#nonsense", strings.Replace(version1, "v=1", "v=3", 1), strings.Replace(version1, "memory=2", "memory=-1", 1),
		strings.Replace(version1, "cheney", url.QueryEscape("<i>"), 1), version1 + strings.Repeat("x", 200_000),
	} {
		b.visit(address + bad)
		b.wantPart("#notice", "This link cannot be opened")
	}
	b.wantScript(`performance.getEntriesByType("resource").every((e) => e.name.startsWith(location.origin))`, "true")
}

// wantBlocksAsInDump compares the numbers of the blocks on show with those that listmachine prints.
func (b *tab) wantBlocksAsInDump(args ...string) {
	b.t.Helper()
	command := b.build("./examples/listmachine/cmd/listmachine")
	cmd := exec.Command(command, append([]string{"-gc", "marksweep", "-dump"}, args...)...)
	cmd.Dir = repository
	out, err := cmd.CombinedOutput()
	b.check(err)

	var want []string
	for _, m := range regexp.MustCompile(`(\d+)  (white|blue)`).FindAllStringSubmatch(string(out), -1) {
		want = append(want, m[1])
	}
	got := regexp.MustCompile(`\d+`).FindAllString(b.text("#heap .memory .label"), -1)
	if len(want) == 0 || !slices.Equal(got, want) {
		b.t.Errorf("the page has the blocks %v, and the command prints\n%s", got, out)
	}
}

// moving checks that a copy starts where its original is, and ends in to-space.
func moving(b *tab, _ string) {
	const offset = `((from, to) => Math.round(Math.hypot(from.x - to.x, from.y - to.y)))(
		...[".from", ".to"].map((s) => document.querySelector(s + " .current .band").getBoundingClientRect()))`
	b.press("c")

	// Each animation is kept, since it may be over before the test looks.
	b.eval(`window.started = [], Element.prototype.animate = ((animate) => function (...args) {
		return started[started.push(animate.apply(this, args)) - 1];
	})(Element.prototype.animate)`)
	b.press(kb.ArrowRight)
	b.eval(`started[0].pause(), started[0].currentTime = 0`)
	b.wantScript(offset, "0")
	b.eval(`started[0].finish()`)
	b.wantScript(offset+" > 50", "true")

	b.prefer("prefers-reduced-motion", "reduce")
	b.press(kb.ArrowRight)
	b.wantPart(".sentence", "is copied from")
	b.wantScript("started.length", "1")
	b.prefer("prefers-reduced-motion", "no-preference")
}

func steppingListC(b *tab, _ string) {
	b.pick("List-C: holes")
	b.press(strings.Repeat(kb.ArrowRight, 3))
	b.want("#lines .current", "list = cons(1, nil);")
	b.want("#code .in-line", "7 GETBP|8 CSTI 0|10 ADD|11 CSTI 1|13 NIL|14 CONS|15 STI|16 INCSP -1")
	b.press("..")
	b.want("#pc, #code .current", "pc = 10|10 ADD")
	b.press(kb.ArrowRight)
	b.wantPart("#lines .current", "cons(nil, nil);")
	b.want(".totals b, .totals li", "Heap of 25 words|3 live, in 1 object|0 garbage ✗|22 free")
	b.shoot("list-c")
	b.press(kb.ArrowLeft)
	b.want("#pc", "pc = 7")

	b.set("source", "void main() {\n  int x = y;\n}")
	b.want("#lines .error", "int x = y;")

	b.pick("A list")
	b.eval(`((e) => {
		e.value = "\ufeff24 19 0 5 25 0 7 26 27 28 22 21 0\n";
		e.dispatchEvent(new InputEvent("input", {inputType: "insertFromPaste"}));
	})(document.querySelector("#source"))`)
	b.settle()
	b.press(strings.Repeat(kb.ArrowRight, 4))
	b.want("#pc, #code .current", "pc = 8|8 CONS")
	b.press(kb.End)
	b.want("#output", "Output: 7")
}
