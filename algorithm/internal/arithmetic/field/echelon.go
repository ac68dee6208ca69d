package field

import (
	"slices"

	"github.com/cospec/cospec/internal/exact"
)

// echelon is a lattice that holds modulus·Zⁿ. Row i starts at column i, with a
// positive divisor of the modulus.
//
// The rows from j on span every vector of the lattice that starts at column j,
// modulus·e_j among them. So entries after a pivot may be reduced at any time.
type echelon struct {
	modulus exact.Int
	rows    []Element
}

// newEchelon returns modulus·Zⁿ.
func newEchelon(n int, modulus exact.Int) echelon {
	e := echelon{modulus, exact.Rows(n, n)}
	for i, row := range e.rows {
		row[i] = modulus
	}
	return e
}

// add enlarges the lattice by the vectors.
func (e echelon) add(vectors ...[]exact.Int) {
	m := e.modulus
	for _, vector := range vectors {
		v := exact.Residues(vector, m)
		for i, row := range e.rows {
			if v[i].IsZero() {
				continue
			}
			head, tail := row[i+1:], v[i+1:]
			if q, rest := v[i].DivMod(row[i]); rest.IsZero() {
				exact.AddMulMod(tail, m.Sub(q), head, m)
				continue
			}
			// The matrix (s t; −v_i/g row_i/g) has determinant 1.
			g, s, t := exact.Bezout(row[i], v[i])
			oldHead, oldTail := slices.Clone(head), slices.Clone(tail)
			clear(head)
			clear(tail)
			exact.AddMulMod(head, s.Mod(m), oldHead, m)
			exact.AddMulMod(head, t.Mod(m), oldTail, m)
			exact.AddMulMod(tail, v[i].Div(g).Neg().Mod(m), oldHead, m)
			exact.AddMulMod(tail, row[i].Div(g).Mod(m), oldTail, m)
			row[i] = g
		}
	}
}

// contains reports whether the lattice holds the vector.
func (e echelon) contains(vector []exact.Int) bool {
	v := exact.Residues(vector, e.modulus)
	for i, row := range e.rows {
		q, rest := v[i].DivMod(row[i])
		if !rest.IsZero() {
			return false
		}
		exact.AddMulMod(v[i+1:], q.Neg().Mod(e.modulus), row[i+1:], e.modulus)
	}
	return true
}

// hermite brings the rows into Hermite normal form, and returns them.
func (e echelon) hermite() []Element {
	for j, pivot := range e.rows {
		for _, row := range e.rows[:j] {
			q, rest := row[j].DivMod(pivot[j])
			row[j] = rest
			exact.AddMulMod(row[j+1:], q.Neg().Mod(e.modulus), pivot[j+1:], e.modulus)
		}
	}
	return e.rows
}
