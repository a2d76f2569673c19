//go:build !js

package main

import (
	"testing"

	"github.com/ptrlang/ptrgc/ptrlang/cmd/internal/dtstest"
	"github.com/ptrlang/ptrgc/ptrlang/cmd/playground/internal/session"
)

func TestJSONIsDeclared(t *testing.T) {
	dtstest.Read(t, "site/session.d.ts").Check("Example", row{})
}

func TestExamplesRun(t *testing.T) {
	failing := map[string]bool{"leak.ptr": true, "list.lm": true}
	for _, group := range menu {
		for _, e := range group.examples {
			settings, err := e.settings()
			if err != nil {
				t.Fatal(err)
			}
			v := new(session.Session).Answer(session.Request{Settings: settings})
			want := "finished"
			if failing[e.file] {
				want = "failed"
			}
			if v.Outcome.Kind != want {
				t.Errorf("%s: got %+v, want %s", e.title, v.Outcome, want)
			}
		}
	}
}
