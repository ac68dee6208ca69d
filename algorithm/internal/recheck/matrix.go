package recheck

import (
	"context"
	"fmt"
	"math/big"
	"slices"
)

// Number is a polynomial in a, constant term first.
type Number = []*big.Rat

// Matrix is a square matrix whose entries, by rows, are indices into Values. Large
// matrices have few different entries, so this takes a fraction of their room.
type Matrix struct {
	Size    int
	Entries []int32
	Values  []Number
}

// matrix is a Matrix with the values/den, written in b. Every value is some entry's.
type matrix struct {
	n       int
	entries []int32
	values  []polynomial
	den     *big.Int
}

func (f *Field) convert(m *Matrix) matrix {
	values, den := f.inB(m.Values)
	return matrix{m.Size, m.Entries, values, den}
}

// inB writes numbers in b, over one denominator.
func (f *Field) inB(numbers []Number) (values []polynomial, den *big.Int) {
	coefficient := func(c *big.Rat, k int) *big.Rat {
		if k == 0 || isOne(f.scale) {
			return c
		}
		return new(big.Rat).Quo(c, new(big.Rat).SetInt(power(f.scale, k)))
	}
	den = big.NewInt(1)
	for _, x := range numbers {
		for k, c := range x {
			if c = coefficient(c, k); !c.IsInt() && !divides(c.Denom(), den) {
				den = lcm(den, c.Denom())
			}
		}
	}
	for _, x := range numbers {
		p := make(polynomial, len(x))
		for k, c := range x {
			c = coefficient(c, k)
			p[k] = new(big.Int).Quo(den, c.Denom())
			p[k].Mul(p[k], c.Num())
		}
		values = append(values, f.reduce(p))
	}
	return values, den
}

func (m matrix) at(i, j int) polynomial { return m.values[m.entries[i*m.n+j]] }

func (m matrix) transposed() matrix {
	t := m
	t.entries = make([]int32, len(m.entries))
	for at, value := range m.entries {
		t.entries[at%m.n*m.n+at/m.n] = value
	}
	return t
}

// place names an entry, counted from 1. The zero place is none.
type place struct{ row, column int }

func (p place) String() string { return fmt.Sprintf("(%d, %d)", p.row, p.column) }

// find returns the first entry whose value has a property.
func (m matrix) find(has func(polynomial) bool) (place, bool) {
	asked := make([]bool, len(m.values))
	for at, value := range m.entries {
		if !asked[value] && has(m.values[value]) {
			return place{at/m.n + 1, at%m.n + 1}, true
		}
		asked[value] = true
	}
	return place{}, false
}

// product is a product of matrices, of which only one row is kept at a time. That of no
// matrices is the identity.
type product struct {
	n       int
	factors []matrix
	// support lists, for each factor and row, the columns of the entries that are not 0.
	support [][][]int32
	den     *big.Int
}

func newProduct(n int, factors ...matrix) product {
	p := product{n: n, factors: factors, support: make([][][]int32, len(factors)), den: big.NewInt(1)}
	for k, m := range factors {
		p.den = new(big.Int).Mul(p.den, m.den)
		p.support[k] = make([][]int32, n)
		for at := 0; k > 0 && at < len(m.entries); at++ {
			if len(m.values[m.entries[at]]) > 0 {
				p.support[k][at/n] = append(p.support[k][at/n], int32(at%n))
			}
		}
	}
	return p
}

func (f *Field) row(p product, i int) []polynomial {
	row := make([]polynomial, p.n)
	if len(p.factors) == 0 {
		row[i] = polynomial{big.NewInt(1)}
		return row
	}
	for j := range row {
		row[j] = p.factors[0].at(i, j)
	}
	var scratch big.Int
	for k := 1; k < len(p.factors); k++ {
		next := make([]polynomial, p.n)
		for l, left := range row {
			for at := 0; len(left) > 0 && at < len(p.support[k][l]); at++ {
				j := p.support[k][l][at]
				next[j] = next[j].addProduct(left, p.factors[k].at(l, int(j)), &scratch)
			}
		}
		for j := range next {
			row[j] = f.reduce(next[j])
		}
	}
	return row
}

// difference returns the first entry at which two products differ. It finds none once
// the context has ended.
func (f *Field) difference(ctx context.Context, a, b product) (place, bool) {
	scaled := a.den.Cmp(b.den) != 0
	for i := 0; i < a.n && ctx.Err() == nil; i++ {
		left, right := f.row(a, i), f.row(b, i)
		for j, p := range left {
			q := right[j]
			if scaled {
				p, q = p.times(b.den), q.times(a.den)
			}
			if !p.equal(q) {
				return place{i + 1, j + 1}, true
			}
		}
	}
	return place{}, false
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
	return m.find(func(p polynomial) bool { return len(p) > 0 && !isOne(den) && !f.isIntegral(f.mul(c, p), den) })
}

func (m matrix) isRational() bool {
	return !slices.ContainsFunc(m.values, func(p polynomial) bool { return len(p) > 1 })
}

// constant returns the numerator of a rational number, which the caller must not change.
func (p polynomial) constant() *big.Int {
	if len(p) == 0 {
		return new(big.Int)
	}
	return p[0]
}

// tabulated returns a rational matrix with f of each numerator.
func tabulated[T int64 | *big.Int](m matrix, f func(*big.Int) T) [][]T {
	values, rows := make([]T, len(m.values)), make([][]T, m.n)
	for i, p := range m.values {
		values[i] = f(p.constant())
	}
	for i := range rows {
		rows[i] = make([]T, m.n)
		for j := range m.n {
			rows[i][j] = values[m.entries[i*m.n+j]]
		}
	}
	return rows
}

// isInvertible takes a rational matrix. One that is invertible modulo a prime is, which
// spares nearly all the exact elimination.
func (m matrix) isInvertible(ctx context.Context) bool {
	const prime = 1<<31 - 1
	rows := tabulated(m, func(c *big.Int) int64 { return new(big.Int).Mod(c, big.NewInt(prime)).Int64() })
	for k := 0; k < m.n && ctx.Err() == nil; k++ {
		pivot := slices.IndexFunc(rows[k:], func(row []int64) bool { return row[k] != 0 })
		if pivot < 0 {
			return m.hasFullRank(ctx)
		}
		rows[k], rows[k+pivot] = rows[k+pivot], rows[k]
		for _, row := range rows[k+1:] {
			for j := k + 1; row[k] != 0 && j < m.n; j++ {
				row[j] = (row[j]*rows[k][k] - row[k]*rows[k][j]) % prime
			}
		}
	}
	return true
}

// hasFullRank runs Bareiss's elimination.
func (m matrix) hasFullRank(ctx context.Context) bool {
	rows, previous := tabulated(m, func(c *big.Int) *big.Int { return c }), big.NewInt(1)
	var scratch big.Int
	for k := 0; k < m.n && ctx.Err() == nil; k++ {
		pivot := slices.IndexFunc(rows[k:], func(row []*big.Int) bool { return row[k].Sign() != 0 })
		if pivot < 0 {
			return false
		}
		rows[k], rows[k+pivot] = rows[k+pivot], rows[k]
		for _, row := range rows[k+1:] {
			for j := k + 1; j < m.n; j++ {
				minor := new(big.Int).Mul(row[j], rows[k][k])
				row[j] = minor.Sub(minor, scratch.Mul(row[k], rows[k][j])).Quo(minor, previous)
			}
		}
		previous = rows[k][k]
	}
	return true
}
