package realize

import (
	"fmt"
	"math"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/notation"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/graphs"
)

// parameters describe a k-regular graph on n vertices in which two vertices have λ
// common neighbours if they are adjacent, and μ if not. Each is below 2³⁰.
type parameters struct{ n, k, lambda, mu int64 }

func (p parameters) String() string { return fmt.Sprintf("srg(%d,%d,%d,%d)", p.n, p.k, p.lambda, p.mu) }

// factors returns the characteristic polynomial that such a graph's matrix would have, or why there is none.
func (p parameters) factors(kind graphs.Kind) (factors []notation.Power, flaw string) {
	// A parameter means nothing where there is no such pair of vertices.
	switch {
	case p.k >= p.n:
		return nil, fmt.Sprintf("in %v the degree is not below the number of vertices", p)
	case p.k > 0 && p.lambda >= p.k, p.k < p.n-1 && p.mu > p.k:
		return nil, fmt.Sprintf("in %v two vertices have more common neighbours than their degree allows", p)
	case p.k*(p.k-p.lambda-1) != (p.n-p.k-1)*p.mu:
		return nil, fmt.Sprintf("%v fails k(k − λ − 1) = (n − k − 1)μ, which counts the paths of length 2 from a vertex: the sides are %d and %d",
			p, p.k*(p.k-p.lambda-1), (p.n-p.k-1)*p.mu)
	case kind == graphs.Distance && p.mu == 0 && p.k < p.n-1:
		return nil, fmt.Sprintf("%v is not connected, so it has no distance matrix", p)
	}
	// The matrix is scale·A + shift·I + ones·J.
	scale, shift, ones := int64(1), int64(0), int64(0)
	switch kind {
	case graphs.Laplacian:
		scale, shift = -1, p.k
	case graphs.Signless:
		shift = p.k
	case graphs.Seidel:
		scale, shift, ones = -2, -1, 1
	case graphs.Distance:
		scale, shift, ones = -1, -2, 2
	}
	add := func(multiplicity int64, coefficients ...int64) {
		if multiplicity > 0 {
			factors = append(factors, notation.Power{Polynomial: exact.Rats(exact.Ints(coefficients...), exact.One), Multiplicity: int(multiplicity)})
		}
	}
	add(1, -(scale*p.k + shift + ones*p.n), 1)
	if p.k == 0 || p.k == p.n-1 {
		add(p.n-1, -(scale*-min(p.k, 1) + shift), 1)
		return factors, ""
	}
	r, s, f, g, whole := p.eigenvalues()
	switch sum, product := p.lambda-p.mu, p.mu-p.k; {
	case whole:
		add(f, -(scale*r + shift), 1)
		add(g, -(scale*s + shift), 1)
	case p.imbalance() == 0 && p.n%2 == 1:
		add(p.n/2, scale*scale*product+scale*shift*sum+shift*shift, -(scale*sum + 2*shift), 1)
	default:
		return nil, fmt.Sprintf("the multiplicities of the eigenvalues of %v would be (%d ± %d/√%d)/2, which are not whole numbers",
			p, p.n-1, max(p.imbalance(), -p.imbalance()), p.discriminant())
	}
	return factors, ""
}

// A² = kI + λA + μ(J − I − A), so the eigenvalues other than k are the roots r > s of
// x² − (λ − μ)x − (k − μ). As the trace is 0, their multiplicities f and g have
// (g − f)(r − s) = 2k + (n − 1)(λ − μ), the imbalance.
func (p parameters) discriminant() int64 { return (p.lambda-p.mu)*(p.lambda-p.mu) + 4*(p.k-p.mu) }
func (p parameters) imbalance() int64    { return 2*p.k + (p.n-1)*(p.lambda-p.mu) }

// eigenvalues reports whether r, s, f and g are integers with f, g ≥ 0. It needs 0 < k < n − 1.
func (p parameters) eigenvalues() (r, s, f, g int64, whole bool) {
	gap, square := squareRoot(p.discriminant())
	if !square || p.imbalance()%gap != 0 || (p.n-1+p.imbalance()/gap)%2 != 0 {
		return 0, 0, 0, 0, false
	}
	r, g = (p.lambda-p.mu+gap)/2, (p.n-1+p.imbalance()/gap)/2
	f = p.n - 1 - g
	return r, r - gap, f, g, f >= 0 && g >= 0
}

func squareRoot(m int64) (root int64, exactly bool) {
	root = int64(math.Round(math.Sqrt(float64(m))))
	return root, root*root == m
}

// obstacle applies the classical conditions to parameters that have a spectrum, with μ > 0 and k < n − 1.
func (p parameters) obstacle() string {
	lead := fmt.Sprintf("such a graph would be an %v, ", p)
	switch {
	case p.lambda < 0 || p.n-2*p.k+p.mu-2 < 0:
		return lead + "and it or its complement would have λ < 0"
	case p.imbalance() == 0 && !isSumOfTwoSquares(p.n):
		return lead + fmt.Sprintf("a conference graph, but %d is not a sum of two squares (Belevitch; van Lint and Seidel)", p.n)
	}
	r, s, f, g, whole := p.eigenvalues()
	if !whole || p.mu == p.k { // the last two conditions are for a graph whose complement is connected too
		return ""
	}
	for _, pair := range [][2]int64{{r, s}, {s, r}} {
		a, b := pair[0], pair[1]
		left, right := exact.New(a+1).Mul(exact.New(p.k+a+2*a*b)), exact.New(p.k+a).Mul(exact.New(b+1).Pow(2))
		if left.Cmp(right) > 0 {
			return lead + fmt.Sprintf("which fails the Krein condition (r + 1)(k + r + 2rs) ≤ (k + r)(s + 1)² at r = %d, s = %d", a, b)
		}
	}
	if m := min(f, g); p.n > m*(m+3)/2 {
		return lead + fmt.Sprintf("which fails the absolute bound n ≤ f(f + 3)/2 at the multiplicity f = %d", m)
	}
	return ""
}

func isSumOfTwoSquares(n int64) bool {
	for a := int64(0); 2*a*a <= n; a++ {
		if _, ok := squareRoot(n - a*a); ok {
			return true
		}
	}
	return false
}
