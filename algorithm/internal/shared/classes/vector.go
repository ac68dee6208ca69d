package classes

import (
	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/internal/exact"
)

// sum adds up every r-th integer: one coordinate of a vector over a field of degree r.
func sum(v []exact.Int, r int) (total exact.Int) {
	for at := 0; at < len(v); at += r {
		total = total.Add(v[at])
	}
	return total
}

func negateColumn(m *field.Matrix, j int) {
	for i := range m.N {
		exact.Negate(m.At(i, j))
	}
}
