package pari

import (
	"context"
	"math/big"

	"github.com/cospec/cospec/bridge"
)

// Resultant returns ∏ g(α) over the roots of a monic f of positive degree.
func Resultant(ctx context.Context, f, g []*big.Int) (*big.Int, error) {
	return call(ctx, bridge.Value.Int, `(f,g)->polresultant(f,g)`, polynomialValue(f), polynomialValue(g))
}

// DiscriminantDivisors returns those of the primes that divide the discriminant of a monic f.
func DiscriminantDivisors(ctx context.Context, f []*big.Int, primes []uint64) ([]uint64, error) {
	return call(ctx, toWords, `(f, primes) -> select(p -> !issquarefree(f * Mod(1, p)), primes)`,
		polynomialValue(f), bridge.Vector(values(primes, wordValue)...))
}

// DiscriminantPieces returns integers along which the discriminant of a monic
// square-free f tends to split: the discriminants and constant terms of its
// irreducible factors, and their resultants.
func DiscriminantPieces(ctx context.Context, f []*big.Int) ([]*big.Int, error) {
	return call(ctx, toInts, `f->my(F=Vec(factor(f)[,1]));concat([[polcoef(g,0)|g<-F],`+
		`if(#F>1,[polresultant(F[i],if(i==j,F[i]',F[j]))|i<-[1..#F];j<-[1..i]],[])])`, polynomialValue(f))
}
