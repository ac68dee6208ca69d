package realize

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/shared/eigenvalues"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/graphs"
)

// degree returns the mean degree, and whether the spectrum proves the graph regular: when
// that mean is the largest eigenvalue of A, or when nΣd² = (Σd)².
func (t trial) degree() (mean *big.Rat, regular bool) {
	if t.kind == graphs.Laplacian || t.kind == graphs.Signless {
		return big.NewRat(t.sum(1), t.n), t.sums[2].Sub(t.sums[1]).Mul(t.sums[0]).Equal(t.sums[1].Pow(2))
	}
	mean = big.NewRat(t.sum(2), t.n)
	_, at, above := t.Count(mean)
	return mean, at > 0 && above == 0
}

// regular holds the conditions on a connected regular graph. Its matrix M has the simple
// eigenvalue main on the all-ones vector; let h have the other eigenvalues as simple roots.
// Then h(M) = h(main)·J/n, as both sides agree on every eigenvector.
func (t trial) regular() string {
	mean, regular := t.degree()
	if !regular {
		return ""
	}
	k := mean.Num().Int64() // an eigenvalue, or the least case of degreeSquares: an integer
	main := map[graphs.Kind]int64{graphs.Adjacency: k, graphs.Laplacian: 0, graphs.Signless: 2 * k}[t.kind]
	_, components, _ := t.count(main)
	if components == 0 {
		return fmt.Sprintf("the graph would be regular of degree %d, but %d is not an eigenvalue", k, main)
	}
	if int64(components)*(k+1) > t.n {
		return fmt.Sprintf("the graph would be regular of degree %d with %d components, for which %d vertices are too few", k, components, t.n)
	}
	if components > 1 {
		return ""
	}
	var others eigenvalues.Spectrum
	for _, f := range t.Spectrum {
		if !exact.Equal(f.Polynomial, exact.Ints(-main, 1)) {
			others = append(others, eigenvalues.Factor{Polynomial: f.Polynomial, Multiplicity: 1})
		}
	}
	h := others.Expand()
	value := valueAt(h, main)
	if value.ModWord(uint64(t.n)) != 0 {
		return fmt.Sprintf("the graph would be connected and regular, so the product of %d − θ over the other distinct eigenvalues θ "+
			"would be a multiple of %d (Hoffman), but it is %s", main, t.n, short(value))
	}
	if len(h) > 4 {
		return ""
	}
	if reason := t.triangles(k); reason != "" || len(h) != 3 {
		return reason
	}
	// h(M) = A² − (λ − μ)A − (k − μ)I, and so the graph is strongly regular.
	mu, _ := value.Div(exact.New(t.n)).Int64()
	if k == 0 || mu <= 0 || (t.n-k-1)*mu%k != 0 {
		return fmt.Sprintf("the graph would be strongly regular with k = %d and μ = %d, but no λ has k(k − λ − 1) = (n − k − 1)μ", k, mu)
	}
	return parameters{t.n, k, k - 1 - (t.n-k-1)*mu/k, mu}.obstacle()
}

// With at most four distinct eigenvalues, A³ is a combination of I, A, A² and J. So its
// diagonal is constant, and every vertex is on equally many triangles.
func (t trial) triangles(k int64) string {
	walks := t.PowerSums(3)[3]
	// tr (kI ± A)³ = nk³ + 3nk² ± tr A³.
	switch rest := exact.New(t.n * k).Mul(exact.New(k * (k + 3))); t.kind {
	case graphs.Laplacian:
		walks = rest.Sub(walks)
	case graphs.Signless:
		walks = walks.Sub(rest)
	}
	if walks.Sign() < 0 || walks.ModWord(uint64(2*t.n)) != 0 {
		return fmt.Sprintf("the graph would be connected and regular with at most four distinct eigenvalues, so every vertex would be on "+
			"%s triangles, which is not a whole number", new(big.Rat).SetFrac(walks.Big(), big.NewInt(2*t.n)).RatString())
	}
	return ""
}

func valueAt(f []exact.Int, x int64) (value exact.Int) {
	for _, c := range slices.Backward(f) {
		value = value.Mul(exact.New(x)).Add(c)
	}
	return value
}
