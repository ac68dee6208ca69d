package descent

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
)

func smallFields() []*dvr.Ring {
	four, _ := dvr.Integers(two, 1).Unramified(exact.Ints(1, 1, 1))
	return []*dvr.Ring{dvr.Integers(two, 1), dvr.Integers(exact.New(3), 1), four, dvr.Integers(exact.New(5), 1), dvr.Integers(exact.New(7), 1)}
}

func randomQuadric(k *dvr.Ring, n int, random *rand.PCG) dvr.Quadric {
	return slices.Collect(slices.Chunk(k.Random(n*n, random), n*k.Size))
}

// timesRandom returns the product of a linear form with a random one.
func timesRandom(k *dvr.Ring, form dvr.Vector, random *rand.PCG) (q dvr.Quadric) {
	for c := range slices.Chunk(k.Random(k.Len(form), random), k.Size) {
		q = append(q, k.Mul(c, form))
	}
	return q
}

// withCurve returns n − 1 quadrics that vanish on a quadric in a hyperplane, and where that meets a line. In
// more than four variables some more of them cut it down to a curve. The first is added to the others, to hide their planes.
func withCurve(k *dvr.Ring, n, products int, random *rand.PCG) []dvr.Quadric {
	var quadrics []dvr.Quadric
	for range n - 3 {
		quadrics = append(quadrics, randomQuadric(k, n, random))
	}
	hyperplane := k.Random(n, random)
	for range products {
		q := timesRandom(k, hyperplane, random)
		for i, row := range q {
			k.Add(row, quadrics[0][i])
		}
		quadrics = append(quadrics, q)
	}
	return quadrics
}

// The rows of a Vandermonde matrix in the polynomials fᵢ have the determinant ∏ (fⱼ − fᵢ).
func TestDeterminant(t *testing.T) {
	k, random := dvr.Integers(exact.New(101), 1), rand.NewPCG(1, 2)
	for n := range 5 {
		rows, want := make([][]dvr.Polynomial, n), k.Integer(1)
		var earlier []dvr.Polynomial
		for i := range rows {
			f := k.Trim(k.Random(2, random))
			for power := k.Integer(1); len(rows[i]) < n; power = k.Product(power, f) {
				rows[i] = append(rows[i], power)
			}
			for _, g := range earlier {
				want = k.Product(want, k.Difference(f, g))
			}
			earlier = append(earlier, f)
		}
		if got := determinant(k, rows); !exact.Equal(got, want) && !exact.Equal(got, k.Negated(want)) {
			t.Errorf("size %d: got %v, want ±%v", n, got, want)
		}
	}
}

// A quadric of rank 2 or less in four variables has a plane of vectors u with q(u + v) = q(v) for all v.
func TestPlanePairsVanishOnTheZeros(t *testing.T) {
	random, found, trials := rand.NewPCG(1, 2), 0, 0
	for _, k := range smallFields()[1:] {
		for range 8 * testkit.Effort() {
			quadrics := withCurve(k, 4, 1, random)
			pairs, zeros := testkit.Must(planePairs(t.Context(), k, quadrics)), allZeros(k, quadrics)
			found, trials = found+min(len(pairs), 1), trials+1
			for _, q := range pairs {
				own := []dvr.Quadric{q}
				if slices.ContainsFunc(zeros, func(v dvr.Vector) bool { return !isZeroOf(k, own, v) }) {
					t.Fatalf("%v over %v elements: %v misses a zero", quadrics, k.Order(), q)
				}
				idle := slices.DeleteFunc(allZeros(k, own), func(u dvr.Vector) bool { return !exact.IsZero(k.Polar(q, u)) })
				if count := exact.New(int64(len(idle))); !count.Equal(k.Order().Pow(2)) && !count.Equal(k.Order().Pow(3)) {
					t.Fatalf("%v over %v elements has a radical of %v vectors", q, k.Order(), count)
				}
			}
		}
	}
	if 2*found < trials {
		t.Errorf("the planted pair was found in %d pencils of %d", found, trials)
	}
}

// No line is searched, so the zeros are found as they are over a large field.
func TestCurvesAgainstBruteForce(t *testing.T) {
	limits := DefaultLimits()
	limits.LineWork, limits.LineBits, limits.Monomials = 1e9, 0, 60
	random, around, covered := rand.NewPCG(1, 2), 0, 0
	for i, k := range smallFields() {
		for trial := range 18 * testkit.Effort() {
			n := 4
			if i < 2 {
				n += trial % 2
			}
			quadrics := withCurve(k, n, 1+trial%3, random)
			if bases := testkit.Must(limits.aroundCurves(t.Context(), k, quadrics)); bases != nil {
				around++
				checkCover(t, k, quadrics, bases)
			}
			if bases := testkit.Must(limits.Cover(t.Context(), k, quadrics)); bases != nil {
				covered++
				checkCover(t, k, quadrics, bases)
			}
		}
	}
	if around < 20 || covered < 60 {
		t.Errorf("only %d systems were covered, and %d around curves", covered, around)
	}
}

// The zeros of xy − z², w(x − y) and w(w − z) are a conic where w = 0, and the points (±1, ±1, 1, 1).
func TestAConicAndTwoPointsOverALargeField(t *testing.T) {
	const p = 1000003
	k := dvr.Integers(exact.New(p), 1)
	quadric := func(entries ...int64) dvr.Quadric {
		return slices.Collect(slices.Chunk(exact.Residues(exact.Ints(entries...), k.P), 4))
	}
	quadrics := []dvr.Quadric{
		quadric(0, 1, 0, 0, 0, 0, 0, 0, 0, 0, -1, 0, 0, 0, 0, 0),
		quadric(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, -1, 0, 0),
		quadric(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, -1, 1),
	}
	bases := testkit.Must(DefaultLimits().aroundCurves(t.Context(), k, quadrics))
	var got []string
	for _, basis := range bases {
		got = append(got, k.Span(basis, 4).Key())
	}
	want := []string{
		k.Span(k.Identity(4)[:3], 4).Key(),
		k.Span([]dvr.Vector{exact.Ints(1, 1, 1, 1)}, 4).Key(),
		k.Span([]dvr.Vector{exact.Ints(p-1, p-1, 1, 1)}, 4).Key(),
	}
	if !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want))) {
		t.Errorf("got %d subspaces, want the conic's and the two points", len(got))
	}
}
