package krylov

import (
	"context"
	"math"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/internal/exact"
)

// table lists, for each cell of the unit cube, at least every y in O_K that puts
// x + y in the box for some x of the cell.
type table struct {
	embeddings [][]float64
	resolution []int64
	lifts      [][]lift
	// count is the number of all lifts.
	count int
	// tau[c] is a lower bound for Tr((x + y)²) in the box; infinite if there is no y.
	tau []float64
	// rounding bounds the error of σ_m(x) + σ_m(y), computed from coordinates.
	rounding float64
}

// lift is one y, by its coordinates and its embeddings.
type lift struct {
	offset []int64
	values []float64
}

// scales returns the argument of cell for residues modulo ℓ.
func (t *table) scales(ell float64) []float64 {
	scales := make([]float64, len(t.resolution))
	for l, parts := range t.resolution {
		scales[l] = float64(parts) / ell
	}
	return scales
}

// cell returns the number of the cell of w/ℓ. Rounding may put a point on a wall
// into the next cell, always the same one, but as ℓ < 2⁵⁰ never outside the cube.
func (t *table) cell(w []int64, scales []float64) int64 {
	var cell int64
	for l, x := range w {
		cell = cell*t.resolution[l] + int64(float64(x)*scales[l])
	}
	return cell
}

func newTable(ctx context.Context, k *field.Field, l lattice) (*table, error) {
	embeddings, err := k.Embeddings(ctx)
	if err != nil {
		return nil, err
	}
	points := []field.Element{k.Integer(exact.Int{})}
	err = k.ShortElements(ctx, l.basis, l.bound, func(x field.Element) error {
		points = append(points, slices.Clone(x), exact.Scaled(exact.New(-1), x))
		return nil
	})
	if err != nil {
		return nil, err
	}
	cells := int64(1)
	for _, parts := range l.resolution {
		cells *= parts
	}
	t := &table{embeddings: embeddings, resolution: l.resolution, lifts: make([][]lift, cells),
		tau: slices.Repeat([]float64{math.Inf(1)}, int(cells)), rounding: roundingBound(embeddings, points, l.den)}

	// σ_m of a cell is within slack[m] of σ_m(x) + centre[m].
	r, den := k.Degree, l.den.Float64()
	centre, slack := make([]float64, r), make([]float64, r)
	for m, row := range embeddings {
		for _, value := range row {
			if l.isGrid {
				centre[m] += value / (2 * den)
				slack[m] += math.Abs(value) / (2 * den)
			}
		}
		slack[m] = slack[m]*(1+0x1p-20) + 2*t.rounding
	}

	w, scales := make([]int64, r), t.scales(den)
	for _, point := range points {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		y := lift{make([]int64, r), make([]float64, r)}
		for c, x := range point {
			whole, rest := x.DivMod(l.den)
			y.offset[c], _ = whole.Int64()
			w[c], _ = rest.Int64()
		}
		tau, outside := 0.0, false
		for m, sigma := range embeddings {
			y.values[m] = dot(sigma, y.offset)
			if least := math.Abs(dot(sigma, w)/den+y.values[m]+centre[m]) - slack[m]; least > 0 {
				tau, outside = tau+least*least, outside || least > 1
			}
		}
		if cell := t.cell(w, scales); !outside {
			t.lifts[cell], t.tau[cell] = append(t.lifts[cell], y), min(t.tau[cell], tau)
			t.count++
		}
	}
	return t, nil
}

// roundingBound bounds the error in an embedding of x + y, for x in the unit cube
// and y the integer part of one of the points.
//
// It is a sum of 2r products, and B = Σ_l (1 + |y_l|)·|σ(ω_l)| bounds the sum of
// their sizes. Each has the 2⁻⁵² of σ(ω_l) and passes through at most r + 4
// roundings of 2⁻⁵³, so (r + 8)·2⁻⁵²·B is more than enough.
func roundingBound(embeddings [][]float64, points []field.Element, den exact.Int) float64 {
	bound := 0.0
	for l := range embeddings {
		coordinate, value := 0.0, 0.0
		for _, point := range points {
			coordinate = max(coordinate, math.Abs(point[l].Float64()))
		}
		for _, row := range embeddings {
			value = max(value, math.Abs(row[l]))
		}
		bound += (2 + coordinate/den.Float64()) * value
	}
	return float64(len(embeddings)+8) * 0x1p-52 * bound
}

func dot(values []float64, coordinates []int64) float64 {
	sum := 0.0
	for l, x := range coordinates {
		sum += values[l] * float64(x)
	}
	return sum
}
