package zlattice

import (
	"fmt"
	"math"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/fixture/cputime"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
)

// BenchmarkKernels includes the round trip to PARI. The lattices hold 101·Zᵐ with index 101^(m/2),
// and the bound is a little above their minimum.
func BenchmarkKernels(b *testing.B) {
	for _, size := range []struct{ rank, bound int64 }{{8, 150}, {24, 250}, {40, 320}} {
		m, bound, random, den := int(size.rank), exact.New(size.bound), testkit.Random(3), exact.New(101)
		lattice := NewTriangular(m, den, den)
		for range m / 2 {
			lattice.Insert(randomVector(random, m, 101))
		}
		reduce := func(k kernels) *Lattice {
			basis := exact.Rows(m, m)
			for i, row := range lattice.Rows {
				copy(basis[i], row)
			}
			return testkit.Must(reduceBy(b.Context(), k, basis, standard, bound))
		}
		list := func(l *Lattice) {
			if err := testkit.Must(l.Short(b.Context())).Run(b.Context(), func([]exact.Int) error { return nil }); err != nil {
				b.Fatal(err)
			}
		}
		run := func(name string, work func()) { cputime.Run(b, fmt.Sprint(m, "/", name), work) }
		run("LLL/own", func() { reduce(tuned()) })
		run("LLL/PARI", func() { reduce(byPARI{}) })
		run("LLL+list/own", func() { list(reduce(tuned())) })
		run("LLL+list/PARI", func() { list(reduce(byPARI{})) })
		run("LLL+BKZ+list/own", func() {
			l := reduce(tuned())
			if err := l.Improve(b.Context(), math.Inf(1)); err != nil {
				b.Fatal(err)
			}
			list(l)
		})
	}
}
