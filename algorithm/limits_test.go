package algorithm_test

import (
	"errors"
	"reflect"
	"runtime"
	"testing"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/internal/testkit"
)

func TestAMemoryStopGivesOneResult(t *testing.T) {
	x := matrixFrom(t, "0,0,0,0; 0,600,0,0; 0,0,1200,0; 0,0,0,2400")
	whole, cut := mustMates(t, x, algorithm.Options{}), 0
	for limit := int64(10_000); limit < 5_000_000; limit += limit / 2 {
		alone, err := algorithm.Mates(t.Context(), x, algorithm.Options{MaxMemory: limit})
		if err == nil {
			break
		} else if !errors.Is(err, algorithm.ErrMemory) || alone.Status != algorithm.Stopped {
			t.Fatalf("under %d bytes: got %+v and %v", limit, alone, err)
		}
		if together, _ := algorithm.Mates(t.Context(), x, algorithm.Options{MaxMemory: limit, Workers: 3}); !reflect.DeepEqual(alone, together) {
			t.Errorf("under %d bytes: %d mates with one worker, %d with three", limit, len(alone.Mates), len(together.Mates))
		}
		if 0 < len(alone.Mates) && len(alone.Mates) < len(whole.Mates) {
			cut++
		}
	}
	if cut == 0 {
		t.Errorf("no limit left a part of the %d mates", len(whole.Mates))
	}
}

// Written out over a field of degree 16, the matrix would take 10 MB.
func TestAnIntegerMatrixIsNotWrittenOutPastTheLimit(t *testing.T) {
	const limit = 5 << 20
	random := testkit.Random(1)
	x, y := mustMatrix(t, testkit.Graph(random, 200)), mustMatrix(t, testkit.Graph(random, 200))
	o := algorithm.Options{Field: mustField(t, "Q(cos(pi/32))"), MaxMemory: limit, PrimeBound: 2}
	for name, call := range map[string]func() bool{
		"Mates": func() bool {
			result, err := algorithm.Mates(t.Context(), x, o)
			return errors.Is(err, algorithm.ErrMemory) && result.Status == algorithm.Stopped
		},
		"Compare": func() bool {
			c, err := o.Compare(t.Context(), x, y)
			return err == nil && !c.Cospectral
		},
		"Verify": func() bool { return o.Verify(t.Context(), x, nil) == nil },
		"Verify of many": func() bool {
			return errors.Is(o.Verify(t.Context(), x, make([]algorithm.Mate, 20)), algorithm.ErrMemory)
		},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		right := call()
		runtime.ReadMemStats(&after)
		if allocated := after.TotalAlloc - before.TotalAlloc; !right || allocated > 2*limit {
			t.Errorf("%s: right answer %v, %d bytes allocated", name, right, allocated)
		}
	}
}

func TestAnExplanationTellsWhatWasCounted(t *testing.T) {
	for _, c := range []struct {
		matrix  string
		options algorithm.Options
		method  algorithm.Method
		counted bool
	}{
		{"0, 1; 1, 0", algorithm.Options{}, algorithm.MethodLattice, true},
		{"1, 0; 0, 1", algorithm.Options{Level: 2}, algorithm.MethodLevel, false},
		{"0, 1; 1, 0", algorithm.Options{AnyField: true}, algorithm.MethodRows, false},
		{"0, 1; 1, 0", algorithm.Options{AnyField: true, Method: algorithm.MethodFrames}, algorithm.MethodFrames, true},
	} {
		c.options.Explain = true
		e := mustMates(t, matrixFrom(t, c.matrix), c.options).Explanation
		want := map[bool]string{false: "-1", true: "1"}[c.options.Level != 0]
		if e.Method != c.method || e.Counted != c.counted || len(e.Charpoly) != 3 || e.Charpoly[0].String() != want {
			t.Errorf("%+v: got %+v", c, e)
		}
	}
}

// A cubic field makes no new twist square, so the search falls back on Q. Its counts must come along.
func TestAnExplanationOverALargerFieldHasTheCountsOverQ(t *testing.T) {
	x, o := matrixFrom(t, "25, 0; 0, 0"), algorithm.Options{Explain: true, Entries: algorithm.EntriesInteger, NoCount: true}
	want := mustMates(t, x, o).Explanation
	var err error
	if o.Field, err = algorithm.ParseField(t.Context(), "x^3-3*x-1", 3); err != nil {
		t.Fatal(err)
	}
	if got := mustMates(t, x, o).Explanation; got.Lattices == 0 || got.Lattices != want.Lattices || got.Columns != want.Columns {
		t.Errorf("got %+v, want the counts of %+v", got, want)
	}
}
