package zlattice

import (
	"context"

	"github.com/cospec/cospec/algorithm/internal/arithmetic"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

// kernels are the computations that exist twice.
type kernels interface {
	// reduce returns an LLL-reduced lattice.
	reduce(ctx context.Context, basis [][]exact.Int, form Form, bound exact.Int) (*Lattice, error)
	improve(ctx context.Context, l *Lattice, budget float64) error
	list(ctx context.Context, l Listing, visit func([]exact.Int) error) error
}

// own is L², block reduction and the enumeration of Schnorr and Euchner.
type own struct {
	// floatBits is the size of a Gram entry beyond which PARI reduces first.
	floatBits int
	// subtrees is about how many a listing is cut into.
	subtrees float64
}

// tuned leaves 300 bits between the entries and the largest float64, and dozens of subtrees
// for each worker of a large machine.
func tuned() own { return own{floatBits: 700, subtrees: 4096} }

// Reduce takes over a basis, and reduces it for a search of the vectors whose norm is at most
// bound. Under arithmetic.WithPARI, PARI reduces it and later lists the vectors.
func Reduce(ctx context.Context, basis [][]exact.Int, form Form, bound exact.Int) (*Lattice, error) {
	if arithmetic.UsesPARI(ctx) {
		return byPARI{}.reduce(ctx, basis, form, bound)
	}
	return tuned().reduce(ctx, basis, form, bound)
}

// Improve reduces further for as long as that looks cheaper than the enumeration that it
// shortens, and the work so far is within the budget.
func (l *Lattice) Improve(ctx context.Context, budget float64) error {
	return l.kernels.improve(ctx, l, budget)
}

// Run visits the vectors that no other call takes, until visit returns an error. The
// slice is reused.
func (l Listing) Run(ctx context.Context, visit func(v []exact.Int) error) error {
	return l.lattice.kernels.list(ctx, l, visit)
}

// byPARI is qflllgram and qfminim. Our floats then serve only the estimate of Cost.
type byPARI struct{}

func (k byPARI) reduce(ctx context.Context, basis [][]exact.Int, form Form, bound exact.Int) (*Lattice, error) {
	gram, _ := gramMatrix(basis, form)
	basis, err := reduceByPARI(ctx, basis, gram)
	if err != nil {
		return nil, err
	}
	gram, _ = gramMatrix(basis, form)
	l := newLattice(k, basis, gram, bound, bound.BitLen())
	listing, err := l.Short()
	if err != nil {
		return nil, err
	}
	for i, norm := range listing.norms {
		l.rows[i].norm = norm
	}
	return l, nil
}

// improve does nothing, as PARI has no block reduction.
func (byPARI) improve(context.Context, *Lattice, float64) error { return nil }

func (byPARI) list(ctx context.Context, l Listing, visit func([]exact.Int) error) error {
	if l.tickets.Add(1) > 1 {
		return nil
	}
	found, err := pari.ShortVectors(ctx, exact.BigRows(l.lattice.gram), l.lattice.exactBound.Big())
	v := make([]exact.Int, len(l.lattice.rows[0].vector))
	for i := 0; i < len(found) && err == nil; i++ {
		clear(v)
		for j, c := range found[i] {
			exact.AddMul(v, exact.FromBig(c), l.lattice.rows[j].vector)
		}
		err = visit(v)
	}
	return err
}
