package browsertest

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os/exec"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

const sourceText = `document.querySelector("#source").value`

func (b *tab) typeKeys(keys string, modifiers ...kb.Modifier) {
	b.do(chromedp.KeyEvent(keys, chromedp.KeyModifiers(modifiers...)))
	b.settle()
}

func indenting(b *tab, _ string) {
	b.set("source", "")
	b.click("#source")
	b.typeKeys("while a\rif b\rx = 1\ry = 2")
	b.wantScript(sourceText, "while a\n if b\n  x = 1\n  y = 2")
	b.typeKeys(kb.Tab, kb.ModifierShift)
	b.typeKeys("\r" + kb.Tab + "z")
	b.wantScript(sourceText, "while a\n if b\n  x = 1\n y = 2\n  z")

	b.eval(`document.querySelector("#source").setSelectionRange(2, 14)`)
	b.typeKeys(kb.Tab)
	b.wantScript(sourceText, " while a\n  if b\n  x = 1\n y = 2\n  z")
	b.eval(`document.execCommand("undo")`)
	b.wantScript(sourceText, "while a\n if b\n  x = 1\n y = 2\n  z")

	b.typeKeys(kb.Escape + kb.Tab)
	b.wantScript(`document.activeElement.id !== "source"`, "true")

	b.load("listc", "cheney", 9, "")
	b.click("#source")
	b.typeKeys("void main() {\rif (1) {\rprint 1;\r}\r}")
	b.wantScript(sourceText, "void main() {\n  if (1) {\n    print 1;\n  }\n}")
}

func undoing(b *tab, _ string) {
	// A history that is full drops the entries that scripts have made.
	_, err := chromedp.Call(b.ctx, page.ResetNavigationHistory, cdp.Empty{})
	b.check(err)

	// It is too long for a link, and the number of cells is wrong.
	typed := "mine = 1 # " + strings.Repeat("é", 40_000)
	b.set("source", typed)
	b.set("memory", "many")
	isBack := fmt.Sprintf(`%s === %q && document.querySelector("#memory").value === "many"`, sourceText, typed)

	for _, undo := range []func(){
		func() { b.eval("setTimeout(() => history.go(-2), 50)") },
		func() { b.click("#undo") },
		func() { b.typeKeys("z", kb.ModifierCtrl) },
	} {
		b.pick("A list")
		b.pick("List-C: holes")
		b.wantScript(isBack, "false")
		undo()
		b.until(isBack)
		b.wantScript(`document.querySelector("#undo").hidden`, "true")
	}
}

func undoingAfterTyping(b *tab, _ string) {
	b.set("source", "mine = 1")
	b.pick("A list")
	b.click("#source")
	b.typeKeys("#")
	b.typeKeys("z", kb.ModifierCtrl) // which is the editor's now
	b.wantScript(sourceText+`.includes("while i")`, "true")
	b.typeKeys("#")
	edited := b.eval(sourceText)

	b.pick("A tree")
	for _, want := range []string{edited, "mine = 1"} {
		b.click("#undo")
		b.wantScript(sourceText, want)
	}
}

// keysAfterAControl leaves the focus where a reader's use of a control does.
func keysAfterAControl(b *tab, _ string) {
	const chosen = "#examples :checked, #collector :checked"
	for _, id := range []string{"examples", "machine", "collector", "speed", "slider"} {
		b.pick("A queue")
		b.do(chromedp.Focus(chromedp.CSS("#" + id)))
		for _, c := range []struct{ keys, progress string }{
			{kb.ArrowRight, "Step 1 of"}, {"c", "ollection: step 0"}, {"s", "Settling: step 0"},
			{kb.Escape + kb.End + kb.Home, "Step 0 of"},
		} {
			b.typeKeys(c.keys)
			b.wantPart("#progress", c.progress)
			b.want(chosen, "A queue|Generations, ledger")
		}
	}
	b.do(chromedp.Focus(chromedp.CSS("#examples")))
	b.typeKeys(kb.ArrowDown)
	b.want("#examples :checked", "A dying subtree")
}

func keepingTheLink(b *tab, _ string) {
	const field = `new URLSearchParams(location.hash).get(%q)`
	b.set("source", "one = 1\nwhile one")
	b.set("speed", "70")
	b.click("#play")
	b.until(fmt.Sprintf(field, "step") + " > 5") // and Play has not stopped
	b.click("#play")

	// Each key here comes before the engine has answered the last.
	b.click("#source")
	b.typeKeys(" #")
	for b.eval(fmt.Sprintf(field, "source")+`.includes("xxx")`) == "false" {
		b.do(chromedp.KeyEvent("x"))
		if len(b.eval(sourceText)) > 2000 {
			b.t.Fatal("the link does not follow the typing")
		}
	}

	b.fill("memory", "many")
	b.click("#share")
	b.wantPart("#notice", "No link is copied, since it would not open: the number of cells")
	b.fill("memory", "5")
	b.set("source", "# "+strings.Repeat("é", 40_000))
	b.click("#share")
	b.wantPart("#notice", "it is too long")
}

func onAPhone(b *tab, _ string) {
	b.resize(390, 664, "light")
	defer b.resize(1280, 720, "light")
	const buttons = `[...document.querySelectorAll("nav button")].map((e) => {
		const {x, y} = e.getBoundingClientRect();
		return [x, y];
	})`
	for _, title := range []string{"A tree", "Generations", "List-C: reversing a list"} {
		b.pick(title)
		b.eval("scrollTo(0, 0)")
		before := b.eval(buttons)
		b.click("#collection")
		b.wantScript(buttons, before)
		b.shoot("phone-collection")
		b.press(kb.Escape)
		b.wantScript(buttons, before)
		b.wantScript(`["values", "stack"].map((id) => document.getElementById(id))
			.some((e) => e.scrollHeight > e.clientHeight || e.scrollWidth > e.clientWidth)`, "false")
		b.shoot("phone-" + title[:1])
	}
}

func helping(b *tab, _ string) {
	b.press("?")
	b.want("#help[open] h3", "The picture|Keys|ptr|List-C and the list machine|Links")
	b.shoot("help")
	b.typeKeys(kb.ArrowRight + kb.Escape)
	b.want("#help[open]", "")
	b.wantPart("#progress", "Step 0 of")

	for machine, result := range map[string]string{"ptr": "sum = 5", "listc": "Output: 1"} {
		sample := b.eval(`document.querySelector("#help [data-machine=` + machine + `]").textContent`)
		b.load(machine, "cheney", 12, sample)
		b.press(kb.End)
		b.want("#messages li", "")
		b.wantPart("main", result)
	}
}

// TestLoading serves the written site as a plain file host would, and holds back the engine.
func TestLoading(t *testing.T) {
	b := newTab(t)
	dir := t.TempDir()
	cmd := exec.Command(b.build("./ptrlang/cmd/playground"), "-o", dir)
	cmd.Dir = repository
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, out)
	}

	encodings := make(chan string)
	host := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if strings.Contains(r.URL.Path, "engine.wasm") {
			w.Header().Set("Cache-Control", "no-store")
			w.Header().Set("Content-Encoding", <-encodings)
		}
		http.FileServer(http.Dir(dir)).ServeHTTP(w, r)
	}))
	defer host.Close()
	defer close(encodings)

	for _, encoding := range []string{"identity", "gzip"} { // hosts differ on a file named .gz
		b.do(chromedp.Navigate(host.URL))
		b.until(sourceText + ` !== ""`)
		b.wantPart("main", "Loading the engine")
		b.shoot("loading")
		encodings <- encoding
		b.settle()
		b.want("#status", "Line 6 is next.")
	}
}
