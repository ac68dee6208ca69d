package inertia

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/methods/rows/tree"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
)

func encloses(t *testing.T, f Polynomial, roots []float64) {
	t.Helper()
	spectrum, ok := Eigenvalues(f, &tree.Work{})
	slices.Sort(roots)
	for _, c := range spectrum {
		if c.Count > len(roots) || roots[0] < c.Low || roots[c.Count-1] > c.High || c.High-c.Low > 1e-9*spectrum.Radius() {
			t.Fatalf("%+v does not fit %v", c, roots)
		}
		roots = roots[c.Count:]
	}
	if !ok || len(roots) > 0 {
		t.Errorf("%v are left out", roots)
	}
}

func TestEigenvaluesAreEnclosed(t *testing.T) {
	random := testkit.Random(6)
	for range 50 {
		f, roots := Polynomial{exact.One}, []float64(nil)
		for range 1 + random.IntN(30) {
			root := random.Int64N(21) - 10
			f, roots = f.With(root), append(roots, float64(root))
		}
		encloses(t, f, roots)
	}
	// A path's polynomial is Chebyshev's, whose roots its rounded coefficients would lose.
	const n = 120
	before, last, roots := Polynomial{}, Polynomial{exact.One}, []float64(nil)
	for i := range n {
		next := last.With(0)
		exact.AddMul(next[:len(before)], exact.New(-1), before)
		before, last, roots = last, next, append(roots, 2*math.Cos(math.Pi*float64(i+1)/(n+1)))
	}
	encloses(t, last, roots)
}

func TestComplexRootsAreRefused(t *testing.T) {
	for _, f := range [][]int64{{1, 0, 1}, {-2, 0, 0, 1}, {1, 0, 2, 0, 1}, {-1, 0, 0, 0, 1}, {0, 0, 1, 1, 1}} {
		if spectrum, ok := Eigenvalues(exact.Ints(f...), &tree.Work{}); ok {
			t.Errorf("%v has the real roots %v", f, spectrum)
		}
	}
}

// negatives counts the negative eigenvalues of an integer matrix, by Descartes' rule on
// the polynomial that Faddeev and LeVerrier's recurrence gives.
func negatives(m [][]int64) (count int) {
	n := len(m)
	power, last := exact.Identity(n), 1
	for step := 1; step <= n; step++ {
		next, trace := exact.Rows(n, n), exact.Int{}
		for i := range n {
			for j := range n {
				exact.AddMul(next[i], exact.New(-m[i][j]), power[j])
			}
			trace = trace.Add(next[i][i])
		}
		c := exact.FromBig(new(big.Int).Quo(trace.Neg().Big(), big.NewInt(int64(step))))
		for i := range n {
			next[i][i] = next[i][i].Add(c)
		}
		if power = next; c.Sign() == -last {
			count, last = count+1, -last
		}
	}
	return count
}

// Singular blocks and zero pivots are where rounding could invent a negative eigenvalue.
func TestPivotsNeverOvercount(t *testing.T) {
	random, exactCounts := testkit.Random(7), 0
	const trials = 400
	for range trials {
		n := 1 + random.IntN(12)
		m := testkit.Symmetric(random, n, 0, 0)
		for range random.IntN(n + 1) {
			v, sign := testkit.Symmetric(random, n, -1, 1)[0], 1-2*random.Int64N(2)
			for i := range n {
				for j := range n {
					m[i][j] += sign * v[i] * v[j]
				}
			}
		}
		known := Known{Size: n, Spectrum: Spectrum{{Low: -float64(n), High: float64(n)}}}
		block := NewBlock([]Test{known.test(0, 1, 0)}, n)
		for k := range n {
			row := block.Rewrite(k)
			for i := range k + 1 {
				row.Y[i] = float64(m[k][i])
			}
			block.extend(&block.factors[0], k)
		}
		got, want := block.factors[0].negatives(n), negatives(m)
		if got > want {
			t.Fatalf("%d negative pivots, but %v has %d negative eigenvalues", got, m, want)
		}
		if got == want {
			exactCounts++
		}
	}
	if exactCounts < trials*9/10 {
		t.Errorf("only %d of %d counts are exact", exactCounts, trials)
	}
}
