//go:build js

package main

import (
	"encoding/json"
	"syscall/js"

	"github.com/ptrlang/ptrgc/ptrlang/cmd/playground/internal/session"
)

// Built for WebAssembly, the command is the page's engine. A package of its own would be
// left out of a vendor directory, since nothing could import it.
//
// It gives its worker two functions. One is answer, from a session.Request to a
// session.View, both as JSON. The other is findPeak, from a source to a session.Peak as JSON.
func main() {
	var s session.Session
	js.Global().Set("answer", js.FuncOf(func(_ js.Value, args []js.Value) any {
		var r session.Request
		err := json.Unmarshal([]byte(args[0].String()), &r)
		if err != nil {
			r = session.Request{} // which is refused
		}
		view, _ := json.Marshal(s.Answer(r)) // it has only plain fields
		return string(view)
	}))
	js.Global().Set("findPeak", js.FuncOf(func(_ js.Value, args []js.Value) any {
		peak, _ := json.Marshal(session.FindPeak(args[0].String()))
		return string(peak)
	}))
	select {}
}
