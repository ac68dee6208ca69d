package eigenvalues

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/cospec/cospec/algorithm/internal/arithmetic"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/poly"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
)

// OfMatrix returns the spectrum of a symmetric integer matrix, given by rows.
//
// A batch asks for this once for each graph, so a call of PARI is avoided where it can
// be. Floating point proposes the factors of degree 1 and 2, and exact division admits them.
// What is left is one factor if it is square-free, and is factored by PARI if not.
func OfMatrix(ctx context.Context, entries []exact.Int, n int) (Spectrum, error) {
	phi, err := spectrum.IntegerCharpoly(ctx, entries, n)
	if err != nil {
		return nil, err
	}
	p := peeler{rest: phi}
	if !arithmetic.UsesPARI(ctx) {
		p.roots = approximate(entries, n)
	}
	if p.roots == nil {
		return Spectrum{}.Times(ctx, phi, 1)
	}
	p.peelAll()
	if len(p.rest) == 1 {
		return p.found, nil
	}
	elements := make([]field.Element, len(p.rest))
	for i := range elements {
		elements[i] = p.rest[i : i+1]
	}
	squareFree, err := spectrum.IsSquareFree(ctx, field.Rationals(), elements)
	if err != nil {
		return nil, err
	}
	if squareFree && len(p.rest) > 3 {
		return append(p.found, Factor{Polynomial: p.rest, Multiplicity: 1, Roots: p.roots}), nil
	}
	return p.found.Times(ctx, p.rest, 1)
}

// approximate returns the eigenvalues in increasing order, or nil. Their error is a modest
// multiple of 2⁻⁵³ times the largest, which the bound keeps below 2²⁰.
func approximate(entries []exact.Int, n int) []float64 {
	if math.Ldexp(float64(n), exact.MaxBitLen(entries)) > 1<<20 {
		return nil
	}
	floats := make([]float64, len(entries))
	for i, x := range entries {
		floats[i] = x.Float64()
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(mat.NewSymDense(n, floats), false) {
		return nil
	}
	return eigen.Values(nil)
}

// peeler moves factors from rest, whose roots are roots, to found.
type peeler struct {
	found Spectrum
	rest  []exact.Int
	roots []float64
}

func (p *peeler) peelAll() {
	for _, a := range slices.Clone(p.roots) {
		if c, ok := nearInteger(a); ok {
			p.peel(exact.Ints(-c, 1), float64(c))
		}
	}
	roots := slices.Clone(p.roots)
	for i, b := range roots {
		for _, a := range roots[:i] {
			sum, wholeSum := nearInteger(a + b)
			product, wholeProduct := nearInteger(a * b)
			if wholeSum && wholeProduct && sum*sum > 4*product {
				p.peel(exact.Ints(product, -sum, 1), a, b)
			}
		}
	}
}

// nearInteger only proposes: a miss leaves a factor unsplit, and a false hit does not divide.
func nearInteger(x float64) (int64, bool) {
	return int64(math.Round(x)), math.Abs(x-math.Round(x)) < 1e-6
}

func (p *peeler) peel(f []exact.Int, roots ...float64) {
	multiplicity := 0
	for len(p.rest) >= len(f) {
		quotient, remainder := poly.Divide(poly.Z, p.rest, f)
		if !exact.IsZero(remainder) {
			break
		}
		p.rest = quotient
		multiplicity++
		for _, root := range roots {
			nearest := slices.MinFunc(p.roots, func(a, b float64) int { return cmp.Compare(math.Abs(a-root), math.Abs(b-root)) })
			at := slices.Index(p.roots, nearest)
			p.roots = slices.Delete(p.roots, at, at+1)
		}
	}
	if multiplicity > 0 {
		p.found = append(p.found, Factor{Polynomial: f, Multiplicity: multiplicity, Roots: slices.Clone(roots)})
	}
}
