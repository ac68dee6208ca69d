package dvr

import (
	"context"
	"slices"
)

// Hyperplanes returns proper subspaces, as bases, such that each subspace of zeros of
// the quadrics lies in one of them. It works on Macaulay matrices of up to maxMonomials
// columns, whatever the size of the field, and returns nil if those do not suffice.
//
// Lemma. Let the ideal of the quadrics hold a form f ≠ 0 in the last two variables. On a
// subspace of zeros the quadrics vanish as polynomials, and so does f. So the image of
// that subspace in the plane of those variables is zero, or a line on which f vanishes.
// A line over the field gives a root of f, so if f has none the image is zero.
// If the zeros are finitely many in n-space, there is such an f of degree at most 2ⁿ⁻¹.
func (r *Ring) Hyperplanes(ctx context.Context, system []Quadric, maxMonomials int) ([][]Vector, error) {
	n := len(system[0])
	form := r.eliminant(system, maxMonomials)
	if form == nil {
		return nil, nil
	}
	axes, f := r.Identity(n), r.Trim(form)
	// Coefficient i is that of xⁱ·y^(d−i), for the last two variables x and y.
	var lines []Vector
	if len(f) < len(form) {
		lines = append(lines, axes[n-2])
	}
	roots, err := r.Roots(ctx, f)
	if err != nil {
		return nil, err
	}
	for _, root := range roots {
		lines = append(lines, slices.Concat(r.Zero(n-2), root, r.Integer(1)))
	}
	if len(lines) == 0 {
		return [][]Vector{axes[:n-2]}, nil
	}
	subspaces := make([][]Vector, len(lines))
	for i, line := range lines {
		subspaces[i] = append(slices.Clone(axes[:n-2]), line)
	}
	return subspaces, nil
}

// A monomial lists its variables in increasing order. So in lexicographic order, those in
// the last two variables alone come last.
type monomial string

func (m monomial) times(variables ...byte) monomial {
	all := append([]byte(m), variables...)
	slices.Sort(all)
	return monomial(all)
}

// nextDegree returns the monomials of the next degree, in lexicographic order.
func nextDegree(monomials []monomial, n int) (next []monomial) {
	for _, m := range monomials {
		for v := range byte(n) {
			if m == "" || v >= m[len(m)-1] {
				next = append(next, m.times(v))
			}
		}
	}
	return next
}

// eliminant returns the coefficients of such a form f, or nil.
func (r *Ring) eliminant(system []Quadric, maxMonomials int) Vector {
	n, multipliers := len(system[0]), []monomial{""}
	for degree := 2; degree <= 1<<min(n-1, 8) && n*(n+1)/2 <= maxMonomials; degree++ {
		columns := nextDegree(nextDegree(multipliers, n), n)
		if len(columns) > maxMonomials {
			break
		}
		var rows []Vector
		for _, q := range system {
			for _, m := range multipliers {
				row := r.Zero(len(columns))
				for at := range n * n {
					column, _ := slices.BinarySearch(columns, m.times(byte(at/n), byte(at%n)))
					r.Add(r.At(row, column), r.At(q[at/n], at%n))
				}
				rows = append(rows, row)
			}
		}
		for _, row := range slices.Backward(r.Span(rows, len(columns)).Rows[len(columns)-degree-1:]) {
			if row != nil {
				var form Vector
				for i := range degree + 1 {
					form = append(form, r.At(row, len(columns)-1-i)...)
				}
				return form
			}
		}
		multipliers = nextDegree(multipliers, n)
	}
	return nil
}
