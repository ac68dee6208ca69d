package boxes

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
	"github.com/cospec/cospec/internal/exact"
)

// block is the rows that take one step in one coordinate. In all later rows that step's
// trace is zero, and so are the earlier coordinates.
type block struct {
	*step
	coordinate, offset int
	// exact and rows hold the same integers, up to the end of the block.
	exact [][]exact.Int
	rows  [][]float64
	grid
	// inverse takes traces back to coefficients.
	inverse mat.Dense
}

// chooseBlocks reduces a Hermite basis block by block, by exact unimodular steps.
func (s *Search) chooseBlocks(ctx context.Context, rows [][]exact.Int) error {
	for k := range s.n {
		for j := range s.steps {
			s.blocks = append(s.blocks, block{step: &s.steps[j], coordinate: k, offset: s.offset(k)})
		}
	}
	for i := range slices.Backward(s.blocks) {
		b := &s.blocks[i]
		start, end := b.offset+b.start, b.offset+b.end
		for _, row := range rows[start:end] {
			b.exact = append(b.exact, row[:end])
		}
		reduced, err := zlattice.Reduce(ctx, b.exact, func(v []exact.Int) []exact.Int {
			return append(make([]exact.Int, start, end), field.Entrywise(b.form, v[start:])...)
		}, exact.One)
		if err != nil {
			return err
		}
		b.exact = reduced.Basis()
		mass := 0.0
		for _, row := range b.exact {
			for j := range s.blocks[i+1:] {
				s.blocks[i+1+j].shorten(row)
			}
			if exact.MaxBitLen(row) > math.Ilogb(maxEntry) {
				return ErrSkew
			}
			y := inFloats(row)
			b.rows, b.traces = append(b.rows, y), append(b.traces, b.tested(y[b.offset:]))
			mass += s.mass(y[start:], b.start)
		}
		if !b.prepare(mass*float64(b.run), roundoff*float64(s.r), &b.inverse) {
			return ErrSkew
		}
	}
	return ctx.Err()
}

// mass bounds the sum of magnitudes in a conjugate of the given coordinates of an element.
func (f *Field) mass(y []float64, first int) (mass float64) {
	for l, x := range y {
		mass += math.Abs(x) * f.sizes[first+l]
	}
	return mass
}

// shorten subtracts the nearest multiples of the block's rows. A pass gains some 40 bits.
func (b *block) shorten(row []exact.Int) {
	for again, passes := true, 0; again && passes < 32 && !exact.IsZero(row[b.offset+b.start:b.offset+b.end]); passes++ {
		trace := b.tested(inFloats(row[b.offset:][:b.end]))
		again = floats.Norm(trace, math.Inf(1)) > 0x1p30
		for i, own := range b.exact {
			if x := -math.Round(dot(trace, b.inverse.RawRowView(i))); x != 0 && math.Abs(x) <= math.MaxFloat64 {
				shift := max(math.Ilogb(x)-52, 0)
				exact.AddMul(row, exact.New(int64(math.Ldexp(x, -shift))).Mul(exact.New(2).Pow(shift)), own)
			}
		}
	}
}
