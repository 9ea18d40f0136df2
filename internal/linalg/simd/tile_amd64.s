//go:build !purego

#include "textflag.h"

// Both kernels keep a column of the product in two registers, low and high, of size bytes each.

#define ARGUMENTS \
	MOVQ y+0(FP), DI       \
	MOVQ starts+8(FP), R8  \
	MOVQ a+16(FP), SI      \
	MOVQ stride+24(FP), BX \
	MOVQ b+32(FP), DX      \
	MOVQ depth+40(FP), CX

#define CLEAR(low, high) \
	VXORPD low, low, low \
	VXORPD high, high, high

// Adds entry c of b's row times a's column, which is in aLow and aHigh.
#define TERM(c, aLow, aHigh, spare, low, high) \
	VBROADCASTSD (8*c)(DX), spare \
	VFMADD231PD  aLow, spare, low \
	VFMADD231PD  aHigh, spare, high

// Takes column c of the product from y.
#define SUBTRACT(c, size, spare, low, high) \
	MOVQ    (8*c)(R8), AX         \
	VMOVUPD (DI)(AX*8), spare     \
	VSUBPD  low, spare, spare     \
	VMOVUPD spare, (DI)(AX*8)     \
	VMOVUPD size(DI)(AX*8), spare \
	VSUBPD  high, spare, spare    \
	VMOVUPD spare, size(DI)(AX*8)

// func subtractHalfTileAVX2(y *float64, starts *TileStarts, a *float64, stride int, b *float64, depth int)
// depth is positive.
TEXT ·subtractHalfTileAVX2(SB), NOSPLIT, $0-48
	ARGUMENTS
	CLEAR(Y0, Y1)
	CLEAR(Y2, Y3)
	CLEAR(Y4, Y5)
	CLEAR(Y6, Y7)

next:
	VMOVUPD (SI), Y8
	VMOVUPD 32(SI), Y9
	TERM(0, Y8, Y9, Y10, Y0, Y1)
	TERM(1, Y8, Y9, Y10, Y2, Y3)
	TERM(2, Y8, Y9, Y10, Y4, Y5)
	TERM(3, Y8, Y9, Y10, Y6, Y7)
	LEAQ (SI)(BX*8), SI
	ADDQ $32, DX
	DECQ CX
	JNZ  next

	SUBTRACT(0, 32, Y10, Y0, Y1)
	SUBTRACT(1, 32, Y10, Y2, Y3)
	SUBTRACT(2, 32, Y10, Y4, Y5)
	SUBTRACT(3, 32, Y10, Y6, Y7)
	VZEROUPPER
	RET

// func subtractTileAVX512(y *float64, starts *TileStarts, a *float64, stride int, b *float64, depth int)
// depth is positive.
TEXT ·subtractTileAVX512(SB), NOSPLIT, $0-48
	ARGUMENTS
	CLEAR(Y0, Y1)
	CLEAR(Y2, Y3)
	CLEAR(Y4, Y5)
	CLEAR(Y6, Y7)

next:
	VMOVUPD (SI), Z8
	VMOVUPD 64(SI), Z9
	PREFETCHT0 192(SI) // for the next tile
	TERM(0, Z8, Z9, Z10, Z0, Z1)
	TERM(1, Z8, Z9, Z10, Z2, Z3)
	TERM(2, Z8, Z9, Z10, Z4, Z5)
	TERM(3, Z8, Z9, Z10, Z6, Z7)
	LEAQ (SI)(BX*8), SI
	ADDQ $32, DX
	DECQ CX
	JNZ  next

	SUBTRACT(0, 64, Z10, Z0, Z1)
	SUBTRACT(1, 64, Z10, Z2, Z3)
	SUBTRACT(2, 64, Z10, Z4, Z5)
	SUBTRACT(3, 64, Z10, Z6, Z7)
	VZEROUPPER
	RET
