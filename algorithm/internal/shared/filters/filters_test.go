package filters_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/arithmetic"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/fixture"
	"github.com/cospec/cospec/algorithm/internal/methods/lattice"
	"github.com/cospec/cospec/algorithm/internal/shared/classes"
	"github.com/cospec/cospec/algorithm/internal/shared/filters"
	"github.com/cospec/cospec/algorithm/internal/shared/primes"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/graphs"
	"github.com/cospec/cospec/internal/testkit"
)

var rationals = field.Rationals()

// Small graphs seldom have a mate in their class. So each is also searched from an integer
// mate outside the class, and the way back must be found.
func agreeBothWays(t *testing.T, p *search.Problem) (found int) {
	t.Helper()
	all := counted(t, *p)
	found = agree(t, p, all)
	for _, q := range []*field.Matrix{all[0], all[len(all)/2], all[len(all)-1]} {
		if q.Den.IsOne() {
			continue
		}
		back := make([]*field.Matrix, len(all))
		for i, other := range all {
			back[i] = p.Field.Product(q.Transpose(), other)
		}
		found += agree(t, problemOf(t, p.Field, mate(p, q), p.Filter), back)
	}
	return found
}

func TestTheKeptConjugatorsAreThoseOfTheCountedSearch(t *testing.T) {
	sqrt2, sqrt5, sqrt17 := fixture.Field(t, -2, 0, 1), fixture.Field(t, -5, 0, 1), fixture.Field(t, -17, 0, 1)
	for i, c := range []struct {
		k             *field.Field
		filter        classes.Filter
		trees         bool
		largest, runs int
	}{
		{rationals, ofKind(graphs.Seidel), false, 7, 30},
		{rationals, ofKind(graphs.Distance), true, 8, 20},
		{rationals, ofKind(graphs.Distance), false, 9, 25},
		{rationals, ofKind(graphs.Adjacency), false, 10, 25},
		{rationals, ofKind(graphs.Laplacian), false, 9, 25},
		{rationals, ofKind(graphs.Signless), false, 9, 25},
		{rationals, classes.Filter{Entries: classes.Signed}, false, 9, 20},
		{rationals, classes.Filter{Entries: classes.Loops}, false, 9, 20},
		{rationals, classes.Filter{Generalized: true}, false, 10, 40},
		{rationals, classes.Filter{Entries: classes.Integer, Generalized: true}, false, 10, 40},
		{sqrt2, ofKind(graphs.Seidel), false, 5, 8},
		{sqrt5, ofKind(graphs.Seidel), false, 5, 8},
		{sqrt17, ofKind(graphs.Seidel), false, 4, 8},
		{fixture.Field(t, 2, 0, -4, 0, 1), ofKind(graphs.Seidel), false, 4, 7},
		{fixture.Field(t, 1, 0, -10, 0, 1), ofKind(graphs.Distance), true, 3, 1},
		{sqrt2, ofKind(graphs.Distance), true, 5, 6},
		{sqrt2, ofKind(graphs.Laplacian), false, 6, 10},
		{sqrt2, classes.Filter{Entries: classes.Integer}, false, 6, 10},
	} {
		t.Run(fmt.Sprint(c.k.Discriminant, c.filter, c.trees), func(t *testing.T) {
			random, found, draw := testkit.Random(uint64(i)), 0, testkit.Graph
			if c.trees {
				draw = tree
			}
			for run := range c.runs * testkit.Effort() {
				n := c.largest - run%3
				if run%10 == 9 {
					n = 1 + random.IntN(4)
				}
				if p := graphProblem(t, c.k, draw(random, n), c.filter); p != nil {
					found += agreeBothWays(t, p)
				}
			}
			if found == 0 {
				t.Error("no conjugator was kept, so nothing was tested")
			}
		})
	}
}

// A random Seidel matrix this small has no generalized mate. So the search starts from its
// integer mates whose conjugators fix the all-ones vector.
func TestGeneralizedSeidelMatesFromOutsideTheClass(t *testing.T) {
	random, found, filter := testkit.Random(2), 0, ofKind(graphs.Seidel)
	filter.Generalized = true
	for found < 8*testkit.Effort() {
		p := graphProblem(t, rationals, testkit.Graph(random, 6), filter)
		if p == nil {
			continue
		}
		for _, q := range counted(t, *p) {
			if signed, ok := fixingOnes(q); ok && !q.Den.IsOne() {
				outside := problemOf(t, rationals, mate(p, signed), filter)
				found += agree(t, outside, counted(t, *outside))
			}
		}
	}
}

// fixingOnes gives q the signs with which it fixes the all-ones vector, if there are any.
func fixingOnes(q *field.Matrix) (*field.Matrix, bool) {
	columns, ones := q.Transpose(), slices.Repeat(exact.Ints(1), q.N)
	for i := range q.N {
		sum := exact.Dot(columns.Row(i), ones)
		if !sum.Abs().Equal(q.Den) {
			return nil, false
		}
		copy(columns.Row(i), exact.Scaled(sum.Div(q.Den), columns.Row(i)))
	}
	return columns.Transpose(), true
}

func TestSignedMatricesWithFewZeros(t *testing.T) {
	random, found := testkit.Random(1), 0
	for run := range 24 * testkit.Effort() {
		x := testkit.Symmetric(random, 5+run%2, 0, 1)
		for i, row := range x {
			for j := range row {
				row[j] = 2*row[j] - 1
			}
			if i < run%3 {
				row[i] = 0
			}
		}
		if p := problemOf(t, rationals, fixture.Matrix(rationals, x), classes.Filter{Entries: classes.Signed}); p != nil {
			if testkit.Must(filters.Of(t.Context(), p)).Order == nil {
				t.Fatalf("%v has no order", x)
			}
			found += agreeBothWays(t, p)
		}
	}
	if found == 0 {
		t.Error("no conjugator was kept")
	}
}

// switched plants Godsil and McKay's switch on the first four vertices.
func switched(seed uint64, n int) (a, b [][]int64) {
	random := testkit.Random(seed)
	a, b = testkit.Graph(random, n), graphs.Empty(n)
	for i := range 4 {
		clear(a[i][:4])
	}
	for v := 4; v < n; v++ {
		for place, i := range random.Perm(4) {
			a[v][i], a[i][v] = int64(place/2), int64(place/2)
		}
	}
	for i, row := range a {
		for j, edge := range row {
			if b[i][j] = edge; i < 4 != (j < 4) {
				b[i][j] = 1 - edge
			}
		}
	}
	return a, b
}

// hasMate reports whether the search finds the class of the graph's matrix.
func hasMate(t *testing.T, p *search.Problem, found []*field.Matrix, adjacency [][]int64) bool {
	y := graphProblem(t, p.Field, adjacency, p.Filter).X
	return slices.ContainsFunc(found, func(q *field.Matrix) bool {
		return !q.Den.IsOne() && testkit.Must(classes.Equivalence(t.Context(), p.Field, mate(p, q), y)) != nil
	})
}

func TestPlantedSeidelMatesBeyondTheCountedSearch(t *testing.T) {
	searched := 0
	for seed := range uint64(18 * testkit.Effort()) {
		a, b := switched(seed, []int{12, 13, 14, 15, 20, 21}[seed%6])
		p := graphProblem(t, rationals, a, ofKind(graphs.Seidel))
		if p == nil {
			continue
		}
		searched++
		ctx := t.Context()
		switch seed / 6 % 3 {
		case 1:
			p.Filter.Generalized = true
		case 2:
			ctx, p.Level = arithmetic.WithPARI(ctx), 2
		}
		p.Explain = true
		outcome := testkit.Must(lattice.Search(ctx, p))
		if !hasMate(t, p, outcome.Conjugators, b) {
			t.Errorf("seed %d: the switched graph is missing", seed)
		}
		for _, q := range outcome.Conjugators {
			if power, _ := q.Den.Valuation(exact.New(2)); power > outcome.Places[0].Exponent {
				t.Errorf("seed %d: the level %v passes the explained exponent %d", seed, q.Den, outcome.Places[0].Exponent)
			}
		}
	}
	if searched < 12 {
		t.Errorf("only %d spectra were simple", searched)
	}
}

// These are the only two of nauty's trees on 17 vertices with one distance spectrum. PARI/GP
// shows that they are cospectral over Q.
func TestTheSmallestCospectralTrees(t *testing.T) {
	p := graphProblem(t, rationals, graphs.FromGraph6("PhCGP@??G?o??@??_?G?C??C"), ofKind(graphs.Distance))
	p.Primes = testkit.Must(primes.UpTo(t.Context(), rationals, p.Phi, primes.DefaultBound)).Primes
	if !hasMate(t, p, testkit.Must(lattice.Search(t.Context(), p)).Conjugators, graphs.FromGraph6("PhCGQ?@?K??@?@??_?_?@?A?")) {
		t.Error("the other tree is missing")
	}
}

func TestASpectrumOutsideTheClassEndsTheSearch(t *testing.T) {
	for _, c := range []struct {
		x      [][]int64
		filter classes.Filter
		none   bool
	}{
		{[][]int64{{1, 1}, {1, 1}}, classes.Filter{Entries: classes.Signed}, false},
		{[][]int64{{1, 0}, {0, 2}}, classes.Filter{Entries: classes.Signed}, true},
		{[][]int64{{1, 0}, {0, 2}}, classes.Filter{Entries: classes.Integer}, false},
		{[][]int64{{1, 0}, {0, 0}}, ofKind(graphs.Adjacency), true},
		{[][]int64{{2, 0}, {0, 0}}, ofKind(graphs.Laplacian), false},
		{[][]int64{{3, 0}, {0, 0}}, ofKind(graphs.Signless), true},
		{[][]int64{{1, 0}, {0, -1}}, ofKind(graphs.Distance), false},
		{[][]int64{{2, 0}, {0, -2}}, ofKind(graphs.Distance), true},
		{[][]int64{{1, 0}, {0, -1}}, ofKind(graphs.Seidel), false},
		{[][]int64{{2, 0}, {0, -2}}, ofKind(graphs.Seidel), true},
		// The traces are those of a Seidel matrix, whose determinant would be odd.
		{[][]int64{{0, 0, 0, 0}, {0, 0, 1, 1}, {0, 1, 0, 2}, {0, 1, 2, 0}}, ofKind(graphs.Seidel), true},
	} {
		p := problemOf(t, rationals, fixture.Matrix(rationals, c.x), c.filter)
		if got := testkit.Must(filters.Of(t.Context(), p)).None; got != c.none {
			t.Errorf("%v under %+v: None is %v", c.x, c.filter, got)
		}
		agree(t, p, counted(t, *p))
	}
}

func TestOnlyTreesOnAllSmallGraphs(t *testing.T) {
	for n, trees := range map[int]int{2: 1, 3: 3, 4: 16, 5: 125, 6: 1296} { // Cayley's formula
		for set := range 1 << (n * (n - 1) / 2) {
			a, edges := graphs.Empty(n), 0
			for i := range n {
				for j := range i {
					a[i][j] = int64(set >> (i*(i-1)/2 + j) & 1)
					a[j][i], edges = a[i][j], edges+int(a[i][j])
				}
			}
			if graphs.Convert(a, graphs.Distance) != nil {
				continue
			}
			only := filters.OnlyTrees(testkit.Must(spectrum.IntegerCharpoly(t.Context(), exact.Ints(slices.Concat(a...)...), n)))
			if only != (edges == n-1) {
				t.Fatalf("%v: OnlyTrees is %v", a, only)
			}
			if only {
				trees--
			}
		}
		if trees != 0 {
			t.Errorf("%d trees on %d vertices are missing", trees, n)
		}
	}
}

func BenchmarkFilteredSearch(b *testing.B) {
	for _, c := range []struct {
		kind graphs.Kind
		n    int
	}{{graphs.Seidel, 12}, {graphs.Seidel, 13}, {graphs.Seidel, 20}, {graphs.Seidel, 50}, {graphs.Distance, 16}, {graphs.Distance, 17}} {
		b.Run(fmt.Sprint(c.kind, c.n), func(b *testing.B) {
			random, draw := testkit.Random(1), testkit.Graph
			if c.kind == graphs.Distance {
				draw = tree
			}
			for b.Loop() {
				if p := graphProblem(b, rationals, draw(random, c.n), ofKind(c.kind)); p != nil {
					testkit.Must(lattice.Search(b.Context(), p))
				}
			}
		})
	}
}
