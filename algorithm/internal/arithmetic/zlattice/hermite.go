// Package zlattice builds sublattices of Zᵐ, reduces them, and lists their short
// vectors. Floating point steers the reduction, whose steps are exact, and prunes
// the listing only within a proved margin.
package zlattice

import (
	"slices"

	"github.com/cospec/cospec/internal/exact"
)

// Triangular is a lattice that holds Exponent·Zᵐ. Row i ends in column i with a
// divisor of Exponent; the entries before that matter only modulo Exponent.
type Triangular struct {
	Rows     [][]exact.Int
	Exponent exact.Int
}

// NewTriangular returns diagonal·Zᵐ, to be worked on modulo a multiple of diagonal.
func NewTriangular(m int, diagonal, exponent exact.Int) Triangular {
	t := Triangular{exact.Rows(m, m), exponent}
	for i, row := range t.Rows {
		row[i] = diagonal
	}
	return t
}

// NewSparse returns exponent·Zᵐ with nil for each row exponent·eᵢ, and the others cut short
// after their last column. It is for a few vectors in a large space, and allows only Insert.
func NewSparse(m int, exponent exact.Int) Triangular {
	return Triangular{make([][]exact.Int, m), exponent}
}

// Impose keeps the vectors on which the functional vanishes modulo a prime power
// that divides Exponent.
func (t Triangular) Impose(functional []exact.Int, modulus exact.Int) {
	// Among the rows so far, pivot has the value of least valuation: divisor·unit.
	var pivot []exact.Int
	divisor, inverseUnit := modulus, exact.Int{}
	for i, row := range t.Rows {
		value := exact.Dot(row[:i+1], functional).Mod(modulus)
		if value.IsZero() {
			continue
		}
		common, earlier := exact.GCD(value, divisor), pivot
		factor := value.Div(common).Mul(inverseUnit).Neg().Mod(t.Exponent)
		if scale := divisor.Div(common); !scale.IsOne() {
			pivot, divisor = exact.Residues(row[:i+1], t.Exponent), common
			inverseUnit, _ = value.Div(common).InverseMod(modulus)
			clear(row[:i])
			exact.AddMulMod(row, scale.Mod(t.Exponent), pivot[:i], t.Exponent)
			row[i] = row[i].Mul(scale)
		}
		exact.AddMulMod(row, factor, earlier, t.Exponent)
	}
}

// Scale multiplies the lattice by d.
func (t *Triangular) Scale(d exact.Int) {
	t.Exponent = t.Exponent.Mul(d)
	for i, row := range t.Rows {
		for j, x := range row[:i+1] {
			row[j] = x.Mul(d)
		}
	}
}

// Insert adds a generator, and reports whether the lattice grew.
func (t Triangular) Insert(generator []exact.Int) (grew bool) {
	m := t.Exponent
	v := exact.Residues(generator, m)
	for j, row := range slices.Backward(t.Rows) {
		if v[j].IsZero() {
			continue
		}
		if row == nil {
			row = append(make([]exact.Int, j, j+1), m)
			t.Rows[j] = row
		}
		quotient, remainder := v[j].DivMod(row[j])
		if remainder.IsZero() {
			exact.AddMulMod(v, quotient.Neg().Mod(m), row[:j], m)
			continue
		}
		g, a, b := exact.Bezout(row[j], v[j])
		rest, old := make([]exact.Int, j), slices.Clone(row[:j])
		exact.AddMulMod(rest, row[j].Div(g).Mod(m), v[:j], m)
		exact.AddMulMod(rest, v[j].Div(g).Neg().Mod(m), old, m)
		clear(row)
		exact.AddMulMod(row, a.Mod(m), old, m)
		exact.AddMulMod(row, b.Mod(m), v[:j], m)
		row[j], v, grew = g, rest, true
	}
	return grew
}

// Contains reports whether the lattice holds a vector.
func (t Triangular) Contains(vector []exact.Int) bool {
	v := exact.Residues(vector, t.Exponent)
	for j, row := range slices.Backward(t.Rows) {
		quotient, remainder := v[j].DivMod(row[j])
		if !remainder.IsZero() {
			return false
		}
		exact.AddMulMod(v, quotient.Neg().Mod(t.Exponent), row[:j], t.Exponent)
	}
	return true
}

// Normalize gives the rows their Hermite normal form, which is unique.
func (t Triangular) Normalize() {
	for i, row := range t.Rows {
		for j := i - 1; j >= 0; j-- {
			var quotient exact.Int
			if quotient, row[j] = row[j].DivMod(t.Rows[j][j]); !quotient.IsZero() {
				exact.AddMulMod(row, t.Exponent.Sub(quotient), t.Rows[j][:j], t.Exponent)
			}
		}
	}
}
