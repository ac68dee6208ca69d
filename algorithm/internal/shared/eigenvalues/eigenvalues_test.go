package eigenvalues

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/arithmetic"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/graphs"
	"github.com/cospec/cospec/internal/testkit"
	"github.com/cospec/cospec/pari"
)

func flat(m [][]int64) []exact.Int { return exact.Ints(slices.Concat(m...)...) }

func TestTextbookSpectra(t *testing.T) {
	for _, c := range []struct {
		m                [][]int64
		text, polynomial string
	}{
		{graphs.FromGraph6("@"), "0", "x"},
		{graphs.FromGraph6("IheA@GUAo"), "3, 1^5, (-2)^4", "(x - 3)*(x - 1)^5*(x + 2)^4"},
		{graphs.FromGraph6("Bg"), "√2, 0, -√2", "x*(x^2 - 2)"},
		{graphs.FromGraph6("Dhc"), "2, ((-1 + √5)/2)^2, ((-1 - √5)/2)^2", "(x - 2)*(x^2 + x - 1)^2"},
		{ // C₇, with the eigenvalues 2cos(2πk/7)
			graphs.FromGraph6("FhCKG"), "2, 1.247^2, (-0.445)^2, (-1.802)^2 (the decimals are the roots of x^3 + x^2 - 2*x - 1)",
			"(x - 2)*(x^3 + x^2 - 2*x - 1)^2",
		},
		{[][]int64{{0, 1 << 40}, {1 << 40, 0}}, "1099511627776, -1099511627776", "(x - 1099511627776)*(x + 1099511627776)"},
	} {
		s := testkit.Must(OfMatrix(t.Context(), flat(c.m), len(c.m)))
		if s.String() != c.text || s.Polynomial() != c.polynomial {
			t.Errorf("%v: got %v and %s, want %s and %s", c.m, s, s.Polynomial(), c.text, c.polynomial)
		}
	}
}

func TestPeelingAgreesWithPARI(t *testing.T) {
	random := testkit.Random(1)
	for trial := range 150 * testkit.Effort() {
		n := 1 + trial%9
		m := testkit.Graph(random, n)
		if trial%4 == 0 {
			m = testkit.Symmetric(random, n, -2, 2)
		}
		s := testkit.Must(OfMatrix(t.Context(), flat(m), n))
		phi := testkit.Must(pari.Charpoly(t.Context(), slices.Collect(slices.Chunk(exact.Bigs(flat(m)), n))))
		factored := testkit.Must(OfMatrix(arithmetic.WithPARI(t.Context()), flat(m), n))
		if !exact.Equal(s.Expand(), exact.FromBigs(phi)) || s.Size() != n || s.String() != factored.String() {
			t.Fatalf("%v: got %v, but PARI has %v, the roots of %v", m, s, factored, phi)
		}
		checkPowerSums(t, m, s)
		checkCounts(t, s)
	}
}

func checkPowerSums(t *testing.T, m [][]int64, s Spectrum) {
	t.Helper()
	var trace, squares, cubes int64
	for i, row := range m {
		trace += row[i]
		for j, x := range row {
			squares += x * x
			for k, y := range m[j] {
				cubes += x * y * m[k][i]
			}
		}
	}
	if got, want := s.PowerSums(3), exact.Ints(int64(len(m)), trace, squares, cubes); !exact.Equal(got, want) {
		t.Fatalf("%v: the power sums are %v, and the traces %v", m, got, want)
	}
}

func checkCounts(t *testing.T, s Spectrum) {
	t.Helper()
	for halves := int64(-5); halves <= 5; halves++ {
		var want [3]int
		for _, e := range s.Eigenvalues() {
			switch gap := e.Value - float64(halves)/2; {
			case gap < -1e-9:
				want[0] += e.Multiplicity
			case gap > 1e-9:
				want[2] += e.Multiplicity
			default:
				want[1] += e.Multiplicity
			}
		}
		if below, at, above := s.Count(big.NewRat(halves, 2)); [3]int{below, at, above} != want {
			t.Fatalf("%v: %d, %d and %d eigenvalues below, at and above %d/2, want %v", s, below, at, above, halves, want)
		}
	}
}

func TestCloseEigenvaluesGetMoreDecimals(t *testing.T) {
	// The two largest eigenvalues of Wilkinson's matrix W₁₃ agree to three decimals.
	const n = 13
	m := graphs.Empty(n)
	for i := range m {
		if m[i][i] = int64(max(i-n/2, n/2-i)); i > 0 {
			m[i][i-1], m[i-1][i] = 1, 1
		}
	}
	listed, _, _ := strings.Cut(testkit.Must(OfMatrix(t.Context(), flat(m), n)).String(), " (the")
	if distinct := slices.Compact(strings.Split(listed, ", ")); len(distinct) != n || len(distinct[0]) <= len("6.746") {
		t.Errorf("got %s", listed)
	}
}

func TestALongSpectrumShowsItsEnds(t *testing.T) {
	var s Spectrum
	for root := range int64(100) {
		s = testkit.Must(s.Times(t.Context(), exact.Ints(-root, 1), 1))
	}
	if want := "99, 98, 97, 96, …, 3, 2, 1, 0 (100 distinct eigenvalues)"; s.String() != want {
		t.Errorf("got %v", s)
	}
}
