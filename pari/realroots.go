package pari

import (
	"context"
	"math/big"
)

// RealRoots returns the real roots of a square-free f in increasing order. Their number
// is exact, and each is rounded to a multiple of 2⁻⁶⁴ from 38 significant digits or more.
func RealRoots(ctx context.Context, f []*big.Int) ([]*big.Rat, error) {
	return call(ctx, toRats, `f->my(lost);localbitprec(128);[round(root<<64,&lost)/2^64|root<-polrootsreal(f)]`, polynomialValue(f))
}
