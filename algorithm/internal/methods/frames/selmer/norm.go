package selmer

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/word"
	"github.com/cospec/cospec/internal/exact"
)

// A norm is computed modulo the Mersenne prime ell, and so is known if its magnitude is below
// 2^normLimit, which leaves room for the rounding of a logarithm.
const (
	ell       = 1<<61 - 1
	normLimit = 59.9
)

// mulAdd returns ab + c modulo ell, for reduced arguments. It is a third of the time of a division.
func mulAdd(a, b, c uint64) uint64 {
	high, low := bits.Mul64(a, b)
	sum := (high<<3 | low>>61) + low&ell + c
	sum = sum&ell + sum>>61
	return min(sum, sum-ell)
}

// norms evaluates the elements of an order.
type norms struct {
	// values[i] holds ωᵢ in each embedding, and basis[i] its coefficients modulo ell.
	values        [][]float64
	basis         [][]uint64
	modulus, a, b []uint64
}

func newNorms(ctx context.Context, f Field) (*norms, error) {
	polynomials, values, err := f.Order.Basis(ctx)
	if err != nil {
		return nil, err
	}
	n := f.degree()
	e := &norms{values: make([][]float64, n), basis: make([][]uint64, n), a: make([]uint64, n+1), b: make([]uint64, n)}
	for _, c := range f.Polynomial {
		e.modulus = append(e.modulus, c.ModWord(ell))
	}
	for i, polynomial := range polynomials {
		num, den := exact.FromRats(polynomial)
		if den.ModWord(ell) == 0 {
			return nil, errStalled
		}
		inverse := word.Inverse(den.ModWord(ell), ell)
		for j, c := range num {
			value, _ := values[i][j].Float64()
			e.values[i], e.basis[i] = append(e.values[i], value), append(e.basis[i], mulAdd(c.ModWord(ell), inverse, 0))
		}
	}
	return e, nil
}

// embed returns x in each embedding.
func (e *norms) embed(x []exact.Int) []float64 {
	y := make([]float64, len(x))
	for i, c := range x {
		a := c.Float64()
		for j, value := range e.values[i] {
			y[j] += a * value
		}
	}
	return y
}

// signs returns where x is negative, and a bound on log₂ of its norm. That is +Inf if a sign is in doubt.
//
// A value of ωᵢ is within 2⁻⁵²(1 + |ωᵢ|), so a sum of n terms is within (n + 3)·2⁻⁵² of
// Σ |xᵢ|(1 + |ωᵢ|). The bound allows twice that.
func (e *norms) signs(x []exact.Int) (negative []bool, normBits float64) {
	for j, y := range e.embed(x) {
		doubt := 0.0
		for i, c := range x {
			doubt += math.Abs(c.Float64()) * (1 + math.Abs(e.values[i][j]))
		}
		if doubt *= float64(len(x)+3) * 0x1p-51; !(math.Abs(y) > doubt) {
			return nil, math.Inf(1)
		}
		negative, normBits = append(negative, y < 0), normBits+math.Log2(math.Abs(y)+doubt)
	}
	return negative, normBits
}

// quotient returns the magnitude of N(x)/d if that is an integer below ell/2, and ell does not
// divide d. The norm is a resultant, by Euclid's algorithm with one division at the end.
func (e *norms) quotient(x []exact.Int, d uint64) uint64 {
	a, b := e.a, e.b
	copy(a, e.modulus)
	clear(b)
	for i, c := range x {
		residue := c.ModWord(ell)
		for j, coefficient := range e.basis[i] {
			b[j] = mulAdd(residue, coefficient, b[j])
		}
	}
	// The answer is ±num·Res(a, b)/d throughout, and a has a leading coefficient that is not 0.
	for num := uint64(1); ; a, b = b, a {
		for ; len(b) > 0 && b[len(b)-1] == 0; b = b[:len(b)-1] {
			num = mulAdd(num, a[len(a)-1], 0)
		}
		if len(b) == 0 {
			return 0
		}
		lead := b[len(b)-1]
		if len(b) == 1 {
			m := mulAdd(mulAdd(num, power(lead, len(a)-1), 0), word.Inverse(d, ell), 0)
			return min(m, ell-m)
		}
		for scale := power(lead, len(b)-2); len(a) >= len(b); a = a[:len(a)-1] {
			top, shift := word.Sub(0, a[len(a)-1], ell), len(a)-len(b)
			for i, c := range a[:len(a)-1] {
				if a[i] = mulAdd(c, lead, 0); i >= shift {
					a[i] = mulAdd(top, b[i-shift], a[i])
				}
			}
			d = mulAdd(d, scale, 0)
		}
	}
}

func power(a uint64, e int) uint64 {
	result := uint64(1)
	for ; e > 0; e, a = e/2, mulAdd(a, a, 0) {
		if e%2 == 1 {
			result = mulAdd(result, a, 0)
		}
	}
	return result
}

// weightedForm returns about Σ weightⱼ·u(j)·v(j) over the embeddings, as a positive definite integer matrix.
func (e *norms) weightedForm(weights []float64) [][]exact.Int {
	// The rounding is then small beside any value of the form, and n on the diagonal outweighs it.
	scale := 0x1p6 / slices.Min(weights)
	gram := exact.Rows(len(weights), len(weights))
	for i, u := range e.values {
		for k, v := range e.values[:i+1] {
			sum := 0.0
			for j, weight := range weights {
				sum += weight * u[j] * v[j]
			}
			mantissa, exponent := math.Frexp(scale * sum)
			gram[i][k] = exact.New(int64(math.Ldexp(mantissa, min(exponent, 60)))).Mul(exact.New(2).Pow(max(exponent-60, 0)))
			gram[k][i] = gram[i][k]
		}
		gram[i][i] = gram[i][i].Add(exact.New(int64(len(weights)))).Add(gram[i][i].Div(exact.New(1 << 40)))
	}
	return gram
}
