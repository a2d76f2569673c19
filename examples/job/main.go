// Job runs a program that asks its host for a number. If it has been given none, it
// saves the waiting program to a file and exits. A later process gives the answer.
//
//	job FILE          start, and wait
//	job FILE NUMBER   go on
package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"strconv"

	"github.com/ptrlang/ptrgc/ptrlang"
)

const (
	memSize = 100
	source  = `
		price = 12
		order = alloc price price
		count = ask zero zero
		price = get order zero
		total = mul price count`
)

var errWaiting = errors.New("waiting for an answer")

func main() {
	log.SetFlags(0)
	if len(os.Args) < 2 || len(os.Args) > 3 {
		log.Fatal("usage: job FILE [NUMBER]")
	}
	if err := work(os.Args[1], os.Args[2:]); err != nil {
		log.Fatal(err)
	}
}

func work(file string, answers []string) error {
	ask := func(context.Context, *ptrlang.Call) (ptrlang.Value, error) {
		if len(answers) == 0 {
			return ptrlang.Value{}, errWaiting
		}
		n, err := strconv.Atoi(answers[0])
		return ptrlang.Int(n), err
	}
	m, err := open(file, ptrlang.Config{Funcs: map[string]ptrlang.Func{"ask": ask}})
	if err != nil {
		return err
	}
	switch err := m.Run(context.Background()); {
	case errors.Is(err, errWaiting):
		fmt.Println("waiting after", m.Steps(), "steps")
		var saved bytes.Buffer
		return errors.Join(m.Save(&saved), os.WriteFile(file, saved.Bytes(), 0o600))
	case err != nil:
		return err
	}
	fmt.Println("total", m.Vars()["total"], "after", m.Steps(), "steps")
	return os.Remove(file)
}

// open returns the machine that is saved in file, or else a new one.
func open(file string, config ptrlang.Config) (*ptrlang.Machine, error) {
	if saved, err := os.ReadFile(file); err == nil {
		return ptrlang.Restore(bytes.NewReader(saved), memSize, config)
	} else if !errors.Is(err, os.ErrNotExist) {
		return nil, err
	}
	p, err := ptrlang.CompileWith(source, ptrlang.Options{Funcs: []string{"ask"}})
	if err != nil {
		return nil, err
	}
	return ptrlang.NewMachine(p, memSize, config)
}
