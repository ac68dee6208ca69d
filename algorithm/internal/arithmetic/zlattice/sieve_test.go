package zlattice

import (
	"slices"
	"sync"
	"testing"

	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
)

func TestASieveKeepsJustTheVectorsOfItsValue(t *testing.T) {
	random, dropped := testkit.Random(7), 0
	for trial := range 30 * testkit.Effort() {
		m, den := 2+random.IntN(7), exact.New(3+random.Int64N(6))
		lattice := NewTriangular(m, den, den)
		lattice.Insert(randomVector(random, m, 1000))
		lattice.Insert(randomVector(random, m, 1000))
		lattice.Normalize()
		// The products wrap, as the factor is near 2⁶⁴.
		mirrored := func(v []exact.Int) (words []uint64) {
			for _, x := range slices.Backward(v) {
				words = append(words, 0x9e3779b97f4a7c15*x.Wrapped())
			}
			return words
		}
		form := func(v []exact.Int) (sum int64) {
			for i, x := range v {
				sum += x.Big().Int64() * v[m-1-i].Big().Int64()
			}
			return sum
		}
		bound := den.Mul(den)
		all := shortByPARI(t, lattice.Rows, bound)
		value := form(all[random.IntN(len(all))])
		want := slices.DeleteFunc(slices.Clone(all), func(v []exact.Int) bool { return form(v) != value })
		dropped += len(all) - len(want)

		listing := testkit.Must(testkit.Must(reduceBy(t.Context(), tuned(), lattice.Rows, standard, bound)).Short(t.Context()))
		var mutex sync.Mutex
		var got [][]exact.Int
		share(t, listing.Sifted(mirrored, 0x9e3779b97f4a7c15*exact.New(value).Wrapped()), 1+trial%3, func(v []exact.Int) error {
			mutex.Lock()
			defer mutex.Unlock()
			got = append(got, slices.Clone(v))
			return nil
		})
		if got = listed(got, bound); !slices.EqualFunc(got, want, exact.Equal) {
			t.Fatalf("trial %d: %d vectors of %d have the value %d, want %d", trial, len(got), len(all), value, len(want))
		}
	}
	if dropped == 0 {
		t.Error("no vector had another value")
	}
}
