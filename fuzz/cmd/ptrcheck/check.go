package main

import (
	"errors"
	"iter"
	"maps"
	"strings"
	"time"

	"github.com/ptrlang/ptrgc/fuzz/internal/model"
)

// A question is one case, as the implementation reads it.
type question struct {
	Src string `json:"src"`
	Mem int    `json:"mem"`
}

// A subject is the implementation under test.
type subject interface {
	// ask returns the line with which the subject answers q. After an error, or after
	// a call of stop, the next call starts the subject afresh.
	ask(q question, timeout time.Duration) (string, error)

	// stop ends the subject, and returns the last of what it wrote to standard error.
	stop() string
}

// A checker asks a subject questions, and judges the answers.
type checker struct {
	subject
	exact   bool // the old value of alloc's target must not count as reachable
	timeout time.Duration
	cases   int // asked so far
}

// greeting is the first program that a subject is given whenever it starts.
var greeting = program{"x = 1"}

// search returns the smallest failure that it can find, or nil if every program passes.
func (k *checker) search(programs iter.Seq[program]) *failure {
	if f := k.check(greeting); f != nil {
		return f
	}
	for p := range programs {
		if f := k.check(p); f != nil {
			return k.confirm(k.shrink(f), f)
		}
	}
	return nil
}

// confirm returns the smaller of two failures that a fresh subject repeats. If it repeats
// neither, confirm returns the original, marked so.
func (k *checker) confirm(shrunk, original *failure) *failure {
	for _, f := range []*failure{shrunk, original} {
		k.stop()
		if again := k.checkIn(f.program, f.mem); again != nil {
			return again
		}
	}
	original.passesAlone = true
	return original
}

// check tries a fair program in the least memory in which it must run, in the most in which
// it must not, and with room. It returns the first failure, or nil.
func (k *checker) check(p program) *failure {
	const plenty = 2 * maxCells
	peak, need := p.run(plenty, false).Peak, p.run(plenty, !k.exact).Peak
	sizes := []int{need + need/2 + 1}
	if peak > 0 {
		sizes = []int{need, peak - 1, sizes[0]}
	}
	for _, mem := range sizes {
		if f := k.checkIn(p, mem); f != nil {
			return f
		}
	}
	return nil
}

// checkIn tries p in mem cells. It returns nil if the answer is right.
func (k *checker) checkIn(p program, mem int) *failure {
	k.cases++
	f := &failure{program: p, mem: mem, want: p.run(mem, false)}
	f.answer, f.err = k.ask(question{p.String(), mem}, k.timeout)
	var got map[string]string
	if f.err == nil {
		got, f.err = parseAnswer(f.answer)
	}
	if f.err != nil {
		f.stderr = k.stop()
		return f
	}

	f.err = judge(p, f.want, got)
	if f.err == nil {
		return nil
	}
	// A collector that keeps the old target may run out of memory at an earlier alloc.
	if !k.exact && judge(p, p.run(mem, true), got) == nil {
		return nil
	}
	return f
}

// judge is like want.Judge, but allows for a point that the course leaves open: a variable
// that only the failing statement has touched may be 0, or missing.
func judge(p program, want model.Result, got map[string]string) error {
	if want.Kind == model.OK {
		return want.Judge(got)
	}
	got = maps.Clone(got)
	for name := range strings.FieldsSeq(p[want.Line-1]) {
		_, isWanted := want.Vars[name]
		switch _, isGiven := got[name]; {
		case isWanted && !isGiven:
			got[name] = "0"
		case !isWanted && got[name] == "0":
			delete(got, name)
		}
	}
	return want.Judge(got)
}

// The ways in which a subject can give no answer at all.
var (
	errHung    = errors.New("the command gave no answer")
	errDied    = errors.New("the command ended without an answer")
	errRubbish = errors.New("the command printed a line that is not a JSON object")
)

// breakdown returns which of the errors above err is, or nil if it is a wrong answer.
func breakdown(err error) error {
	for _, kind := range []error{errHung, errDied, errRubbish} {
		if errors.Is(err, kind) {
			return kind
		}
	}
	return nil
}
