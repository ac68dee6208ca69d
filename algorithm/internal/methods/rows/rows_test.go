package rows

import (
	"context"
	"errors"
	"maps"
	"math"
	"math/bits"
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/arithmetic"
	"github.com/cospec/cospec/algorithm/internal/methods/rows/tree"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/graphs"
	"github.com/cospec/cospec/internal/testkit"
)

// The counts are those of Brouwer's table of strongly regular graphs.
func TestStronglyRegularGraphs(t *testing.T) {
	for _, c := range [][5]int64{
		{10, 3, 0, 1, 1}, {16, 6, 2, 2, 2}, {16, 9, 4, 6, 2}, {21, 10, 4, 5, 0}, {25, 12, 5, 6, 15}, {26, 10, 3, 4, 10},
		{28, 9, 0, 4, 0}, {28, 12, 6, 4, 4}, {50, 7, 0, 1, 1},
	} {
		if got := solve(t, stronglyRegular(c[0], c[1], c[2], c[3])); int64(len(got)) != c[4] {
			t.Errorf("srg%v: %d graphs", c, len(got))
		}
	}
}

func cube(dimension int) [][]int64 {
	return graphOf(1<<dimension, func(i, j int) bool { return bits.OnesCount(uint(i^j)) == 1 })
}

func friendship(triangles int) [][]int64 {
	return graphOf(2*triangles+1, func(i, j int) bool { return i == 0 || i%2 == 1 && j == i+1 })
}

// Paths, cycles and unions of cliques are determined by their spectra. K₁,ₘ has a mate for
// each other way to write m as a product, and the friendship graph on 33 vertices has one.
func TestLargeFamilies(t *testing.T) {
	for name, c := range map[string]struct {
		graph [][]int64
		count int
	}{
		"path":       {graphOf(70, func(i, j int) bool { return j == i+1 }), 1},
		"cycle":      {graphOf(130, func(i, j int) bool { return j == i+1 || j-i == 129 }), 1},
		"complete":   {graphOf(130, func(_, _ int) bool { return true }), 1},
		"triangles":  {graphOf(69, func(i, j int) bool { return i/3 == j/3 }), 1},
		"star":       {graphOf(73, func(i, _ int) bool { return i == 0 }), 6},
		"friendship": {friendship(16), 2},
		"4-cube":     {cube(4), 2},
	} {
		if got := solve(t, class{}.problem(t, c.graph)); len(got) != c.count {
			t.Errorf("%s: %d graphs, want %d", name, len(got), c.count)
		}
	}
}

// samples has questions of every class, small enough to search with any cut off.
func samples(t *testing.T) (problems []*Problem) {
	random := testkit.Random(1)
	for _, generalized := range []bool{false, true} {
		for _, kind := range allKinds {
			for _, a := range [][][]int64{testkit.Graph(random, 6), testkit.Graph(random, 7), friendship(2), cube(3)} {
				if y := matrixOf(a, kind); y != nil && (kind != graphs.Distance && kind != graphs.Seidel || len(y) < 7) {
					problems = append(problems, class{Graph, kind, generalized}.problem(t, y))
				}
			}
		}
		problems = append(problems,
			class{Loops, "", generalized}.problem(t, testkit.Symmetric(random, 6, 0, 1)),
			class{Signed, "", generalized}.problem(t, testkit.Symmetric(random, 4, -1, 1)),
			class{Integer, "", generalized}.problem(t, testkit.Symmetric(random, 3, -3, 3)))
	}
	cycle := graphOf(9, func(i, j int) bool { return j == i+1 || j-i == 8 })
	return append(problems, stronglyRegular(10, 3, 0, 1), stronglyRegular(13, 6, 2, 3), class{}.problem(t, cycle))
}

func TestNoCutChangesTheAnswer(t *testing.T) {
	saves := map[tree.Cuts]bool{}
	for _, p := range samples(t) {
		want := testkit.Must(searchTree(t.Context(), p))
		if len(want.Matrices) == 0 {
			t.Fatalf("%+v: the input is missing", p)
		}
		for cut := tree.Cuts(1); cut < tree.AllCuts; cut <<= 1 {
			p.without = cut
			got := testkit.Must(searchTree(t.Context(), p))
			if !sameMatrices(got.Matrices, want.Matrices) {
				t.Errorf("%+v: found %v, want %v", p, got.Matrices, want.Matrices)
			}
			saves[cut] = saves[cut] || got.operations > want.operations
		}
	}
	for cut, saved := range saves {
		if !saved {
			t.Errorf("cut %b saved nothing, so the samples do not try it", cut)
		}
	}
}

func TestIntegerCutsSufficeForPARI(t *testing.T) {
	ctx := arithmetic.WithPARI(t.Context())
	if (&Problem{}).cuts(ctx).Has(tree.FloatingPoint) {
		t.Error("a cut in floating point is on")
	}
	for _, p := range []*Problem{stronglyRegular(10, 3, 0, 1), class{}.problem(t, cube(3)), {Phi: exact.Ints(-10, 0, 1), Entries: Integer}} {
		if got := testkit.Must(Search(ctx, p)); !sameMatrices(got.Matrices, solve(t, p)) {
			t.Errorf("%+v: found %v", p, got.Matrices)
		}
	}
}

func TestEveryRuleFindsTheSameGraphs(t *testing.T) {
	for _, p := range append(samples(t), stronglyRegular(26, 10, 3, 4), class{}.problem(t, cube(4))) {
		want := solve(t, p)
		for rule := range testkit.Must(p.ask(t.Context(), &tree.Work{})).Rules() {
			r := newRun(p, 1)
			r.rule = rule
			if got := testkit.Must(r.search(t.Context())); !sameMatrices(got.Matrices, want) {
				t.Errorf("%+v, rule %d: found %v, want %v", p, rule, got.Matrices, want)
			}
		}
	}
}

func TestAPoorRuleIsGivenUp(t *testing.T) {
	const breadthFirst = 2
	r := newRun(stronglyRegular(40, 12, 2, 4), 2)
	r.rule, r.reconsiderAfter, r.Budget = breadthFirst, 1<<20, 1<<22
	if _, err := r.search(t.Context()); !errors.Is(err, ErrBudget) || r.rule == breadthFirst {
		t.Errorf("ended under rule %d with %v", r.rule, err)
	}
}

func TestWorkersAndShardsFindTheSameGraphs(t *testing.T) {
	for _, p := range []*Problem{stronglyRegular(26, 10, 3, 4), class{}.problem(t, cube(4)), class{}.problem(t, fromGraph6("IqK@f\\JmG"))} {
		want := solve(t, p)
		p.Workers = 3
		if got := solve(t, p); !sameMatrices(got, want) {
			t.Errorf("three workers found %d graphs, want %d", len(got), len(want))
		}
		all, numberings := found{}, map[string]bool{}
		p.Planned = func(numbering string, _ int) error {
			numberings[numbering] = true
			return nil
		}
		p.Finished = func(_, _ int, matrices [][][]int64) {
			for _, y := range matrices {
				key, form, _ := p.canonical(t.Context(), y)
				all[key] = form
			}
		}
		for index := range 2 {
			p.Shard, p.Workers = Shard{index, 2}, 1+index
			solve(t, p)
		}
		if !sameMatrices(all.sorted(), want) || len(numberings) != 1 {
			t.Errorf("the shards found %d graphs, want %d; numberings %v", len(all), len(want), numberings)
		}
	}
}

func TestAStoppedSearchKeepsItsGraphsAndResumes(t *testing.T) {
	p := stronglyRegular(25, 12, 5, 6)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	done, all := map[int]bool{}, found{}
	p.Skip = func(task int) bool { return done[task] }
	p.Finished = func(task, _ int, matrices [][][]int64) {
		if done[task] {
			t.Errorf("task %d ran twice", task)
		}
		done[task] = true
		for _, y := range matrices {
			key, form, _ := p.canonical(t.Context(), y)
			all[key] = form
			cancel()
		}
	}
	first, err := Search(ctx, p)
	if !errors.Is(err, context.Canceled) || len(first.Matrices) == 0 || len(first.Matrices) == 15 {
		t.Fatalf("stopped with %d graphs and %v", len(first.Matrices), err)
	}
	if solve(t, p); len(all) != 15 {
		t.Errorf("both runs found %d graphs", len(all))
	}
}

func TestLimits(t *testing.T) {
	p := stronglyRegular(26, 10, 3, 4)
	whole := testkit.Must(Search(t.Context(), p))
	if estimate := testkit.Must(Estimate(t.Context(), p)).Operations; math.Abs(math.Log(estimate/float64(whole.operations))) > math.Log(3) {
		t.Errorf("estimated %g operations, and took %d", estimate, whole.operations)
	}
	p.Workers, p.Budget = 4, whole.operations
	if got := solve(t, p); len(got) != 10 {
		t.Errorf("%d graphs within the budget", len(got))
	}
	p.Budget--
	if got, err := Search(t.Context(), p); !errors.Is(err, ErrBudget) || got.Matrices != nil {
		t.Errorf("over the budget: %d graphs and %v", len(got.Matrices), err)
	}
	p.Budget, p.Memory = 0, search.NewMeter(10_000)
	if _, err := Search(t.Context(), p); !errors.Is(err, search.ErrMemory) || p.Memory.Held() != 0 {
		t.Errorf("over the memory: %v, with %d bytes held", err, p.Memory.Held())
	}
}

func TestAHopelessSearchIsKnownForOne(t *testing.T) {
	p := class{}.problem(t, testkit.Graph(testkit.Random(2), 40))
	if estimate := testkit.Must(Estimate(t.Context(), p)).Operations; estimate < 1e20 {
		t.Errorf("estimated %g operations", estimate)
	}
}

func TestSpectraWithoutAMatrix(t *testing.T) {
	for _, phi := range [][]int64{{1, 0, 1}, {-3, 0, 1}, {7, -7, 0, 1}, {0, 0, 1 << 62, 0, 1}} {
		for _, c := range []class{{}, {kind: graphs.Laplacian}, {kind: graphs.Seidel}, {kind: graphs.Distance}, {entries: Loops}, {entries: Signed}} {
			if got := solve(t, &Problem{Phi: exact.Ints(phi...), Entries: c.entries, Matrix: c.kind}); len(got) != 0 {
				t.Errorf("%v, %+v: found %v", phi, c, got)
			}
		}
	}
}

func TestIntegerMatricesFarFromZero(t *testing.T) {
	const far = 1 << 50
	// ±5 are the eigenvalues of [5 0; 0 −5], [0 5; 5 0], [3 4; 4 −3] and [4 3; 3 −4].
	if got := solve(t, class{entries: Integer}.problem(t, [][]int64{{far, 5}, {5, far}})); len(got) != 4 {
		t.Errorf("found %v", got)
	}
	if _, err := Search(t.Context(), class{entries: Integer}.problem(t, [][]int64{{0, far}, {far, 0}})); !errors.Is(err, ErrTooLarge) {
		t.Errorf("huge entries: %v", err)
	}
}

func TestABatchEarnsItsCatalogue(t *testing.T) {
	all := allGraphs(t, 7)
	for _, c := range []class{{}, {generalized: true}, {kind: graphs.Laplacian}, {kind: graphs.Distance}} {
		for _, f := range families(t, c, matricesOf(all, c.kind)) {
			if got := testkit.Must(Search(t.Context(), f.problem)); !sameMatrices(got.Matrices, f.members.sorted()) {
				t.Fatalf("%+v: found %v, want %v", c, got.Matrices, slices.Collect(maps.Values(f.members)))
			}
		}
		if stored, _ := catalogues.Load(catalogueKey{7, c.kind}); !stored.(*catalogue).whole.Load() {
			t.Errorf("%+v: no catalogue was built", c)
		}
	}
}
