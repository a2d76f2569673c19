// Package browsertest opens reports and the playground in headless Chromium. It is a module of its
// own, so that the library's tests need no browser.
package browsertest

import (
	"context"
	"flag"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
)

var screenshots = flag.String("screenshots", "", "save screenshots in this `directory`")

const repository = "../../../.."

// A tab shows pages. Its methods fail the test on an error.
type tab struct {
	t       *testing.T
	ctx     context.Context
	command string
}

// newTab builds the command, and starts a browser. When the test ends, anything
// on its console is a failure.
func newTab(t *testing.T) *tab {
	b := &tab{t: t}
	b.command = b.build("./ptrlang/cmd/ptrlang")
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0)) // Chromium does not start as root without it
	if browser := os.Getenv("PTRGC_CHROMIUM"); browser != "" {
		options = append(options, chromedp.ExecPath(browser))
	}
	ctx, cancel := context.WithTimeout(context.Background(), 8*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	b.ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)

	messages := chromedp.Console(b.ctx)
	t.Cleanup(func() {
		const last = "end of test"
		b.eval(`console.log("` + last + `"), ""`)
		for m, err := range messages {
			if b.check(err); m.Text == last {
				break
			}
			t.Errorf("console: %v", m)
		}
	})
	b.resize(1280, 720, "light")
	return b
}

// build returns the path of a command, which it builds.
func (b *tab) build(pkg string) string {
	path := filepath.Join(b.t.TempDir(), filepath.Base(pkg))
	if out, err := exec.Command("go", "build", "-C", repository, "-o", path, pkg).CombinedOutput(); err != nil {
		b.t.Fatalf("%v\n%s", err, out)
	}
	return path
}

func (b *tab) check(err error) {
	b.t.Helper()
	if err != nil {
		b.t.Fatal(err)
	}
}

func (b *tab) do(actions ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	b.check(chromedp.Do(b.ctx, actions...))
}

func (b *tab) resize(width, height int64, scheme string) {
	b.do(chromedp.EmulateViewport(width, height))
	b.prefer("prefers-color-scheme", scheme)
	b.eval(`dispatchEvent(new Event("resize"))`) // the browser's own may come later
}

// prefer sets one of the reader's preferences, and clears the others.
func (b *tab) prefer(feature, value string) {
	_, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{
		Features: []*emulation.MediaFeature{{Name: feature, Value: value}},
	})
	b.check(err)
}

// open shows the report on a file. A failed run has a report too.
func (b *tab) open(file string, flags ...string) {
	b.t.Helper()
	page := filepath.Join(b.t.TempDir(), "run.html")
	cmd := exec.Command(b.command, append([]string{"report", "-o", page, file}, flags...)...)
	cmd.Dir = repository
	if out, err := cmd.CombinedOutput(); err != nil && cmd.ProcessState.ExitCode() != 1 {
		b.t.Fatalf("%v\n%s", err, out)
	}
	b.do(chromedp.Navigate((&url.URL{Scheme: "file", Path: page}).String()))
}

func (b *tab) openSource(name, src string, flags ...string) {
	b.t.Helper()
	file := filepath.Join(b.t.TempDir(), name)
	b.check(os.WriteFile(file, []byte(src), 0o600))
	b.open(file, flags...)
}

func (b *tab) eval(expression string) string {
	b.t.Helper()
	s, err := chromedp.Run(b.ctx, chromedp.Evaluate[string]("String(("+expression+"))"))
	b.check(err)
	return s
}

// text returns what the matching elements show, joined by "|".
func (b *tab) text(selector string) string {
	b.t.Helper()
	return strings.Join(strings.Fields(b.eval("[...document.querySelectorAll(`"+selector+"`)].map((e) => e.innerText ?? e.textContent).join('|')")), " ")
}

func (b *tab) want(selector, want string) {
	b.t.Helper()
	if got := b.text(selector); got != want {
		b.t.Errorf("%s shows %q, want %q", selector, got, want)
	}
}

func (b *tab) wantPart(selector, want string) {
	b.t.Helper()
	if got := b.text(selector); !strings.Contains(got, want) {
		b.t.Errorf("%s shows %.300q, want it to contain %q", selector, got, want)
	}
}

// shoot saves a picture of the page, if screenshots were asked for.
func (b *tab) shoot(name string) {
	if *screenshots != "" {
		b.eval("document.getAnimations().forEach((a) => a.finish())")
		png, err := chromedp.Run(b.ctx, chromedp.Screenshot(chromedp.CSS("body")))
		b.check(err)
		b.check(os.WriteFile(filepath.Join(*screenshots, name+".png"), png, 0o644))
	}
}
