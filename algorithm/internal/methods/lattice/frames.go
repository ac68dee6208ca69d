package lattice

import (
	"context"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/descent"
	"github.com/cospec/cospec/algorithm/internal/shared/filters"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/internal/exact"
)

type column struct {
	field.Vector
	// image is the numerator of Xq, modulo the square of a common denominator.
	image    []exact.Int
	filtered filters.Column
}

// frames returns the sets of n candidates that are orthogonal and have integral
// products through X: the cliques of size n in the graph of such pairs.
func (c *columns) frames(ctx context.Context) ([]*field.Matrix, error) {
	k, n := c.Field, c.X.N
	if len(c.found) == 0 {
		return []*field.Matrix{k.Identity(n)}, nil
	}
	common := descent.CommonDenominator(exact.One, c.found)
	vertices, fixed := c.vertices(common.Mul(common))
	if err := c.Memory.Reserve(int64(len(vertices) * (len(vertices)/8 + 3*n*k.Degree*search.IntBytes))); err != nil {
		return nil, err
	}
	graph, err := c.pairs(ctx, vertices, common)
	if err != nil {
		return nil, err
	}
	var frames []*field.Matrix
	fixed = slices.Grow(fixed, n-len(fixed))
	err = graph.OfSize(ctx, n-len(fixed), func(members []int) error {
		frame := fixed
		for _, i := range members {
			frame = append(frame, vertices[i].Vector)
		}
		frames = append(frames, k.FromColumns(frame))
		// The frame lives on as a conjugator, a mate and their text.
		return c.Memory.Reserve(int64(4 * n * n * k.Degree * search.IntBytes))
	})
	return frames, err
}

// vertices returns the columns to choose from. A coordinate
// that no candidate touches gives a fixed column, which is in every frame.
func (c *columns) vertices(modulus exact.Int) (vertices []column, fixed []field.Vector) {
	r, n := c.Field.Degree, c.X.N
	candidates := append(make([]field.Vector, 0, len(c.found)+n), c.found...)
	vertices = make([]column, 0, cap(candidates))
	var untouched []int
	for i := range n {
		e := field.Vector{Num: make([]exact.Int, n*r), Den: exact.One}
		e.Num[i*r] = exact.One
		if slices.ContainsFunc(c.found, func(q field.Vector) bool { return !exact.IsZero(q.Num[i*r : (i+1)*r]) }) {
			candidates = append(candidates, e)
		} else {
			fixed, untouched = append(fixed, e), append(untouched, i)
		}
	}
	for _, q := range candidates {
		image := c.imageModulo(q.Num, modulus)
		filtered, admitted := c.facts.Column(q)
		if admitted && !slices.ContainsFunc(untouched, func(i int) bool { return !divides(q.Den, image[i*r:(i+1)*r]) }) {
			vertices = append(vertices, column{q, image, filtered})
		}
	}
	return vertices, fixed
}
