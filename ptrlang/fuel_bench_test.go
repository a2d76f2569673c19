package ptrlang_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/ptrlang/ptrgc/ptrlang"
)

// fiveAllocs has 1,000 cells collected in full at most of its steps.
const fiveAllocs = `
	one = 1
	large = 246
	small = 49
	n = 697
	while n
	 list = alloc one list
	 n = sub n one
	while one
	 b = alloc small zero
	 b = alloc small zero
	 a = alloc large zero
	 b = alloc small zero
	 a = alloc large zero`

// A costly program takes as long as it can for a unit of fuel.
type costly struct {
	name, src string
	memSize   int
}

// forever returns a loop that repeats some statements, which semicolons separate.
func forever(setUp, body string) string {
	return "one = 1\ntwo = 2\n" + strings.ReplaceAll(setUp, ";", "\n") +
		"\nwhile one\n " + strings.ReplaceAll(strings.Repeat(body+";", 8), ";", "\n ")
}

// number returns statements that give a variable a number of about that many words.
func number(name string, words int) string {
	src := name + " = 13835058055282163729"
	for n := 1; n < words; n *= 2 {
		src += fmt.Sprintf(";%[1]s = mul %[1]s %[1]s", name)
	}
	return src + fmt.Sprintf(";%[1]s = add %[1]s one;", name)
}

// lines joins what line gives for each of n numbers.
func lines(n int, line func(i int) string) string {
	var src strings.Builder
	for i := range n {
		src.WriteString(line(i) + "\n")
	}
	return src.String()
}

func costlyPrograms() []costly {
	const cells, many = 100_000, 300_000
	const random = "seed = 1;by = 48271;m = 2147483647;"
	const pick = "seed = mul seed by;seed = mod seed m;i = mod seed n;"
	r := rand.New(rand.NewPCG(1, 2))
	anyVariables := func(int) string {
		return fmt.Sprintf(" v%d = sub v%d v%[2]d", r.IntN(many), r.IntN(many))
	}
	all := []costly{
		{"plain", "one = 1\nwhile one\n i = add i one\n x = mul i one\n y = sub x i\n s = add s y", 0},
		{"five allocs", fiveAllocs, 1000},
		{"empty objects", forever("", "p = alloc zero zero"), cells},
		{"fills", forever("n = 100000", "p = alloc n one"), cells},
		{"one cell", forever("", "p = alloc one one"), 1},
		{"hoard", forever("", "p = alloc one p"), cells},
		{"negative divisor", forever("a = 4611686018427387903;b = -3", "x = div a b"), 0},
		{"address product", forever("p = alloc one one", "x = mul p one"), 1},
		{"random stores", forever(random+"n = 50000;t = alloc n zero",
			pick+"p = add t i;q = alloc one one;p = set p q;q = 0"), cells + 1},
		{"random graph", forever(random+"n = 25000;t = alloc n zero;three = 3",
			pick+"a = get t i;"+pick+"b = get t i;q = alloc one a;p = add t i;p = set p q"), cells},
		{"no loop", "one = 1\n" + strings.Repeat("x = add x one\n", many), 0},
		{"no loop, many variables", lines(many, anyVariables), 0},
		{"long loop", "one = 1\nwhile one\n" + lines(many, anyVariables), 0},
		{"short loops", "one = 1\n" + strings.Repeat("n = 3\nwhile n\n n = sub n one\n", many), 0},
		{"many roots", lines(many/4, func(i int) string {
			return fmt.Sprintf("v%d = alloc zero zero", i)
		}) + forever("", "p = alloc one one"), 1},
		{"many compiles", "one = 1\n" + strings.Repeat("n = 1100\nwhile n\n"+
			strings.Repeat(" x = div n one\n if x\n  p = alloc one one\n  p = set p p\n", 400)+
			" n = sub n one\n", 20), cells},
		{"many beliefs", "one = 1\n" + strings.Repeat("n = 1100\nwhile n\n"+
			lines(680, func(i int) string {
				return fmt.Sprintf(" if one\n  a%d = add b%[1]d c%[1]d\n  b%[1]d = sub c%[1]d a%d", i, i+1)
			})+" n = sub n one\n", 5), 0},
		{"many exits", "one = 1\nlarge = 64\nwhile one\n" + lines(2000, func(i int) string {
			if i%70 == 0 {
				return " p = alloc large one\n if one"
			}
			return fmt.Sprintf(" a%d = add b%[1]d c%[1]d", i)
		}), cells},
		{"deep loops", "one = 1\nwhile one\n" + strings.Repeat(lines(600, func(i int) string {
			return fmt.Sprintf("%[1]sn = 1\n%[1]swhile n\n%[1]s n = 0", strings.Repeat(" ", i+1))
		}), 3), 0},
		{"skipped lines", "one = 1\nwhile one\n" +
			strings.Repeat(" if zero\n"+strings.Repeat("  x = 1\n", 1023), 300), 0},
		{"full of numbers", forever(number("a", 1)+"n = 99000;t = alloc n zero;"+
			"while n; n = sub n one; p = add t n; x = add a n; p = set p x;s = 490",
			"p = alloc s one;q = alloc s p;p = set p q;q = 0"), cells},
		{"full of empty objects", forever(random+"n = 99000;t = alloc n zero;s = 499",
			pick+"p = add t i;x = alloc zero zero;p = set p x;y = alloc s one"), cells},
		{"scattered list", forever(random+"n = 33000;t = alloc n zero;s = 400;k = 66000;while k; k = sub k one; "+
			strings.ReplaceAll(pick, ";", "; ")+"p = add t i; x = get t i; x = alloc one x; p = set p x",
			"a = alloc s t;b = alloc s a;p = set a b;p = 0;b = 0"), cells},
		{"overflow", forever("a = 4611686018427387903", "x = add a a"), 0},
		{"big constant", forever("", "x = 18446744073709551616"), 0},
		{"big copy", forever(number("a", 1), "x = add a zero"), 0},
		{"big table", forever(random+number("a", 1)+"n = 100000;t = alloc n zero",
			pick+"p = add t i;x = add a i;p = set p x"), cells},
		{"call", forever("", "x = first one one"), 0},
		{"call with addresses", forever("p = alloc one one", "x = first p p"), 1},
		{"call with numbers", forever(number("a", 16), "a = add a one;x = first a a"), 0},
	}
	for _, a := range []int{1, 4, 32, 256, 2048, 32768} {
		for _, op := range []string{"add", "eq"} {
			src := forever(number("a", a)+"b = add a one", "x = "+op+" a b")
			all = append(all, costly{fmt.Sprint(op, " ", a), src, 0})
		}
		for _, b := range slices.Compact([]int{1, 2, max(a/16, 2), max(a/2, 2)}) {
			for _, op := range []string{"mul", "mod"} {
				src := forever(number("a", a)+number("b", b)+"b = sub b two", "x = "+op+" a b")
				all = append(all, costly{fmt.Sprint(op, " ", a, " ", b), src, 0})
			}
		}
	}
	return all
}

// BenchmarkFuel gives the time for a unit of fuel. No loop should take over ten times that of
// "plain" in the portable interpreter. "No loop" and "short loops" time lines that are still cold.
func BenchmarkFuel(b *testing.B) {
	const fuel, callPrice = 10_000_000, 20
	first := func(_ context.Context, c *ptrlang.Call) (ptrlang.Value, error) {
		c.UseFuel(callPrice)
		return c.A, nil
	}
	funcs := map[string]ptrlang.Func{"first": first}
	for _, c := range costlyPrograms() {
		for _, tier := range []string{"portable", "native"} {
			b.Run(c.name+"/"+tier, func(b *testing.B) {
				p, err := ptrlang.CompileWith(c.src, ptrlang.Options{Funcs: []string{"first"}})
				check(b, err)
				config := ptrlang.Config{NoNative: tier == "portable", Funcs: funcs}
				runtime.GC() // so that the garbage of compiling is not timed
				var used int64
				for b.Loop() {
					m, err := ptrlang.NewMachine(p, c.memSize, config)
					check(b, err)
					err = m.RunFuel(b.Context(), fuel)
					if err != nil && !errors.Is(err, ptrlang.ErrOutOfMemory) {
						wantErr(b, err, ptrlang.ErrOutOfFuel)
					}
					used += m.Fuel()
				}
				b.ReportMetric(float64(b.Elapsed())/float64(used), "ns/unit")
			})
		}
	}
}
