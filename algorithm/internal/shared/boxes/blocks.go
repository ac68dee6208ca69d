package boxes

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

// block is the rows that settle the trace of one coordinate to one subfield. In all
// later rows that trace is zero, and so are the earlier coordinates.
type block struct {
	start, size int
	coordinate  int
	// A conjugate of the trace is the sum of run conjugates of the coordinate. Each
	// siblings of those sum to a conjugate of the trace before, if there is one.
	run, siblings int
	// traces[i] holds the conjugates for row i. They have the coordinates triangle[·][i]
	// on the orthonormal vectors normals, with triangle[j][i] = 0 for j > i.
	traces, normals, triangle [][]float64
	// columns is the transpose of traces.
	columns [][]float64
}

// trace sums a coordinate's conjugates into those of its trace.
func (b *block) trace(dst, conjugates []float64) []float64 {
	dst = dst[:0]
	for at := 0; at < len(conjugates); at += b.run {
		sum := 0.0
		for _, c := range conjugates[at : at+b.run] {
			sum += c
		}
		dst = append(dst, sum)
	}
	return dst
}

// of returns the part of a row's image that is the block's coordinate.
func (s *Search) of(b *block, image []float64) []float64 { return image[b.coordinate*s.r:][:s.r] }

// chooseBasis makes the rows and their blocks by exact unimodular steps.
func (s *Search) chooseBasis(ctx context.Context, k *field.Field, chain Chain, basis [][]exact.Int) (err error) {
	if s.rows, err = s.triangular(ctx, k, chain, basis); err != nil {
		return err
	}
	for coordinate := range s.n {
		settled := 0
		for j := range chain.Traces {
			degree := s.r / chain.index(j)
			b := block{start: coordinate*s.r + settled, size: degree - settled, coordinate: coordinate, run: chain.index(j)}
			if settled > 0 {
				b.siblings = degree / settled
			}
			s.blocks, settled = append(s.blocks, b), degree
		}
	}
	s.images = make([][]float64, len(s.rows))
	for i := range slices.Backward(s.blocks) {
		b := &s.blocks[i]
		if err := cmp.Or(s.reduce(ctx, k, b, chain.Traces[i%len(chain.Traces)]), ctx.Err()); err != nil {
			return err
		}
		for j, row := range s.rows[b.start:][:b.size] {
			if !s.shorten(row, s.blocks[i+1:]) {
				return ErrSkew
			}
			image := s.coordinates(row)
			s.images[b.start+j], b.traces = image, append(b.traces, b.trace(nil, s.of(b, image)))
		}
		b.orthogonalize()
	}
	return nil
}

// triangular returns a basis whose products with the directions are triangular along the chain.
func (s *Search) triangular(ctx context.Context, k *field.Field, chain Chain, basis [][]exact.Int) ([][]exact.Int, error) {
	products := make([][]exact.Int, len(basis))
	for i, v := range basis {
		for _, direction := range slices.Backward(s.directions) {
			products[i] = append(products[i], field.Entrywise(chain.Coordinates, k.Dot(v, direction))...)
		}
	}
	transform, err := pari.HermiteTransform(ctx, exact.BigRows(products))
	if err != nil {
		return nil, err
	}
	rows := exact.FromBigRows(transform)
	for i, row := range rows {
		rows[i] = field.Entrywise(basis, row)
	}
	slices.Reverse(rows)
	return rows, nil
}

// reduce makes a block's traces an LLL-reduced basis.
func (s *Search) reduce(ctx context.Context, k *field.Field, b *block, traces []field.Element) error {
	// Each row is followed by its trace, which is all that the form sees.
	rows, m := s.rows[b.start:][:b.size], len(s.rows)
	for i, row := range rows {
		rows[i] = slices.Concat(row, field.Entrywise(traces, k.Dot(row, s.directions[b.coordinate])))
	}
	reduced, err := zlattice.Reduce(ctx, rows, func(v []exact.Int) []exact.Int {
		return append(make([]exact.Int, m), field.Entrywise(k.TraceForm, v[m:])...)
	}, exact.One)
	if err != nil {
		return err
	}
	for i, row := range reduced.Basis() {
		rows[i] = row[:m]
	}
	return nil
}

// shorten subtracts the nearest plane's multiples of later rows, unless they are huge.
func (s *Search) shorten(row []exact.Int, later []block) bool {
	for _, b := range later {
		trace := b.trace(nil, s.of(&b, s.coordinates(row)))
		for i := b.size - 1; i >= 0; i-- {
			x := -math.RoundToEven(floats.Dot(trace, b.normals[i]) / b.triangle[i][i])
			if !(math.Abs(x) < 1<<62) {
				return false
			}
			floats.AddScaled(trace, x, b.traces[i])
			exact.AddMul(row, exact.New(int64(x)), s.rows[b.start+i])
		}
	}
	return true
}

func (b *block) orthogonalize() {
	b.columns = make([][]float64, len(b.traces[0]))
	for _, trace := range b.traces {
		for j, c := range trace {
			b.columns[j] = append(b.columns[j], c)
		}
		normal := slices.Clone(trace)
		for _, earlier := range b.normals {
			floats.AddScaled(normal, -floats.Dot(normal, earlier), earlier)
		}
		floats.Scale(1/floats.Norm(normal, 2), normal)
		line := make([]float64, b.size)
		for i, trace := range b.traces {
			line[i] = floats.Dot(normal, trace)
		}
		b.normals, b.triangle = append(b.normals, normal), append(b.triangle, line)
	}
}
