package descent

import (
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
)

func isZeroOf(k *dvr.Ring, quadrics []dvr.Quadric, v dvr.Vector) bool {
	return !slices.ContainsFunc(quadrics, func(q dvr.Quadric) bool { return !exact.IsZero(k.Value(q, v)) })
}

// allZeros tries every vector.
func allZeros(k *dvr.Ring, quadrics []dvr.Quadric) (zeros []dvr.Vector) {
	for v := range k.Vectors(len(quadrics[0])) {
		if isZeroOf(k, quadrics, v) {
			zeros = append(zeros, slices.Clone(v))
		}
	}
	return zeros
}

// checkCover builds up every subspace of zeros. Some zeros span one exactly when the sum of any two is a zero.
func checkCover(t *testing.T, k *dvr.Ring, quadrics []dvr.Quadric, bases [][]dvr.Vector) {
	t.Helper()
	n, zeros := len(quadrics[0]), allZeros(k, quadrics)
	var spaces []*dvr.Module
	for _, basis := range bases {
		if len(basis) >= n {
			t.Fatalf("%v over %v elements: %v is not proper", quadrics, k.Order(), basis)
		}
		spaces = append(spaces, k.Span(basis, n))
	}
	seen := map[string]bool{}
	for queue := []*dvr.Module{k.Span(nil, n)}; len(queue) > 0; queue = queue[1:] {
		space, basis := queue[0], queue[0].Basis()
		if !slices.ContainsFunc(spaces, func(m *dvr.Module) bool { return m.Contains(space) }) {
			t.Fatalf("%v over %v elements: no subspace holds %v", quadrics, k.Order(), basis)
		}
		for _, v := range zeros {
			if slices.ContainsFunc(basis, func(u dvr.Vector) bool {
				sum := slices.Clone(u)
				k.Add(sum, v)
				return !isZeroOf(k, quadrics, sum)
			}) {
				continue
			}
			if wider := k.Span(append(space.Basis(), slices.Clone(v)), n); isNew(seen, wider.Key()) {
				queue = append(queue, wider)
			}
		}
	}
}

func TestEliminationAgainstBruteForce(t *testing.T) {
	limits := DefaultLimits()
	limits.LineWork, limits.LineBits = 1e9, 0
	random, covered := testkit.Random(1), 0
	four, _ := dvr.Integers(exact.New(2), 1).Unramified(exact.Ints(1, 1, 1))
	for _, k := range []*dvr.Ring{dvr.Integers(exact.New(2), 1), dvr.Integers(exact.New(3), 1), four, dvr.Integers(exact.New(5), 1)} {
		for range 60 * testkit.Effort() {
			n, sparseness := 3+random.IntN(2), 1+random.IntN(5)
			quadrics := make([]dvr.Quadric, n-1+random.IntN(2))
			for i := range quadrics {
				for range n {
					row := k.Zero(n)
					for j := range row {
						if random.IntN(sparseness) == 0 {
							row[j] = exact.New(random.Int64()).Mod(k.P)
						}
					}
					quadrics[i] = append(quadrics[i], row)
				}
			}
			bases, err := limits.singularSubspaces(t.Context(), k, quadrics)
			if err != nil {
				t.Fatalf("%v: %v", quadrics, err)
			}
			if bases == nil {
				continue
			}
			covered++
			checkCover(t, k, quadrics, bases)
		}
	}
	if covered < 100 {
		t.Errorf("only %d systems were covered", covered)
	}
}

// Each limit leaves whole a system that the default limits cover.
func TestLimitsLeaveSystemsWhole(t *testing.T) {
	k := dvr.Integers(exact.New(7), 1)
	// x² − z² and y² − z² have four zeros, which span the space.
	diagonal := func(a, b, c int64) dvr.Quadric {
		return dvr.Quadric{exact.Ints(a, 0, 0), exact.Ints(0, b, 0), exact.Ints(0, 0, c)}
	}
	for name, c := range map[string]struct {
		limits Limits
		want   int
	}{
		"by lines":           {Limits{Subspaces: 4, LineBits: 3}, 4},
		"too many lines":     {Limits{Subspaces: 4, LineBits: 2}, 0},
		"too many subspaces": {Limits{Subspaces: 3, LineBits: 3}, 0},
		"by elimination":     {Limits{Subspaces: 4, Monomials: 6, LineWork: 1e9}, 4},
		"too many monomials": {Limits{Subspaces: 4, Monomials: 5, LineWork: 1e9}, 0},
	} {
		if got, err := c.limits.singularSubspaces(t.Context(), k, []dvr.Quadric{diagonal(1, 0, 6), diagonal(0, 1, 6)}); err != nil || len(got) != c.want {
			t.Errorf("%s: %d subspaces, want %d (%v)", name, len(got), c.want, err)
		}
	}
}
