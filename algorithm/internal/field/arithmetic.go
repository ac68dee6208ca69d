package field

import "github.com/cospec/cospec/internal/exact"

// Integer returns c as an element.
func (k *Field) Integer(c exact.Int) Element {
	e := make(Element, k.Degree)
	e[0] = c
	return e
}

// IsRational reports whether a is a multiple of ω₀ = 1.
func IsRational(a Element) bool { return exact.IsZero(a[1:]) }

// AddMul adds a·b to dst.
func (k *Field) AddMul(dst, a, b Element) {
	if IsRational(b) {
		exact.AddMul(dst, b[0], a)
		return
	}
	exact.AddMul(dst, a[0], b)
	for i := 1; i < len(a); i++ {
		if a[i].IsZero() {
			continue
		}
		for j, y := range b {
			exact.AddMul(dst, a[i].Mul(y), k.products[i][j])
		}
	}
}

// Mul returns a·b.
func (k *Field) Mul(a, b Element) Element {
	product := make(Element, k.Degree)
	k.AddMul(product, a, b)
	return product
}

// Multiples returns a·ω₀, a·ω₁, …, a Z-basis of the ideal of a ≠ 0.
func (k *Field) Multiples(a Element) []Element {
	rows := exact.Rows(k.Degree, k.Degree)
	for j, row := range rows {
		for i, x := range a {
			exact.AddMul(row, x, k.products[i][j])
		}
	}
	return rows
}

// Dot returns uᵀv for vectors of O_Kⁿ.
func (k *Field) Dot(u, v []exact.Int) Element {
	sum := make(Element, k.Degree)
	k.dotInto(sum, u, v)
	return sum
}

// dotInto stores uᵀv in the zero element dst.
func (k *Field) dotInto(dst Element, u, v []exact.Int) {
	r := k.Degree
	if r == 1 {
		dst[0] = exact.Dot(u, v)
		return
	}
	for i := 0; i < len(u); i += r {
		k.AddMul(dst, u[i:i+r], v[i:i+r])
	}
}
