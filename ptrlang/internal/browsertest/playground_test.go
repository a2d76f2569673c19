package browsertest

import (
	"bufio"
	"fmt"
	"net/url"
	"os/exec"
	"path/filepath"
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

// until waits for a script to be true.
func (b *tab) until(script string) {
	b.t.Helper()
	for b.eval(script) != "true" { // the tab's deadline ends it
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
	b.eval(fmt.Sprintf(`((e) => { e.value = %q; for (const type of ["input", "change"]) e.dispatchEvent(new Event(type)) })(document.getElementById(%q))`, value, id))
	b.settle()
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
		{"links", following}, {"examples", fitting},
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
	b.set("examples", "A list")
	b.press(strings.Repeat(kb.ArrowRight, 12) + kb.ArrowLeft)
	b.wantSameAsCommand("-mem", "16", "-steps", "11", file)
	b.wantPart("#lines .current", "while i")
	b.set("slider", "100")
	b.wantSameAsCommand("-mem", "16", "-steps", "100", file)
	b.click("#last")
	b.wantSameAsCommand("-mem", "16", file)
	b.want("#status", "✓ Finished.")
	b.wantScript(graphRows, "5")

	b.click("#play")
	b.until(`document.querySelector("#slider").value === "2"`)
	b.press("p")
	b.want("#play", "▶ Play")

	b.set("examples", "A leak")
	b.press(kb.End)
	b.wantSameAsCommand("-mem", "30", "examples/programs/leak.ptr")
	b.want("#holders", "history holds 30 cells")
	b.wantPart("#lines .error", "scratch = alloc four n")
	b.set("memory", "31")
	b.press(kb.End)
	b.wantPart("#status", "31 allowed")
}

func watchingACollection(b *tab, _ string) {
	b.click("#collection")
	b.wantPart(".sentence", "Line 25, “more = alloc four zero”, needs room.")
	b.want(".garbage", "")
	b.press(strings.Repeat(kb.ArrowRight, 4))
	b.shoot("playground")
	b.wantPointers("2", "7")
	b.press(kb.End)
	b.want(".to .label", "&6|&2|&4|&1") // breadth first
	b.want(".from .garbage .label", "&3✗|&5✗")
	b.press(kb.ArrowRight)
	b.want("#status", "✓ Finished.")

	b.set("examples", "Generations")
	b.press("cc" + kb.End)
	b.wantPart(".sentence", "having copied 3 cells. The survivors go back beside the old objects")
	b.set("kind", "ptr cheney")
	b.press("cc" + kb.End)
	b.wantPart(".sentence", "having copied 21 cells.")
}

func editing(b *tab, _ string) {
	b.set("source", "")
	b.click("#source")
	b.do(chromedp.KeyEvent("n = 3\rwhile n\r n = n - 1"))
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
	b.set("memory", "100001")
	b.wantPart("#messages", "want 0 to 100000")
}

func watchingMarkSweep(b *tab, _ string) {
	b.set("examples", "List machine: holes")
	b.press("c" + strings.Repeat(kb.ArrowRight, 2))
	b.want("[aria-label='Grey stack'] span", "&13|&10")
	b.press(strings.Repeat(kb.ArrowRight, 3))
	b.shoot("marking")
	b.press(strings.Repeat(kb.ArrowRight, 4))
	b.wantPart(".sentence", "It merges into the blue block 4")
	b.shoot("sweeping")
	b.press(kb.End)
	b.want("[aria-label='Free list'] span", "&4: 5|&16: 9")

	out, err := exec.Command(b.build("./examples/listmachine/cmd/listmachine"), "-gc", "marksweep", "-heap", "25", "-gclog",
		filepath.Join(repository, "examples/listmachine/programs/holes.lm")).CombinedOutput()
	if b.check(err); !strings.Contains(string(out), "free 2 (14 words, largest 9), orphans 0") {
		b.t.Errorf("the command prints %s", out)
	}
	for _, kind := range []string{"list cheney", "list marksweep"} {
		b.set("kind", kind)
		b.press("c" + kb.End + kb.End)
		b.want("#output", "Output: 3")
	}
}

// version1 is a link as the first playground made them. It must open for ever.
const version1 = "#v=1&machine=ptr&collector=cheney&memory=2&args=&step=2&frame=1&source=two+%3D+2%0Ap+%3D+alloc+two+two%0Ap+%3D+alloc+two+two"

func following(b *tab, address string) {
	b.visit(address + version1)
	b.wantPart(".sentence", "0 of 2 cells remain")

	const comment = `# </textarea><img src=x onerror="document.title='owned'"> & é 100%`
	b.set("source", "x = 1 "+comment+"\n<b>y</b>")
	b.click("#share")
	b.visit(b.eval("location.href"))
	b.want("#lines > div", "x = 1 "+comment+"|<b>y</b>")
	b.wantScript("[document.images.length, document.querySelectorAll('b').length, document.title]", "0,0,ptrgc playground")

	for _, bad := range []string{
		"#nonsense", strings.Replace(version1, "v=1", "v=2", 1), strings.Replace(version1, "memory=2", "memory=-1", 1),
		strings.Replace(version1, "cheney", url.QueryEscape("<i>"), 1), version1 + strings.Repeat("x", 200_000),
	} {
		b.visit(address + bad)
		b.wantPart("#notice", "This link cannot be opened")
	}
	b.wantScript(`performance.getEntriesByType("resource").every((e) => e.name.startsWith(location.origin))`, "true")
}

// scrolls is a script that lists what has to be scrolled.
const scrolls = `[document.documentElement, ...document.querySelectorAll("main, #editor, #objects, .graph, #values, #messages")]
	.filter((e) => e.scrollHeight > e.clientHeight + 1 || e.scrollWidth > e.clientWidth + 1).map((e) => e.id || e.tagName)`

func fitting(b *tab, _ string) {
	for i, title := range strings.Split(b.text("#examples option"), "|") {
		b.resize(1280, 720, "light")
		b.set("examples", title)
		for b.press("cc"); strings.HasPrefix(b.text("#progress"), "Collection"); b.press(kb.ArrowRight) {
			b.wantScript(frameFault+"+"+scrolls, "")
		}
		b.press(kb.End)
		b.wantScript(graphFault+"+"+scrolls, "")
		b.shoot("example-" + strconv.Itoa(i))

		b.resize(380, 740, "dark")
		b.press(kb.Home + "c" + kb.ArrowRight + kb.ArrowRight)
		b.wantScript("document.documentElement.scrollWidth", "380")
		b.shoot("example-" + strconv.Itoa(i) + "-phone")
	}
}
