package pari

import (
	"context"
	"errors"
	"math/big"

	"github.com/cospec/cospec/bridge"
)

// PrimePower is a factor of an integer.
type PrimePower struct {
	Prime    *big.Int
	Exponent int
}

// FactorInteger returns the factors of |n| ≠ 0 in increasing order, each proved prime.
func FactorInteger(ctx context.Context, n *big.Int) ([]PrimePower, error) {
	if n.Sign() == 0 {
		return nil, errors.New("pari: 0 has no factorization")
	}
	return call(ctx, func(v bridge.Value) []PrimePower {
		return toSlice(v, func(row bridge.Value) PrimePower { return PrimePower{row.At(0).Int(), toSmall(row.At(1))} })
	}, `n->my(F=factor(abs(n)));foreach(F[,1],p,isprime(p)||error("pseudoprime ",p));F~`, bridge.Int(n))
}

// SmallPrimes returns the primes up to bound < 2³² that divide n > 0, in increasing order.
func SmallPrimes(ctx context.Context, n *big.Int, bound uint64) ([]*big.Int, error) {
	return call(ctx, toInts, `(n, bound) -> my(found = List()); forprime(p = 2, bound, if(n % p == 0, listput(found, p))); Vec(found)`,
		bridge.Int(n), wordValue(bound))
}

// LowestRoot returns the least number of which n > 1 is a power.
func LowestRoot(ctx context.Context, n *big.Int) (*big.Int, error) {
	return call(ctx, bridge.Value.Int, `n -> my(root = n); ispower(n, , &root); root`, bridge.Int(n))
}
