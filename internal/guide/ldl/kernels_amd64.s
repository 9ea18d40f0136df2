//go:build !purego

#include "textflag.h"

// One column of the tile: entry offset/8 of b times the eight rows in Y8 and Y9.
#define COLUMN(offset, low, high) \
	VBROADCASTSD offset(DX), Y10 \
	VFMADD231PD  Y8, Y10, low    \
	VFMADD231PD  Y9, Y10, high

// func multiplyTileAVX2(out *tile, a *float64, stride int, b *float64, depth int)
// depth is positive.
TEXT ·multiplyTileAVX2(SB), NOSPLIT, $0-40
	MOVQ out+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ stride+16(FP), BX
	MOVQ b+24(FP), DX
	MOVQ depth+32(FP), CX
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3
	VXORPD Y4, Y4, Y4
	VXORPD Y5, Y5, Y5
	VXORPD Y6, Y6, Y6
	VXORPD Y7, Y7, Y7

next:
	VMOVUPD (SI), Y8
	VMOVUPD 32(SI), Y9
	COLUMN(0, Y0, Y1)
	COLUMN(8, Y2, Y3)
	COLUMN(16, Y4, Y5)
	COLUMN(24, Y6, Y7)
	LEAQ (SI)(BX*8), SI
	ADDQ $32, DX
	DECQ CX
	JNZ  next

	VMOVUPD Y0, 0(DI)
	VMOVUPD Y1, 32(DI)
	VMOVUPD Y2, 64(DI)
	VMOVUPD Y3, 96(DI)
	VMOVUPD Y4, 128(DI)
	VMOVUPD Y5, 160(DI)
	VMOVUPD Y6, 192(DI)
	VMOVUPD Y7, 224(DI)
	VZEROUPPER
	RET

// func subtractScaledAVX2(y, x *float64, n int, scale float64)
// n is at least 4.
TEXT ·subtractScaledAVX2(SB), NOSPLIT, $0-32
	MOVQ y+0(FP), DI
	MOVQ x+8(FP), SI
	MOVQ n+16(FP), CX
	VBROADCASTSD scale+24(FP), Y0

	// The last four are computed first and stored last, so they may overlap the loop's.
	LEAQ -32(DI)(CX*8), DX
	VMOVUPD (DX), Y2
	VFNMADD231PD -32(SI)(CX*8), Y0, Y2

next:
	VMOVUPD (DI), Y1
	VFNMADD231PD (SI), Y0, Y1
	VMOVUPD Y1, (DI)
	ADDQ $32, SI
	ADDQ $32, DI
	CMPQ DI, DX
	JCS  next

	VMOVUPD Y2, (DX)
	VZEROUPPER
	RET

// func dotAVX2(x, y *float64, n int) float64
// n is a positive multiple of 8.
TEXT ·dotAVX2(SB), NOSPLIT, $0-32
	MOVQ x+0(FP), SI
	MOVQ y+8(FP), DI
	MOVQ n+16(FP), CX
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1

next:
	VMOVUPD (SI), Y2
	VMOVUPD 32(SI), Y3
	VFMADD231PD (DI), Y2, Y0
	VFMADD231PD 32(DI), Y3, Y1
	ADDQ $64, SI
	ADDQ $64, DI
	SUBQ $8, CX
	JNZ  next

	VADDPD Y1, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VADDPD X1, X0, X0
	VHADDPD X0, X0, X0
	VZEROUPPER
	MOVSD X0, ret+24(FP)
	RET
