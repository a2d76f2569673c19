//go:build !unix

package main

import (
	"os"
	"os/exec"
)

func startInOwnGroup(*exec.Cmd) {}

// killGroup kills p alone, since these systems have no process groups to signal.
func killGroup(p *os.Process) error { return p.Kill() }
