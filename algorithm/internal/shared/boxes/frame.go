package boxes

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
	"github.com/cospec/cospec/internal/exact"
)

// frame gives a numerator v its coordinates y_k = ⟨v, directions[k]⟩/scale in O_K. They are
// searched in this order and stored in the reverse one, to suit a Hermite form.
type frame struct {
	n          int
	directions [][]exact.Int
	scale      exact.Int
	// v is inverse·y·scale/inverse.Den, for y in the stored order.
	inverse *field.Matrix
	// In embedding σ, the Σ_{j≤k} axes[k][j][σ]·y_j are the coordinates of v/den on axes
	// that are orthonormal within spare.
	axes  [][][]float64
	spare float64
	// maxMass bounds Σ|y_l|·sizes[l], so that those coordinates are computed within tolerance.
	maxMass float64
}

// offset returns where coordinate k is stored.
func (s *Search) offset(k int) int { return (s.n - 1 - k) * s.r }

// embedded returns v in each embedding, and the greatest size of an entry.
func (s *Search) embedded(v []exact.Int) (all [][]float64, size float64) {
	all = rowsOfFloats(s.r, s.n)
	for i := range s.n {
		values, own := s.conjugates(v[i*s.r:][:s.r])
		for sigma, x := range values {
			all[sigma][i] = x
		}
		size = max(size, own)
	}
	return all, size
}

// chooseDirections takes the shortest that is left each time, since a box has its lengths
// as half-widths. It fails if the vectors are nearly dependent.
func (s *Search) chooseDirections(vectors [][]exact.Int) bool {
	rests := make([][][]float64, len(vectors))
	for i, v := range vectors {
		rests[i], _ = s.embedded(v)
	}
	for range s.n {
		best, least := -1, math.Inf(1)
		for i, rest := range rests {
			total, shortest := 0.0, math.Inf(1)
			for _, conjugate := range rest {
				length := math.Sqrt(dot(conjugate, conjugate))
				total, shortest = total+length, min(shortest, length)
			}
			// A multiple of an earlier choice has no rest but rounding errors.
			if shortest > 1e-6*max(total, 1) && total < least*(1-1e-9) {
				best, least = i, total
			}
		}
		if best < 0 {
			return false
		}
		s.directions = append(s.directions, simplest(vectors[best], s.r))
		for sigma := range s.r {
			axis := slices.Clone(rests[best][sigma])
			square := dot(axis, axis)
			for _, rest := range rests {
				addScaled(rest[sigma], -dot(rest[sigma], axis)/square, axis)
			}
		}
	}
	return true
}

// simplest returns a primitive vector on the line of w, and a rational one if there is any.
// The line alone decides the search, but a rational vector keeps all symmetries.
func simplest(w []exact.Int, r int) []exact.Int {
	first := slices.IndexFunc(w, func(c exact.Int) bool { return !c.IsZero() })
	lead, rational := w[first-first%r:][:r], make([]exact.Int, len(w))
	for at := 0; at < len(w); at += r {
		rational[at] = w[at+first%r]
		if !exact.Equal(exact.Scaled(rational[at], lead), exact.Scaled(w[first], w[at:at+r])) {
			rational = slices.Clone(w)
			break
		}
	}
	exact.LowestTerms(rational, rational[slices.IndexFunc(rational, func(c exact.Int) bool { return !c.IsZero() })].Abs())
	return rational
}

// image returns the lattice of all y, in Hermite normal form on the tower's basis.
func (s *Search) image(ctx context.Context, lattice zlattice.Triangular) (image zlattice.Triangular, err error) {
	k := s.tower.Field
	w := k.NewMatrix(s.n)
	for i, direction := range s.directions {
		copy(w.Row(s.n-1-i), direction)
	}
	if s.inverse = invert(k, w); s.inverse == nil {
		return image, ErrSkew
	}
	// The lattice holds Exponent·O_Kⁿ, so its image under w holds this multiple of it.
	exponent := lattice.Exponent.Mul(s.inverse.Den)
	generators := make([]exact.Int, 0, len(lattice.Rows)*len(lattice.Rows))
	for _, v := range lattice.Rows {
		generators = append(generators, field.Entrywise(s.tower.Coordinates, k.Apply(w, v))...)
	}
	lowest := exact.LowestTerms(generators, exponent)
	s.scale, image = exponent.Div(lowest), zlattice.NewTriangular(len(lattice.Rows), lowest, lowest)
	for generator := range slices.Chunk(generators, len(lattice.Rows)) {
		if err := ctx.Err(); err != nil {
			return image, err
		}
		image.Insert(generator)
	}
	image.Normalize()
	return image, nil
}

// invert returns the inverse of a matrix over O_K, or nil. The recurrence of Faddeev and
// LeVerrier gives its adjugate, and then, with traces to Q, that of its determinant.
func invert(k *field.Field, w *field.Matrix) *field.Matrix {
	adjugate, determinant := k.Identity(w.N), k.Integer(exact.One)
	for j := 1; j <= w.N; j++ {
		product := k.Product(w, adjugate)
		clear(determinant)
		for i := range w.N {
			exact.AddMul(determinant, exact.One, product.At(i, i))
		}
		for l, c := range determinant {
			determinant[l] = c.Div(exact.New(int64(j)))
		}
		if j < w.N {
			for i := range w.N {
				exact.AddMul(product.At(i, i), exact.New(-1), determinant)
			}
			adjugate = product
		}
	}
	cofactor, norm := k.Integer(exact.One), determinant
	for j := int64(1); !field.IsRational(norm); j++ {
		cofactor = slices.Clone(norm)
		cofactor[0] = cofactor[0].Sub(exact.Dot(k.TraceForm[0], norm).Div(exact.New(j)))
		norm = k.Mul(determinant, cofactor)
	}
	if norm[0].IsZero() {
		return nil
	}
	inverse := k.NewMatrix(w.N)
	k.AddScaled(inverse.Num, exact.Scaled(exact.New(int64(norm[0].Sign())), cofactor), adjugate.Num)
	inverse.Den = exact.LowestTerms(inverse.Num, norm[0].Abs())
	return inverse
}

// numerator returns the v with the given coordinates.
func (s *Search) numerator(y []float64) []exact.Int {
	whole := make([]exact.Int, len(y))
	for i, x := range y {
		whole[i] = exact.New(int64(x))
	}
	v := s.tower.Field.Apply(s.inverse, field.Entrywise(s.tower.Basis, whole))
	for i, x := range v {
		v[i] = x.Mul(s.scale).Div(s.inverse.Den)
	}
	return v
}

// chooseAxes orthonormalizes the directions in each embedding, and measures how well.
func (s *Search) chooseAxes(den exact.Int) bool {
	n, ratio := float64(s.n), den.Float64()/s.scale.Float64()
	directions, size := make([][][]float64, s.n), 0.0
	for k, w := range s.directions {
		var own float64
		directions[k], own = s.embedded(w)
		s.axes, size = append(s.axes, rowsOfFloats(k+1, s.r)), max(size, own)
	}
	var skew, steepest float64
	axes, mix := rowsOfFloats(s.n, s.n), rowsOfFloats(s.n, s.n)
	for sigma := range s.r {
		own := 0.0
		for k, axis := range axes {
			clear(mix[k])
			copy(axis, directions[k][sigma])
			mix[k][k] = 1
			for j, earlier := range axes[:k] {
				c := -dot(axis, earlier)
				addScaled(axis, c, earlier)
				addScaled(mix[k], c, mix[j])
			}
			floats.Scale(1/floats.Norm(axis, 2), mix[k])
			clear(axis)
			for j, c := range mix[k][:k+1] {
				addScaled(axis, c, directions[j][sigma])
				s.axes[k][j][sigma] = c / ratio
			}
			own += math.Abs(dot(axis, axis) - 1)
			for _, earlier := range axes[:k] {
				own += 2 * math.Abs(dot(axis, earlier))
			}
			steepest = max(steepest, floats.Norm(mix[k], 1))
		}
		skew = max(skew, own)
	}
	drift := roundoff * float64(s.r+s.n)
	s.spare = skew + n*n*n*drift*(1+steepest*size) + 5*n*tolerance
	s.maxMass = min(tolerance/drift*ratio/steepest, maxEntry)
	return s.spare <= 0x1p-10
}
