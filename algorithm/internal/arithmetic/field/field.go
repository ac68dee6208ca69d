// Package field is a totally real number field K with its ring of integers, set
// up once, by PARI unless it is small and quadratic, and then computed with in Go.
//
// An element of O_K is its r coordinates on a reduced integral basis ω₀ = 1,
// ω₁, …; a vector of O_Kⁿ is n such elements in a row, so coordinate i·r + l
// multiplies ω_l in entry i.
package field

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/cospec/cospec/algorithm/internal/arithmetic"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/memo"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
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
	// PowerDen is the least positive integer that clears the denominators of all
	// of O_K on the powers of a.
	PowerDen exact.Int

	table  productTable
	powers powerBasis
	// hermite is the integral basis that depends on Polynomial alone, and
	// onHermite holds the coordinates of ω₀, ω₁, … on it.
	hermite, onHermite []Element
	// quadratic says that newQuadratic made the field.
	quadratic bool

	pari          lazy[*pari.Field]
	automorphisms lazy[[][]Element]
	embeddings    lazy[[][]float64]
	primes        *memo.Table[primeKey, []*Prime]
	norms         *memo.Table[string, exact.Int]
}

// newField returns a field that still lacks its bases on the powers of a. The polynomial is copied.
func newField(polynomial []*big.Rat, discriminant exact.Int, ramified []exact.Int, table productTable) *Field {
	const keptNorms = 1 << 10 // well under a megabyte at degree 64
	return &Field{
		Degree:       table.degree,
		Polynomial:   exact.Rats(exact.FromRats(polynomial)),
		Ramified:     ramified,
		Discriminant: discriminant,
		TraceForm:    table.traceForm(),
		table:        table,
		primes:       newPrimeCache(),
		norms:        memo.New[string, exact.Int](keptNorms, nil),
	}
}

var rationals = func() *Field {
	one := []Element{{exact.One}}
	table := productTable{degree: 1, terms: [][]term{{{0, 1, big.NewInt(1)}}}, growth: 1, scrambled: []uint64{1}}
	k := newField(exact.Rats(exact.Ints(0, 1), exact.One), exact.One, nil, table)
	k.PowerDen, k.hermite, k.onHermite = exact.One, one, one
	k.powers = powerBasis{basis: one, powers: []Element{{exact.One}, {{}}}, den: exact.One}
	return k
}()

// Rationals returns Q, which needs no PARI.
func Rationals() *Field { return rationals }

// New returns the field of a root a of the polynomial, constant term first.
// Degree 1 gives Rationals. It refuses a polynomial as pari.NewField does.
func New(ctx context.Context, polynomial []*big.Rat) (*Field, error) {
	for len(polynomial) > 0 && polynomial[len(polynomial)-1].Sign() == 0 {
		polynomial = polynomial[:len(polynomial)-1]
	}
	if len(polynomial) == 2 {
		return rationals, nil
	}
	if k := newQuadratic(polynomial); k != nil {
		return k, ctx.Err()
	}
	return newByPARI(ctx, polynomial)
}

func newByPARI(ctx context.Context, polynomial []*big.Rat) (*Field, error) {
	nf, err := pari.NewField(ctx, polynomial)
	if err != nil {
		return nil, err
	}
	hermite, onHermite, err := nf.HermiteBasis(ctx)
	if err != nil {
		return nil, err
	}
	table, err := newProductTable(ctx, nf.Degree(), nf.Product)
	if err != nil {
		return nil, err
	}
	k := newField(polynomial, exact.FromBig(nf.Discriminant), exact.FromBigs(nf.Ramified), table)
	k.hermite, k.onHermite = exact.FromBigRows(hermite), exact.FromBigRows(onHermite)
	k.powers.basis, k.PowerDen = overCommonDenominator(nf.Basis)
	k.powers.powers, k.powers.den = overCommonDenominator(nf.Powers)
	k.pari.value.Store(&nf)
	return k, ctx.Err()
}

// PARI returns the same field, on the same basis, for calls to package pari.
func (k *Field) PARI(ctx context.Context) (*pari.Field, error) {
	return k.pari.get(func() (*pari.Field, error) {
		nf, err := pari.NewField(ctx, k.Polynomial)
		if err != nil {
			return nil, err
		}
		basis, den := overCommonDenominator(nf.Basis)
		if !den.Equal(k.PowerDen) || !slices.EqualFunc(basis, k.powers.basis, exact.Equal) {
			return nil, errors.New("internal error: PARI has another integral basis")
		}
		return nf, nil
	})
}

// byFormula reports whether to use the formulas for a quadratic field, and not PARI.
func (k *Field) byFormula(ctx context.Context) bool { return k.quadratic && !arithmetic.UsesPARI(ctx) }

// lazy keeps the first value that is computed without an error. Callers do not
// wait for each other, so each obeys its own context.
type lazy[T any] struct{ value atomic.Pointer[T] }

func (l *lazy[T]) get(compute func() (T, error)) (T, error) {
	if l.value.Load() == nil {
		value, err := compute()
		if err != nil {
			return value, err
		}
		l.value.CompareAndSwap(nil, &value)
	}
	return *l.value.Load(), nil
}
