package filters

import (
	"github.com/cospec/cospec/algorithm/internal/shared/classes"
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
