package trees

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/graphs"
	"github.com/cospec/cospec/internal/testkit"
)

func distanceSpectrum(tb testing.TB, a [][]int64) []exact.Int {
	if err := graphs.Convert(a, graphs.Distance); err != nil {
		tb.Fatal(err)
	}
	return testkit.Must(spectrum.IntegerCharpoly(tb.Context(), exact.Ints(slices.Concat(a...)...), len(a)))
}

func cospectral(tb testing.TB, phi []exact.Int) (count int) {
	err := WithSpectrum(tb.Context(), phi, func(a [][]int64) error {
		if exact.Equal(distanceSpectrum(tb, a), phi) {
			count++
		}
		return nil
	})
	if err != nil {
		tb.Fatal(err)
	}
	return count
}

func randomTree(seed uint64, n int) [][]int64 {
	random, a := testkit.Random(seed), graphs.Empty(n)
	for i := 1; i < n; i++ {
		parent := i - 1 - random.IntN(min(i, 1+int(seed%16)))
		a[i][parent], a[parent][i] = 1, 1
	}
	return a
}

// Among nauty's trees, the smallest two with one distance spectrum have 17 vertices.
func TestEachSmallTreeIsListedOnce(t *testing.T) {
	for seed := range uint64(900 * testkit.Effort()) {
		a := randomTree(seed, 2+int(seed%15))
		if count := cospectral(t, distanceSpectrum(t, a)); count != 1 {
			t.Fatalf("%v is listed %d times", a, count)
		}
	}
}

func TestTheSmallestCospectralTrees(t *testing.T) {
	if count := cospectral(t, distanceSpectrum(t, graphs.FromGraph6("PhCGP@??G?o??@??_?G?C??C"))); count != 2 {
		t.Errorf("%d trees, want 2", count)
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	phi := distanceSpectrum(t, randomTree(5, MaxSize))
	cancel()
	if err := WithSpectrum(ctx, phi, func([][]int64) error { return nil }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkTreesOn24Vertices(b *testing.B) {
	phi := distanceSpectrum(b, randomTree(5, 24))
	for b.Loop() {
		cospectral(b, phi)
	}
}
