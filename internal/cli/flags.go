// Package cli has what the commands share: flag types, stopping, and the version.
package cli

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// A Count is a flag that is 0 or more, such as 1000, 1_000, 1e3 or 1k. Unlike
// flag.Int it reads 010 as ten.
type Count int64

var (
	countSyntax = regexp.MustCompile(`^\+?\d+(\.\d+)?([eE]\+?\d\d?)?$`)
	suffixes    = strings.NewReplacer("_", "", "k", "e3", "K", "e3", "M", "e6", "G", "e9")
)

func (c *Count) String() string { return strconv.FormatInt(int64(*c), 10) }

// Set implements [flag.Value].
func (c *Count) Set(s string) error {
	if n, err := strconv.ParseUint(s, 0, 63); err == nil && strings.ContainsAny(s, "xXoObB") {
		*c = Count(n)
		return nil
	}
	if s = suffixes.Replace(s); countSyntax.MatchString(s) {
		if n, ok := new(big.Rat).SetString(s); ok && n.IsInt() && n.Num().IsInt64() {
			*c = Count(n.Num().Int64())
			return nil
		}
	}
	return fmt.Errorf("want a whole number from 0 to %d, such as 500, 1e6, 64k or 2M", int64(math.MaxInt64))
}

// Int returns c as an int, but at most math.MaxInt.
func (c Count) Int() int { return int(min(c, math.MaxInt)) }

// Limits are the flags that stop a run. Zero is no limit.
type Limits struct {
	Steps   Count
	Timeout time.Duration
}

// AddFlags defines -steps and -timeout.
func (l *Limits) AddFlags(flags *flag.FlagSet) {
	flags.Var(&l.Steps, "steps", "stop after `N` steps (default no limit)")
	flags.Func("timeout", "stop after a `duration` such as 500ms or 2s (default no limit)", func(s string) (err error) {
		if l.Timeout, err = time.ParseDuration(s); err != nil || l.Timeout < 0 {
			return errors.New("want a duration such as 500ms or 2s")
		}
		return nil
	})
}

// Parse is like flags.Parse, but accepts flags and operands in any order, and returns the
// operands. A negative number is an operand, and so is every argument after "--".
func Parse(flags *flag.FlagSet, args []string) (operands []string, err error) {
	var flagArgs []string
	for i := 0; i < len(args); i++ {
		switch arg := args[i]; {
		case arg == "--":
			return append(operands, args[i+1:]...), flags.Parse(flagArgs)
		case len(arg) < 2 || arg[0] != '-' || '0' <= arg[1] && arg[1] <= '9':
			operands = append(operands, arg)
		case takesValue(flags.Lookup(strings.TrimLeft(arg, "-"))) && i+1 < len(args):
			i++
			flagArgs = append(flagArgs, arg, args[i])
		default:
			flagArgs = append(flagArgs, arg)
		}
	}
	return operands, flags.Parse(flagArgs)
}

func takesValue(f *flag.Flag) bool {
	if f == nil {
		return false
	}
	_, isBool := f.Value.(interface{ IsBoolFlag() bool })
	return !isBool
}
