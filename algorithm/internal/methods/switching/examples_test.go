package switching

import (
	"context"
	"errors"
	"math/bits"
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/classes"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
)

var (
	rationals         = field.Rationals()
	generalized       = classes.Filter{Generalized: true}
	graphFilter       = classes.Filter{Entries: "graph"}
	generalizedGraphs = classes.Filter{Entries: "graph", Generalized: true}
)

// graph calls adjacent with i > j.
func graph(n int, adjacent func(i, j int) bool) *field.Matrix {
	x := rationals.NewMatrix(n)
	for i := range n {
		for j := range i {
			if adjacent(i, j) {
				x.At(i, j)[0], x.At(j, i)[0] = exact.One, exact.One
			}
		}
	}
	return x
}

// pairGraph joins the pairs from m points that share so many points.
func pairGraph(m, shared int) *field.Matrix {
	var pairs []uint
	for set := range uint(1) << m {
		if bits.OnesCount(set) == 2 {
			pairs = append(pairs, set)
		}
	}
	return graph(len(pairs), func(i, j int) bool { return bits.OnesCount(pairs[i]&pairs[j]) == shared })
}

func rook() *field.Matrix {
	return graph(16, func(i, j int) bool { return i/4 == j/4 || i%4 == j%4 })
}

func complete(n int) *field.Matrix { return graph(n, func(_, _ int) bool { return true }) }

func mates(tb testing.TB, k *field.Field, x *field.Matrix, level uint64, f classes.Filter) []classes.Mate {
	tb.Helper()
	conjugators, err := Search(tb.Context(), k, x, level, f, search.Resources{})
	if err != nil {
		tb.Fatal(err)
	}
	return sorted(tb, k, x, conjugators, f)
}

func sorted(tb testing.TB, k *field.Field, x *field.Matrix, conjugators []*field.Matrix, f classes.Filter) []classes.Mate {
	tb.Helper()
	found, err := classes.Sort(tb.Context(), k, x, conjugators, f)
	if err != nil {
		tb.Fatal(err)
	}
	return found
}

// find returns the index of the mate equivalent to y, or −1.
func find(tb testing.TB, k *field.Field, among []classes.Mate, y *field.Matrix) int {
	tb.Helper()
	return slices.IndexFunc(among, func(m classes.Mate) bool {
		p, err := classes.Equivalence(tb.Context(), k, m.Y, y)
		if err != nil {
			tb.Fatal(err)
		}
		return p != nil
	})
}

// withOneMoreVertex returns all graphs one vertex larger than the given ones.
func withOneMoreVertex(t *testing.T, smaller []*field.Matrix) []*field.Matrix {
	n := smaller[0].N
	var all []*field.Matrix
	for _, x := range smaller {
		for set := range 1 << n {
			y := graph(n+1, func(i, j int) bool { return i == n && set>>j&1 == 1 || i < n && x.At(i, j)[0].IsOne() })
			all = append(all, y)
		}
	}
	distinct, err := classes.SortMatrices(t.Context(), rationals.Identity(n+1), all, graphFilter)
	if err != nil {
		t.Fatal(err)
	}
	all = all[:0]
	for _, m := range distinct {
		all = append(all, m.Y)
	}
	return all
}

func TestCensusOfGeneralizedMates(t *testing.T) {
	all := []*field.Matrix{complete(1)}
	for _, want := range []struct{ graphs, withMate int }{{2, 0}, {4, 0}, {11, 0}, {34, 0}, {156, 0}, {1044, 40}, {12346, 1098}} {
		all = withOneMoreVertex(t, all)
		withMate := 0
		for _, x := range all {
			withMate += min(1, len(mates(t, rationals, x, 2, generalizedGraphs)))
		}
		if len(all) != want.graphs || withMate != want.withMate {
			t.Errorf("%d of %d graphs have a mate, want %+v", withMate, len(all), want)
		}
	}
}

func TestPetersenGraphHasNoGraphMate(t *testing.T) {
	if found := mates(t, rationals, pairGraph(5, 0), 2, graphFilter); len(found) != 0 {
		t.Errorf("%d mates", len(found))
	}
}

func TestRookGraphHasTheShrikhandeGraph(t *testing.T) {
	shrikhande := graph(16, func(i, j int) bool {
		a, b := (i/4-j/4)&3, (i-j)&3
		return (a|b)&1 == 1 && (a == 0 || b == 0 || a == b)
	})
	for _, f := range []classes.Filter{graphFilter, generalizedGraphs} {
		if found := mates(t, rationals, rook(), 2, f); len(found) != 1 || find(t, rationals, found, shrikhande) != 0 {
			t.Errorf("%+v: got %d mates, want the Shrikhande graph alone", f, len(found))
		}
	}
}

// chang switches T(8) at the edges i–next[i] of K₈.
func chang(next ...int) *field.Matrix {
	switched := make([]bool, 28)
	for i, j := range next {
		switched[max(i, j)*(max(i, j)-1)/2+min(i, j)] = true
	}
	triangular := pairGraph(8, 1)
	return graph(28, func(i, j int) bool { return triangular.At(i, j)[0].IsOne() != (switched[i] != switched[j]) })
}

func changGraphs(tb testing.TB, among []classes.Mate) (count int) {
	for _, y := range []*field.Matrix{chang(1, 0, 3, 2, 5, 4, 7, 6), chang(1, 2, 3, 4, 5, 6, 7, 0), chang(1, 2, 0, 4, 5, 6, 7, 3)} {
		if find(tb, rationals, among, y) >= 0 {
			count++
		}
	}
	return count
}

// The whole search takes seconds, so at low effort only its beginning is run.
func TestTriangularGraphHasChangGraphs(t *testing.T) {
	x := pairGraph(8, 1)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	whole := testkit.Effort() >= 10
	conjugators, err := Search(ctx, rationals, x, 2, generalized, search.Resources{Progress: func(stage string, done, _ int64) {
		if stage == "frames" && done > 10000 && !whole {
			cancel()
		}
	}})
	if whole && err != nil || !whole && !errors.Is(err, context.Canceled) {
		t.Errorf("got the error %v", err)
	}
	found := sorted(t, rationals, x, conjugators, generalizedGraphs)
	if count := changGraphs(t, found); count == 0 || count != len(found) {
		t.Errorf("%d mates, of which %d are Chang graphs", len(found), count)
	}
}

func TestCompleteAndEmptyGraphs(t *testing.T) {
	empty := rationals.NewMatrix(50)
	for _, found := range [][]classes.Mate{
		mates(t, rationals, empty, 6, classes.Filter{}),
		mates(t, rationals, complete(50), 6, generalized),
		mates(t, rationals, complete(50), 2, graphFilter),
	} {
		if len(found) != 0 {
			t.Errorf("%d mates", len(found))
		}
	}
	// A mate of K₂₀ is uuᵀ − I with uᵀu = 20. At level 2 no entry of u passes 2,
	// and blocks of size 4 give u from one to five entries 2.
	if found := mates(t, rationals, complete(20), 2, classes.Filter{}); len(found) != 5 {
		t.Errorf("K₂₀ has %d mates, want 5", len(found))
	}
}

func TestStopsAtTheMemoryLimit(t *testing.T) {
	x := pairGraph(8, 1)
	for _, c := range []struct{ level, limit uint64 }{{2, 1 << 10}, {2, 1 << 20}, {2, 3 << 20}, {1 << 63, 1 << 50}} {
		meter := search.NewMeter(int64(c.limit))
		conjugators, err := Search(t.Context(), rationals, x, c.level, generalized, search.Resources{Memory: meter})
		if !errors.Is(err, search.ErrMemory) || len(conjugators) == 0 || meter.Reserve(int64(c.limit)) != nil {
			t.Errorf("%+v: %d conjugators and %v, or memory is still held", c, len(conjugators), err)
		}
	}
}

func benchmark(b *testing.B, x *field.Matrix, level uint64, f classes.Filter) (found []classes.Mate) {
	for b.Loop() {
		found = mates(b, rationals, x, level, f)
	}
	b.ReportMetric(float64(len(found)), "mates")
	return found
}

func BenchmarkTriangular8(b *testing.B) {
	if changGraphs(b, benchmark(b, pairGraph(8, 1), 2, generalized)) == 0 {
		b.Error("no Chang graph")
	}
}

func BenchmarkLevel(b *testing.B) {
	rows := testkit.Graph(testkit.Random(1), 50)
	random := graph(50, func(i, j int) bool { return rows[i][j] == 1 })
	// Three twins make an eigenvalue repeat.
	twins := func(n int) *field.Matrix {
		return graph(n, func(i, j int) bool { return i > 2 && rows[i][max(j, 2)] == 1 })
	}
	bipartite := graph(30, func(i, j int) bool { return i/15 != j/15 })
	for _, c := range []struct {
		name   string
		x      *field.Matrix
		level  uint64
		filter classes.Filter
	}{
		{"Random50Generalized", random, 2, generalized},
		{"Random50", random, 2, classes.Filter{}},
		{"Twins30Level3", twins(30), 3, classes.Filter{}},
		{"Twins16Level4", twins(16), 4, classes.Filter{}},
		{"Rook", rook(), 2, classes.Filter{}},
		{"PetersenLevel3", pairGraph(5, 0), 3, classes.Filter{}},
		{"Bipartite30Generalized", bipartite, 2, generalized},
		{"Complete30", complete(30), 2, classes.Filter{}},
		{"Complete50", complete(50), 2, classes.Filter{}},
	} {
		b.Run(c.name, func(b *testing.B) { benchmark(b, c.x, c.level, c.filter) })
	}
}
