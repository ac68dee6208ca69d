#include "textflag.h"

// A Residue is two registers: its low and its high four lanes. AX points to the Moduli,
// and Y15 holds the shifter of Moduli.Reduce.

DATA shifter<>+0(SB)/8, $0x4338000000000000
GLOBL shifter<>(SB), RODATA|NOPTR, $8

// REDUCE is Moduli.Reduce on register x, for the half at byte offset half. It overwrites q.
#define REDUCE(x, q, half) \
	VMOVAPD      Y15, q;             \
	VFMADD231PD  (64+half)(AX), x, q; \
	VSUBPD       Y15, q, q;          \
	VFNMADD231PD half(AX), q, x

// func combineVectors(m *Moduli, dst *Residue, factors *[3]Residue, x, y, z *Residue, count int)
TEXT ·combineVectors(SB), NOSPLIT, $0-56
	MOVQ         m+0(FP), AX
	MOVQ         dst+8(FP), DI
	MOVQ         factors+16(FP), BX
	MOVQ         x+24(FP), SI
	MOVQ         y+32(FP), R8
	MOVQ         z+40(FP), R9
	MOVQ         count+48(FP), CX
	VBROADCASTSD shifter<>(SB), Y15
	VMOVUPD      (BX), Y4
	VMOVUPD      32(BX), Y5
	VMOVUPD      64(BX), Y6
	VMOVUPD      96(BX), Y7
	VMOVUPD      128(BX), Y8
	VMOVUPD      160(BX), Y9
	XORQ         DX, DX

entry:
	VMULPD       (SI)(DX*1), Y4, Y0
	VMULPD       32(SI)(DX*1), Y5, Y1
	VFNMADD231PD (R8)(DX*1), Y6, Y0
	VFNMADD231PD 32(R8)(DX*1), Y7, Y1
	VFNMADD231PD (R9)(DX*1), Y8, Y0
	VFNMADD231PD 32(R9)(DX*1), Y9, Y1
	REDUCE(Y0, Y2, 0)
	REDUCE(Y1, Y3, 32)
	VMOVUPD      Y0, (DI)(DX*1)
	VMOVUPD      Y1, 32(DI)(DX*1)
	ADDQ         $64, DX
	DECQ         CX
	JNZ          entry
	VZEROUPPER
	RET

// STORE reduces a Residue, and writes it at a byte offset from DI.
#define STORE(low, high, offset) \
	REDUCE(low, Y12, 0);     \
	REDUCE(high, Y13, 32);   \
	VMOVUPD low, offset(DI); \
	VMOVUPD high, (32+offset)(DI)

#define CLEAR(low, high) \
	VXORPD low, low, low; \
	VXORPD high, high, high

// func dotVectors(m *Moduli, sum, x, y *Residue, count int)
TEXT ·dotVectors(SB), NOSPLIT, $0-40
	MOVQ         m+0(FP), AX
	MOVQ         sum+8(FP), DI
	MOVQ         x+16(FP), SI
	MOVQ         y+24(FP), R8
	MOVQ         count+32(FP), CX
	VBROADCASTSD shifter<>(SB), Y15
	CLEAR(Y4, Y5)

term:
	VMOVUPD (SI), Y0
	VMOVUPD 32(SI), Y1
	VMULPD  (R8), Y0, Y0
	VMULPD  32(R8), Y1, Y1
	REDUCE(Y0, Y2, 0)
	REDUCE(Y1, Y3, 32)
	VADDPD  Y0, Y4, Y4
	VADDPD  Y1, Y5, Y5
	ADDQ    $64, SI
	ADDQ    $64, R8
	DECQ    CX
	JNZ     term
	STORE(Y4, Y5, 0)
	VZEROUPPER
	RET

// ROW adds the entry at a byte offset from SI, times the Residue in Y12 and Y13, to a sum.
#define ROW(low, high, offset) \
	VBROADCASTSD offset(SI), Y14; \
	VFMADD231PD  Y12, Y14, low;   \
	VFMADD231PD  Y13, Y14, high

// func panelVectors(m *Moduli, sums *[panel]Residue, entries *float64, v *Residue, count int)
TEXT ·panelVectors(SB), NOSPLIT, $0-40
	MOVQ         m+0(FP), AX
	MOVQ         sums+8(FP), DI
	MOVQ         entries+16(FP), SI
	MOVQ         v+24(FP), R8
	MOVQ         count+32(FP), CX
	VBROADCASTSD shifter<>(SB), Y15
	CLEAR(Y0, Y1)
	CLEAR(Y2, Y3)
	CLEAR(Y4, Y5)
	CLEAR(Y6, Y7)
	CLEAR(Y8, Y9)
	CLEAR(Y10, Y11)

column:
	PREFETCHT0 2048(SI)
	VMOVUPD    (R8), Y12
	VMOVUPD    32(R8), Y13
	ROW(Y0, Y1, 0)
	ROW(Y2, Y3, 8)
	ROW(Y4, Y5, 16)
	ROW(Y6, Y7, 24)
	ROW(Y8, Y9, 32)
	ROW(Y10, Y11, 40)
	ADDQ       $48, SI
	ADDQ       $64, R8
	DECQ       CX
	JNZ        column
	STORE(Y0, Y1, 0)
	STORE(Y2, Y3, 64)
	STORE(Y4, Y5, 128)
	STORE(Y6, Y7, 192)
	STORE(Y8, Y9, 256)
	STORE(Y10, Y11, 320)
	VZEROUPPER
	RET
