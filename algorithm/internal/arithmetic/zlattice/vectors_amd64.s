#include "go_asm.h"
#include "textflag.h"

// func subtractVectors(dst []float64, x float64, src []float64)
TEXT ·subtractVectors(SB), NOSPLIT, $0-56
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	VBROADCASTSD x+24(FP), Y0
	MOVQ         src_base+32(FP), SI
	XORQ         AX, AX

entries:
	VMOVUPD      (DI)(AX*8), Y1
	VFNMADD231PD (SI)(AX*8), Y0, Y1
	VMOVUPD      Y1, (DI)(AX*8)
	ADDQ         $4, AX
	CMPQ         AX, CX
	JLT          entries
	VZEROUPPER
	RET

// func branchVectors(dst, src []float64, stride int, parents []int32, x, mu []float64)
TEXT ·branchVectors(SB), NOSPLIT, $0-128
	MOVQ dst_base+0(FP), DI
	MOVQ src_base+24(FP), SI
	MOVQ stride+48(FP), R8
	MOVQ parents_base+56(FP), R9
	MOVQ parents_len+64(FP), R10
	MOVQ x_base+80(FP), R11
	MOVQ mu_base+104(FP), DX
	MOVQ mu_len+112(FP), CX
	XORQ BX, BX

rows:
	MOVLQSX      (R9)(BX*4), R12
	IMULQ        R8, R12
	LEAQ         (SI)(R12*8), R12
	VBROADCASTSD (R11)(BX*8), Y0
	XORQ         AX, AX

entries:
	VMOVUPD      (R12)(AX*8), Y1
	VFNMADD231PD (DX)(AX*8), Y0, Y1
	VMOVUPD      Y1, (DI)(AX*8)
	ADDQ         $4, AX
	CMPQ         AX, CX
	JLT          entries
	LEAQ         (DI)(CX*8), DI
	INCQ         BX
	CMPQ         BX, R10
	JLT          rows
	VZEROUPPER
	RET

// All four children are written, and those within the bound are counted.
//
// func chooseVectors(c *choice, from, to *tier) (hasMore bool)
TEXT ·chooseVectors(SB), NOSPLIT, $0-25
	MOVQ         c+0(FP), R8
	MOVQ         from+8(FP), SI
	MOVQ         to+16(FP), DI
	VMOVUPD      choice_steps(R8), Y8
	VBROADCASTSD choice_norm(R8), Y9
	VBROADCASTSD choice_bound(R8), Y10
	MOVQ         choice_node(R8), BX
	MOVQ         choice_end(R8), R9
	MOVQ         tier_count(DI), CX
	MOVQ         tier_width(SI), R10

	// R11 points to the node's centre, X11 holds its number, X12 has all bits set, and Y13 the sign bits.
	MOVQ         BX, AX
	IMULQ        R10, AX
	ADDQ         choice_at(R8), AX
	MOVQ         tier_centres(SI), R11
	LEAQ         (R11)(AX*8), R11
	VPBROADCASTD choice_node(R8), X11
	VPCMPEQD     Y12, Y12, Y12
	VPSLLQ       $63, Y12, Y13

nodes:
	VBROADCASTSD (R11), Y0
	VBROADCASTSD tier_above(SI)(BX*8), Y1
	VROUNDPD     $8, Y0, Y2
	VSUBPD       Y2, Y0, Y3
	VANDPD       Y13, Y3, Y3
	VXORPD       Y8, Y3, Y3
	VADDPD       Y3, Y2, Y2
	VSUBPD       Y0, Y2, Y3
	VMULPD       Y3, Y3, Y3
	VFMADD231PD  Y9, Y3, Y1
	VMOVUPD      Y2, tier_x(DI)(CX*8)
	VMOVUPD      Y1, tier_above(DI)(CX*8)
	VMOVDQU      X11, tier_parents(DI)(CX*4)
	VCMPPD       $2, Y10, Y1, Y1
	VMOVMSKPD    Y1, AX
	POPCNTL      AX, AX
	ADDQ         AX, CX
	VPSUBD       X12, X11, X11
	LEAQ         (R11)(R10*8), R11
	INCQ         BX
	CMPQ         AX, $const_lane
	JEQ          done
	CMPQ         CX, $const_batch
	JGE          done
	CMPQ         BX, R9
	JLT          nodes

done:
	MOVQ  BX, choice_node(R8)
	MOVQ  CX, tier_count(DI)
	CMPQ  AX, $const_lane
	SETEQ hasMore+24(FP)
	VZEROUPPER
	RET

// func reflectVectors(rows [][]float64, at int, c, s float64)
TEXT ·reflectVectors(SB), NOSPLIT, $0-48
	MOVQ     rows_base+0(FP), SI
	MOVQ     rows_len+8(FP), CX
	MOVQ     at+24(FP), AX
	VMOVSD   c+32(FP), X0
	VMOVDDUP s+40(FP), X1
	VXORPD   X2, X2, X2
	VSUBSD   X0, X2, X2

	// X0 is (c, −c), and X1 is (s, s).
	VUNPCKLPD X2, X0, X0

rows:
	MOVQ        (SI), DI
	VMOVUPD     (DI)(AX*8), X2
	VPERMILPD   $1, X2, X3
	VMULPD      X0, X2, X2
	VFMADD231PD X1, X3, X2
	VMOVUPD     X2, (DI)(AX*8)
	ADDQ        $24, SI
	DECQ        CX
	JNZ         rows
	RET
