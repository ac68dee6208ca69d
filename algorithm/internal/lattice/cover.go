package lattice

import (
	"context"
	"errors"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/clique"
	"github.com/cospec/cospec/algorithm/internal/dvr"
	"github.com/cospec/cospec/internal/exact"
)

// Beyond these a lattice is left whole, which costs time and never a mate.
var (
	maxGenerators = 32
	maxLineBits   = 16.0
	maxSubspaces  = 1 << 13
)

var errTooMany = errors.New("too many subspaces")

// cover returns proper subspaces, as bases, such that every subspace of zeros of the
// quadrics lies in one of them. It returns nil if they are too many to find.
func cover(ctx context.Context, k *dvr.Ring, quadrics []dvr.Quadric) ([][]dvr.Vector, error) {
	best, err := singularSubspaces(ctx, k, quadrics)
	if best != nil || err != nil || len(quadrics) == 1 {
		return best, err
	}
	// One quadric of low rank is enough for a step.
	for _, q := range echelon(k, quadrics) {
		subspaces, err := singularSubspaces(ctx, k, []dvr.Quadric{q})
		if err != nil {
			return nil, err
		}
		if subspaces != nil && (best == nil || len(subspaces) < len(best)) {
			best = subspaces
		}
	}
	return best, nil
}

// echelon recombines lower triangular quadrics so that the later ones have the
// fewest terms, and cross terms go first.
func echelon(k *dvr.Ring, quadrics []dvr.Quadric) []dvr.Quadric {
	n := len(quadrics[0])
	entries := func(q dvr.Quadric) (all []dvr.Element) {
		for gap := n - 1; gap >= 0; gap-- {
			for i := gap; i < n; i++ {
				all = append(all, k.At(q[i], i-gap))
			}
		}
		return all
	}
	var flat []dvr.Vector
	for _, q := range quadrics {
		flat = append(flat, slices.Concat(entries(q)...))
	}
	var combined []dvr.Quadric
	for _, row := range k.Span(flat, n*(n+1)/2).Basis() {
		q := exact.Rows(n, n*k.Size)
		for i, entry := range entries(q) {
			copy(entry, k.At(row, i))
		}
		combined = append(combined, q)
	}
	return combined
}

// singularSubspaces returns the span of all zeros if that is a proper subspace, and
// else the maximal subspaces of zeros.
func singularSubspaces(ctx context.Context, k *dvr.Ring, quadrics []dvr.Quadric) ([][]dvr.Vector, error) {
	n := len(quadrics[0])
	if n == 1 {
		return [][]dvr.Vector{nil}, nil
	}
	radical := k.Radical(quadrics)
	var complement []dvr.Vector
	for i, e := range k.Identity(n) {
		if radical.Rows[i] == nil {
			complement = append(complement, e)
		}
	}
	if float64((len(complement)-2)*k.Size)*k.P.Log2() > maxLineBits {
		return nil, nil
	}
	var zeros []dvr.Vector
	for v := range k.Zeros(k.Restrict(quadrics, complement), len(complement)) {
		if v != nil {
			zeros = append(zeros, k.Combine(v, complement))
		}
		if len(zeros) > maxSubspaces || ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	span := func(members []int) []dvr.Vector {
		rows := radical.Basis()
		for _, i := range members {
			rows = append(rows, slices.Clone(zeros[i]))
		}
		return k.Span(rows, n).Basis()
	}
	all := make([]int, len(zeros))
	for i := range all {
		all[i] = i
	}
	if whole := span(all); len(whole) < n {
		return [][]dvr.Vector{whole}, nil
	}
	// The zeros of a subspace are those that are pairwise orthogonal.
	graph, err := orthogonality(ctx, k, quadrics, zeros)
	if err != nil {
		return nil, err
	}
	var subspaces [][]dvr.Vector
	err = graph.Maximal(ctx, 1, func(members []int) error {
		if subspaces = append(subspaces, span(members)); len(subspaces) > maxSubspaces {
			return errTooMany
		}
		return nil
	})
	if errors.Is(err, errTooMany) {
		return nil, nil
	}
	return subspaces, err
}

func orthogonality(ctx context.Context, k *dvr.Ring, quadrics []dvr.Quadric, zeros []dvr.Vector) (clique.Graph, error) {
	polars, product := make([][]dvr.Vector, len(zeros)), k.Zero(1)
	for i, v := range zeros {
		for _, q := range quadrics {
			polars[i] = append(polars[i], k.Polar(q, v))
		}
	}
	return clique.New(ctx, len(zeros), func(u, v int) bool {
		return !slices.ContainsFunc(polars[u], func(polar dvr.Vector) bool {
			clear(product)
			k.AddDot(product, polar, zeros[v])
			return !exact.IsZero(product)
		})
	})
}
