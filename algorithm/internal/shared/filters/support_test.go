package filters_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/fixture"
	"github.com/cospec/cospec/algorithm/internal/methods/lattice"
	"github.com/cospec/cospec/algorithm/internal/shared/classes"
	"github.com/cospec/cospec/algorithm/internal/shared/planner"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/graphs"
	"github.com/cospec/cospec/internal/testkit"
)

// paths moves the thresholds so that the search stops at each stage of the descent.
var paths = map[string]func(*planner.Tuning){
	"as planned":            func(*planner.Tuning) {},
	"full descent":          func(t *planner.Tuning) { t.DescentShare, t.Crowding = math.MaxFloat32, 1e9 },
	"little descent":        func(t *planner.Tuning) { t.DescentShare = 0.02 },
	"as over a large field": func(t *planner.Tuning) { t.LargeRank, t.Limits.Ramification = 0, 2 },
	"no cosets":             func(t *planner.Tuning) { t.CosetBits = -1 },
}

func ofKind(kind graphs.Kind) classes.Filter {
	return classes.Filter{Entries: classes.Graph, GraphMatrix: kind}
}

func tree(random *rand.Rand, n int) [][]int64 {
	a := graphs.Empty(n)
	for i := 1; i < n; i++ {
		parent := max(random.IntN(i), random.IntN(i))
		a[i][parent], a[parent][i] = 1, 1
	}
	return a
}

// problemOf asks for the kept conjugators at 2, 3 and 5. It returns nil for a repeated eigenvalue.
func problemOf(tb testing.TB, k *field.Field, x *field.Matrix, filter classes.Filter) *search.Problem {
	phi := testkit.Must(spectrum.Charpoly(tb.Context(), k, x))
	if !testkit.Must(spectrum.IsSquareFree(tb.Context(), k, phi)) {
		return nil
	}
	return &search.Problem{Field: k, X: x, Phi: phi, Primes: exact.Ints(2, 3, 5), Filter: filter, NoCount: true}
}

// graphProblem also returns nil if the graph has no matrix of the filter's kind.
func graphProblem(tb testing.TB, k *field.Field, adjacency [][]int64, filter classes.Filter) *search.Problem {
	if graphs.Convert(adjacency, filter.GraphMatrix) != nil {
		return nil
	}
	return problemOf(tb, k, fixture.Matrix(k, adjacency), filter)
}

func conjugators(ctx context.Context, p *search.Problem, force func(*planner.Tuning)) []*field.Matrix {
	tuning := planner.Default()
	force(&tuning)
	return testkit.Must(lattice.SearchWith(ctx, p, tuning)).Conjugators
}

// counted returns all conjugators, whatever the filter says.
func counted(tb testing.TB, p search.Problem) []*field.Matrix {
	p.NoCount = false
	return testkit.Must(lattice.Search(tb.Context(), &p)).Conjugators
}

// kept names the conjugators that the filter keeps, apart from the identity.
func kept(tb testing.TB, p *search.Problem, all []*field.Matrix) (keys []string) {
	for _, q := range testkit.Must(classes.Kept(tb.Context(), p.Field, p.X, all, p.Filter)) {
		keys = append(keys, field.Vector{Num: q.Num, Den: q.Den}.Key())
	}
	slices.Sort(keys)
	return keys
}

// agree checks every path against a list of all conjugators, and returns how many are kept.
func agree(t *testing.T, p *search.Problem, all []*field.Matrix) int {
	t.Helper()
	want := kept(t, p, all)
	for name, force := range paths {
		if got := kept(t, p, conjugators(t.Context(), p, force)); !slices.Equal(got, want) {
			t.Fatalf("%s: %v over %v under %+v: %d conjugators, want %d", name, p.X.Num, p.Field.Polynomial, p.Filter, len(got), len(want))
		}
	}
	return len(want)
}

// mate returns QᵀXQ.
func mate(p *search.Problem, q *field.Matrix) *field.Matrix {
	return p.Field.Product(q.Transpose(), p.Field.Product(p.X, q))
}
