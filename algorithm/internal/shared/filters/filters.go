// Package filters turns a class of entries into facts that a search over a given field
// can use: a larger order at 2, a vector of every lattice, and the moments of columns and
// their pairs. docs/filters.md has the proofs.
package filters

import (
	"context"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/classes"
	"github.com/cospec/cospec/algorithm/internal/shared/descent"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/graphs"
)

// Facts holds for every conjugator that a filter keeps. The zero value says nothing.
type Facts struct {
	// None says that there is no such conjugator.
	None bool
	descent.Known

	problem *search.Problem
}

// Of returns what the problem's filter proves, if the search may use that.
func Of(ctx context.Context, p *search.Problem) (facts Facts, err error) {
	if !p.NoCount || p.Filter.AdmitsAll() && !p.Filter.Generalized {
		return facts, nil
	}
	facts.problem = p
	if FixesOnes(p.Filter, p.X) {
		facts.Vector = slices.Repeat([]exact.Int{exact.One}, p.X.N)
	}
	if p.Filter.AdmitsAll() {
		return facts, nil
	}
	phi, integer := spectrum.OverZ(p.Phi)
	if !integer || !admitsTraces(p.Filter, phi) {
		return Facts{None: true}, nil
	}
	parity, known := ParityOf(p.Filter, phi)
	if !known {
		return facts, nil
	}
	order, possible := parity.Order(phi)
	if !possible {
		return Facts{None: true}, nil
	}
	if p.X.IsRational() && slices.ContainsFunc(p.Primes, two.Equal) {
		facts.Order, err = order.at(ctx, p.X)
	}
	return facts, err
}

// FixesOnes reports whether each kept conjugator has signs with which it fixes the all-ones
// vector, for an X whose row sum is a simple eigenvalue if it is constant.
//
// Lemma. The rows of a Laplacian sum to 0, and under A or D + A a mate of a regular graph is
// regular. So Q takes the all-ones vector to an eigenvector of X with the same length.
func FixesOnes(f classes.Filter, x *field.Matrix) bool {
	if f.Generalized {
		return true
	}
	if f.Entries != classes.Graph || f.GraphMatrix == graphs.Seidel || f.GraphMatrix == graphs.Distance || !f.Holds(x) {
		return false
	}
	sums := make([]exact.Int, x.N)
	for i := range x.N {
		for j := range x.N {
			a := x.At(i, j)[0]
			if sums[i] = sums[i].Add(a); i != j && int64(a.Sign())*f.GraphMatrix.Edge() < 0 {
				return false
			}
		}
	}
	return exact.Equal(sums[1:], sums[:x.N-1])
}

// traces returns those of Y and Y².
func traces(phi []exact.Int) (first, second exact.Int) {
	n := len(phi) - 1
	first = phi[n-1].Neg()
	if second = first.Mul(first); n > 1 {
		second = second.Sub(two.Mul(phi[n-2]))
	}
	return first, second
}

// admitsTraces reports whether the mean row of a matrix with that spectrum is within the
// bounds of the class.
func admitsTraces(f classes.Filter, phi []exact.Int) bool {
	first, second := traces(phi)
	n := int64(len(phi) - 1)
	most := n // for the squares in one row
	switch kind := f.GraphMatrix; {
	case f.Entries == classes.Integer:
		return true
	case f.Entries != classes.Graph:
	case f.HasZeroDiagonal() && !first.IsZero():
		return false
	case kind == graphs.Seidel:
		return second.Equal(exact.New(n * (n - 1)))
	case kind == graphs.Laplacian || kind == graphs.Signless:
		most = n * (n - 1)
	case kind == graphs.Distance:
		most = (n - 1) * n * (2*n - 1) / 6
	}
	return second.Cmp(exact.New(n*most)) <= 0
}
