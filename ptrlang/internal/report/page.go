package report

import (
	"embed"
	"fmt"
	"html/template"
	"io"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"github.com/ptrlang/ptrgc/internal/text"
	"github.com/ptrlang/ptrgc/ptrlang"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

//go:embed assets
var assets embed.FS

// scripts are joined, in this order, into the page's one script.
var scripts = []string{"dom.js", "chart.js", "narration.js", "player.js", "graph.js", "main.js"}

// What the page shows of the source and the variables.
const (
	maxLines     = 2000
	maxLineWidth = 200
	maxVariables = 300
	maxValueBits = 1024
)

// A page is the template's data.
type page struct {
	Name    string
	MemSize int
	Err     *ptrlang.Error
	Failed  bool           // as opposed to stopped
	Stats   *ptrlang.Stats // nil if nothing ran

	Lines         []sourceLine
	LineCount     int
	Variables     []variable
	VariableCount int
	Holders       *holders

	Data   data
	Style  template.CSS
	Script template.JS
}

type sourceLine struct {
	Number int
	Text   string
	lineCount
}

type variable struct{ Name, Value string }

// data is what the scripts draw.
type data struct {
	Limit       int       `json:"limit"`
	Steps       int64     `json:"steps"`
	Collections int64     `json:"collections"`
	Timeline    timeline  `json:"timeline"`
	Replays     []*replay `json:"replays"`
	Graph       *graph    `json:"graph"`
}

// WriteHTML writes the page for a run that ended with runErr, which may be nil.
// It may collect the machine's heap.
func (r *Recorder) WriteHTML(w io.Writer, runErr *ptrlang.Error) error {
	p := &page{Name: r.name, MemSize: r.memSize, Err: runErr, Failed: runErr != nil}
	errorLine := 0
	if runErr != nil {
		errorLine = runErr.Line
		r.placeWaiting(runErr.Line, runErr.Source)
	}
	r.listSource(p, errorLine)
	if r.machine != nil {
		if err := r.describeRun(p); err != nil {
			return err
		}
	}

	style, err := fs.ReadFile(assets, "assets/style.css")
	if err != nil {
		return err
	}
	p.Style = template.CSS(style)
	for _, name := range scripts {
		script, err := fs.ReadFile(assets, "assets/"+name)
		if err != nil {
			return err
		}
		p.Script += template.JS(script)
	}
	t, err := template.New("page.html").Funcs(template.FuncMap{"int": grouped[int], "int64": grouped[int64]}).ParseFS(assets, "assets/page.html")
	if err != nil {
		return err
	}
	return t.Execute(w, p)
}

// listSource lists maxLines at most, among them the line that failed.
func (r *Recorder) listSource(p *page, errorLine int) {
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
		if number < len(r.lines) {
			line.lineCount = r.lines[number]
		}
		p.Lines = append(p.Lines, line)
	}
}

func (r *Recorder) describeRun(p *page) error {
	stats, vars := r.machine.Stats(), r.machine.Vars()
	p.Stats = &stats
	_, p.Failed = vars[ptrlang.ErrorVar]
	delete(vars, ptrlang.ErrorVar)
	p.VariableCount = len(vars)
	for _, name := range slices.Sorted(maps.Keys(vars))[:min(len(vars), maxVariables)] {
		v, _ := r.vm.Get(name)
		p.Variables = append(p.Variables, variable{text.Shorten(name), r.valueText(v, maxValueBits)})
	}
	if p.Err != nil && p.Err.Shortage != nil {
		p.Holders = r.holders(p.Err.Shortage)
	}

	r.timeline.add(stats.Steps, r.timeline.used, 0)
	p.Data = data{Limit: r.memSize, Steps: stats.Steps, Collections: stats.Collections, Timeline: r.timeline, Graph: r.graph(stats.LiveCells)}
	p.Data.Timeline.Buckets = slices.Clone(r.timeline.Buckets)

	// A run that needed no collection gets one now, so that there is one to see.
	if r.keepLatest(); len(r.replays) == 0 {
		if err := r.machine.Collect(); err != nil {
			return err
		}
		r.keepLatest()
	}
	p.Data.Replays = r.replays
	return nil
}

// grouped formats a count as 1,234,567.
func grouped[T int | int64](n T) string {
	if n < 1000 {
		return fmt.Sprint(n)
	}
	return fmt.Sprintf("%s,%03d", grouped(n/1000), n%1000)
}
