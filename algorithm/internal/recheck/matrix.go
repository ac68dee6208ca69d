package recheck

import (
	"fmt"
	"math/big"
	"slices"
)

// Number is a polynomial in a, constant term first.
type Number = []*big.Rat

// Matrix is a square matrix, by rows.
type Matrix = [][]Number

// matrix is rows/den, with entries in b.
type matrix struct {
	rows [][]polynomial
	den  *big.Int
}

// convert takes rows of any shape.
func (f *Field) convert(rows [][]Number) matrix {
	m := matrix{make([][]polynomial, len(rows)), big.NewInt(1)}
	inB := func(c *big.Rat, k int) *big.Rat {
		if k == 0 || isOne(f.scale) {
			return c
		}
		return new(big.Rat).Quo(c, new(big.Rat).SetInt(power(f.scale, k)))
	}
	for _, x := range slices.Concat(rows...) {
		for k, c := range x {
			if c = inB(c, k); !c.IsInt() && !divides(c.Denom(), m.den) {
				m.den = lcm(m.den, c.Denom())
			}
		}
	}
	for i, row := range rows {
		for _, x := range row {
			p := make(polynomial, len(x))
			for k, c := range x {
				c = inB(c, k)
				p[k] = new(big.Int).Quo(m.den, c.Denom())
				p[k].Mul(p[k], c.Num())
			}
			m.rows[i] = append(m.rows[i], f.reduce(p))
		}
	}
	return m
}

func square(n int, den *big.Int) matrix {
	m := matrix{make([][]polynomial, n), den}
	for i := range m.rows {
		m.rows[i] = make([]polynomial, n)
	}
	return m
}

func identity(n int) matrix {
	m := square(n, big.NewInt(1))
	for i := range n {
		m.rows[i][i] = polynomial{big.NewInt(1)}
	}
	return m
}

func (m matrix) transposed() matrix {
	t := square(len(m.rows), m.den)
	for i, row := range m.rows {
		for j, p := range row {
			t.rows[j][i] = p
		}
	}
	return t
}

func (f *Field) product(a, b matrix) matrix {
	c := square(len(a.rows), new(big.Int).Mul(a.den, b.den))
	var scratch big.Int
	for i, row := range c.rows {
		for l, left := range a.rows[i] {
			for j := 0; len(left) > 0 && j < len(row); j++ {
				if right := b.rows[l][j]; len(right) > 0 {
					row[j] = row[j].addProduct(left, right, &scratch)
				}
			}
		}
		for j := range row {
			row[j] = f.reduce(row[j])
		}
	}
	return c
}

// place names an entry, counted from 1. The zero place is none.
type place struct{ row, column int }

func (p place) String() string { return fmt.Sprintf("(%d, %d)", p.row, p.column) }

// find returns the first entry with a property.
func (m matrix) find(has func(i, j int, p polynomial) bool) (place, bool) {
	for i, row := range m.rows {
		for j, p := range row {
			if has(i, j, p) {
				return place{i + 1, j + 1}, true
			}
		}
	}
	return place{}, false
}

func (m matrix) differsFrom(other matrix) (place, bool) {
	return m.find(func(i, j int, p polynomial) bool {
		q := other.rows[i][j]
		if m.den.Cmp(other.den) != 0 {
			p, q = p.times(other.den), q.times(m.den)
		}
		return !slices.EqualFunc(p, q, func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
	})
}

// key identifies the number p/den.
func key(p polynomial, den *big.Int) string {
	p, den = lowestTerms(p, den)
	var text []byte
	for _, c := range append(polynomial{den}, p...) {
		text = append(c.Append(text, 16), ' ')
	}
	return string(text)
}

// findNonIntegral returns the first entry of (c/den)·m that is not an algebraic integer.
func (f *Field) findNonIntegral(m matrix, c polynomial, den *big.Int) (place, bool) {
	den = new(big.Int).Mul(den, m.den)
	seen := map[string]bool{}
	return m.find(func(_, _ int, p polynomial) bool {
		if len(p) == 0 || isOne(den) || seen[key(p, den)] {
			return false
		}
		seen[key(p, den)] = true
		return !f.isIntegral(f.mul(c, p), den)
	})
}

func (m matrix) isRational() bool {
	_, found := m.find(func(_, _ int, p polynomial) bool { return len(p) > 1 })
	return !found
}

// numerators returns a copy of the numerators of a rational matrix.
func (m matrix) numerators() [][]*big.Int {
	rows := make([][]*big.Int, len(m.rows))
	for i, row := range m.rows {
		for j, p := range row {
			if rows[i] = append(rows[i], new(big.Int)); len(p) > 0 {
				rows[i][j].Set(p[0])
			}
		}
	}
	return rows
}

// isInvertible runs Bareiss's elimination on a rational matrix.
func (m matrix) isInvertible() bool {
	rows, previous := m.numerators(), big.NewInt(1)
	var scratch big.Int
	for k := range rows {
		pivot := slices.IndexFunc(rows[k:], func(row []*big.Int) bool { return row[k].Sign() != 0 })
		if pivot < 0 {
			return false
		}
		rows[k], rows[k+pivot] = rows[k+pivot], rows[k]
		for _, row := range rows[k+1:] {
			for j := k + 1; j < len(row); j++ {
				row[j].Mul(row[j], rows[k][k]).Sub(row[j], scratch.Mul(row[k], rows[k][j])).Quo(row[j], previous)
			}
		}
		previous = rows[k][k]
	}
	return true
}
