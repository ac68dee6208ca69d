package filters

import (
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/poly"
	"github.com/cospec/cospec/algorithm/internal/shared/classes"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/graphs"
)

var two = exact.New(2)

// Parity says that Y + Shift·I has at most that Rank modulo 2, for every kept mate Y.
type Parity struct {
	Shift int64
	Rank  int
}

// maxZeros is the most zero entries of a signed matrix for which its parity is used. Each
// may double the scale, and trees already have a scale of up to 4.
const maxZeros = 2

// ParityOf returns what is known modulo 2 of the kept matrices with that characteristic polynomial.
func ParityOf(f classes.Filter, phi []exact.Int) (_ Parity, known bool) {
	switch {
	case f.Entries == classes.Graph && f.GraphMatrix == graphs.Seidel:
		return Parity{Shift: 1, Rank: 1}, true
	case f.Entries == classes.Graph && f.GraphMatrix == graphs.Distance:
		// In a tree, a distance is the sum of the two colours modulo 2.
		return Parity{Rank: 2}, OnlyTrees(phi)
	case f.Entries == classes.Signed || f.Entries == classes.Loops:
		// Modulo 2 the matrix is J, but for its zeros.
		n := int64(len(phi) - 1)
		_, squares := traces(phi)
		zeros, small := exact.New(n * n).Sub(squares).Int64()
		return Parity{Rank: 1 + int(zeros)}, small && 0 <= zeros && zeros <= maxZeros
	}
	return Parity{}, false
}

// OnlyTrees reports whether φ, whose roots are real, proves that every connected graph with
// that distance spectrum is a tree. The spectrum of each tree on 2 or more vertices does.
//
// Theorem. A distance matrix with one positive eigenvalue and no zero one has a determinant
// of size at most (n − 1)·2ⁿ⁻², with equality only for a tree.
func OnlyTrees(phi []exact.Int) bool {
	n := len(phi) - 1
	if n < 2 || !phi[0].Abs().Equal(two.Pow(n-2).Mul(exact.New(int64(n-1)))) {
		return false
	}
	// Descartes' rule of signs is exact for real roots.
	positive, sign := 0, phi[0].Sign()
	for _, c := range phi {
		if c.Sign() == -sign {
			positive, sign = positive+1, -sign
		}
	}
	return positive == 1
}

// Form writes 2^Rank times the characteristic polynomial of θ = (Y + Shift·I)/2 as scale·g,
// where scale is a power of 2 and g has an odd coefficient. If that polynomial is not over Z,
// no such Y is possible.
func (p Parity) Form(phi []exact.Int) (g []exact.Int, scale exact.Int, possible bool) {
	for _, c := range slices.Backward(phi) {
		if g == nil {
			g = []exact.Int{c}
			continue
		}
		g = poly.Product(poly.Z, g, exact.Ints(-p.Shift, 2))
		g[0] = g[0].Add(c)
	}
	// The leading coefficient is 2ⁿ, so the content is a power of 2.
	leading := exact.LowestTerms(g, g[len(g)-1])
	scale, rest := two.Pow(p.Rank).DivMod(leading)
	return g, scale, rest.IsZero()
}

// halve returns θ over Q.
func (p Parity) halve(x *field.Matrix) *field.Matrix {
	theta := &field.Matrix{N: x.N, R: 1, Num: slices.Clone(spectrum.Constants(x.Num, x.R)), Den: exact.One}
	addScalar(theta, exact.New(p.Shift))
	theta.Den = exact.LowestTerms(theta.Num, two)
	return theta
}
