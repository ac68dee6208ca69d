package zlattice

import (
	"sync"

	"github.com/cospec/cospec/internal/exact"
)

// sieve is a second quadratic form on the basis, modulo 2⁶⁴. Few coefficients of a short
// vector are non-zero, so the form costs far less than the vector itself.
type sieve struct {
	// rows[i] returns the products of basis vector i with those up to it.
	rows  []func() []uint64
	value uint64
}

// Sifted may pass over the v for which Σ probe(v)ᵢvᵢ is not the value, modulo 2⁶⁴. The probe is linear and symmetric.
func (l Listing) Sifted(probe func(v []exact.Int) []uint64, value uint64) Listing {
	basis := l.lattice.basis
	words := sync.OnceValue(func() [][]uint64 { return wrappedRows(basis) })
	l.sieve = &sieve{value: value}
	for i, b := range basis {
		l.sieve.rows = append(l.sieve.rows, sync.OnceValue(func() []uint64 {
			own, row := probe(b), make([]uint64, i+1)
			for j, other := range words()[:i+1] {
				row[j] = wrappedDot(own, other)
			}
			return row
		}))
	}
	return l
}

// term is a non-zero coefficient of a vector.
type term struct {
	at int
	x  exact.Int
}

func (s *sieve) passes(terms []term) bool {
	var sum uint64
	for i, t := range terms {
		row, cross := s.rows[t.at](), uint64(0)
		for _, earlier := range terms[:i] {
			cross += row[earlier.at] * earlier.x.Wrapped()
		}
		sum += (2*cross + row[t.at]*t.x.Wrapped()) * t.x.Wrapped()
	}
	return sum == s.value
}
