package algorithm_test

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/internal/testkit"
)

// smallMatrices visits every symmetric matrix with Σ Xᵢⱼ² ≤ budget. That sum is the
// trace of X², so the list holds all the mates of its members.
func smallMatrices(n int, budget int64, visit func([][]int64)) {
	x := testkit.Symmetric(testkit.Random(0), n, 0, 0)
	var fill func(i, j int, budget int64)
	fill = func(i, j int, budget int64) {
		if j > i {
			i, j = i+1, 0
		}
		if i == n {
			visit(x)
			return
		}
		for a := -budget; a <= budget; a++ {
			if cost := a * a * int64(2-max(1+j-i, 0)); cost <= budget {
				x[i][j], x[j][i] = a, a
				fill(i, j+1, budget-cost)
			}
		}
	}
	fill(0, 0, budget)
}

// leastForm returns the least of all the signed permutations of x.
func leastForm(x [][]int64, order []int, signs []int64, form []int64) []int64 {
	if len(order) == len(x) {
		return slices.Clone(form)
	}
	var least []int64
	for i := range x {
		for sign := int64(1); sign >= -1 && !slices.Contains(order, i); sign -= 2 {
			longer := append(form, x[i][i]) //nolint:gocritic // each branch may overwrite the last
			for at, j := range order {
				longer = append(longer, sign*signs[at]*x[i][j])
			}
			if found := leastForm(x, append(order, i), append(signs, sign), longer); least == nil || slices.Compare(found, least) < 0 {
				least = found
			}
		}
	}
	return least
}

func classOf(x [][]int64) string { return fmt.Sprint(leastForm(x, nil, nil, nil)) }

func wordsOf(m *algorithm.Matrix) [][]int64 {
	rows := testkit.Symmetric(testkit.Random(0), m.Size(), 0, 0)
	for i, row := range rows {
		for j := range row {
			row[j], _ = m.At(i, j).Int64()
		}
	}
	return rows
}

func powerSums(x [][]int64) string {
	sums := make([]int64, len(x))
	for k, power := 0, x; k < len(x); k, power = k+1, wordProduct(power, x) {
		for i := range x {
			sums[k] += power[i][i]
		}
	}
	return fmt.Sprint(sums)
}

// classesBySpectrum returns one matrix of each class, for each spectrum.
func classesBySpectrum(t *testing.T, n int, budget int64) map[string]map[string]*algorithm.Matrix {
	groups := map[string]map[string]*algorithm.Matrix{}
	smallMatrices(n, budget, func(x [][]int64) {
		// Every class has a member with a sorted diagonal and no negative entry below the first.
		for i := 1; i < n; i++ {
			if x[i-1][i-1] > x[i][i] || x[i][0] < 0 {
				return
			}
		}
		spectrum := powerSums(x)
		if groups[spectrum] == nil {
			groups[spectrum] = map[string]*algorithm.Matrix{}
		}
		groups[spectrum][classOf(x)] = mustMatrix(t, x)
	})
	return groups
}

func TestAnyFieldAgainstExhaustiveEnumeration(t *testing.T) {
	for n, budget := range map[int]int64{2: 130, 3: 26, 4: 13} {
		groups, random, withMates := classesBySpectrum(t, n, budget), testkit.Random(uint64(n)), 0
		for _, spectrum := range slices.Sorted(maps.Keys(groups)) {
			want := slices.Sorted(maps.Keys(groups[spectrum]))
			if testkit.Effort() < 10 && random.IntN(len(groups)) > 60*len(want) {
				continue
			}
			x := groups[spectrum][want[0]]
			result, err := algorithm.Mates(t.Context(), x, algorithm.Options{AnyField: true})
			if err != nil || result.Status != algorithm.Complete {
				t.Fatalf("%v: got %+v (%v)", x, result, err)
			}
			var got []string
			for _, mate := range result.Mates {
				got = append(got, classOf(wordsOf(mate.Y)))
				checkRadicand(t, x, mate)
			}
			if slices.Sort(got); !slices.Equal(got, want[1:]) {
				t.Fatalf("%v: got the mates %v, want %v", x, got, want[1:])
			}
			if err := algorithm.Verify(x, nil, result.Mates); err != nil {
				t.Fatal(err)
			}
			withMates += min(len(got), 1)
		}
		if withMates < 5 {
			t.Errorf("size %d: only %d matrices had mates", n, withMates)
		}
	}
}

// checkRadicand compares with the pair test over the least quadratic fields.
func checkRadicand(t *testing.T, x *algorithm.Matrix, mate algorithm.Mate) {
	t.Helper()
	for _, d := range []int64{1, 2, 3, 5, 6} {
		c, err := algorithm.Compare(t.Context(), x, mate.Y, mustField(t, fmt.Sprintf("Q(sqrt%d)", d)))
		if err != nil {
			t.Fatal(err)
		}
		least := mate.Radicand != nil && mate.Radicand.Int64() == d
		if c.OverField != nil && *c.OverField != least {
			t.Fatalf("%v and %v: radicand %v, but over Q(√%d) the answer is %v", x, mate.Y, mate.Radicand, d, *c.OverField)
		} else if least {
			return
		}
	}
}

func TestFiltersOverAnyFieldLoseNoMate(t *testing.T) {
	random, withMates := testkit.Random(1), 0
	for trial := range 45 * testkit.Effort() {
		entries := []algorithm.Entries{algorithm.EntriesSigned, algorithm.EntriesLoops, algorithm.EntriesGraph}[trial%3]
		x := mustMatrix(t, [][][]int64{testkit.Symmetric(random, 4, -1, 1), testkit.Symmetric(random, 5, 0, 1), testkit.Graph(random, 6)}[trial%3])
		all := mustMates(t, x, algorithm.Options{AnyField: true})
		narrower := []algorithm.Entries{algorithm.EntriesSigned, algorithm.EntriesLoops, algorithm.EntriesGraph}[trial%3:]
		want := slices.DeleteFunc(all.Mates, func(m algorithm.Mate) bool { return !slices.Contains(narrower, m.Entries) })
		got := mustMates(t, x, algorithm.Options{AnyField: true, Entries: entries})
		if len(got.Mates) != len(want) {
			t.Fatalf("%v with entries %s: %d mates, want %d", x, entries, len(got.Mates), len(want))
		}
		withMates += min(len(want), 1)
	}
	if withMates == 0 {
		t.Error("no matrix had a mate in its class")
	}
}

func TestGRHIsAssumedOnlyWhereNoProofIsCheap(t *testing.T) {
	random, assumed, spared := testkit.Random(1), 0, 0
	for _, n := range []int{10, 10, 12} {
		x, o := mustMatrix(t, testkit.Graph(random, n)), algorithm.Options{AnyField: true, Entries: algorithm.EntriesGraph}
		chosen := mustMates(t, x, o)
		o.Method = algorithm.MethodTwists
		if byFrames := mustMates(t, x, o); n == 10 && chosen.AssumesGRH {
			t.Errorf("%v: GRH is assumed", x)
		} else if byFrames.AssumesGRH && n == 10 {
			spared++
		} else if chosen.AssumesGRH {
			assumed++
		}
	}
	if assumed == 0 || spared == 0 {
		t.Errorf("GRH was assumed %d times, and spared %d times", assumed, spared)
	}
}

func TestNoGRHCertifiesTheClassGroup(t *testing.T) {
	x, o := matrixFrom(t, "9, 5, -4, 2; 5, -7, 8, 3; -4, 8, 2, -6; 2, 3, -6, 5"), algorithm.Options{AnyField: true}
	assumed := mustMates(t, x, o)
	o.NoGRH = true
	if certified := mustMates(t, x, o); !assumed.AssumesGRH || certified.AssumesGRH || fmt.Sprint(assumed.Mates) != fmt.Sprint(certified.Mates) {
		t.Errorf("got %+v and, certified, %+v", assumed, certified)
	}
}

func TestRationalMatesOutliveAnUnreachableClassGroup(t *testing.T) {
	pair := planted(testkit.Random(1), 14, 100)
	result, err := algorithm.Mates(t.Context(), mustMatrix(t, pair.x), algorithm.Options{AnyField: true})
	if !errors.Is(err, algorithm.ErrOutOfReach) || result.Status != algorithm.Stopped || !hasMate(t, result, mustMatrix(t, pair.y), nil) {
		t.Fatalf("got %+v and %v", result, err)
	}
	if err := algorithm.Verify(mustMatrix(t, pair.x), nil, result.Mates); err != nil {
		t.Error(err)
	}
}
