package twists

import (
	"slices"

	"github.com/cospec/cospec/internal/exact"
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
