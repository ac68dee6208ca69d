package algorithm

import (
	"errors"
	"math/big"
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/methods/switching"
	"github.com/cospec/cospec/algorithm/internal/shared/classes"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
)

// Three searches must agree on a simple spectrum: the unrestricted one filtered by level,
// the one with a level, and the one that serves repeated eigenvalues.
func TestLevelsAgreeWithTheUnrestrictedSearch(t *testing.T) {
	random, withMates := testkit.Random(1), 0
	for trial := range 200 * testkit.Effort() {
		o := Options{Prove: true, AllConjugators: true, Generalized: trial%3 == 0}
		size, bound := 7, []uint64{2, 3, 4, 5, 6}[trial%5]
		if trial%4 == 0 {
			var err error
			if o.Field, err = NewField(t.Context(), big.NewRat(-2, 1), new(big.Rat), big.NewRat(1, 1)); err != nil {
				t.Fatal(err)
			}
			size = 3
		}
		x, _ := NewMatrix(testkit.Symmetric(random, size-random.IntN(3), -1, 1))
		all, err := Mates(t.Context(), x, o)
		if errors.As(err, new(*RepeatedEigenvalueError)) {
			continue
		} else if err != nil {
			t.Fatal(err)
		}
		o.Level = bound
		bounded, err := Mates(t.Context(), x, o)
		if err != nil || bounded.Status != Bounded || bounded.Level != bound {
			t.Fatalf("%v: got %+v (%v)", x, bounded, err)
		}
		want := slices.DeleteFunc(all.AllConjugators, func(q *Matrix) bool { return !exact.FromUint64(bound).Mod(levelOf(o.Field, q)).IsZero() })
		if slices.CompareFunc(bounded.AllConjugators, want, compareMatrices) != 0 {
			t.Fatalf("%v at level %d: got %v, want %v", x, bound, bounded.AllConjugators, want)
		}
		inner, _ := o.Field.toInner(x, nil)
		inner, _ = widen(o.Field.inner(), inner, nil)
		filter := classes.Filter{Generalized: o.Generalized}
		found, err := switching.Search(t.Context(), o.Field.inner(), inner, bound, filter, search.Resources{})
		if err != nil {
			t.Fatal(err)
		}
		mates, err := classes.Sort(t.Context(), o.Field.inner(), inner, found, filter)
		if err != nil || !slices.EqualFunc(mates, bounded.Mates, func(a classes.Mate, b Mate) bool {
			return a.BlockSize == b.BlockSize && a.Level.Norm().Big().Cmp(b.LevelIdeal.Norm) == 0
		}) {
			t.Fatalf("%v at level %d: %d mates by columns, %d by lattices (%v)", x, bound, len(mates), len(bounded.Mates), err)
		}
		withMates += min(len(mates), 1)
	}
	if withMates < 10 {
		t.Errorf("only %d matrices had mates", withMates)
	}
}

func levelOf(f *Field, q *Matrix) exact.Int {
	common := exact.One
	for entry := range slices.Chunk(q.num, q.terms) {
		_, den := f.inner().FromPowers(entry, q.den)
		common = exact.LCM(common, den)
	}
	return common
}
