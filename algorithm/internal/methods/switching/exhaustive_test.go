package switching

import (
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/classes"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/graphs"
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
	layers := []int64{[]int64{1, 1, level, level * level}[random.IntN(4)]}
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
		{}, generalized, graphFilter, generalizedGraphs, {Entries: "integer"}, {Entries: "signed"}, {Entries: "loops"},
	}
	random := testkit.Random(1)
	for _, c := range []struct {
		k         *field.Field
		n, trials int
		level     int64
	}{
		{rationals, 2, 20, 65}, {rationals, 3, 30, 15}, {rationals, 4, 30, 6}, {rationals, 5, 30, 3}, {rationals, 5, 12, 4},
		{rationals, 6, 40, 2}, {rationals, 6, 6, 3}, {rationals, 7, 15, 2}, {rationals, 8, 3, 2},
		{root2, 3, 20, 6}, {root2, 4, 20, 2}, {root2, 5, 6, 2}, {golden, 3, 20, 5}, {golden, 5, 15, 2}, {cubic, 4, 20, 2},
	} {
		vectors, total := unitVectors(c.k, c.n, c.level), 0
		for trial := range c.trials * testkit.Effort() {
			x := structured(random, c.k, c.n, c.level)
			all := allConjugators(c.k, x, c.level, vectors)
			for i, f := range append(filters[:2:2], filters[2+random.IntN(len(filters)-2)]) {
				// A low limit stands for a level too large for congruences in a word.
				limit := []int64{tuned().maxRoot, tuned().maxRoot, 1, 3}[random.IntN(4)]
				shared := tuning{maxRoot: limit, taskWays: 1 + total%9}
				conjugators := testkit.Must(newProblem(c.k, x, f, search.Resources{}, shared).solve(t.Context(), uint64(c.level)))
				byThree := newProblem(c.k, x, f, search.Resources{Workers: 3}, shared)
				if (trial+i)%4 == 0 && !slices.Equal(spelled(conjugators), spelled(testkit.Must(byThree.solve(t.Context(), uint64(c.level))))) {
					t.Fatalf("%v over %v at level %d, %+v: three workers find other conjugators than one", x.Num, c.k.Polynomial, c.level, f)
				}
				got, want := sorted(t, c.k, x, conjugators, f), sorted(t, c.k, x, all, f)
				if total += len(want); !sameMates(t, c.k, got, want) {
					t.Fatalf("%v over %v at level %d, %+v, limit %d: the %d mates are not the %d of the exhaustive search",
						x.Num, c.k.Polynomial, c.level, f, limit, len(got), len(want))
				}
			}
		}
		if total == 0 {
			t.Errorf("size %d over %v at level %d: no trial had a mate", c.n, c.k.Polynomial, c.level)
		}
	}
}

func spelled(conjugators []*field.Matrix) (keys []string) {
	for _, q := range conjugators {
		keys = append(keys, field.Vector{Num: q.Num, Den: q.Den}.Key())
	}
	slices.Sort(keys)
	return keys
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

// The filter cuts the search, which must not change the answer.
func TestFilterOnlySavesTime(t *testing.T) {
	random, total := testkit.Random(2), map[string]int{}
	for range 100 * testkit.Effort() {
		rows := testkit.Graph(random, 7+random.IntN(2))
		for _, kind := range []string{"adjacency", "laplacian", "signless", "seidel", "distance"} {
			x := graphMatrix(rows, kind)
			f := classes.Filter{Entries: "graph", GraphMatrix: graphs.Kind(kind), Generalized: random.IntN(2) == 0}
			all, err := Search(t.Context(), rationals, x, 2, classes.Filter{Generalized: f.Generalized}, search.Resources{})
			if err != nil {
				t.Fatal(err)
			}
			want := sorted(t, rationals, x, all, f)
			if total[kind] += len(want); !sameMates(t, rationals, mates(t, rationals, x, 2, f), want) {
				t.Fatalf("%v, %+v: the filter changed the mates", rows, f)
			}
		}
	}
	if slices.Contains(slices.Collect(maps.Values(total)), 0) {
		t.Errorf("too few mates to tell: %v", total)
	}
}

// graphMatrix stops distances at 2, which is right for most random graphs.
func graphMatrix(rows [][]int64, kind string) *field.Matrix {
	rule := map[string]struct{ edge, nonEdge, degree int64 }{
		"adjacency": {1, 0, 0}, "laplacian": {-1, 0, 1}, "signless": {1, 0, 1}, "seidel": {-1, 1, 0}, "distance": {1, 2, 0},
	}[kind]
	x := rationals.NewMatrix(len(rows))
	for i, row := range rows {
		var degree int64
		for j, edge := range row {
			x.At(i, j)[0], degree = exact.New(edge*rule.edge+(1-edge)*rule.nonEdge), degree+edge
		}
		x.At(i, i)[0] = exact.New(rule.degree * degree)
	}
	return x
}

// Beyond the reach of the exhaustive search: new labels and signs change the
// twins, the order of the search and what it skips, but not the mates.
func TestLabelsDoNotMatter(t *testing.T) {
	random := testkit.Random(3)
	for range 25 * testkit.Effort() {
		n := 9 + random.IntN(3)
		x, p := structured(random, rationals, n, 1), rationals.NewMatrix(n)
		f := classes.Filter{Generalized: random.IntN(2) == 0}
		for i, j := range random.Perm(n) {
			if p.At(i, j)[0] = exact.One; !f.Generalized && random.IntN(2) == 0 {
				p.At(i, j)[0] = exact.New(-1)
			}
		}
		y := rationals.Product(rationals.Product(p.Transpose(), x), p)
		got, want := mates(t, rationals, y, 2, f), mates(t, rationals, x, 2, f)
		if !slices.EqualFunc(got, want, func(a, b classes.Mate) bool { return a.BlockSize == b.BlockSize }) {
			t.Fatalf("%v, %+v: %d mates, and %d after relabelling", x.Num, f, len(want), len(got))
		}
	}
}
