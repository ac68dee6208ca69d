package boxes

import (
	"context"
	"errors"
	"maps"
	"math"
	"math/big"
	"sync"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
	"github.com/cospec/cospec/algorithm/internal/fixture"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/algorithm/internal/shared/tower"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
	"github.com/cospec/cospec/pari"
)

func prepared(t *testing.T, k *field.Field, l Lattice) *Search {
	f := testkit.Must(NewField(t.Context(), testkit.Must(tower.New(t.Context(), k))))
	return testkit.Must(f.New(t.Context(), l))
}

func free(float64) error { return nil }

// spanned returns O_Kⁿ with the given vectors over den added.
func spanned(k *field.Field, n int, den int64, vectors ...[]exact.Int) Lattice {
	lattice := zlattice.NewTriangular(n*k.Degree, exact.New(den), exact.New(den))
	for _, v := range vectors {
		for _, omega := range exact.Identity(k.Degree) {
			multiple := make([]exact.Int, len(v))
			k.AddScaled(multiple, omega, v)
			lattice.Insert(multiple)
		}
	}
	lattice.Normalize()
	return Lattice{Numerators: lattice, Den: exact.New(den), Symmetries: []int{0}}
}

type unitSet map[string]bool

func (s unitSet) add(k *field.Field, l Lattice, v []exact.Int) {
	if exact.Equal(k.Dot(v, v), k.Integer(l.Den.Mul(l.Den))) {
		s[string(exact.AppendKey(nil, exact.UpToSign(v)))] = true
	}
}

func unitsByPARI(t *testing.T, k *field.Field, l Lattice) unitSet {
	gram, units := exact.Rows(len(l.Numerators.Rows), len(l.Numerators.Rows)), unitSet{}
	for i, u := range l.Numerators.Rows {
		for j, v := range l.Numerators.Rows {
			gram[i][j] = exact.Dot(field.Entrywise(k.TraceForm, u), v)
		}
	}
	bound := new(big.Int).Mul(l.Den.Mul(l.Den).Big(), big.NewInt(int64(k.Degree)))
	for _, x := range testkit.Must(pari.ShortVectors(t.Context(), exact.BigRows(gram), bound)) {
		units.add(k, l, field.Entrywise(l.Numerators.Rows, exact.FromBigs(x)))
	}
	return units
}

// unitsInBoxes also returns how many vectors were visited.
func unitsInBoxes(t *testing.T, k *field.Field, l Lattice, workers int) (units unitSet, visits int) {
	var mutex sync.Mutex
	listing, units := prepared(t, k, l).Units(free), unitSet{}
	automorphisms := testkit.Must(k.Automorphisms(t.Context()))
	err := search.Resources{Workers: workers}.Parallel(t.Context(), func(ctx context.Context) error {
		return listing.Run(ctx, func(v []exact.Int) error {
			mutex.Lock()
			defer mutex.Unlock()
			visits++
			for _, h := range l.Symmetries {
				units.add(k, l, field.Entrywise(automorphisms[h], v))
			}
			return nil
		})
	})
	if err != nil {
		t.Fatal(err)
	}
	return units, visits
}

func TestUnitsAgainstPARI(t *testing.T) {
	random := testkit.Random(1)
	for _, polynomial := range [][]int64{{-2, 0, 1}, {-10, 0, 1}, {8, -10, -1, 1}, {1, -3, -1, 1}, {2, 0, -4, 0, 1}, {1, 0, -10, 0, 1}, {1, 1, -3, -1, 1}} {
		k := fixture.Field(t, polynomial...)
		for trial := range 12 * testkit.Effort() {
			n, den := 1+random.IntN(3), 2+random.Int64N(int64(6-k.Degree))
			vectors := exact.Rows(1+random.IntN(n), n*k.Degree)
			for _, v := range vectors {
				for i := range v {
					v[i] = exact.New(random.Int64N(den))
				}
			}
			l := spanned(k, n, den, vectors...)
			got, visits := unitsInBoxes(t, k, l, 1+trial%3)
			if want := unitsByPARI(t, k, l); !maps.Equal(got, want) || visits != len(want) {
				t.Fatalf("%v over %v: %d units in %d visits, want %d", l, polynomial, len(got), visits, len(want))
			}
		}
	}
}

func TestSymmetriesSaveVisitsAndLoseNothing(t *testing.T) {
	for _, polynomial := range [][]int64{{2, 0, -4, 0, 1}, {1, 0, -10, 0, 1}, {1, -3, 0, 1}} {
		k := fixture.Field(t, polynomial...)
		l := spanned(k, 3, 3, exact.Identity(3*k.Degree)...)
		for g := 1; g < k.Degree; g++ {
			l.Symmetries = append(l.Symmetries, g)
		}
		if got, visits := unitsInBoxes(t, k, l, 2); !maps.Equal(got, unitsByPARI(t, k, l)) || visits >= len(got) {
			t.Errorf("over %v: %d units in %d visits", polynomial, len(got), visits)
		}
	}
}

// The coordinates of such a unit vector are beyond the range that floats are trusted with.
func TestAFineLatticeIsRefused(t *testing.T) {
	k := fixture.Field(t, -2, 0, 1)
	err := prepared(t, k, spanned(k, 2, 1<<30, exact.Identity(4)...)).Units(free).Run(t.Context(), func([]exact.Int) error { return nil })
	if !errors.Is(err, ErrSkew) {
		t.Errorf("got %v, want ErrSkew", err)
	}
}

func TestTheSampleEstimatesTheWork(t *testing.T) {
	k := fixture.Field(t, 2, 0, -4, 0, 1)
	s, work := prepared(t, k, spanned(k, 3, 3, exact.Identity(3*k.Degree)...)), 0.0
	cost := testkit.Must(s.Cost(t.Context(), 1e6))
	err := s.Units(func(more float64) error { work += more; return nil }).Run(t.Context(), func(v []exact.Int) error {
		work += zlattice.VectorWork(len(v))
		return nil
	})
	if err != nil || math.Abs(math.Log2(cost/work)) > 1 {
		t.Errorf("estimated %g for the work %g (%v)", cost, work, err)
	}
}

func TestCancellation(t *testing.T) {
	k := fixture.Field(t, 2, 0, -4, 0, 1)
	s := prepared(t, k, spanned(k, 3, 200, exact.Identity(3*k.Degree)...))
	if cost := testkit.Must(s.Cost(t.Context(), 1e5)); cost < 1e12 {
		t.Errorf("the cost of 10¹³ points is put at %g", cost)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if err := s.Units(func(float64) error { cancel(); return nil }).Run(ctx, func([]exact.Int) error { return nil }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}
