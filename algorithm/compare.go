package algorithm

import (
	"context"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/classes"
	"github.com/cospec/cospec/algorithm/internal/shared/pair"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
)

// Comparison is the answer of Compare. Every yes and every no in it is proved.
type Comparison struct {
	// Equivalent says whether a signed permutation takes X to Y.
	Equivalent bool
	// Cospectral says whether the characteristic polynomials are equal.
	Cospectral bool
	// OverField says whether an orthogonal matrix over the field takes X to Y. It is
	// nil if repeated eigenvalues leave that open.
	OverField *bool
	// Q is such a matrix, with QᵀXQ = Y, if OverField is true. It is a signed
	// permutation if one will do.
	Q *Matrix
	// Note says why OverField is nil.
	Note string
}

// Compare compares two symmetric matrices over the integers of f, and factors no
// integer to do so. With simple eigenvalues, or one repeated eigenvalue, it always
// decides, and Q is rational if it can be. A matrix that is not symmetric and
// integral is a *MatrixError.
func Compare(ctx context.Context, x, y *Matrix, f *Field) (*Comparison, error) {
	innerX, err := f.toInner(x)
	if err != nil {
		return nil, err
	}
	innerY, err := f.toInner(y)
	if err != nil {
		return nil, err
	}
	if x.n != y.n {
		return &Comparison{OverField: new(false)}, nil
	}
	// Z is the faster ring, and gives the simpler Q.
	if f.Degree() > 1 && innerX.IsRational() && innerY.IsRational() {
		c, err := compareOver(ctx, nil, overIntegers(innerX), overIntegers(innerY))
		if err != nil || !c.Cospectral || c.Q != nil {
			return c, err
		}
	}
	return compareOver(ctx, f, innerX, innerY)
}

func overIntegers(m *field.Matrix) *field.Matrix {
	return &field.Matrix{N: m.N, R: 1, Num: spectrum.Constants(m.Num, m.R), Den: m.Den}
}

func compareOver(ctx context.Context, f *Field, x, y *field.Matrix) (*Comparison, error) {
	k := f.inner()
	phi, err := spectrum.Charpoly(ctx, k, x)
	if err != nil {
		return nil, err
	}
	phiY, err := spectrum.Charpoly(ctx, k, y)
	if err != nil {
		return nil, err
	}
	if !slices.EqualFunc(phi, phiY, exact.Equal) {
		return &Comparison{OverField: new(false)}, nil
	}
	q, err := classes.Equivalence(ctx, k, x, y)
	if err != nil {
		return nil, err
	}
	if q != nil {
		return &Comparison{Equivalent: true, Cospectral: true, OverField: new(true), Q: f.fromInner(q)}, nil
	}
	q, decided, err := pair.Decide(ctx, k, x, y, phi)
	switch {
	case err != nil:
		return nil, err
	case q != nil:
		return &Comparison{Cospectral: true, OverField: new(true), Q: f.fromInner(q)}, nil
	case decided:
		return &Comparison{Cospectral: true, OverField: new(false)}, nil
	}
	return &Comparison{Cospectral: true, Note: "several eigenvalues are repeated, and the determinants of their eigenspaces " +
		"do not tell the matrices apart; a search for mates of a given level may find a conjugator"}, nil
}
