package ptrlang

import (
	"fmt"

	"github.com/ptrlang/ptrgc/ptrlang/internal/bignum"
	"github.com/ptrlang/ptrgc/ptrlang/internal/vm"
)

// A newObject is an object that a Func has asked for with Call.NewObject, and that is not in the
// heap yet.
type newObject struct {
	call  *Call // nil once the call is over
	cells []Value
	index int // the object's index in converter.listed, or unlisted
}

const unlisted = -1

// A converter turns the cells of new objects into the vm's inputs.
type converter struct {
	m       *Machine
	call    *Call // the call whose NewObject addresses are accepted, or nil
	listed  []*newObject
	numbers map[bignum.Key]*bignum.Number // makes equal big numbers share one pointer
}

// objects converts first, and all the new objects that it leads to.
func (c *converter) objects(first *newObject) (objects vm.Objects, err error) {
	c.list(first)
	for len(objects) < len(c.listed) {
		cells, err := c.cells(c.listed[len(objects)].cells)
		if err != nil {
			return nil, err
		}
		objects = append(objects, cells)
	}
	return objects, nil
}

// list adds o to the objects to convert, unless it is there already, and returns its index.
func (c *converter) list(o *newObject) int {
	if o.index == unlisted {
		o.index = len(c.listed)
		c.listed = append(c.listed, o)
	}
	return o.index
}

func (c *converter) cells(values []Value) ([]vm.Input, error) {
	inputs := make([]vm.Input, len(values))
	for i, v := range values {
		var err error
		switch {
		case c.call.made(v):
			inputs[i].Small = vm.NewAddress(c.list(v.fresh))
		case v.big != bignum.Key{}:
			inputs[i].Big = c.number(v.big)
		default:
			inputs[i], err = c.m.input(v)
		}
		if err != nil {
			return nil, fmt.Errorf("cell %d: %w", i, err)
		}
	}
	return inputs, nil
}

func (c *converter) number(key bignum.Key) *bignum.Number {
	n := c.numbers[key]
	if n == nil {
		if c.numbers == nil {
			c.numbers = make(map[bignum.Key]*bignum.Number)
		}
		n = key.Number()
		c.numbers[key] = n
	}
	return n
}
