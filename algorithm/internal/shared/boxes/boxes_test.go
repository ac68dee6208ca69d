package boxes

import (
	"context"
	"errors"
	"maps"
	"math"
	"math/big"
	"slices"
	"sync"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
	"github.com/cospec/cospec/algorithm/internal/fixture"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
	"github.com/cospec/cospec/pari"
)

func noSubfields(k *field.Field) Chain {
	return Chain{Traces: [][]field.Element{exact.Identity(k.Degree)}, Coordinates: exact.Identity(k.Degree)}
}

// spanned returns O_Kⁿ with the given vectors over den added.
func spanned(k *field.Field, n int, den int64, vectors ...[]exact.Int) Lattice {
	lattice := zlattice.NewTriangular(n*k.Degree, exact.New(den), exact.New(den))
	for _, v := range vectors {
		for _, omega := range exact.Identity(k.Degree) {
			lattice.Insert(scaled(k, omega, v))
		}
	}
	return Lattice{Basis: lattice.Rows, Den: exact.New(den), Dual: exact.Identity(n * k.Degree)}
}

type unitSet map[string]bool

func (s unitSet) add(k *field.Field, l Lattice, v []exact.Int) {
	if exact.Equal(k.Dot(v, v), k.Integer(l.Den.Mul(l.Den))) {
		s[string(exact.AppendKey(nil, exact.UpToSign(v)))] = true
	}
}

func unitsByPARI(t *testing.T, k *field.Field, l Lattice) unitSet {
	gram, units := exact.Rows(len(l.Basis), len(l.Basis)), unitSet{}
	for i, u := range l.Basis {
		for j, v := range l.Basis {
			gram[i][j] = exact.Dot(field.Entrywise(k.TraceForm, u), v)
		}
	}
	bound := new(big.Int).Mul(l.Den.Mul(l.Den).Big(), big.NewInt(int64(k.Degree)))
	for _, x := range testkit.Must(pari.ShortVectors(t.Context(), exact.BigRows(gram), bound)) {
		units.add(k, l, field.Entrywise(l.Basis, exact.FromBigs(x)))
	}
	return units
}

// unitsInBoxes also returns how many vectors were visited.
func unitsInBoxes(t *testing.T, k *field.Field, l Lattice, workers int) (units unitSet, visits int) {
	var mutex sync.Mutex
	listing, units := testkit.Must(New(t.Context(), k, noSubfields(k), l)).Units(), unitSet{}
	err := search.Resources{Workers: workers}.Parallel(t.Context(), func(ctx context.Context) error {
		return listing.Run(ctx, func(v []exact.Int) error {
			mutex.Lock()
			defer mutex.Unlock()
			visits++
			units.add(k, l, v)
			for _, h := range l.Symmetries {
				units.add(k, l, field.Entrywise(h, v))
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
	for _, polynomial := range [][]int64{{-2, 0, 1}, {-10, 0, 1}, {8, -10, -1, 1}, {1, -3, -1, 1}, {2, 0, -4, 0, 1}} {
		k := fixture.Field(t, polynomial...)
		for trial := range 20 * testkit.Effort() {
			n, den := 1+random.IntN(3), 2+random.Int64N(int64(6-k.Degree))
			vectors := exact.Rows(1+random.IntN(n), n*k.Degree)
			for _, v := range vectors {
				for i := range v {
					v[i] = exact.New(random.Int64N(den))
				}
			}
			l := spanned(k, n, den, vectors...)
			if trial%2 == 0 {
				// Any directions must do.
				l.Dual = slices.Concat(vectors, l.Basis)
			}
			got, visits := unitsInBoxes(t, k, l, 1+trial%3)
			if want := unitsByPARI(t, k, l); !maps.Equal(got, want) || visits != len(want) {
				t.Fatalf("%v over %v: %d units in %d visits, want %d", l, polynomial, len(got), visits, len(want))
			}
		}
	}
}

func thirdsOfThreeSpace(t *testing.T) (*field.Field, Lattice) {
	k := fixture.Field(t, 2, 0, -4, 0, 1)
	return k, spanned(k, 3, 3, exact.Identity(3*k.Degree)...)
}

func TestSymmetriesSaveVisitsAndLoseNothing(t *testing.T) {
	k, l := thirdsOfThreeSpace(t)
	l.Symmetries = testkit.Must(k.Automorphisms(t.Context()))[1:]
	want := unitsByPARI(t, k, l)
	// The first direction is rational, then a multiple of a rational vector, then neither.
	for _, first := range [][]exact.Int{
		exact.Ints(1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0), exact.Ints(0, 1, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0), exact.Ints(1, 0, 0, 0, 0, 1, 1, 1, 0, 0, 0, 0),
	} {
		l.Dual = [][]exact.Int{first}
		for _, row := range exact.Identity(len(first)) {
			l.Dual = append(l.Dual, exact.Scaled(exact.New(100), row))
		}
		got, visits := unitsInBoxes(t, k, l, 2)
		if saves := first[6].IsZero(); !maps.Equal(got, want) || saves != (visits < len(want)) {
			t.Errorf("along %v: %d units in %d visits, want %d", first, len(got), visits, len(want))
		}
	}
}

func TestRefusals(t *testing.T) {
	k, l := thirdsOfThreeSpace(t)
	flat, wrong := l, noSubfields(k)
	flat.Dual = l.Dual[:2*k.Degree]
	if _, err := New(t.Context(), k, wrong, flat); !errors.Is(err, ErrSkew) {
		t.Errorf("directions in a plane: got %v", err)
	}
	// This claims that every basis element has the trace of 1, which is false.
	traces := exact.Rows(k.Degree, k.Degree)
	for _, row := range traces {
		row[0] = exact.New(int64(k.Degree))
	}
	wrong.Traces = append([][]field.Element{traces}, wrong.Traces...)
	if _, err := New(t.Context(), k, wrong, l); !errors.Is(err, ErrSkew) {
		t.Errorf("a false chain: got %v", err)
	}
}

func TestCostAndCancellation(t *testing.T) {
	k := fixture.Field(t, 2, 0, -4, 0, 1)
	s := testkit.Must(New(t.Context(), k, noSubfields(k), spanned(k, 3, 20, exact.Identity(3*k.Degree)...)))
	if cost := testkit.Must(s.Cost(t.Context(), 1e5)); !math.IsInf(cost, 1) {
		t.Errorf("cost %g on a small budget", cost)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if err := s.Units().Run(ctx, func([]exact.Int) error { cancel(); return nil }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}
