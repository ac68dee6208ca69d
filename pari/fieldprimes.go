package pari

import (
	"context"
	"math/big"

	"github.com/cospec/cospec/bridge"
)

// Prime is a prime ideal P above a rational prime p.
type Prime struct {
	// E and F are the ramification index and the residue degree.
	E, F int
	// Uniformizer has valuation 1 at P and 0 at the other primes above p, so that
	// it generates P together with p.
	Uniformizer []*big.Int
	// Idempotent is 1 modulo P^E and 0 modulo p/P^E; its coordinates lie in [0, p).
	Idempotent []*big.Int
}

// Primes returns the prime ideals above the prime p, in no particular order.
func (k *Field) Primes(ctx context.Context, p *big.Int) ([]Prime, error) {
	// PARI's generator u has P = (p, u). If its valuation is not 1, then that of p is.
	return call(ctx, func(v bridge.Value) []Prime {
		return toSlice(v, func(q bridge.Value) Prime {
			return Prime{toSmall(q.At(0)), toSmall(q.At(1)), toInts(q.At(2)), toInts(q.At(3))}
		})
	}, `(K,p)->my(D=idealprimedec(K,p));apply(P->my(u=P.gen[2],A=idealpow(K,P,P.e));[P.e,P.f,`+
		`nfalgtobasis(K,if(nfeltval(K,u,P)==1,u,nfeltadd(K,u,p))),`+
		`nfalgtobasis(K,if(#D==1,1,idealaddtoone(K,A,idealmul(K,p,idealpow(K,P,-P.e)))[2]))%p],D)`, k.nf, bridge.Int(p))
}
