package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/ptrlang/ptrgc/ptrlang"
)

// printingGrace is how long printing may go on after the run's context has ended.
// A stopped run still prints its variables, unless they are enormous.
const printingGrace = 300 * time.Millisecond

var errCutShort = errors.New("the output is cut short, since the run was stopped before it was all printed")

// A printer writes values, whose text can be far larger than the memory they took.
// After an error it writes nothing more.
type printer struct {
	w   *bufio.Writer
	ctx context.Context
	err error

	// The text of each long number, so that one is converted just once.
	texts     map[fmt.Stringer]string
	textBytes int
}

const maxKeptTextBytes = 64 << 20

// newPrinter returns a printer that gives up a little after run has ended.
func newPrinter(run context.Context, w io.Writer) *printer {
	ctx, cancel := context.WithCancel(context.Background())
	context.AfterFunc(run, func() { time.AfterFunc(printingGrace, cancel) })
	return &printer{w: bufio.NewWriter(w), ctx: ctx, texts: make(map[fmt.Stringer]string)}
}

// goOn reports whether there is time for more.
func (p *printer) goOn() bool {
	if p.err == nil && p.ctx.Err() != nil {
		p.err = errCutShort
	}
	return p.err == nil
}

func (p *printer) print(texts ...string) {
	for _, s := range texts {
		if p.err == nil {
			_, p.err = p.w.WriteString(s)
		}
	}
}

// text returns v's String. Only a number beyond 64 bits can run out of time.
func (p *printer) text(v ptrlang.Value) string {
	_, isShort := v.Int64()
	if _, _, isAddress := v.Address(); isShort || isAddress {
		return v.String()
	}
	return p.longText(v)
}

func (p *printer) longText(v fmt.Stringer) string {
	if s, ok := p.texts[v]; !p.goOn() || ok {
		return s
	}
	converted := make(chan string, 1)
	go func() { converted <- v.String() }()
	select {
	case <-p.ctx.Done():
		p.err = errCutShort
		return ""
	case s := <-converted:
		if p.textBytes += len(s); p.textBytes > maxKeptTextBytes {
			clear(p.texts)
			p.textBytes = len(s)
		}
		p.texts[v] = s
		return s
	}
}

// json returns v as MarshalJSON does.
func (p *printer) json(v ptrlang.Value) string {
	if _, _, isAddress := v.Address(); !isAddress {
		return p.text(v)
	}
	data, _ := v.MarshalJSON() // which cannot fail
	return string(data)
}

// flush returns the first error.
func (p *printer) flush() error { return cmp.Or(p.w.Flush(), p.err) }
