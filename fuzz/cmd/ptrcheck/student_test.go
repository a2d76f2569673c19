package main

import (
	"encoding/json"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"time"
)

// A student is an implementation of ptr such as a course would get. It is right but for
// its quirks, which are either mistakes or choices that the course allows.
type student []string

func (s student) has(quirk string) bool { return slices.Contains(s, quirk) }
func (s student) stop() string          { return "" }

func (s student) ask(q question, _ time.Duration) (line string, err error) {
	r := &studentRun{student: s, mem: q.Mem, vars: make(map[string]value)}
	defer func() {
		switch cause := recover(); {
		case cause == errHung: //nolint:errorlint // it is never wrapped
			err = errHung
		case cause != nil:
			err = fmt.Errorf("%w: %v", errDied, cause)
		}
	}()
	answer := make(map[string]json.RawMessage)
	if failed := r.run(strings.Split(q.Src, "\n")); failed > 0 {
		if s.has("counts lines from 0") {
			failed--
		}
		if s.has("gives only #error") {
			clear(r.vars)
		}
		r.vars["#error"] = number(failed)
	}
	for name, v := range r.vars {
		if v.object == nil || !s.has("leaves out addresses") {
			answer[name] = json.RawMessage(r.format(v))
		}
	}
	data, err := json.Marshal(answer)
	return string(data), err
}

// A value is a number, or an object and an offset in it.
type value struct {
	n      *big.Int
	object *object
	offset int
}

func number(n int) value { return value{n: big.NewInt(int64(n))} }

func boolean(b bool) value {
	if b {
		return number(1)
	}
	return number(0)
}

type studentRun struct {
	student
	vars  map[string]value
	steps int

	mem         int
	objects     []*object // those not freed, in order of place
	allocs      int
	collections int
}

func (r *studentRun) format(v value) string {
	switch {
	case v.object == nil && r.has("writes True") && v.n.Cmp(big.NewInt(1)) == 0:
		return "true"
	case v.object == nil:
		return v.n.String()
	case r.has("writes addresses as lists"):
		return fmt.Sprintf(`["ptr", %d, null]`, v.offset)
	}
	return r.numeric(v).String()
}

var statement = regexp.MustCompile(`^ *((if|while) \pL\w*|\pL\w* = (-?\d+|` +
	`(add|sub|mul|div|mod|lt|gt|eq|leq|geq|and|or|nand|alloc|get|set)( \pL\w*){2}))$`)

// run returns the line that failed, or 0.
func (r *studentRun) run(lines []string) int {
	deepest := 0
	for i, line := range lines {
		if (!statement.MatchString(line) || depth(line) > deepest) && !r.has("checks no syntax") {
			return i + 1
		}
		deepest = depth(line)
		if !strings.Contains(line, "=") {
			deepest++
		}
		if r.has("creates variables that never run") {
			r.read(strings.Fields(line)[len(strings.Fields(line))-1])
		}
	}
	return r.block(lines, 0, len(lines))
}

func (r *studentRun) block(lines []string, from, to int) (failed int) {
	for i := from; i < to; {
		r.steps++
		if r.steps > 10*maxSteps {
			panic(errHung)
		}
		words := strings.Fields(lines[i])
		if len(words) > 2 {
			if !r.assign(words) {
				return i + 1
			}
			i++
			continue
		}
		end := i + 1
		for end < to && depth(lines[end]) > depth(lines[i]) {
			end++
		}
		enter := r.isTrue(r.read(words[1]))
		if enter {
			failed = r.block(lines, i+1, end)
		}
		switch {
		case failed > 0 && r.has("blames the header"):
			return i + 1
		case failed > 0:
			return failed
		case !enter || words[0] == "if":
			i = end
		}
	}
	return 0
}

func (r *studentRun) read(name string) value {
	if _, ok := r.vars[name]; !ok {
		if r.has("creates no variable by reading") {
			return number(0)
		}
		r.vars[name] = number(0)
	}
	return r.vars[name]
}

func (r *studentRun) isTrue(v value) bool {
	if r.has("takes negatives for false") {
		return r.numeric(v).Sign() > 0
	}
	return r.numeric(v).Sign() != 0
}

func (r *studentRun) assign(words []string) (ok bool) {
	if r.has("creates the target first") {
		r.read(words[0])
	}
	var v value
	if len(words) == 3 {
		v.n, ok = new(big.Int).SetString(words[2], 10)
	} else {
		r.read(words[3])
		r.read(words[4])
		v, ok = r.operate(words[0], words[2], words[3], words[4])
	}
	if !ok {
		return false
	}
	if v.object == nil && r.has("wraps at 32 bits") {
		v = number(int(int32(v.n.Int64())))
	}
	if v.object == nil && r.has("wraps at 64 bits") {
		v.n = big.NewInt(v.n.Int64())
	}
	r.vars[words[0]] = v
	return true
}

func (r *studentRun) operate(target, op, left, right string) (value, bool) {
	x, y := r.read(left), r.read(right)
	a, b := r.numeric(x), r.numeric(y)
	switch op {
	case "alloc":
		return r.alloc(target, x, right)
	case "get":
		return r.get(x, y)
	case "set":
		return r.set(x, y)
	case "add":
		return r.add(x, y), true
	case "sub":
		if r.has("subtracts to an address") && y.object == nil {
			return r.add(x, value{n: new(big.Int).Neg(b)}), true
		}
		return value{n: new(big.Int).Sub(a, b)}, true
	case "mul":
		return value{n: new(big.Int).Mul(a, b)}, true
	case "div", "mod":
		return r.divide(op, a, b)
	}
	order, p, q := a.Cmp(b), r.isTrue(x), r.isTrue(y)
	return boolean(map[string]bool{
		"lt": order < 0, "gt": order > 0, "eq": order == 0, "leq": order <= 0, "geq": order >= 0,
		"and": p && q, "or": p || q, "nand": !p || !q,
	}[op]), true
}

func (r *studentRun) divide(op string, a, b *big.Int) (value, bool) {
	if b.Sign() == 0 {
		return number(0), op == "mod" && r.has("allows mod by 0")
	}
	quotient, remainder := new(big.Int).QuoRem(a, b, new(big.Int))
	if remainder.Sign()*b.Sign() < 0 && !r.has("truncates") {
		quotient.Sub(quotient, big.NewInt(1))
		remainder.Add(remainder, b)
	}
	if op == "mod" {
		return value{n: remainder}, true
	}
	if r.has("divides in floating point") {
		f, _ := new(big.Rat).SetFrac(a, b).Float64()
		big.NewFloat(f).Int(quotient)
	}
	return value{n: quotient}, true
}
