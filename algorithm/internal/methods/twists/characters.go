package twists

import (
	"context"
	"math/big"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/shared/primes"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

// The primes here are small: below 2³², and in practice below a thousand.

func residuesModulo(f []exact.Int, l uint64) []uint64 {
	residues := make([]uint64, len(f))
	for i, a := range f {
		residues[i] = a.ModWord(l)
	}
	return residues
}

func valueModulo(f []uint64, x, l uint64) (value uint64) {
	for _, a := range slices.Backward(f) {
		value = (value*x + a) % l
	}
	return value
}

func rootsModulo(f []exact.Int, l uint64) (roots []uint64) {
	residues := residuesModulo(f, l)
	for x := range l {
		if valueModulo(residues, x, l) == 0 {
			roots = append(roots, x)
		}
	}
	return roots
}

// character reads a row's γ at a root c of φ modulo a prime: γ(c) = Σ qₖmₖ, where
// q = φ/(x − c).
type character struct {
	q moments
	// symbols holds the Legendre symbols of all residues.
	symbols []int8
}

// charactersOf begins with the largest factor of φ, on which fewest γ vanish. It passes
// over the least primes, at which many vanish by chance.
func charactersOf(ctx context.Context, phi []exact.Int, factors []pari.Factor[*big.Int]) (found []character) {
	for _, factor := range slices.Backward(factors) {
		wanted := len(found) + 4 + 2*len(factor.Polynomial)
		for l := range primes.Odd(ctx, 1<<15) {
			if len(found) >= wanted {
				break
			} else if l < 60 {
				continue
			}
			for _, c := range rootsModulo(exact.FromBigs(factor.Polynomial), l) {
				found = append(found, newCharacter(phi, c, l))
			}
		}
	}
	return found
}

func newCharacter(phi []exact.Int, root, l uint64) character {
	c := character{symbols: slices.Repeat([]int8{-1}, int(l))}
	for a := range l/2 + 1 {
		c.symbols[a*a%l] = int8(min(a, 1))
	}
	for k, carry := len(phi)-2, uint64(0); k >= 0; k-- {
		carry = (carry*root + phi[k+1].ModWord(l)) % l
		c.q[k] = int64(carry)
	}
	return c
}

// symbol needs no reduction in its sum: moments are below 2⁴⁴, and the prime below 2¹⁵.
func (c *character) symbol(m []int64) int8 {
	var value int64
	for k, a := range m {
		value += c.q[k] * a
	}
	l := int64(len(c.symbols))
	value %= l
	return c.symbols[value+value>>63&l]
}
