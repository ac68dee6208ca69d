package primes

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/fixture"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
)

func charpoly(t *testing.T, k *field.Field, rows [][]int64) []field.Element {
	t.Helper()
	phi, err := spectrum.Charpoly(t.Context(), k, fixture.Matrix(k, rows))
	if err != nil {
		t.Fatal(err)
	}
	return phi
}

func TestSieveAcrossSegments(t *testing.T) {
	var want []uint64
	for p := uint64(3); p <= 2*segment+500; p += 2 {
		if new(big.Int).SetUint64(p).ProbablyPrime(0) {
			want = append(want, p)
		}
	}
	for _, count := range []int{1, 4, 5, 1228, 6541, 6542, len(want)} {
		if got := slices.Collect(Odd(t.Context(), want[count-1])); !slices.Equal(got, want[:count]) {
			t.Errorf("up to %d: %d primes, want %d", want[count-1], len(got), count)
		}
	}
}

// For diag(0, d), Δ is −d², so the primes are those of d.
func TestBoundsAreExact(t *testing.T) {
	k := field.Rationals()
	phi := charpoly(t, k, [][]int64{{0, 0}, {0, 2 * 9973 * 70001 * 4294967311}})
	for bound, want := range map[uint64]string{
		1: "[]", 9972: "[2]", 9973: "[2 9973]", 70000: "[2 9973]", 70001: "[2 9973 70001]", 1 << 40: "[2 9973 70001 4294967311]",
	} {
		if got, err := UpTo(t.Context(), k, phi, bound); err != nil || fmt.Sprint(got.Primes) != want || got.Complete {
			t.Errorf("up to %d: got %v (%v), want %s", bound, got, err, want)
		}
	}
}

func TestRamifiedPrimesCountOnce(t *testing.T) {
	// Δ = −5 and the bound is below it.
	for _, c := range []struct {
		radicand int64
		want     string
	}{{5, "[5]"}, {2, "[]"}} {
		k := fixture.Field(t, -c.radicand, 0, 1)
		if got, err := UpTo(t.Context(), k, charpoly(t, k, [][]int64{{0, 1}, {1, 1}}), 3); err != nil || fmt.Sprint(got.Primes) != c.want {
			t.Errorf("over Q(√%d): got %v (%v), want %s", c.radicand, got, err, c.want)
		}
	}
}

func TestWithoutDiscriminantLosesNoPrime(t *testing.T) {
	random, k := testkit.Random(1), fixture.Field(t, -15, 0, 1)
	for range 50 * testkit.Effort() {
		phi := charpoly(t, k, testkit.Symmetric(random, 2+random.IntN(8), -50, 50))
		d, err := NewDiscriminant(t.Context(), k, phi, 500)
		if err != nil {
			t.Fatal(err)
		}
		integers, _ := spectrum.OverZ(phi)
		got, err := withoutDiscriminant(t.Context(), k, integers, 500)
		want := append(d.Primes(), exact.Ints(2, 3, 5)...)
		slices.SortFunc(want, exact.Int.Cmp)
		if want = slices.CompactFunc(want, exact.Int.Equal); err != nil || !exact.Equal(got.Primes, want) {
			t.Fatalf("%v: got %v (%v), want %v", phi, got.Primes, err, want)
		}
	}
}

func TestTheFixedEffort(t *testing.T) {
	const p, q = 1<<61 - 1, 1<<59 - 55
	k := field.Rationals()
	// Δ = −(pq(p − q))² splits along the resultants of the linear factors.
	split, err := Default(t.Context(), k, charpoly(t, k, [][]int64{{0, 0, 0}, {0, p, 0}, {0, 0, q}}))
	if err != nil || !split.Complete || !slices.ContainsFunc(split.Primes, exact.New(q).Equal) {
		t.Errorf("got %v (%v), want a complete list with %d", split, err, q)
	}
	// Δ = −(pq)² is beyond it, and no completeness may be claimed.
	phi := []field.Element{{{}}, {exact.New(p).Mul(exact.New(q))}, {exact.One}}
	if hard, err := Default(t.Context(), k, phi); err != nil || hard.Complete {
		t.Errorf("got %v (%v), want an incomplete list", hard, err)
	}
	if all, err := All(t.Context(), k, phi); err != nil || !exact.Equal(all.Suspects(), exact.Ints(q, p)) || !all.Rest.IsOne() {
		t.Errorf("got %v (%v), want both primes", all, err)
	}
}

func TestLowestRoot(t *testing.T) {
	base := exact.New(10007 * 10037)
	for e := 1; e < 15; e++ {
		if power := base.Pow(e); !lowestRoot(power).Equal(base) || !lowestRoot(power.Add(exact.One)).Equal(power.Add(exact.One)) {
			t.Errorf("around %v^%d", base, e)
		}
	}
}
