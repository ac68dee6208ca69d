package zlattice

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/arithmetic"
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
	gram := exact.Rows(len(basis), len(basis))
	for i, row := range gram {
		for j := range row {
			row[j] = exact.Dot(basis[i], basis[j])
		}
	}
	coordinates, err := pari.ShortVectors(t.Context(), exact.BigRows(gram), bound.Big())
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
	random := testkit.Random(2)
	for trial := range 80 * testkit.Effort() {
		m, den := 1+random.IntN(16), exact.New(2+random.Int64N(1000))
		if trial%5 == 0 {
			den = den.Pow(60) // beyond the range of a float64 when squared
		}
		subtrees := float64(1+random.IntN(20)) / batch
		kernel := []kernels{own{tuned().floatBits, subtrees}, own{0, subtrees}, byPARI{}, tuned()}[trial%4]
		lattice := NewTriangular(m, den, den)
		lattice.Insert(exact.Scaled(den.Div(exact.GCD(den, exact.New(720))).Add(exact.New(int64(trial%3))), randomVector(random, m, 1000)))
		if lattice.Normalize(); den.BitLen() > 64 && (m < 2 || trial%3 != 0) {
			continue
		}
		// The bound is met exactly by the multiples of the standard basis.
		bound := den.Mul(den)
		want := shortByPARI(t, lattice.Rows, bound)
		reduced, err := reduceBy(t.Context(), kernel, lattice.Rows, standard, bound)
		if err != nil {
			t.Fatal(err)
		}
		if m > 1 && kernel != (byPARI{}) {
			if err := reduced.open().tour(t.Context(), min(2+trial%9, m)); err != nil {
				t.Fatal(err)
			}
		}
		if got := listed(listAll(t, reduced, 1+trial%3), bound); !slices.EqualFunc(got, want, exact.Equal) {
			t.Fatalf("trial %d: %d vectors, want %d", trial, len(got), len(want))
		}
	}
}

func listAll(t *testing.T, l *Lattice, workers int) (vectors [][]exact.Int) {
	t.Helper()
	listing, err := l.Short(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	var mutex sync.Mutex
	share(t, listing, workers, func(v []exact.Int) error {
		mutex.Lock()
		defer mutex.Unlock()
		vectors = append(vectors, slices.Clone(v))
		return nil
	})
	return vectors
}

func share(t *testing.T, listing Listing, workers int, visit func([]exact.Int) error) {
	var group sync.WaitGroup
	for range workers {
		group.Go(func() {
			if err := listing.Run(t.Context(), visit); err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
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
		listing, err := diagonal(t, 6, slices.Repeat(exact.Ints(1), 14)).Short(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		listing.Spend = func(work float64) error { totals[i].Add(int64(work)); return nil }
		share(t, listing, workers, func([]exact.Int) error { return nil })
		if listing.split == 0 {
			t.Fatal("the listing is not split")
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

// The moduli are followed in floats, pass that limit, and pass a word.
func TestRestrictAgreesWithPARI(t *testing.T) {
	random, found := testkit.Random(5), 0
	for trial := range 24 * testkit.Effort() {
		m, den := 8+random.IntN(20), exact.New(101)
		kernel, modulus := []kernels{tuned(), tuned(), byPARI{}}[trial%3], exact.New(3).Pow([]int{1, 4, 17, 45}[trial%4])
		lattice := NewTriangular(m, den, den.Mul(modulus))
		for range m / 2 {
			lattice.Insert(randomVector(random, m, 101))
		}
		// Some dozens of vectors of the sublattice are this short.
		bits := (7 + modulus.Log2() + float64(m-m/2)*den.Log2()) / float64(m)
		bound := exact.New(int64(math.Exp2(2*bits) * float64(m) / 17))
		whole := testkit.Must(reduceBy(t.Context(), kernel, combinations(exact.Identity(m), lattice.Rows), standard, bound))
		functional := exact.Residues(exact.Scaled(exact.New(1<<40+1), randomVector(random, m, 1<<62)), modulus)
		part := testkit.Must(whole.Restrict(t.Context(), [][]exact.Int{functional}, modulus))
		lattice.Impose(functional, modulus)
		lattice.Normalize()
		want := shortByPARI(t, lattice.Rows, bound)
		if got := listed(listAll(t, part, 2), bound); !slices.EqualFunc(got, want, exact.Equal) {
			t.Fatalf("trial %d: %d vectors, want %d", trial, len(got), len(want))
		}
		found += len(want)
	}
	if found == 0 {
		t.Error("no vector was short")
	}
}

func TestATriangleLeavesOutStepsThatAreNotExact(t *testing.T) {
	l := diagonal(t, 2, exact.Ints(1, 1, 1))
	for i := range 9 {
		l.open().subtract(1+i%2, 0x1p20+1, i%2)
		l.open().swap(1 + i%2)
	}
	if !l.pending.spoilt {
		t.Error("the coefficients stayed small")
	}
	if got := len(listed(listAll(t, l, 1), exact.New(2))); got != 3+3*2 {
		t.Errorf("%d vectors of Z³ have norm 1 or 2", got)
	}
}

func TestRowsBeyondTheRangeOfFloatsAreNoObstacle(t *testing.T) {
	huge := exact.New(2).Pow(700)
	for _, ctx := range []context.Context{t.Context(), arithmetic.WithPARI(t.Context())} {
		for short, want := range []int{0, 2, 6} {
			basis := exact.Identity(3)
			for i := short; i < 3; i++ {
				basis[i][0], basis[i][i] = exact.New(5), huge
			}
			l := testkit.Must(Reduce(ctx, basis, standard, exact.New(4)))
			if got := len(listed(listAll(t, l, 1), exact.New(4))); got != want || len(l.Basis()) != 3 {
				t.Errorf("%d vectors of Z^%d, and %d rows", got, short, len(l.Basis()))
			}
		}
	}
}

// Zᵐ has C(m, k)·2ᵏ⁻¹ vectors of norm k ≤ 3 up to sign, on whatever basis.
func TestBothKernelsOnASkewBasis(t *testing.T) {
	const m = 10
	for _, ctx := range []context.Context{t.Context(), arithmetic.WithPARI(t.Context())} {
		random, basis := testkit.Random(4), exact.Identity(m)
		for i := range 40 * m {
			exact.AddMul(basis[i%m], exact.New(random.Int64N(7)-3), basis[(i+1+random.IntN(m-1))%m])
		}
		l := testkit.Must(Reduce(ctx, basis, standard, exact.New(3)))
		if err := l.Improve(ctx, math.Inf(1)); err != nil || !(l.Cost() > 0 && l.Cost() < 1e8) {
			t.Errorf("%T: the cost is %g (%v)", l.kernels, l.Cost(), err)
		}
		if got := len(listed(listAll(t, l, 2), exact.New(3))); got != m+45*2+120*4 || (l.kernels == byPARI{}) != arithmetic.UsesPARI(ctx) {
			t.Errorf("%T: %d vectors", l.kernels, got)
		}
	}
}
