package algorithm_test

import (
	"math/rand/v2"
	"testing"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/internal/testkit"
)

type pairOfMates struct{ x, y [][]int64 }

// planted returns X and HXH for the reflection H = I − 2vvᵀ/s, where s = vᵀv and
// v₀ = 1. If Xv = s·u with s | vᵀu, then HXH = X − 2(uvᵀ + vuᵀ) + 4(vᵀu/s)·vvᵀ is
// integral. The first row of X is chosen to bring that about.
func planted(random *rand.Rand, n int, bound int64) pairOfMates {
	x, y := testkit.Symmetric(random, n, -bound, bound), testkit.Symmetric(random, n, 0, 0)
	v, u := make([]int64, n), make([]int64, n)
	s, along := int64(1), random.Int64N(5)-2
	v[0] = 1
	for i := 1; i < min(n, 5); i++ {
		v[i] = 1 + random.Int64N(3)
		s += v[i] * v[i]
	}
	u[0] = s * along
	for i := 1; i < n; i++ {
		u[i] = random.Int64N(7) - 3
		u[0] -= v[i] * u[i]
	}
	for i := n - 1; i >= 0; i-- {
		x[i][0] = s * u[i]
		for j := 1; j < n; j++ {
			x[i][0] -= x[i][j] * v[j]
		}
		x[0][i] = x[i][0]
	}
	for i := range n {
		for j := range n {
			y[i][j] = x[i][j] - 2*(u[i]*v[j]+v[i]*u[j]) + 4*along*v[i]*v[j]
		}
	}
	return pairOfMates{x, y}
}

func TestAPlantedConjugatorIsFound(t *testing.T) {
	forBothMethods(t, func(t *testing.T, method algorithm.Method) {
		random := testkit.Random(1)
		for trial := range 60 * testkit.Effort() {
			n, f := 2+random.IntN(11), mustField(t, "Q")
			if trial%4 == 0 {
				n, f = 2+n%3, mustField(t, "Q(sqrt10)")
			}
			pair := planted(random, n, 100)
			x, y := mustMatrix(t, pair.x), mustMatrix(t, pair.y)
			result, err := algorithm.Mates(t.Context(), x, algorithm.Options{Method: method, Field: f, PrimeBound: 40})
			if isRepeated(err) {
				continue
			}
			if err != nil || !hasMate(t, result, y, f) && !equivalent(t, x, y, f) {
				t.Fatalf("%v is missed as a mate of %v (%v)", y, x, err)
			}
		}
	})
}

// disguised returns ±PᵀXP + cI for a signed permutation P.
func disguised(random *rand.Rand, x [][]int64) [][]int64 {
	n := len(x)
	order, signs := random.Perm(n), make([]int64, n+1)
	for i := range signs {
		signs[i] = 1 - 2*random.Int64N(2)
	}
	y, shift := testkit.Symmetric(random, n, 0, 0), random.Int64N(1<<40)
	for i := range n {
		for j := range n {
			y[i][j] = signs[n] * signs[i] * signs[j] * x[order[i]][order[j]]
		}
		y[i][i] += shift
	}
	return y
}

// simpleMates draws small matrices until one has a simple spectrum.
func simpleMates(t *testing.T, random *rand.Rand, size int, o algorithm.Options) ([][]int64, *algorithm.Result) {
	t.Helper()
	for {
		x := testkit.Symmetric(random, 1+random.IntN(size), -3, 3)
		result, err := algorithm.Mates(t.Context(), mustMatrix(t, x), o)
		if err == nil {
			return x, result
		} else if !isRepeated(err) {
			t.Fatal(err)
		}
	}
}

func TestCountsAreInvariant(t *testing.T) {
	forBothMethods(t, func(t *testing.T, method algorithm.Method) {
		random := testkit.Random(2)
		for _, c := range []struct {
			field, same string
			size        int
		}{
			{"Q", "2*x - 7", 7}, {"x^2 - 2", "9*x^2 + 6*x - 7", 4}, {"x^2 - x - 1", "x^2 - 45", 4},
			{"x^3 - x^2 - 2*x + 1", "8x^3+4x^2-4x-1", 3}, {"x^4 - 10*x^2 + 1", "x^4 - 4*x^2 + 1", 3},
		} {
			for range 12 * testkit.Effort() {
				o := algorithm.Options{Method: method, Field: mustField(t, c.field), Prove: true}
				x, want := simpleMates(t, random, c.size, o)
				o.Field = mustField(t, c.same)
				y := mustMatrix(t, disguised(random, x))
				if got := mustMates(t, y, o); countsOf(got) != countsOf(want) {
					t.Fatalf("%v over %s has %+v, but %v over %s has %+v", x, c.field, countsOf(want), y, c.same, countsOf(got))
				}
			}
		}
	})
}

func TestAMateFedBackHasItsSource(t *testing.T) {
	forBothMethods(t, func(t *testing.T, method algorithm.Method) {
		random, fed := testkit.Random(3), 0
		for _, name := range []string{"Q(sqrt2)", "Q(sqrt5)", "Q(sqrt15)", "x^3 - x^2 - 10*x + 8", "Q(sqrt2,sqrt3)"} {
			o := algorithm.Options{Method: method, Field: mustField(t, name), Prove: true}
			for range 12 * testkit.Effort() {
				x, source := simpleMates(t, random, 3, o)
				if len(source.Mates) == 0 {
					continue
				}
				mate := source.Mates[len(source.Mates)-1]
				if mate.Entries == algorithm.EntriesRing {
					fed++
				}
				back := mustMates(t, mate.Y, o)
				if back.Conjugators.Cmp(source.Conjugators) != 0 || len(back.Mates) != len(source.Mates) || !hasMate(t, back, mustMatrix(t, x), o.Field) {
					t.Fatalf("over %s, %v has %+v but its mate %v has %+v", name, x, countsOf(source), mate.Y, countsOf(back))
				}
			}
		}
		if fed == 0 {
			t.Error("no mate had entries outside Z")
		}
	})
}
