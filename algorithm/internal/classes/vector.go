package classes

import (
	"github.com/cospec/cospec/algorithm/internal/field"
	"github.com/cospec/cospec/internal/exact"
)

// addScaled adds a·v to the vector dst. The multiplication table of a costs as
// much as one product, and makes each further product r times cheaper.
func addScaled(k *field.Field, dst []exact.Int, a field.Element, v []exact.Int) {
	if field.IsRational(a) {
		exact.AddMul(dst, a[0], v)
		return
	}
	var multiples []field.Element
	for at, r := 0, k.Degree; at < len(v); at += r {
		entry := v[at : at+r]
		if field.IsRational(entry) {
			exact.AddMul(dst[at:], entry[0], a)
			continue
		}
		if multiples == nil {
			multiples = k.Multiples(a)
		}
		for l, c := range entry {
			exact.AddMul(dst[at:], c, multiples[l])
		}
	}
}

// sum adds up the entries of a vector over a field of degree r.
func sum(v []exact.Int, r int) field.Element {
	total := make(field.Element, r)
	for at := 0; at < len(v); at += r {
		exact.AddMul(total, exact.One, v[at:at+r])
	}
	return total
}

// leadingSign returns the sign of the first non-zero coordinate, or 0.
func leadingSign(v []exact.Int) int {
	for _, c := range v {
		if !c.IsZero() {
			return c.Sign()
		}
	}
	return 0
}

func negate(v []exact.Int) {
	for i, c := range v {
		v[i] = c.Neg()
	}
}

func negateColumn(m *field.Matrix, j int) {
	for i := range m.N {
		negate(m.At(i, j))
	}
}
