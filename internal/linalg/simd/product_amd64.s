//go:build !purego

#include "textflag.h"

// Adds the digit in Z8 times eight digits of y.
#define TERM(offset, low, high) \
	VMOVDQU64   offset(DX), Z9 \
	VPMADD52LUQ Z9, Z8, low    \
	VPMADD52HUQ Z9, Z8, high

#define STORE(offset, low, high) \
	VMOVDQU64 low, offset(DI) \
	VMOVDQU64 high, offset(R8)

// func sumColumnsIFMA(low, high *[32]uint64, x, y *uint64, terms int)
// Column k sums the halves of x[t]·y[k-t] for t < terms, which is positive.
TEXT ·sumColumnsIFMA(SB), NOSPLIT, $0-40
	MOVQ low+0(FP), DI
	MOVQ high+8(FP), R8
	MOVQ x+16(FP), SI
	MOVQ y+24(FP), DX
	MOVQ terms+32(FP), CX
	VPXOR Y0, Y0, Y0
	VPXOR Y1, Y1, Y1
	VPXOR Y2, Y2, Y2
	VPXOR Y3, Y3, Y3
	VPXOR Y4, Y4, Y4
	VPXOR Y5, Y5, Y5
	VPXOR Y6, Y6, Y6
	VPXOR Y7, Y7, Y7

next:
	VPBROADCASTQ (SI), Z8
	TERM(0, Z0, Z1)
	TERM(64, Z2, Z3)
	TERM(128, Z4, Z5)
	TERM(192, Z6, Z7)
	ADDQ $8, SI
	SUBQ $8, DX
	DECQ CX
	JNZ  next

	STORE(0, Z0, Z1)
	STORE(64, Z2, Z3)
	STORE(128, Z4, Z5)
	STORE(192, Z6, Z7)
	VZEROUPPER
	RET
