package boxes

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/internal/exact"
)

// frame gives a vector of Kⁿ its coordinates: its products with n orthogonal axes.
// Conjugate σ of coordinate k has the index k·r + σ.
type frame struct {
	n, r       int
	den        float64
	embeddings [][]float64
	// Axis k is the part of directions[k] that is orthogonal to those before it.
	directions [][]exact.Int
	axes       [][]float64
	lengths    []float64
}

func value(embedding []float64, a field.Element) (sum float64) {
	for l, c := range a {
		sum += c.Float64() * embedding[l]
	}
	return sum
}

func sortBy[T any](items []T, key func(T) float64) {
	slices.SortStableFunc(items, func(a, b T) int { return cmp.Compare(key(a), key(b)) })
}

// conjugates returns v in each embedding.
func (f *frame) conjugates(v []exact.Int) [][]float64 {
	all := make([]float64, 0, f.n*f.r)
	for _, embedding := range f.embeddings {
		for entry := range slices.Chunk(v, f.r) {
			all = append(all, value(embedding, entry))
		}
	}
	return slices.Collect(slices.Chunk(all, f.n))
}

// coordinates returns those of v/den.
func (f *frame) coordinates(v []exact.Int) []float64 {
	conjugates, all := f.conjugates(v), make([]float64, len(f.axes))
	for at, axis := range f.axes {
		all[at] = floats.Dot(axis, conjugates[at%f.r]) / f.den
	}
	return all
}

// chooseAxes takes the shortest that is left each time, since a box has its lengths as
// half-widths. It fails if the vectors are nearly dependent.
func (f *frame) chooseAxes(vectors [][]exact.Int) bool {
	rests := make([][][]float64, len(vectors))
	for i, v := range vectors {
		rests[i] = f.conjugates(v)
	}
	for range f.n {
		best, least := -1, math.Inf(1)
		for i, rest := range rests {
			total, shortest := 0.0, math.Inf(1)
			for _, conjugate := range rest {
				length := floats.Norm(conjugate, 2)
				total, shortest = total+length, min(shortest, length)
			}
			// A rational multiple of an earlier choice has no rest but rounding errors.
			if shortest > 1e-6*max(total, 1) && total < least*(1-1e-9) {
				best, least = i, total
			}
		}
		if best < 0 {
			return false
		}
		f.directions = append(f.directions, vectors[best])
		for sigma := range f.r {
			axis := slices.Clone(rests[best][sigma])
			square := floats.Dot(axis, axis)
			f.axes, f.lengths = append(f.axes, axis), append(f.lengths, math.Sqrt(square))
			for _, rest := range rests {
				floats.AddScaled(rest[sigma], -floats.Dot(rest[sigma], axis)/square, axis)
			}
		}
	}
	return true
}
