package boxes

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// margins widen every test so that no unit vector fails it. Nothing is assumed of the
// axes, the blocks or the order of the embeddings: what should vanish is measured.
// docs/unit-vectors.md derives each bound.
type margins struct {
	// spare covers the error in a sum of squared coordinates, each over its axis's length.
	spare float64
	// slack covers the error in a trace, or in a block's distance from its centre.
	slack float64
}

// Beyond these the search is refused. The bounds drop terms of second order, which needs them small.
const maxSpare, maxSlack, maxCoefficient = 0x1p-10, 0x1p-5, 0x1p40

// roundoff is 16 times that of a float64.
const roundoff = 0x1p-49

func (s *Search) boundErrors() bool {
	m, r, n := float64(len(s.rows)), float64(s.r), float64(s.n)
	coefficient, mass := s.largestCoefficient()
	longest, shortest := max(slices.Max(s.lengths), 1), slices.Min(s.lengths)
	rounding := roundoff * m * coefficient * mass * longest
	inCoordinate := rounding + coefficient*s.leakIntoCoordinates()
	s.spare = 3*n*inCoordinate/shortest + s.skewOfAxes()
	for i := range s.blocks {
		b := &s.blocks[i]
		for j, line := range b.triangle {
			if !(line[j] > 0) {
				return false
			}
		}
		leak := r*inCoordinate + coefficient*s.leakIntoTrace(b)
		s.slack = max(s.slack, 4*math.Sqrt(r)*leak+2*r*longest*skew(b.normals, nil))
	}
	return s.spare <= maxSpare && s.slack <= maxSlack && coefficient <= maxCoefficient && rounding <= 0.25
}

// largestCoefficient bounds those of a unit vector on the rows, or is infinite. The mass
// is the sum over the rows of the greatest sum of magnitudes that an embedding adds up.
//
// If E holds the conjugates of the rows, those of x·E are at most 1. For any C, then,
// x = xEC − x(EC − I) gives ‖x‖ ≤ 2‖C‖ once ‖EC − I‖ ≤ 1/2, in the greatest column sum.
func (s *Search) largestCoefficient() (coefficient, mass float64) {
	m := len(s.rows)
	e := mat.NewDense(m, m, nil)
	for i, row := range s.rows {
		e.SetRow(i, slices.Concat(s.conjugates(row)...))
		greatest := 0.0
		for _, embedding := range s.embeddings {
			sum := 0.0
			for at, c := range row {
				sum += math.Abs(c.Float64() * embedding[at%s.r])
			}
			greatest = max(greatest, sum)
		}
		mass += greatest / s.den
	}
	e.Scale(1/s.den, e)
	var inverse, residual mat.Dense
	if inverse.Inverse(e) != nil {
		return math.Inf(1), mass
	}
	residual.Mul(e, &inverse)
	for i := range m {
		residual.Set(i, i, residual.At(i, i)-1)
	}
	if !(mat.Norm(&residual, 1) <= 0.25) {
		return math.Inf(1), mass
	}
	return 2 * mat.Norm(&inverse, 1), mass
}

// leakIntoCoordinates sums what the rows have in coordinates before their own.
func (s *Search) leakIntoCoordinates() (leak float64) {
	for i, image := range s.images[s.r:] {
		leak += floats.Norm(image[:(i/s.r+1)*s.r], math.Inf(1))
	}
	return leak
}

// leakIntoTrace sums what the later rows of a coordinate have in a block's trace, and
// what lies below its triangle.
func (s *Search) leakIntoTrace(b *block) (leak float64) {
	for _, image := range s.images[b.start+b.size : (b.coordinate+1)*s.r] {
		leak += floats.Norm(b.trace(nil, s.of(b, image)), math.Inf(1))
	}
	for i, line := range b.triangle {
		leak += floats.Norm(line[:i], 1)
	}
	return leak
}

func (s *Search) skewOfAxes() (greatest float64) {
	for sigma := range s.r {
		var axes [][]float64
		var lengths []float64
		for at := sigma; at < len(s.axes); at += s.r {
			axes, lengths = append(axes, s.axes[at]), append(lengths, s.lengths[at])
		}
		greatest = max(greatest, skew(axes, lengths))
	}
	return greatest
}

// skew bounds the norm of G − I, for the Gram matrix G of the vectors over their
// lengths, which are 1 if nil.
func skew(vectors [][]float64, lengths []float64) (sum float64) {
	for i, u := range vectors {
		for j, v := range vectors {
			product := floats.Dot(u, v)
			if lengths != nil {
				product /= lengths[i] * lengths[j]
			}
			if i == j {
				product--
			}
			sum += math.Abs(product) + roundoff*float64(len(u))
		}
	}
	return sum
}
