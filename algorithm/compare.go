package algorithm

import (
	"cmp"
	"context"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/classes"
	"github.com/cospec/cospec/algorithm/internal/shared/pair"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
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
	return Options{Field: f}.Compare(ctx, x, y)
}

// Compare is the function Compare over o.Field. Of the other options it uses Arithmetic,
// Workers and MaxMemory; passing that is ErrMemory.
func (o Options) Compare(ctx context.Context, x, y *Matrix) (*Comparison, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	c, err := compare(o.configure(ctx), o.Field, x, y, search.NewMeter(o.MaxMemory))
	return c, cmp.Or(stopReason(ctx, err), err)
}

func compare(ctx context.Context, f *Field, x, y *Matrix, memory *search.Meter) (*Comparison, error) {
	innerX, err := f.toInner(x, memory)
	if err != nil {
		return nil, err
	}
	innerY, err := f.toInner(y, memory)
	if err != nil {
		return nil, err
	}
	if x.n != y.n {
		return &Comparison{OverField: new(false)}, nil
	}
	// Z is the faster ring, and gives the simpler Q.
	if f.Degree() > 1 && innerX.IsRational() && innerY.IsRational() {
		c, err := compareOver(ctx, nil, overIntegers(innerX), overIntegers(innerY), memory)
		if err != nil || !c.Cospectral || c.Q != nil {
			return c, err
		}
	}
	return compareOver(ctx, f, innerX, innerY, memory)
}

func compareOver(ctx context.Context, f *Field, x, y *field.Matrix, memory *search.Meter) (*Comparison, error) {
	memory = memory.Account()
	defer memory.Close()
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
	if x, err = widen(k, x, memory); err != nil {
		return nil, err
	}
	if y, err = widen(k, y, memory); err != nil {
		return nil, err
	}
	// The two canonical forms, and the signed permutation.
	if err := memory.Reserve(3 * k.MatrixBytes(x.N)); err != nil {
		return nil, err
	}
	q, err := classes.Equivalence(ctx, k, x, y)
	if err != nil {
		return nil, err
	}
	if q != nil {
		return &Comparison{Equivalent: true, Cospectral: true, OverField: new(true), Q: f.fromInner(q)}, nil
	}
	if err := memory.Reserve(pair.Bytes(k, phi)); err != nil {
		return nil, err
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
