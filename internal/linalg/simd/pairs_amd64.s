//go:build !purego

#include "textflag.h"

// func addPairsAVX2(yHigh, yLow, xHigh, xLow *float64, n int, high, low, noise float64)
// n is a positive multiple of four. The steps are those of addPairsPortable.
TEXT ·addPairsAVX2(SB), NOSPLIT, $0-64
	MOVQ         yHigh+0(FP), DI
	MOVQ         yLow+8(FP), DX
	MOVQ         xHigh+16(FP), SI
	MOVQ         xLow+24(FP), BX
	MOVQ         n+32(FP), CX
	VBROADCASTSD high+40(FP), Y14
	VBROADCASTSD low+48(FP), Y13
	VBROADCASTSD noise+56(FP), Y12
	VPCMPEQQ     Y11, Y11, Y11
	VPSRLQ       $1, Y11, Y11      // all but the sign
	XORQ         AX, AX

next:
	VMOVUPD     (SI)(AX*8), Y0
	VMULPD      Y14, Y0, Y1        // product
	VMOVAPD     Y1, Y2
	VFMSUB231PD Y14, Y0, Y2
	VFMADD231PD Y13, Y0, Y2
	VFMADD231PD (BX)(AX*8), Y14, Y2 // rest
	VMOVUPD     (DI)(AX*8), Y3
	VADDPD      Y1, Y3, Y4         // sum
	VSUBPD      Y3, Y4, Y5         // taken
	VSUBPD      Y5, Y4, Y6
	VSUBPD      Y6, Y3, Y6
	VSUBPD      Y5, Y1, Y5
	VADDPD      Y5, Y6, Y6
	VADDPD      (DX)(AX*8), Y2, Y2
	VADDPD      Y2, Y6, Y6         // all that the sum lacks
	VADDPD      Y6, Y4, Y7         // the result's high half
	VSUBPD      Y4, Y7, Y4
	VSUBPD      Y4, Y6, Y6         // and its low half
	VANDPD      Y11, Y1, Y1
	VMULPD      Y12, Y1, Y1
	VANDPD      Y11, Y7, Y0
	VCMPPD      $6, Y1, Y0, Y0     // not less or equal
	VANDPD      Y0, Y7, Y7
	VANDPD      Y0, Y6, Y6
	VMOVUPD     Y7, (DI)(AX*8)
	VMOVUPD     Y6, (DX)(AX*8)
	ADDQ        $4, AX
	CMPQ        AX, CX
	JLT         next
	VZEROUPPER
	RET
