//go:build js && wasm

// Engine is the WebAssembly half of the playground. It gives its worker one function,
// answer, from a session.Request to a session.View, both as JSON.
package main

import (
	"encoding/json"
	"syscall/js"

	"github.com/ptrlang/ptrgc/ptrlang/cmd/playground/internal/session"
)

func main() {
	js.Global().Set("answer", js.FuncOf(func(_ js.Value, args []js.Value) any {
		var r session.Request
		if json.Unmarshal([]byte(args[0].String()), &r) != nil {
			r = session.Request{} // which is refused
		}
		view, _ := json.Marshal(session.Answer(r)) // it has only plain fields
		return string(view)
	}))
	select {}
}
