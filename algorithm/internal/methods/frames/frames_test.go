package frames

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"os/exec"
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/arithmetic"
	"github.com/cospec/cospec/algorithm/internal/methods/frames/selmer"
	"github.com/cospec/cospec/algorithm/internal/shared/classes"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/graphs"
	"github.com/cospec/cospec/internal/testkit"
)

func TestGraphsAgreeWithRows(t *testing.T) {
	random := testkit.Random(1)
	for _, kind := range kinds {
		for _, n := range []int{1, 2, 3, 4, 5, 6, 7, 8, 8} {
			for range testkit.Effort() {
				if p := graphProblem(t, testkit.Graph(random, n), kind); p != nil {
					agreesWithRows(t, defaultTuning(), p)
				}
			}
		}
	}
}

// One graph stands for each spectrum, since the others must come out as its mates.
func TestAllGraphsAgreeWithRows(t *testing.T) {
	n := 4
	if effort := testkit.Effort(); effort >= 100 {
		n = 8
	} else if effort >= 10 {
		n = 6
	}
	codes := bytes.Fields(testkit.Must(exec.CommandContext(t.Context(), "nauty-geng", "-q", fmt.Sprint(n)).Output()))
	for _, kind := range kinds {
		t.Run(string(kind), func(t *testing.T) {
			t.Parallel()
			seen, found := map[string]bool{}, 0
			for _, code := range codes {
				if p := graphProblem(t, graphs.FromGraph6(string(code)), kind); p != nil && !seen[fmt.Sprint(p.Phi)] {
					seen[fmt.Sprint(p.Phi)] = true
					found += agreesWithRows(t, defaultTuning(), p)
				}
			}
			t.Logf("%d spectra, and %d classes in those with a simple eigenvalue", len(seen), found)
		})
	}
}

func directSum(blocks ...[][]int64) [][]int64 {
	sum, at := graphs.Empty(len(slices.Concat(blocks...))), 0
	for _, block := range blocks {
		for i, row := range block {
			copy(sum[at+i][at:], row)
		}
		at += len(block)
	}
	return sum
}

// Each matrix is B ⊕ B ⊕ C, so B gives repeated eigenvalues of any degree up to 3.
func TestRepeatedEigenvaluesUnderEveryFilter(t *testing.T) {
	random, withMates := testkit.Random(2), 0
	for trial := range 24 * testkit.Effort() {
		filter := classes.Filter{Entries: []classes.Entries{classes.Integer, classes.Signed, classes.Loops}[trial%3], Generalized: trial%4 == 3}
		low, size := int64(-1), 1+trial/3%2
		if filter.Entries == classes.Loops {
			low, size = 0, 1+trial/3%3
		}
		b := testkit.Symmetric(random, size, low, 1)
		if agreesWithRows(t, defaultTuning(), problemOf(t, directSum(b, b, testkit.Symmetric(random, 4-size, low, 1)), filter)) > 1 {
			withMates++
		}
	}
	if withMates < 3 {
		t.Errorf("only %d matrices had mates", withMates)
	}
}

// pairs each have a mate: the star with four leaves, a tree on 8 vertices, and two
// more graphs on 8, with simple and with repeated eigenvalues.
var pairs = []string{"Ds_", "GiPC?C", "GCQbU[", "GCQbR["}

func TestThresholdsChangeNoClass(t *testing.T) {
	for name, change := range map[string]func(*tuning){
		"no descent, no sifting": func(how *tuning) { how.descentShare, how.siftSplits = 0, 0 },
		"whole descent":          func(how *tuning) { how.descentShare, how.siftSplits = math.Inf(1), math.MaxInt },
		"no probes, no sides":    func(how *tuning) { how.probes, how.usesSides, how.cachedBlocks = 0, false, 0 },
		"lattices left whole":    func(how *tuning) { how.limits.Generators = 1 },
		"relations": func(how *tuning) {
			how.selmer = selmer.Tuning{LeastDegree: 2, LeastNormBits: -99, MostNormBits: 99, Patience: 999}
		},
	} {
		how := defaultTuning()
		change(&how)
		for _, code := range pairs {
			if agreesWithRows(t, how, graphProblem(t, graphs.FromGraph6(code), graphs.Adjacency)) < 2 {
				t.Errorf("%s: %s has no mate", name, code)
			}
		}
	}
}

func TestPARIsArithmeticChangesNothing(t *testing.T) {
	for i, code := range pairs {
		p := graphProblem(t, graphs.FromGraph6(code), kinds[i])
		own, byPARI := testkit.Must(Search(t.Context(), p)), testkit.Must(Search(arithmetic.WithPARI(t.Context()), p))
		if !slices.Equal(classesOf(t, p, own.Matrices), classesOf(t, p, byPARI.Matrices)) || own.AssumesGRH != byPARI.AssumesGRH {
			t.Errorf("%s under %s: got %+v, and by PARI %+v", code, kinds[i], own, byPARI)
		}
	}
}

func TestGRHIsAssumedUnlessCertified(t *testing.T) {
	p, how := problemOf(t, [][]int64{{3, 1}, {1, -3}}, classes.Filter{}), defaultTuning()
	cheap := testkit.Must(how.search(t.Context(), p))
	how.selmer.CertifiedBits = 0
	assumed := testkit.Must(how.search(t.Context(), p))
	p.NoGRH = true
	if asked := testkit.Must(how.search(t.Context(), p)); cheap.AssumesGRH || !assumed.AssumesGRH || asked.AssumesGRH {
		t.Errorf("GRH: %v where it is cheap to avoid, %v where not, %v when refused", cheap.AssumesGRH, assumed.AssumesGRH, asked.AssumesGRH)
	}
}

func TestOutOfReach(t *testing.T) {
	large := problemOf(t, testkit.Symmetric(testkit.Random(3), 5, -100, 100), classes.Filter{})
	for name, change := range map[string]func(*tuning){
		"Δ": func(how *tuning) { how.discriminantBits = 10 }, "its rest": func(how *tuning) { how.restBits = 0 }, "a field": func(how *tuning) { how.fieldBits = 10 },
	} {
		how := defaultTuning()
		change(&how)
		if _, err := how.search(t.Context(), large); !errors.Is(err, ErrOutOfReach) {
			t.Errorf("%s is too large: got %v", name, err)
		}
	}
	none := problemOf(t, graphs.Empty(3), classes.Filter{})
	if _, err := Search(t.Context(), none); !errors.Is(err, ErrOutOfReach) || !math.IsInf(testkit.Must(Estimate(t.Context(), none)), 1) {
		t.Errorf("with no simple eigenvalue: got %v", err)
	}
}

func TestLimits(t *testing.T) {
	p := graphProblem(t, graphs.FromGraph6(pairs[2]), graphs.Adjacency)
	ctx, cancel := context.WithCancel(t.Context())
	p.Progress = func(stage string, done, _ int64) {
		if stage == "twists" && done == 1 {
			cancel()
		}
	}
	if outcome, err := Search(ctx, p); !errors.Is(err, context.Canceled) || len(outcome.Matrices) == 0 {
		t.Errorf("after one twist: %d matrices, %v", len(outcome.Matrices), err)
	}
	p.Memory = search.NewMeter(1000)
	if _, err := Search(t.Context(), p); !errors.Is(err, search.ErrMemory) {
		t.Errorf("in 1000 bytes: %v", err)
	}
}

// This tree has the eigenvalues 0, 1 and −1 ten times in all, for which the formula is far too high.
func TestEstimateFollowsTheCount(t *testing.T) {
	p := graphProblem(t, graphs.FromGraph6("W_????C?W?C?G?O??@?A?Q?@O?@?O????A?@?_?_???GQ?@"), graphs.Adjacency)
	s := testkit.Must(defaultTuning().newSearcher(t.Context(), p))
	if err := errors.Join(s.findFactors(t.Context()), s.findAllTwists(t.Context()), s.searchAllTwists(t.Context())); err != nil {
		t.Fatal(err)
	}
	if estimate := testkit.Must(Estimate(t.Context(), p)); estimate < s.spent/10 || estimate > 10*s.spent {
		t.Errorf("estimated %g operations, and counted %g", estimate, s.spent)
	}
	short := defaultTuning()
	short.probeWork = 1000
	if got := testkit.Must(testkit.Must(short.newSearcher(t.Context(), p)).probe(t.Context(), 1e9)); got != 1e6 {
		t.Errorf("a probe that passes its budget: got %g", got)
	}
}

func TestRootIntervals(t *testing.T) {
	// The roots are 3; 1 ± √2; −2, 0 and 5; and 2cos(2πk/7), from −1.8019 to 1.2470.
	for want, f := range map[string][]int64{"{96 0}": {-3, 1}, "{32 2048}": {-1, -2, 1}, "{48 12544}": {0, -10, -3, 1}, "{-9 2401}": {-1, -2, 1, 1}} {
		in := rootInterval(exact.Ints(f...))
		if got := fmt.Sprintf("{%v %v}", in.centre, in.radiusSquared); got != want {
			t.Errorf("%v: got %s, want %s", f, got, want)
		}
	}
}

// BenchmarkRandomGraphs has the cost of one search, class groups included.
func BenchmarkRandomGraphs(b *testing.B) {
	for _, n := range []int{10, 12, 14} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			random := testkit.Random(1)
			for b.Loop() {
				testkit.Must(Search(b.Context(), graphProblem(b, testkit.Graph(random, n), graphs.Adjacency)))
			}
		})
	}
}
