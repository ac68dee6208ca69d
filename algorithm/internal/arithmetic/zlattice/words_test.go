package zlattice

import (
	"slices"
	"testing"

	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
)

// The Gram matrix starts within a word, at its edge, and far beyond it.
func TestReductionInWordsKeepsTheLatticeAndItsGramMatrix(t *testing.T) {
	random := testkit.Random(1)
	for _, modulus := range []int64{1009, 1<<29 + 11, 1<<31 - 1, 1<<45 + 59} {
		lattice := NewTriangular(wordRank, exact.New(modulus), exact.New(modulus))
		for range wordRank / 2 {
			lattice.Insert(randomVector(random, wordRank, modulus))
		}
		basis := make([][]exact.Int, wordRank)
		for i, row := range lattice.Rows {
			basis[i] = slices.Clone(row)
		}
		l := testkit.Must(Reduce(t.Context(), basis, standard, exact.One))
		spanned := NewTriangular(wordRank, exact.New(modulus), exact.New(modulus))
		for i, b := range l.basis {
			spanned.Insert(b)
			if !slices.EqualFunc(l.gram[i], l.basis, func(product exact.Int, c []exact.Int) bool { return product.Equal(exact.Dot(b, c)) }) {
				t.Fatalf("modulo %d: the Gram matrix is not that of the basis", modulus)
			}
		}
		spanned.Normalize()
		if lattice.Normalize(); !slices.EqualFunc(spanned.Rows, lattice.Rows, exact.Equal) {
			t.Errorf("modulo %d: the lattice changed", modulus)
		}
	}
}
