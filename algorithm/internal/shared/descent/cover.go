package descent

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/algorithm/internal/shared/clique"
	"github.com/cospec/cospec/internal/exact"
)

// Limits bound the work on one lattice. Beyond them it is left whole, which costs time
// and never a mate.
type Limits struct {
	// Generators, Subspaces and Monomials bound the variables of the quadrics, the children,
	// and the columns of an elimination. LineBits is log₂ of the most lines searched for zeros.
	Generators, Subspaces, Monomials int
	LineBits                         float64
	// LineWork is how many operations an elimination may spend for each line that it saves.
	LineWork float64
	// Ramification is the least index of 2, above 1, at which the cut by squares goes first.
	Ramification int
	// The first precision p²ᴰ has D at least Depth, and pᴰ of about DepthBits bits if that is more.
	Depth, DepthBits int
}

// DefaultLimits keep one split near a second. 32 generators give 528 sequences of moments,
// 2¹³ zeros have 2²⁵ pairs, and 220 monomials reach degree 9 in four variables, past the 8
// that Bézout's theorem asks. A line takes some 30 ring operations. The cut by squares costs up
// to two splits, and sheds half the index. The envelopes of random matrices seldom pass that depth.
func DefaultLimits() Limits {
	return Limits{Generators: 32, Subspaces: 1 << 13, Monomials: 220, LineBits: 16, LineWork: 30, Ramification: 8, Depth: 3, DepthBits: 12}
}

var errTooMany = errors.New("too many subspaces")

// Cover returns proper subspaces, as bases, such that every subspace of zeros of the
// quadrics lies in one of them. It returns nil if they are too many to find.
func (l Limits) Cover(ctx context.Context, k *dvr.Ring, quadrics []dvr.Quadric) ([][]dvr.Vector, error) {
	best, err := l.singularSubspaces(ctx, k, quadrics)
	if best != nil || err != nil || len(quadrics) == 1 || len(quadrics[0]) == 0 {
		return best, err
	}
	if best, err = l.aroundCurves(ctx, k, quadrics); best != nil || err != nil {
		return best, err
	}
	// One quadric of low rank is enough for a step.
	pairs, err := planePairs(ctx, k, quadrics)
	if err != nil {
		return nil, err
	}
	members := slices.Concat(pairs, echelon(k, quadrics))
	slices.SortStableFunc(members, func(a, b dvr.Quadric) int { return rank(k, a) - rank(k, b) })
	for _, q := range members {
		if best, err = l.singularSubspaces(ctx, k, []dvr.Quadric{q}); err != nil {
			return nil, err
		} else if best != nil {
			return l.narrowed(ctx, k, quadrics, best)
		}
	}
	return nil, nil
}

func rank(k *dvr.Ring, q dvr.Quadric) int { return len(q) - k.Radical([]dvr.Quadric{q}).Length() }

// echelon recombines quadrics so that the later ones have the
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
		terms, mirrored := slices.Concat(entries(q)...), slices.Concat(entries(k.Transpose(q))...)
		k.Add(terms[:len(terms)-n*k.Size], mirrored[:len(terms)-n*k.Size])
		flat = append(flat, terms)
	}
	var recombined []dvr.Quadric
	for _, row := range k.Span(flat, n*(n+1)/2).Basis() {
		q := exact.Rows(n, n*k.Size)
		for i, entry := range entries(q) {
			copy(entry, k.At(row, i))
		}
		recombined = append(recombined, q)
	}
	return recombined
}

// singularSubspaces is Cover by the whole system: by elimination if that is cheap, else
// by the span of all zeros if that is a proper subspace, else by the maximal subspaces of
// zeros. It also returns nil if the quadrics are zero.
func (l Limits) singularSubspaces(ctx context.Context, k *dvr.Ring, quadrics []dvr.Quadric) ([][]dvr.Vector, error) {
	n := len(quadrics[0])
	if n == 1 && slices.ContainsFunc(quadrics, func(q dvr.Quadric) bool { return !exact.IsZero(q[0]) }) {
		return [][]dvr.Vector{nil}, nil
	}
	radical := k.Radical(quadrics)
	var complement []dvr.Vector
	for i, e := range k.Identity(n) {
		if radical.Rows[i] == nil {
			complement = append(complement, e)
		}
	}
	if len(complement) == 0 {
		return nil, nil
	}
	restricted, lineBits := k.Restrict(quadrics, complement), float64((len(complement)-2)*k.Size)*k.P.Log2()
	// Fewer quadrics have infinitely many zeros over the algebraic closure.
	if len(complement) > 2 && len(quadrics) >= len(complement)-1 {
		monomials := int(min(math.Cbrt(l.LineWork*math.Exp2(lineBits)), float64(l.Monomials)))
		if subspaces, err := l.eliminate(ctx, k, quadrics, radical.Basis(), complement, monomials); subspaces != nil || err != nil {
			return subspaces, err
		}
	}
	if lineBits > l.LineBits {
		return nil, nil
	}
	var zeros []dvr.Vector
	for v, err := range k.Zeros(ctx, restricted, len(complement)) {
		if zeros = append(zeros, slices.Clone(v)); err != nil || len(zeros) > l.Subspaces {
			return nil, err
		}
	}
	span := func(vectors ...dvr.Vector) []dvr.Vector {
		return k.Span(append(radical.Basis(), vectors...), n).Basis()
	}
	if whole := span(combined(k, zeros, complement)...); len(whole) < n {
		return [][]dvr.Vector{whole}, nil
	}
	// The zeros of a subspace are those that are pairwise orthogonal.
	graph, err := orthogonality(ctx, k, restricted, zeros)
	if err != nil {
		return nil, err
	}
	var subspaces [][]dvr.Vector
	err = graph.Maximal(ctx, func(members []int) error {
		var vectors []dvr.Vector
		for _, i := range members {
			vectors = append(vectors, k.Combine(zeros[i], complement))
		}
		if subspaces = append(subspaces, span(vectors...)); len(subspaces) > l.Subspaces {
			return errTooMany
		}
		return nil
	})
	if errors.Is(err, errTooMany) {
		return nil, nil
	}
	return subspaces, err
}

// eliminate is Cover by a form in the coordinates on the last two vectors of a basis, which is one modulo the radical.
func (l Limits) eliminate(ctx context.Context, k *dvr.Ring, quadrics []dvr.Quadric, radical, basis []dvr.Vector, monomials int) ([][]dvr.Vector, error) {
	hyperplanes, err := k.Hyperplanes(ctx, k.Restrict(quadrics, basis), monomials)
	if hyperplanes == nil {
		return nil, err
	}
	for i, hyperplane := range hyperplanes {
		hyperplanes[i] = slices.Concat(radical, combined(k, hyperplane, basis))
	}
	return l.narrowed(ctx, k, quadrics, hyperplanes)
}

func combined(k *dvr.Ring, coordinates, basis []dvr.Vector) []dvr.Vector {
	vectors := make([]dvr.Vector, len(coordinates))
	for i, v := range coordinates {
		vectors[i] = k.Combine(v, basis)
	}
	return vectors
}

// narrowed replaces each subspace of a cover by its own cover, where that can be found.
func (l Limits) narrowed(ctx context.Context, k *dvr.Ring, quadrics []dvr.Quadric, subspaces [][]dvr.Vector) ([][]dvr.Vector, error) {
	var maximal []*dvr.Module
	for _, basis := range subspaces {
		parts, err := l.Cover(ctx, k, k.Restrict(quadrics, basis))
		if err != nil {
			return nil, err
		}
		if parts == nil {
			parts = [][]dvr.Vector{k.Identity(len(basis))}
		}
		for _, part := range parts {
			space := k.Span(combined(k, part, basis), len(quadrics[0]))
			if !slices.ContainsFunc(maximal, func(known *dvr.Module) bool { return known.Contains(space) }) {
				maximal = append(slices.DeleteFunc(maximal, space.Contains), space)
			}
		}
	}
	bases := make([][]dvr.Vector, len(maximal))
	for i, space := range maximal {
		bases[i] = space.Basis()
	}
	return bases, nil
}

func orthogonality(ctx context.Context, k *dvr.Ring, quadrics []dvr.Quadric, zeros []dvr.Vector) (clique.Graph, error) {
	polars, product := make([][]dvr.Vector, len(zeros)), k.Zero(1)
	for i, v := range zeros {
		for _, q := range quadrics {
			polars[i] = append(polars[i], k.Polar(q, v))
		}
	}
	graph := clique.New(len(zeros))
	for u := 0; u < len(zeros) && ctx.Err() == nil; u++ {
		for v, zero := range zeros[:u] {
			if !slices.ContainsFunc(polars[u], func(polar dvr.Vector) bool {
				clear(product)
				k.AddDot(product, polar, zero)
				return !exact.IsZero(product)
			}) {
				graph.Join(u, v)
			}
		}
	}
	return graph, ctx.Err()
}
