package report

import (
	"bytes"
	"embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html/template"
	"io"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/text"
	"github.com/ptrlang/ptrgc/ptrlang"
	"github.com/ptrlang/ptrgc/ptrlang/cmd/internal/picture"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

//go:embed assets
var assets embed.FS

// What the page shows of the source and the variables.
const (
	maxLines     = 2000
	maxLineWidth = 200
	maxVariables = 300
	maxValueBits = 1024
)

// A page is the template's data.
type page struct {
	Name      string
	MemSize   int
	Err       *ptrlang.Error
	Failed    bool           // as opposed to stopped
	Stats     *ptrlang.Stats // nil if nothing ran
	Collector string

	Lines         []sourceLine
	LineCount     int
	Variables     []variable
	VariableCount int
	Holders       *holders
	Ledger        *ledgerLog // nil if it never settled

	Data      data
	Style     template.CSS
	ImportMap template.HTML
}

type sourceLine struct {
	Number       int
	Text         string
	Steps, Cells int64
}

type variable struct{ Name, Value string }

// data is what the scripts draw.
type data struct {
	Limit         int                 `json:"limit"`
	Steps         int64               `json:"steps"`
	Collections   int64               `json:"collections"`
	SettlingCount int64               `json:"settlingCount"`
	Timeline      timeline            `json:"timeline"`
	Replays       []*picture.Cheney   `json:"replays"`
	Settlings     []*picture.Settling `json:"settlings"`
	Heap          *picture.Heap       `json:"heap"`
}

// WriteHTML writes the page for a run that ended with runErr, which may be nil.
// It may collect the machine's heap.
func (r *Recorder) WriteHTML(w io.Writer, runErr *ptrlang.Error) error {
	p := &page{Name: r.name, MemSize: r.memSize, Err: runErr, Failed: runErr != nil}
	errorLine := 0
	if runErr != nil {
		errorLine = runErr.Line
	}
	r.listSource(p, errorLine)
	if r.machine != nil {
		if err := r.describeRun(p); err != nil {
			return err
		}
	}

	if err := p.inlineAssets(); err != nil {
		return err
	}
	funcs := template.FuncMap{"int": grouped[int], "int64": grouped[int64], "agree": agree}
	t, err := template.New("page.html").Funcs(funcs).ParseFS(assets, "assets/page.html")
	if err != nil {
		return err
	}
	return t.Execute(w, p)
}

// inlineAssets puts the styles and scripts in the page. Each module becomes a data URL,
// from which a relative import cannot be resolved, so a map gives each by name.
func (p *page) inlineAssets() error {
	modules := make(map[string]string)
	for _, files := range []fs.FS{picture.Web, assets} {
		paths, err := fs.Glob(files, "*/*.*s")
		if err != nil {
			return err
		}
		for _, file := range paths {
			data, err := fs.ReadFile(files, file)
			if _, name, _ := strings.Cut(file, "/"); err != nil {
				return err
			} else if strings.HasSuffix(name, ".css") {
				p.Style += template.CSS(data)
			} else if strings.HasSuffix(name, ".js") {
				modules[name] = "data:text/javascript;base64," + base64.StdEncoding.EncodeToString(bytes.ReplaceAll(data, []byte(`from "./`), []byte(`from "`)))
			}
		}
	}
	imports, err := json.Marshal(modules)
	p.ImportMap = template.HTML(`<script type="importmap">{"imports":` + string(imports) + "}</script>")
	return err
}

// listSource lists maxLines at most, among them the line that failed.
func (r *Recorder) listSource(p *page, errorLine int) {
	var steps map[int]int64
	if r.machine != nil {
		steps = r.inspector.StepsByLine()
	}
	first := 1
	if errorLine > maxLines {
		first = errorLine - maxLines/2
	}
	for number, text := range syntax.Lines(r.src) {
		p.LineCount = number
		if number < first || len(p.Lines) == maxLines {
			continue
		}
		line := sourceLine{Number: number, Text: strings.ToValidUTF8(text, "\ufffd")}
		if short := fmt.Sprintf("%.*s", maxLineWidth, line.Text); short != line.Text {
			line.Text = short + "…"
		}
		if line.Steps = steps[number]; number < len(r.cells) {
			line.Cells = r.cells[number]
		}
		p.Lines = append(p.Lines, line)
	}
}

func (r *Recorder) describeRun(p *page) error {
	stats, vars := r.machine.Stats(), r.machine.Vars()
	p.Stats, p.Collector = &stats, collectorName(r.inspector.HeapConfig())
	_, p.Failed = vars[ptrlang.ErrorVar]
	delete(vars, ptrlang.ErrorVar)
	p.VariableCount = len(vars)
	for _, name := range slices.Sorted(maps.Keys(vars))[:min(len(vars), maxVariables)] {
		v, _ := r.inspector.Get(name)
		p.Variables = append(p.Variables, variable{text.Shorten(name), picture.ValueText(r.inspector, v, maxValueBits)})
	}
	if p.Err != nil && p.Err.Shortage != nil {
		p.Holders = r.holders(p.Err.Shortage)
	}

	if r.ledger.Settlings > 0 {
		p.Ledger = &r.ledger
	}

	r.timeline.add(stats.Steps, r.timeline.used, 0)
	p.Data = data{
		Limit:         r.memSize,
		Steps:         stats.Steps,
		Collections:   stats.Collections,
		SettlingCount: r.ledger.Settlings,
		Timeline:      r.timeline,
		Settlings:     r.ledger.replays,
		Heap:          picture.HeapOf(r.inspector),
	}
	p.Data.Timeline.Buckets = slices.Clone(r.timeline.Buckets)

	// A run that needed no collection gets one now, so that there is one to see.
	if r.keepLatest(); len(r.replays) == 0 {
		r.atEnd = true
		if err := r.machine.Collect(); err != nil {
			return err
		}
		r.keepLatest()
	}
	p.Data.Replays = r.replays
	return nil
}

// collectorName returns what the playground's menu calls a collector.
func collectorName(config gc.Config) string {
	switch {
	case config.NoGenerations:
		return "Cheney"
	case config.ShortPauses:
		return "Ledger, with short pauses"
	}
	return "Generations, ledger"
}

// agree returns the words that go with a count.
func agree(n int64, singular, plural string) string {
	if n == 1 {
		return singular
	}
	return plural
}

// grouped formats a count as 1,234,567.
func grouped[T int | int64](n T) string {
	if n < 1000 {
		return fmt.Sprint(n)
	}
	return fmt.Sprintf("%s,%03d", grouped(n/1000), n%1000)
}
