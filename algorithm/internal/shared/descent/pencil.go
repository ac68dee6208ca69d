package descent

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
)

// A pencil fails if its pairs of planes are not defined over the field, as happens half of the time.
const pencils = 6

// planePairs looks for combinations of the quadrics that have rank 2 or less. In four variables, a
// pencil has one if its zeros hold a conic or two lines. It is a root of every minor of size 4.
func planePairs(ctx context.Context, k *dvr.Ring, quadrics []dvr.Quadric) (pairs []dvr.Quadric, err error) {
	n, random := len(quadrics[0]), rand.NewPCG(1, 1)
	flat := make([]dvr.Vector, len(quadrics))
	for i, q := range quadrics {
		flat[i] = slices.Concat(q...)
	}
	member := func(coefficients dvr.Vector) dvr.Quadric {
		return slices.Collect(slices.Chunk(k.Combine(coefficients, flat), n*k.Size))
	}
	for trial := 0; trial < pencils && n >= 4 && pairs == nil; trial++ {
		a, b := k.Random(len(flat), random), k.Random(len(flat), random)
		ends, minor := []dvr.Quadric{member(a), member(b)}, make([][]dvr.Polynomial, 4)
		vectors := slices.Collect(slices.Chunk(k.Random(4*n, random), n*k.Size))
		for i, v := range vectors {
			constant, linear := k.Apply(vectors, k.Polar(ends[0], v)), k.Apply(vectors, k.Polar(ends[1], v))
			for j := range vectors {
				minor[i] = append(minor[i], k.Trim(slices.Concat(k.At(constant, j), k.At(linear, j))))
			}
		}
		var roots []dvr.Element
		if f := determinant(k, minor); k.Degree(f) > 0 {
			if roots, err = k.Roots(ctx, f); err != nil {
				return nil, err
			}
		}
		for _, root := range roots {
			coefficients := k.Mul(root, b)
			k.Add(coefficients, a)
			if q := member(coefficients); rank(k, q) == 1 || rank(k, q) == 2 {
				pairs = append(pairs, q)
			}
		}
	}
	return pairs, nil
}

// determinant is by cofactors, and up to sign. The rows may be longer than they are many.
func determinant(k *dvr.Ring, rows [][]dvr.Polynomial) (sum dvr.Polynomial) {
	if len(rows) == 0 {
		return k.Integer(1)
	}
	for i, row := range rows {
		others := slices.Delete(slices.Clone(rows), i, i+1)
		sum = k.Difference(k.Product(row[len(others)], determinant(k, others)), sum)
	}
	return sum
}

// aroundCurves is Cover for zeros that are a curve in a proper subspace, and some points. Those take few values in
// two variables of which one vanishes on that subspace, or both if they can. Seeded hyperplanes meet the curve
// and miss the points, and so suggest the subspace.
func (l Limits) aroundCurves(ctx context.Context, k *dvr.Ring, quadrics []dvr.Quadric) ([][]dvr.Vector, error) {
	n, random := len(quadrics[0]), rand.NewPCG(1, 1)
	if n < 4 || len(quadrics) < n-1 {
		return nil, nil
	}
	var points []dvr.Vector
	for range n {
		hyperplane := slices.Collect(slices.Chunk(k.Random((n-1)*n, random), n*k.Size))
		section, err := l.singularSubspaces(ctx, k, k.Restrict(quadrics, hyperplane))
		if section == nil {
			return nil, err
		}
		points = append(points, combined(k, slices.Concat(section...), hyperplane)...)
	}
	span := k.Span(points, n)
	if span.Length() == n {
		return nil, nil
	}
	basis := span.Basis()
	for i, e := range k.Identity(n) {
		if span.Rows[i] == nil {
			basis = append(basis, e)
		}
	}
	return l.eliminate(ctx, k, quadrics, nil, basis, l.Monomials)
}
