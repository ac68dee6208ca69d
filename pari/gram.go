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
	// Each vector is checked exactly, so rounding must only not lose one. In double precision the
	// relative error of a norm is of the order m²·skew·2⁻⁵³ in rank m, where skew bounds
	// Σ Gᵢᵢvᵢ² / vᵀGv. That is used only where it is 2¹² times below the margin of 2⁻¹⁷, and for
	// the bounds that PARI takes in that mode. Otherwise the precision exceeds the size of the
	// reduced form by far more than its Cholesky factorization can lose, and as norms are
	// integers a margin of 1/2 is free.
	return call(ctx, toColumns, `(gram, bound) ->
		my(U = qflllgram(gram), G = U~ * gram * U, m = #G, inverse = G^-1, found);
		my(skew = sum(i = 1, m, G[i, i] * inverse[i, i]));
		if(exponent(G) < 48 && bound < 2^32 && m^2 * skew < 2^24,
			found = qfminim(G, bound + ceil(bound / 2^17)),
			localbitprec(128 + 4 * m + 2 * exponent(G) + exponent(bound));
			found = qfminim(G * 1., bound + 1/2, , 2));
		[U * v | v <- Vec(found[3]), qfeval(G, v) <= bound]`, columnsValue(gram), bridge.Int(bound))
}
