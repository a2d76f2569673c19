package marksweep

import (
	"fmt"

	"github.com/ptrlang/ptrgc/gc"
)

// Header returns the header of the block that addr points into.
func (h *Heap) Header(addr gc.Value) (Header, error) {
	if !addr.IsAddress() {
		return 0, fmt.Errorf("%w: got %v, want an address", gc.ErrType, addr)
	}
	if err := h.checkHandle(addr); err != nil {
		return 0, err
	}
	return h.header(h.block(addr)), nil
}

// SetTag sets the tag of the block that addr points into. A new block has tag 0.
func (h *Heap) SetTag(addr gc.Value, tag uint8) error {
	hd, err := h.Header(addr)
	if err == nil {
		h.setHeader(h.block(addr), NewHeader(tag, hd.Length(), hd.Color()))
	}
	return err
}

// Len returns the number of cells in the object that addr points into.
func (h *Heap) Len(addr gc.Value) (int, error) {
	hd, err := h.Header(addr)
	return int(hd.Length()), err
}

// Load returns the value k cells from addr; k may be negative.
func (h *Heap) Load(addr gc.Value, k int) (gc.Value, error) {
	if v, ok := h.TryLoad(addr, k); ok {
		return v, nil
	}
	return gc.Value{}, h.accessError(addr, k)
}

// TryLoad is [Heap.Load], but reports false where that would give an error.
func (h *Heap) TryLoad(addr gc.Value, k int) (gc.Value, bool) {
	if offset, ok := h.offset(addr, k); ok {
		return toValue(h.words[h.block(addr)+offset]), true
	}
	return gc.Value{}, false
}

// Add returns the address k cells from addr. It reports false if addr is not
// an address, or its object has no such cell.
func (h *Heap) Add(addr gc.Value, k int) (gc.Value, bool) {
	if offset, ok := h.offset(addr, k); ok {
		return gc.Address(addr.ID(), offset), true
	}
	return gc.Value{}, false
}

// Store puts v in the cell k cells from addr; k may be negative.
func (h *Heap) Store(addr gc.Value, k int, v gc.Value) error {
	offset, ok := h.offset(addr, k)
	if !ok {
		return h.accessError(addr, k)
	}
	if h.config.Stress {
		if err := h.checkHandle(v); err != nil {
			return err
		}
	}
	h.words[h.block(addr)+offset] = toWord(v)
	return nil
}

// TryStore is [Heap.Store], but reports false where that would give an error.
func (h *Heap) TryStore(addr gc.Value, k int, v gc.Value) bool { return h.Store(addr, k, v) == nil }

// offset returns the index in its object of the cell k cells from addr.
func (h *Heap) offset(addr gc.Value, k int) (int, bool) {
	offset := addr.Offset() + k
	return offset, h.refers(addr) && uint(offset) < uint(h.length(h.block(addr)))
}

// refers reports whether v is the address of an allocated block.
func (h *Heap) refers(v gc.Value) bool { return v.IsAddress() && h.isObject(h.block(v)) }

// block returns the block that the address v claims to point into.
func (h *Heap) block(v gc.Value) int {
	if h.reuses == nil {
		return v.ID()
	}
	if id := v.ID() % len(h.reuses); id > 0 && h.address(id).ID() == v.ID() {
		return id
	}
	return noBlock
}

// address returns the address of an allocated block.
func (h *Heap) address(id int) gc.Value {
	if h.reuses != nil {
		id += int(h.reuses[id]) * len(h.reuses)
	}
	return gc.Address(id, 0)
}

func (h *Heap) checkHandle(v gc.Value) error {
	if !v.IsAddress() && !v.IsHost() || h.refers(v) {
		return nil
	}
	return fmt.Errorf("%w: %v", gc.ErrStale, v)
}

func (h *Heap) accessError(addr gc.Value, k int) error {
	n, err := h.Len(addr)
	if err != nil {
		return err
	}
	return fmt.Errorf("%w: %d from %v, in a block of %d fields", gc.ErrBounds, k, addr, n)
}

func toValue(word uint64) gc.Value { return gc.FromBits(int64(word)) }
func toWord(v gc.Value) uint64     { return uint64(v.Bits()) }
