// Package search states the problem that every method solves, so that the
// methods are interchangeable and one test suite runs over all of them.
package search

import (
	"context"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/classes"
	"github.com/cospec/cospec/internal/exact"
)

// Problem asks for the conjugators of X whose level lies above Primes.
type Problem struct {
	Field *field.Field
	// X is symmetric over O_K.
	X *field.Matrix
	// Phi is the square-free characteristic polynomial of X, constant term first.
	Phi []field.Element
	// Primes increase. They may include primes that turn out not to matter.
	Primes []exact.Int
	// Level, if not 0, is a product of Primes and lets a method skip the conjugators
	// whose level does not divide it.
	Level uint64
	// Filter says which mates the caller keeps. The caller applies it in any case.
	Filter classes.Filter
	// NoCount lets a method skip the conjugators that Filter refuses.
	NoCount bool
	// Explain asks for Outcome.Places, and for the counts beside them.
	Explain bool
	Resources
}

// Outcome is what a method found.
type Outcome struct {
	// Conjugators holds one orthogonal Q with QᵀXQ over O_K for each class
	// under signed permutations of the columns, the identity's among them.
	Conjugators []*field.Matrix
	Places      []Place
	// Lattices and Columns count the lattices searched and the candidate columns
	// up to sign.
	Lattices, Columns int
}

// Place records the local search at one prime ideal.
type Place struct {
	Prime *field.Prime
	// Gamma is the approximate square root of φ modulo the prime, constant term
	// first, lifted to O_K.
	Gamma []field.Element
	// Exponent bounds the power of the prime in a level.
	Exponent int
	// Contractive and Isotropic are, for Algorithm 1, the sizes of its two sets
	// at the exponents 1, 2, …, up to unit multiples.
	Contractive, Isotropic []int
	// Envelopes is, for the lattice method, the number of local lattices kept at
	// each maximal ideal above the prime.
	Envelopes []int
}

// Method solves a problem. When it is stopped by the context or by ErrMemory it
// returns that error together with the conjugators found so far.
type Method func(context.Context, *Problem) (Outcome, error)
