package session

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
)

const shared = "one = 1\ntwo = 2\njunk = alloc two two\nleaf = alloc one one\npair = alloc two leaf\ninside = set pair two\njunk = 0\nleaf = 0\npair = 0\nmore = alloc two inside"

func asJSON[T any](t *testing.T, v T) string {
	t.Helper()
	var b strings.Builder
	e := json.NewEncoder(&b)
	e.SetEscapeHTML(false)
	if err := e.Encode(v); err != nil {
		t.Fatal(err)
	}
	return strings.NewReplacer(`"`, "", "\n", "").Replace(b.String())
}

func TestViewBeforeACollection(t *testing.T) {
	r := Request{Machine: "ptr", Collector: "cheney", Source: shared, Memory: 5}
	if v := Answer(r); v.NextCollection != 9 || v.Cheney != nil || v.Steps != 10 || v.Line != 1 {
		t.Errorf("at the start: got %+v", v)
	}
	r.Step = 9
	v := Answer(r)
	for got, want := range map[string]string{
		asJSON(t, v.Graph): "{roots:[{name:inside,text:&3+1,target:3,offset:1}],objects:[" +
			"{id:3,len:2,cells:[{text:2,target:0,offset:0},{text:&2,target:2,offset:0}]},{id:2,len:1,cells:[{text:1,target:0,offset:0}]}],cut:false}",
		asJSON(t, v.Cheney.Cause): "{line:10,statement:more = alloc two inside,target:more,fill:inside,needsRoom:true}",
		asJSON(t, v.Cheney.Roots): "[{name:inside,text:&3+1,target:3,offset:1,role:variable},{name:inside,text:&3+1,target:3,offset:1,role:argument}]",
		asJSON(t, v.Cheney.Visits): "[{source:root,index:0,value:{text:&3+1,target:3,offset:1},first:true,scan:0,free:2}," +
			"{source:root,index:1,value:{text:&3+1,target:3,offset:1},first:false,scan:0,free:2}," +
			"{source:scan,index:1,value:{text:&2,target:2,offset:0},first:true,scan:1,free:3}]",
		fmt.Sprint(v.Cheney.Objects[0].To, v.Cheney.Objects[1].To, v.Cheney.Objects[2].To, v.Used, v.NextCollection): "-1 2 0 5 -1",
	} {
		if got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestMarkSweepIsRecorded(t *testing.T) {
	v := Answer(Request{Machine: "list", Collector: "marksweep", Memory: 10, Step: 9, Source: "NIL NIL CONS NIL CONS NIL NIL CONS DUP CONS"})
	if v.Outcome.Kind != "failed" || v.MarkSweep == nil {
		t.Fatalf("got %+v", v)
	}
	const want = "[{shade 4 0} {shade 7 0} {blacken 7 0} {shade 1 4} {blacken 4 0} {blacken 1 0} {whiten 1 0} {whiten 4 0} {whiten 7 0} {free 10 10}]"
	if got := fmt.Sprint(v.MarkSweep.Events); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestEveryRequestGetsAnOutcome(t *testing.T) {
	for _, c := range []struct {
		Request
		kind, text string
	}{
		{Request{}, "refused", "no such machine"},
		{Request{Machine: "ptr", Collector: "marksweep"}, "refused", "no such machine"},
		{Request{Machine: "list", Collector: "cheney", Memory: maxHeapWords + 1}, "refused", "want 0 to 3000"},
		{Request{Machine: "ptr", Collector: "cheney", Source: strings.Repeat(" ", maxSourceBytes+1)}, "refused", "at most"},
		{Request{Machine: "list", Collector: "cheney", Source: "nonsense"}, "refused", "mnemonic"},
		{Request{Machine: "ptr", Collector: "generations", Step: -5}, "finished", ""},
		{Request{Machine: "ptr", Collector: "cheney", Source: "x = 3\nwhile x\n x = mul x x", Step: 1 << 60}, "failed", "2048 bits"},
		{Request{Machine: "list", Collector: "cheney", Source: "l: GOTO l", Step: 1 << 60}, "stopped", "1000000 steps"},
		{Request{Machine: "ptr", Collector: "cheney", Memory: maxCells, Source: "n = 100000\nwhile n\n p = alloc n n", Step: 1 << 60}, "stopped", "budget"},
		{Request{Machine: "ptr", Collector: "generations", Memory: maxCells, Source: "n = 100000\nwhile n\n p = alloc n n"}, "stopped", "budget"},
	} {
		if v := Answer(c.Request); v.Outcome.Kind != c.kind || !strings.Contains(v.Outcome.Text, c.text) || v.Step > v.Steps {
			t.Errorf("%.100s: got %+v at step %d of %d", fmt.Sprint(c.Request), v.Outcome, v.Step, v.Steps)
		}
	}
}
