//go:build !purego

#include "textflag.h"

// func enter(code *byte, frame *[slotCount]int64)
TEXT ·enter(SB), NOSPLIT|NOFRAME, $0-16
	MOVQ code+0(FP), AX
	MOVQ frame+8(FP), DI
	JMP  AX
