package lattice

import (
	"context"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/clique"
	"github.com/cospec/cospec/algorithm/internal/field"
	"github.com/cospec/cospec/algorithm/internal/search"
	"github.com/cospec/cospec/internal/exact"
)

type column struct {
	field.Vector
	// paired is the numerator of Gq.
	paired []exact.Int
	// The numerator modulo 2⁶⁴, and the fingerprint of paired.
	words, fingerprint []uint64
	// images holds those of Xq, X²q, …, as far as they have been needed, modulo the
	// square of a common denominator.
	images [][]exact.Int
}

// frames returns the sets of n candidates that are orthogonal and have integral
// products through X: the cliques of size n in the graph of such pairs.
func (c *columns) frames(ctx context.Context) ([]*field.Matrix, error) {
	k, n := c.Field, c.X.N
	if len(c.found) == 0 && c.Gram == nil {
		return []*field.Matrix{k.Identity(n)}, nil
	}
	common := exact.One
	for _, q := range c.found {
		common = exact.LCM(common, q.Den)
	}
	modulus := common.Mul(common)
	vertices, fixed := c.vertices(modulus)
	if err := c.reserve(int64(len(vertices) * (len(vertices)/8 + (c.moments+1)*n*k.Degree*search.IntBytes))); err != nil {
		return nil, err
	}
	graph, err := clique.New(ctx, len(vertices), func(i, j int) bool { return c.fit(&vertices[i], &vertices[j], modulus) })
	if err != nil {
		return nil, err
	}
	var frames []*field.Matrix
	err = graph.Maximal(ctx, n-len(fixed), func(members []int) error {
		frame := slices.Clone(fixed)
		for _, i := range members {
			frame = append(frame, vertices[i].Vector)
		}
		frames = append(frames, k.FromColumns(frame))
		// The frame lives on as a conjugator, a mate and their text.
		return c.reserve(int64(4 * n * n * k.Degree * search.IntBytes))
	})
	return frames, err
}

// fit reports whether two candidates may share a frame.
func (c *columns) fit(u, v *column, modulus exact.Int) bool {
	k := c.Field
	var product uint64
	for i, word := range v.words[:len(u.fingerprint)] {
		product += u.fingerprint[i] * word
	}
	if product != 0 {
		return false
	}
	den := u.Den.Mul(v.Den)
	for j := 0; j < c.moments-1 && !den.IsOne(); j++ {
		if j == len(v.images) {
			v.images = append(v.images, c.imageModulo(v.images[j-1], modulus))
		}
		if k.Degree == 1 && !exact.Dot(u.paired, v.images[j]).Mod(den).IsZero() || k.Degree > 1 && !divides(den, k.Dot(u.paired, v.images[j])) {
			return false
		}
	}
	if k.Degree == 1 {
		return exact.Dot(u.paired, v.Num).IsZero()
	}
	return exact.IsZero(k.Dot(u.paired, v.Num))
}

// vertices returns the columns to choose from. With the standard form, a coordinate
// that no candidate touches gives a fixed column, which is in every frame.
func (c *columns) vertices(modulus exact.Int) (vertices []column, fixed []field.Vector) {
	r, n := c.Field.Degree, c.X.N
	candidates := slices.Clone(c.found)
	var untouched []int
	for i := 0; i < n && c.Gram == nil; i++ {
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
		if !slices.ContainsFunc(untouched, func(i int) bool { return !divides(q.Den, image[i*r:(i+1)*r]) }) {
			paired := c.paired(q.Num)
			vertices = append(vertices, column{q, paired, exact.Wrapped(q.Num), c.Field.Fingerprint(paired), [][]exact.Int{image}})
		}
	}
	return vertices, fixed
}
