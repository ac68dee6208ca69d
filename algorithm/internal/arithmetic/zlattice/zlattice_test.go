package zlattice

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
	"github.com/cospec/cospec/pari"
)

func standard(v []exact.Int) []exact.Int { return v }

func randomVector(random *rand.Rand, m int, bound int64) []exact.Int {
	v := make([]exact.Int, m)
	for i := range v {
		v[i] = exact.New(random.Int64N(bound))
	}
	return v
}

func TestTriangularAgainstBruteForce(t *testing.T) {
	const m, exponent = 3, 24
	random := testkit.Random(1)
	for range 15 * testkit.Effort() {
		moduli, functionals := exact.Ints(8, 3, 4), make([][]exact.Int, 3)
		lattice := NewTriangular(m, exact.One, exact.New(exponent))
		for i, modulus := range moduli {
			functionals[i] = exact.Scaled(exact.New(1+random.Int64N(2)), randomVector(random, m, exponent))
			lattice.Impose(functionals[i], modulus)
		}
		generator := exact.Scaled(exact.New(1+random.Int64N(4)), randomVector(random, m, exponent))
		lattice.Insert(generator)
		lattice.Normalize()
		for code := range int64(exponent * exponent * exponent) {
			v, want := exact.Ints(code%exponent, code/exponent%exponent, code/exponent/exponent), false
			got := lattice.Contains(v)
			for range exponent {
				exact.AddMul(v, exact.One, generator)
				meets := true
				for i, f := range functionals {
					meets = meets && exact.Dot(f, v).Mod(moduli[i]).IsZero()
				}
				want = want || meets
			}
			if got != want {
				t.Fatalf("%v with conditions %v and generator %v: %v", v, functionals, generator, got)
			}
		}
	}
}

// listed returns the vectors within the bound, with signs that make them comparable.
func listed(vectors [][]exact.Int, bound exact.Int) [][]exact.Int {
	vectors = slices.DeleteFunc(vectors, func(v []exact.Int) bool { return exact.Dot(v, v).Cmp(bound) > 0 })
	for i, v := range vectors {
		vectors[i] = exact.UpToSign(v)
	}
	slices.SortFunc(vectors, exact.Compare)
	return vectors
}

func shortByPARI(t *testing.T, basis [][]exact.Int, bound exact.Int) [][]exact.Int {
	t.Helper()
	gram, _ := gramMatrix(basis, standard)
	bigs := exact.BigRows(gram)
	coordinates, err := pari.ShortVectors(t.Context(), bigs, bound.Big())
	if err != nil {
		t.Fatal(err)
	}
	vectors := exact.Rows(len(coordinates), len(basis))
	for i, x := range coordinates {
		for j, c := range x {
			exact.AddMul(vectors[i], exact.FromBig(c), basis[j])
		}
	}
	return listed(vectors, bound)
}

func TestShortAgreesWithPARI(t *testing.T) {
	defer func(bits int, count float64) { floatBits, subtrees = bits, count }(floatBits, subtrees)
	random, usualBits := testkit.Random(2), floatBits
	for trial := range 60 * testkit.Effort() {
		m, den := 1+random.IntN(16), exact.New(2+random.Int64N(1000))
		if trial%5 == 0 {
			den = den.Pow(60) // beyond the range of a float64 when squared
		}
		floatBits, subtrees = []int{usualBits, 0}[trial%2], float64(1+random.IntN(20))
		lattice := NewTriangular(m, den, den)
		lattice.Insert(exact.Scaled(den.Div(exact.GCD(den, exact.New(720))).Add(exact.New(int64(trial%3))), randomVector(random, m, 1000)))
		if lattice.Normalize(); den.BitLen() > 64 && (m < 2 || trial%3 != 0) {
			continue
		}
		// The bound is met exactly by the multiples of the standard basis.
		bound := den.Mul(den)
		want := shortByPARI(t, lattice.Rows, bound)
		reduced, err := Reduce(t.Context(), lattice.Rows, standard, bound)
		if err != nil {
			t.Fatal(err)
		}
		for k := 0; k < m-1 && err == nil; k++ {
			err = reduced.improveBlock(t.Context(), k, min(k+2+trial%9, m))
		}
		if err != nil || reduced.lll(t.Context(), m) != nil {
			t.Fatal(err)
		}
		if got := listed(listAll(t, reduced, 1+trial%3), bound); !slices.EqualFunc(got, want, exact.Equal) {
			t.Fatalf("trial %d: %d vectors, want %d", trial, len(got), len(want))
		}
	}
}

func listAll(t *testing.T, l *Lattice, workers int) (vectors [][]exact.Int) {
	t.Helper()
	listing, err := l.Short()
	if err != nil {
		t.Fatal(err)
	}
	var mutex sync.Mutex
	if err := (search.Resources{Workers: workers}).Parallel(t.Context(), func(ctx context.Context) error {
		return listing.Run(ctx, func(v []exact.Int) error {
			mutex.Lock()
			defer mutex.Unlock()
			vectors = append(vectors, slices.Clone(v))
			return nil
		})
	}); err != nil {
		t.Fatal(err)
	}
	return vectors
}

func diagonal(t *testing.T, bound int64, entries []exact.Int) *Lattice {
	t.Helper()
	rows := exact.Identity(len(entries))
	for i, entry := range entries {
		rows[i][i] = entry
	}
	l, err := Reduce(t.Context(), rows, standard, exact.New(bound))
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func TestSparseRowsHideNoCost(t *testing.T) {
	dense := slices.Repeat(exact.Ints(1), 12)
	alone, padded := diagonal(t, 9, dense), diagonal(t, 9, slices.Concat(dense, slices.Repeat(exact.Ints(1000), 8)))
	if padded.Cost() < alone.Cost() {
		t.Errorf("a lattice costs %g, and its sublattice %g", padded.Cost(), alone.Cost())
	}
}

func TestWorkersSpendAsMuchAsOne(t *testing.T) {
	var totals [2]atomic.Int64
	for i, workers := range []int{1, 3} {
		listing, err := diagonal(t, 6, slices.Repeat(exact.Ints(1), 14)).Short()
		if err != nil {
			t.Fatal(err)
		}
		listing.Spend = func(work float64) error { totals[i].Add(int64(work)); return nil }
		if err := (search.Resources{Workers: workers}).Parallel(t.Context(), func(ctx context.Context) error {
			return listing.Run(ctx, func([]exact.Int) error { return nil })
		}); err != nil || listing.split == 14 {
			t.Fatalf("split at %d: %v", listing.split, err)
		}
	}
	if totals[0].Load() == 0 || totals[0].Load() != totals[1].Load() {
		t.Errorf("one worker spent %d, and three %d", totals[0].Load(), totals[1].Load())
	}
}

func TestImproveLowersTheCost(t *testing.T) {
	const m = 44
	random, den := testkit.Random(3), exact.New(101)
	lattice := NewTriangular(m, den, den)
	for range m / 2 {
		lattice.Insert(randomVector(random, m, 101))
	}
	reduced, err := Reduce(t.Context(), lattice.Rows, standard, exact.New(300))
	if err != nil {
		t.Fatal(err)
	}
	before := reduced.Cost()
	if err := reduced.Improve(t.Context(), math.Inf(1)); err != nil || reduced.Cost() > before/2 {
		t.Errorf("the estimate went from %g to %g (%v)", before, reduced.Cost(), err)
	}
}
