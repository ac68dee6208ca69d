package primes

import (
	"context"
	"math/big"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/internal/exact"
)

// The two tests here spare the fixed effort its calls to PARI where they would not change
// the selection.

// isSquareFreePrime reports whether n is a probable prime that is proved to be square-free,
// which is all that a selection needs and costs far less than a proof of primality. No prime
// up to DefaultBound may divide n.
//
// Lemma (after Lenstra, 1979). Let p² divide n, and let aⁿ⁻¹ ≡ 1 mod n for all primes a ≤ B.
// Then fewer than p numbers below p² have only such prime factors. Proof: modulo p² the order
// of a divides n − 1 and p(p − 1), hence p − 1, and the cyclic group of units has just p − 1
// such elements.
func isSquareFreePrime(ctx context.Context, n *big.Int) bool {
	if !isProbablePrime(n) {
		return false
	}
	test := newFermat(n)
	for a := range Odd(ctx, fermatBound((n.BitLen()+1)/2)) {
		if !test.passes(a) {
			return false
		}
	}
	return ctx.Err() == nil
}

// fermatBound returns a B for which the lemma rules out every p > DefaultBound of at most that
// many bits. TestFermatBoundsSuffice counts the numbers, for each size up to provableBits/2.
func fermatBound(bits int) uint64 { return uint64(bits*bits/14 + 8) }

// isPlainlyIrreducible reports whether the degrees of φ's factors modulo a few primes leave no
// room for a factor over Z.
func isPlainlyIrreducible(ctx context.Context, phi []exact.Int) bool {
	// Beyond this degree PARI factors φ sooner than we try the primes (BenchmarkIrreducible).
	const maxDegree = 10
	n := len(phi) - 1
	if n > maxDegree {
		return false
	}
	possible := 1<<n - 2 // bit d stands for the degree d
	for p := range Odd(ctx, 50) {
		k, sums := dvr.Integers(exact.FromUint64(p), 1), 1
		f := exact.Residues(phi, k.P)
		if k.Degree(k.GCD(f, k.Derivative(f))) > 0 {
			continue
		}
		for degree, part := range k.DistinctDegrees(f) {
			for range k.Degree(part) / degree {
				sums |= sums << degree
			}
		}
		if possible &= sums; possible == 0 {
			return true
		}
	}
	return false
}
