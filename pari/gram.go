package pari

import (
	"context"
	"math/big"

	"github.com/cospec/cospec/bridge"
)

// ReduceGram returns the rows of a unimodular U such that U·gram·Uᵀ is
// LLL-reduced. The matrix gram is symmetric and positive definite.
func ReduceGram(ctx context.Context, gram [][]*big.Int) ([][]*big.Int, error) {
	return call(ctx, toColumns, `G->my(U=qflllgram(G));#U==#G||error("the form is not definite");U`, columnsValue(gram))
}

// ShortVectors returns one of ±v for every integer vector v ≠ 0 with
// vᵀ·gram·v ≤ bound, in no particular order. The matrix gram is symmetric and
// positive definite.
func ShortVectors(ctx context.Context, gram [][]*big.Int, bound *big.Int) ([][]*big.Int, error) {
	if len(gram) == 0 || bound.Sign() <= 0 {
		return nil, nil
	}
	// Norms are integers, so enumerating up to bound + 1/2 leaves a margin of 1/2.
	// The precision exceeds the size of the reduced form by far more than its
	// Cholesky factorization can lose, and each vector is then checked exactly.
	return call(ctx, toColumns, `(G,B)->my(U=qflllgram(G),R=U~*G*U);localbitprec(128+4*#R+2*exponent(R)+exponent(B));`+
		`[U*v|v<-Vec(qfminim(R*1.,B+1/2,,2)[3]),qfeval(R,v)<=B]`, columnsValue(gram), bridge.Int(bound))
}
