package zlattice

import (
	"context"

	"github.com/cospec/cospec/algorithm/internal/arithmetic"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

// kernels are the computations that exist twice.
type kernels interface {
	// reduce makes the basis LLL-reduced, and fills in the rest.
	reduce(ctx context.Context, l *Lattice) error
	// restrict does so for the sublattice that has the coefficients on a whole lattice's basis.
	restrict(ctx context.Context, part, whole *Lattice, coefficients [][]exact.Int) error
	improve(ctx context.Context, l *Lattice, budget float64) error
	list(ctx context.Context, l Listing, visit func([]exact.Int) error) error
}

// own is L², block reduction and an enumeration in batches.
type own struct {
	// floatBits is the size of a Gram entry beyond which PARI reduces first.
	floatBits int
	// subtrees is about how many batches a listing is cut into.
	subtrees float64
}

// tuned leaves 300 bits between the entries and the largest float64, and several batches
// for each worker of a large machine.
func tuned() own { return own{floatBits: 700, subtrees: 256} }

// Reduce takes over a basis, and reduces it for a search of the vectors whose norm is at most
// bound. Under arithmetic.WithPARI, PARI reduces it and later lists the vectors.
func Reduce(ctx context.Context, basis [][]exact.Int, form Form, bound exact.Int) (*Lattice, error) {
	if arithmetic.UsesPARI(ctx) {
		return reduceBy(ctx, byPARI{}, basis, form, bound)
	}
	return reduceBy(ctx, tuned(), basis, form, bound)
}

func reduceBy(ctx context.Context, k kernels, basis [][]exact.Int, form Form, bound exact.Int) (*Lattice, error) {
	l := &Lattice{kernels: k, form: form, bound: bound, basis: basis, block: firstBlock}
	return l, k.reduce(ctx, l)
}

// Improve reduces further for as long as that looks cheaper than the enumeration that it
// shortens, and the work so far is within the budget.
func (l *Lattice) Improve(ctx context.Context, budget float64) error {
	return l.kernels.improve(ctx, l, budget)
}

// Run visits the vectors that no other call takes, until visit returns an error. The
// slice is reused.
func (l Listing) Run(ctx context.Context, visit func(v []exact.Int) error) error {
	if len(l.norms) == 0 {
		return nil
	}
	return l.lattice.kernels.list(ctx, l, visit)
}

// byPARI is qflllgram and qfminim. Our floats then serve only the estimate of Cost.
type byPARI struct{}

func (byPARI) reduce(ctx context.Context, l *Lattice) error {
	l.setBasis(l.basis)
	if err := l.reduceByPARI(ctx); err != nil {
		return err
	}
	return l.decompose()
}

func (l *Lattice) reduceByPARI(ctx context.Context) error {
	transform, err := pari.ReduceGram(ctx, exact.BigRows(l.gram))
	if err != nil {
		return err
	}
	if l.setBasis(combinations(exact.FromBigRows(transform), l.basis)) > l.bound.BitLen()+farBits {
		l.setAsideFar()
	}
	return nil
}

// A norm with this many more bits than the bound may not fit a float64 on that scale.
const farBits = 900

// setAsideFar leaves out the rows from the first whose norm is out of range and above 4ᵐ times the bound.
//
// Lemma. In an LLL-reduced basis, each orthogonal vector from there on has at least 2⁻ᵐ times that norm. So
// no vector within the bound needs those rows.
func (l *Lattice) setAsideFar() {
	for i, products := range l.gram {
		if products[i].BitLen() > l.bound.BitLen()+max(farBits, 2*len(l.gram)+1) {
			l.far = l.basis[i:]
			l.setBasis(l.basis[:i:i])
			return
		}
	}
}

func (k byPARI) restrict(ctx context.Context, part, whole *Lattice, coefficients [][]exact.Int) error {
	part.basis = combinations(coefficients, whole.basis)
	return k.reduce(ctx, part)
}

// improve does nothing, as PARI has no block reduction.
func (byPARI) improve(context.Context, *Lattice, float64) error { return nil }

func (byPARI) list(ctx context.Context, l Listing, visit func([]exact.Int) error) error {
	if l.walkers.Add(1) > 1 {
		return nil
	}
	found, err := pari.ShortVectors(ctx, exact.BigRows(l.lattice.gram), l.lattice.bound.Big())
	for i := 0; i < len(found) && err == nil; i++ {
		err = visit(combinations(exact.FromBigRows(found[i:i+1]), l.lattice.basis)[0])
	}
	return err
}
