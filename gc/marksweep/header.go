package marksweep

import "fmt"

// A Color is a block's state in a collection.
type Color uint8

// The colours. Between collections every block is White or Blue.
const (
	White Color = iota // not yet reached, and dead once marking ends
	Grey               // reached, and its fields not yet scanned
	Black              // reached and scanned
	Blue               // free
)

// String returns the colour's name in lower case.
func (c Color) String() string {
	if c > Blue {
		return fmt.Sprintf("Color(%d)", uint8(c))
	}
	return [...]string{"white", "grey", "black", "blue"}[c]
}

const (
	colorBits = 2
	colorMask = 1<<colorBits - 1
)

// A Header is the word before a block's fields: the tag in bits 63 to 56, the
// length in bits 55 to 2, and the colour in bits 1 and 0.
type Header uint64

const (
	tagShift   = 56
	lengthMask = 1<<(tagShift-colorBits) - 1
)

// NewHeader packs a header. It keeps the low 54 bits of the length.
func NewHeader(tag uint8, length int64, color Color) Header {
	return Header(uint64(tag)<<tagShift | uint64(length&lengthMask)<<colorBits).Paint(color)
}

// Tag returns the block's tag, whose meaning is the VM's.
func (h Header) Tag() uint8 { return uint8(h >> tagShift) }

// Length returns the number of fields in the block.
func (h Header) Length() int64 { return int64(h >> colorBits & lengthMask) }

// Color returns the block's colour.
func (h Header) Color() Color { return Color(h & colorMask) }

// Paint returns h with its colour replaced, and nothing else.
func (h Header) Paint(color Color) Header { return h&^colorMask | Header(color&colorMask) }

// A Header32 is a [Header] for a 32-bit machine: the tag in bits 31 to 24, the
// length in bits 23 to 2, and the colour in bits 1 and 0. A Heap does not use it.
type Header32 uint32

const (
	tagShift32   = 24
	lengthMask32 = 1<<(tagShift32-colorBits) - 1
)

// NewHeader32 packs a header. It keeps the low 22 bits of the length.
func NewHeader32(tag uint8, length int64, color Color) Header32 {
	return Header32(uint32(tag)<<tagShift32 | uint32(length&lengthMask32)<<colorBits).Paint(color)
}

// Tag returns the block's tag, whose meaning is the VM's.
func (h Header32) Tag() uint8 { return uint8(h >> tagShift32) }

// Length returns the number of fields in the block.
func (h Header32) Length() int64 { return int64(h >> colorBits & lengthMask32) }

// Color returns the block's colour.
func (h Header32) Color() Color { return Color(h & colorMask) }

// Paint returns h with its colour replaced, and nothing else.
func (h Header32) Paint(color Color) Header32 { return h&^colorMask | Header32(color&colorMask) }
