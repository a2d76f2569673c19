//go:build !js

package main

import (
	"strings"
	"testing"
)

func TestFlagsForThisMachineAreDropped(t *testing.T) {
	t.Setenv("GOFLAGS", "-race -mod=readonly --buildmode=pie -cover")
	got, err := goCommand("env", "GOFLAGS")
	if want := "-trimpath -mod=readonly"; got != want {
		t.Errorf("got %q and the error %v, want %q", got, err, want)
	}
}

func TestPageOfAnotherVersionIsRefused(t *testing.T) {
	s := make(site)
	if err := s.add(page); err != nil {
		t.Fatal(err)
	}
	if err := s.matchSource(); err != nil {
		t.Fatal(err)
	}
	s["view.js"] = append(s["view.js"], ';')
	if err := s.matchSource(); err == nil || !strings.Contains(err.Error(), "another version") {
		t.Errorf("got the error %v, want one about the version", err)
	}

	t.Chdir(t.TempDir())
	if err := s.matchSource(); err == nil || !strings.Contains(err.Error(), "run it in") {
		t.Errorf("outside a module: got the error %v, want one that says where to run it", err)
	}
}
