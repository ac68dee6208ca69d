// Package field is a totally real number field K with its ring of integers, set
// up once by PARI and then computed with in Go.
//
// An element of O_K is its r coordinates on a reduced integral basis ω₀ = 1,
// ω₁, …; a vector of O_Kⁿ is n such elements in a row, so coordinate i·r + l
// multiplies ω_l in entry i.
package field

import (
	"math/big"

	"github.com/cospec/cospec/internal/exact"
)

// Element is an element of O_K, as coordinates on the integral basis.
type Element = []exact.Int

// Field is safe for concurrent use. Its exported members never change.
type Field struct {
	Degree int
	// Polynomial has the root a in which users write numbers; constant term first.
	Polynomial []*big.Rat
	// Ramified lists the ramified primes in increasing order.
	Ramified     []exact.Int
	Discriminant exact.Int
	// TraceForm[i][j] is Tr(ω_i·ω_j).
	TraceForm [][]exact.Int

	// products[i][j] is ω_i·ω_j.
	products [][]Element
}

// Prime is a prime ideal of O_K.
type Prime struct {
	P    exact.Int // the rational prime below
	E, F int       // ramification index and residue degree
	// Uniformizer has valuation 1 here and 0 at the other primes above P.
	Uniformizer Element
	// Basis is a Z-basis in Hermite normal form; row i starts at column i.
	Basis []Element
}

var rationals = &Field{
	Degree:       1,
	Polynomial:   []*big.Rat{new(big.Rat), big.NewRat(1, 1)},
	Discriminant: exact.One,
	TraceForm:    [][]exact.Int{{exact.One}},
	products:     [][]Element{{{exact.One}}},
}

// Rationals returns Q, which needs no PARI.
func Rationals() *Field { return rationals }
