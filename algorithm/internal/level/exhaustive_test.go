package level

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/classes"
	"github.com/cospec/cospec/algorithm/internal/field"
	"github.com/cospec/cospec/algorithm/internal/search"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
)

// unitVectors returns, up to sign, all v in O_Kⁿ with vᵀv = ℓ² whose coordinates are at most 2ℓ.
func unitVectors(k *field.Field, n int, level int64) (found [][]exact.Int) {
	elements := []field.Element{nil}
	for range k.Degree {
		var longer []field.Element
		for _, a := range elements {
			for c := -2 * level; c <= 2*level; c++ {
				longer = append(longer, append(slices.Clone(a), exact.New(c)))
			}
		}
		elements = longer
	}
	norm := k.Integer(exact.New(level * level))
	tooLong := func(v []exact.Int) bool {
		return exact.Dot(k.TraceForm[0], k.Dot(v, v)).Cmp(exact.Dot(k.TraceForm[0], norm)) > 0
	}
	elements = slices.DeleteFunc(elements, tooLong)
	var extend func(v []exact.Int)
	extend = func(v []exact.Int) {
		switch {
		case tooLong(v) || exact.Compare(v, make([]exact.Int, len(v))) < 0:
		case len(v) < n*k.Degree:
			for _, a := range elements {
				extend(slices.Concat(v, a))
			}
		case exact.Equal(k.Dot(v, v), norm):
			found = append(found, v)
		}
	}
	extend(nil)
	return found
}

// allConjugators tries every set of n unit vectors.
func allConjugators(k *field.Field, x *field.Matrix, level int64, vectors [][]exact.Int) (found []*field.Matrix) {
	integral := func(u, image []exact.Int) bool {
		return exact.IsZero(exact.Residues(k.Dot(u, image), exact.New(level*level)))
	}
	var extend func(chosen []field.Vector, rest [][]exact.Int)
	extend = func(chosen []field.Vector, rest [][]exact.Int) {
		if len(chosen) == x.N {
			q := k.FromColumns(chosen)
			q.Den = exact.LowestTerms(q.Num, q.Den)
			found = append(found, q)
		}
		for i, v := range rest[:max(0, len(rest)+1-max(1, x.N-len(chosen)))] {
			var next [][]exact.Int
			image := k.Apply(x, v)
			for _, u := range rest[i+1:] {
				if exact.IsZero(k.Dot(u, v)) && integral(u, image) {
					next = append(next, u)
				}
			}
			extend(append(chosen, field.Vector{Num: v, Den: exact.New(level)}), next)
		}
	}
	extend(nil, slices.DeleteFunc(slices.Clone(vectors), func(v []exact.Int) bool { return !integral(v, k.Apply(x, v)) }))
	return found
}

// structured returns a random matrix, most often with twins, and with entries
// that are often multiples of the level so that there are many conjugators.
func structured(random *rand.Rand, k *field.Field, n int, level int64) *field.Matrix {
	kinds := 1 + random.IntN(n+2)
	kind := make([]int, n)
	for i := range kind {
		kind[i] = random.IntN(kinds)
	}
	x := k.NewMatrix(n)
	layers := []int64{1}
	for range random.IntN(3) {
		layers = append(layers, []int64{-1, level, level, level * level}[random.IntN(4)])
	}
	for i, scale := range layers {
		table, coordinate := testkit.Symmetric(random, kinds, 0, 1), min(i, 1)*random.IntN(k.Degree)
		loops := int64(random.IntN(2))
		for at := range n * n {
			entry := exact.New(scale * table[kind[at/n]][kind[at%n]])
			if at/n == at%n {
				entry = entry.Mul(exact.New(loops))
			}
			x.Num[at*k.Degree+coordinate] = x.Num[at*k.Degree+coordinate].Add(entry)
		}
	}
	return x
}

func newField(t *testing.T, polynomial ...int64) *field.Field {
	coefficients := make([]*big.Rat, len(polynomial))
	for i, c := range polynomial {
		coefficients[i] = big.NewRat(c, 1)
	}
	k, err := field.New(t.Context(), coefficients)
	if err != nil {
		t.Fatal(err)
	}
	return k
}

func TestAgainstExhaustiveSearch(t *testing.T) {
	root2, golden, cubic := newField(t, -2, 0, 1), newField(t, -1, -1, 1), newField(t, 1, -2, -1, 1)
	filters := []classes.Filter{
		{}, generalized, graphs, generalizedGraphs, {Entries: "integer"}, {Entries: "signed"}, {Entries: "loops"},
	}
	random := testkit.Random(1)
	for _, c := range []struct {
		k         *field.Field
		n, trials int
		level     int64
	}{
		{rationals, 2, 20, 65}, {rationals, 3, 30, 15}, {rationals, 4, 30, 6}, {rationals, 5, 30, 3}, {rationals, 5, 20, 4},
		{rationals, 6, 40, 2}, {rationals, 6, 10, 3}, {rationals, 7, 30, 2}, {rationals, 8, 10, 2},
		{root2, 3, 20, 6}, {root2, 4, 20, 2}, {root2, 5, 15, 2}, {golden, 3, 20, 5}, {golden, 5, 15, 2}, {cubic, 4, 20, 2},
	} {
		vectors, total := unitVectors(c.k, c.n, c.level), 0
		for range c.trials * testkit.Effort() {
			x := structured(random, c.k, c.n, c.level)
			all := allConjugators(c.k, x, c.level, vectors)
			for _, f := range filters {
				// A low limit stands for a level too large for congruences in a word.
				limit := []int64{maxRoot, maxRoot, 1, 3}[random.IntN(4)]
				conjugators, err := newProblem(c.k, x, f, search.Resources{}).solve(t.Context(), uint64(c.level), limit)
				if err != nil {
					t.Fatal(err)
				}
				got, want := sorted(t, c.k, x, conjugators, f), sorted(t, c.k, x, all, f)
				if total += len(want); !sameMates(t, c.k, got, want) {
					t.Fatalf("%v over %v at level %d, %+v, limit %d: the %d mates are not the %d of the exhaustive search",
						x.Num, c.k.Polynomial, c.level, f, limit, len(got), len(want))
				}
			}
		}
		t.Logf("size %d over %v at level %d: %d mates", c.n, c.k.Polynomial, c.level, total)
	}
}

// sameMates reports whether the classes agree and have equally simple conjugators.
func sameMates(t *testing.T, k *field.Field, got, want []classes.Mate) bool {
	for _, w := range want {
		at := find(t, k, got, w.Y)
		if at < 0 {
			return false
		}
		if g := got[at]; g.Q.IsRational() != w.Q.IsRational() || !g.Level.Norm().Equal(w.Level.Norm()) || g.BlockSize != w.BlockSize {
			return false
		}
	}
	return len(got) == len(want)
}
