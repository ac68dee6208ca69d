package zlattice

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/cospec/cospec/internal/exact"
)

// triangle reduces a basis that is nearly reduced, in floats alone. It holds the rows on the
// orthonormal axes that make them lower triangular, and their coefficients on the basis that it
// started from. Those are integers and stay exact, so a rounding error costs only quality.
type triangle struct {
	// A row holds its coefficients, and from index at its coordinates.
	rows [][]float64
	at   int
	// sizes bound the sum of the magnitudes of each row's coefficients.
	sizes []float64
	// norms holds the squares of the diagonal.
	norms []float64
	// spoilt says that a step was left out, as it would not have been exact.
	spoilt bool
	// work counts operations, in units of about a nanosecond.
	work float64
}

func newTriangle(mu [][]float64, norms []float64) *triangle {
	m := len(norms)
	t := &triangle{at: padded(m), sizes: slices.Repeat([]float64{1}, m), norms: slices.Clone(norms)}
	// Rows that are an odd number of cache lines apart do not crowd one set of the cache.
	stride := (2*t.at+7)&^7 | 8
	t.rows = slices.Collect(slices.Chunk(make([]float64, m*stride), stride))
	for i, row := range t.rows {
		row[i], row[t.at+i] = 1, math.Sqrt(norms[i])
		for j, c := range mu[i][:i] {
			row[t.at+j] = c * t.rows[j][t.at+j]
		}
	}
	return t
}

// measure makes the bounds on the coefficients tight.
func (t *triangle) measure() {
	for i, row := range t.rows {
		t.sizes[i] = floats.Norm(row[:t.at], 1)
	}
}

// apply returns the combinations of some rows by the coefficients. They are summed in floats where that is exact.
func (t *triangle) apply(rows [][]exact.Int) [][]exact.Int {
	width, bits := padded(len(rows[0])), 0
	small, sum := make([]float64, len(rows)*width), make([]float64, width)
	for j, row := range rows {
		bits = max(bits, exact.MaxBitLen(row))
		for at, x := range row {
			small[j*width+at] = x.Float64()
		}
	}
	t.measure()
	sums := exact.Rows(len(rows), len(rows[0]))
	for i, row := range t.rows {
		if !(math.Ldexp(t.sizes[i], bits) < 0x1p52) {
			for j, c := range row[:len(rows)] {
				exact.AddMul(sums[i], whole(c), rows[j])
			}
			continue
		}
		clear(sum)
		for j, c := range row[:len(rows)] {
			if c != 0 {
				subtract(sum, -c, small[j*width:])
			}
		}
		for at := range sums[i] {
			sums[i][at] = exact.New(int64(sum[at]))
		}
	}
	return sums
}

// subtract takes a whole multiple of row j from row k ≥ j.
func (t *triangle) subtract(k int, x float64, j int) {
	size := t.sizes[k] + math.Abs(x)*t.sizes[j]
	if !(size < 0x1p52) {
		t.measure()
		if size = t.sizes[k] + math.Abs(x)*t.sizes[j]; !(size < 0x1p52) {
			t.spoilt = true
			return
		}
	}
	t.sizes[k] = size
	t.work += float64(6 + t.at/8)
	subtract(t.rows[k][:t.at+padded(j+1)], x, t.rows[j])
}

// shorten makes the coordinates of row k small, from index first on.
func (t *triangle) shorten(k, first int) {
	row := t.rows[k][t.at:]
	for j := k - 1; j >= first; j-- {
		if c := row[j]; c*c > 0.26*t.norms[j] {
			t.subtract(k, math.RoundToEven(c/t.rows[j][t.at+j]), j)
		}
	}
	t.work += float64(3 * (k - first))
}

// swap exchanges row k with the one before, and turns their two axes to match.
func (t *triangle) swap(k int) {
	at, row := t.at+k-1, t.rows[k]
	norm := row[at]*row[at] + row[at+1]*row[at+1]
	inverse := 1 / math.Sqrt(norm)
	reflect(t.rows[k-1:], at, row[at]*inverse, row[at+1]*inverse)
	row[at+1] = 0
	t.rows[k-1], t.rows[k] = row, t.rows[k-1]
	t.sizes[k-1], t.sizes[k] = t.sizes[k], t.sizes[k-1]
	t.norms[k-1], t.norms[k] = norm, t.rows[k][at+1]*t.rows[k][at+1]
	t.work += float64(20 + (len(t.rows)-k)/2)
}

const lovasz = 0.99

// lll reduces the rows from first to end, as projected away from those before. The rows before k are reduced.
func (t *triangle) lll(ctx context.Context, first, k, end int) {
	for steps := 1; k < end && !t.spoilt; steps++ {
		t.shorten(k, k-1)
		if c := t.rows[k][t.at+k-1]; lovasz*t.norms[k-1] > t.norms[k]+c*c {
			t.swap(k)
			k = max(k-1, first+1)
		} else {
			t.shorten(k, first)
			k++
		}
		if steps%4096 == 0 && ctx.Err() != nil {
			return
		}
	}
}

// Floats follow a reduction from a sublattice of a reduced basis for as long as its coefficients have this many bits.
const restrictionBits = 24

func (k own) restrict(ctx context.Context, part, whole *Lattice, coefficients [][]exact.Int) error {
	if slices.ContainsFunc(coefficients, func(row []exact.Int) bool { return exact.MaxBitLen(row) > restrictionBits }) {
		part.basis = combinations(coefficients, whole.basis)
		return k.reduce(ctx, part)
	}
	part.basis, part.paired, part.mu, part.norms = whole.basis, whole.paired, whole.mu, whole.norms
	t := part.open()
	for i, row := range slices.Backward(coefficients) {
		scale := row[i].Float64()
		floats.Scale(scale, t.rows[i])
		t.sizes[i], t.norms[i] = scale, t.norms[i]*scale*scale
		for j, c := range row[:i] {
			if !c.IsZero() {
				t.subtract(i, -c.Float64(), j)
			}
		}
	}
	t.lll(ctx, 0, 1, len(t.rows))
	part.work, t.work = t.work, 0
	return ctx.Err()
}
