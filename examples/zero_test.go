package examples_test

import (
	"context"
	"fmt"
	"io"
	"reflect"
	"testing"

	"github.com/ptrlang/ptrgc/examples/listmachine"
	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/gc/marksweep"
	"github.com/ptrlang/ptrgc/ptrlang"
)

// TestZeroValues calls every method of the zero value of every exported type, with
// arguments that are zero or nearly so.
func TestZeroValues(t *testing.T) {
	for _, zero := range []reflect.Type{
		reflect.TypeFor[gc.Heap](), reflect.TypeFor[gc.Pin](), reflect.TypeFor[gc.Stack](), reflect.TypeFor[gc.Value](),
		reflect.TypeFor[marksweep.Heap](), reflect.TypeFor[marksweep.Header](), reflect.TypeFor[marksweep.Color](),
		reflect.TypeFor[ptrlang.Machine](), reflect.TypeFor[ptrlang.Program](), reflect.TypeFor[ptrlang.Value](),
		reflect.TypeFor[ptrlang.Error](), reflect.TypeFor[ptrlang.Warning](), reflect.TypeFor[ptrlang.Vars](), reflect.TypeFor[ptrlang.Call](),
		reflect.TypeFor[listmachine.Machine](), reflect.TypeFor[listmachine.Program](), reflect.TypeFor[listmachine.Error](),
	} {
		for method := range reflect.PointerTo(zero).Methods() {
			if method.Name == "Format" && method.Type.NumIn() == 3 {
				continue // fmt calls it
			}
			t.Run(zero.String()+"."+method.Name, func(t *testing.T) {
				for _, addr := range []gc.Value{{}, gc.Address(1, 0)} {
					var args []reflect.Value
					for in := range method.Type.Ins() {
						args = append(args, argument(t, in, addr))
					}
					if method.Type.IsVariadic() {
						args = args[:len(args)-1]
					}
					if failure := panicOf(func() { method.Func.Call(args) }); failure != "" {
						t.Errorf("got the panic %s", failure)
					}
				}
			})
		}
	}
}

func argument(t *testing.T, in reflect.Type, addr gc.Value) reflect.Value {
	switch {
	case in == reflect.TypeFor[context.Context]():
		return reflect.ValueOf(t.Context())
	case in == reflect.TypeFor[io.Writer]():
		return reflect.ValueOf(io.Discard)
	case in == reflect.TypeFor[gc.Value]():
		return reflect.ValueOf(addr)
	case in.Kind() == reflect.Pointer:
		return reflect.New(in.Elem())
	}
	return reflect.Zero(in)
}

func panicOf(f func()) (message string) {
	defer func() {
		if r := recover(); r != nil {
			message = fmt.Sprint(r)
		}
	}()
	f()
	return ""
}
