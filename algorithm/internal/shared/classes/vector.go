package classes

import (
	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/internal/exact"
)

// sum adds up the entries of a vector over a field of degree r.
func sum(v []exact.Int, r int) field.Element {
	total := make(field.Element, r)
	for at := 0; at < len(v); at += r {
		exact.AddMul(total, exact.One, v[at:at+r])
	}
	return total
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
