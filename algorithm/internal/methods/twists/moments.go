package twists

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/internal/exact"
)

// Row i of a symmetric Y with eigenvalues λ has the moments mₖ = (Yᵏ)ᵢᵢ = Σ w_λ·λᵏ,
// with weights w ≥ 0 that sum to 1. So (m₀, …, mₙ₋₁) is a lattice point in a simplex
// that φ alone fixes, of volume √|Δ|/(n − 1)!.

const (
	maxMomentSize = 12
	rootBits      = 42
)

type moments [maxMomentSize]int64

func (m moments) less(other *moments) moments {
	for j, a := range other {
		m[j] -= a
	}
	return m
}

// facet is a monic polynomial that has one sign on all eigenvalues, so its mean
// under the weights has that sign too.
type facet struct {
	coefficients []float64
	sign         float64
	// margin bounds the error of mean for a true row. Its k roots are within 2⁻⁴¹ of
	// eigenvalues, which moves its values by at most k·2⁻⁴¹(2ρ)ᵏ⁻¹; rounding adds at
	// most 4k·2⁻⁵³(2ρ)ᵏ, as |mⱼ| ≤ ρʲ.
	margin float64
}

// mean leaves out the moments from the given one on.
func (f *facet) mean(m *moments, end int) (sum float64) {
	for j, c := range f.coefficients[:end] {
		sum += c * float64(m[j])
	}
	return sum
}

// facetsOf returns, by degree, the facets of the simplex's projections to its first
// coordinates. It returns nil if the numbers are too large for words.
func facetsOf(x *field.Matrix, phi []exact.Int) [][]facet {
	n, roots := x.N, provedRoots(x, phi)
	if roots == nil {
		return nil
	}
	radius := max(-roots[0], roots[n-1]) + 1
	if math.Pow(2*radius, float64(n-1)) > 0x1p44 {
		return nil
	}
	facets := make([][]facet, n)
	for subset := uint(1); subset < 1<<n-1; subset++ {
		var signs [2]bool
		for j := range n {
			if subset>>j&1 == 0 {
				signs[bits.OnesCount(subset>>j)%2] = true
			}
		}
		if signs[0] == signs[1] {
			continue
		}
		k := bits.OnesCount(subset)
		f := facet{[]float64{1}, 1, float64(k) * 0x1p-40 * math.Pow(2*radius, float64(k))}
		if signs[1] {
			f.sign = -1
		}
		for j, root := range roots {
			if subset>>j&1 == 1 {
				f.coefficients = slices.Insert(f.coefficients, 0, 0)
				for i, c := range f.coefficients[1:] {
					f.coefficients[i] -= root * c
				}
			}
		}
		facets[k] = append(facets[k], f)
	}
	return facets
}

// provedRoots returns the eigenvalues in increasing order, each proved to within 2⁻⁴¹
// by a change of φ's sign, or nil.
func provedRoots(x *field.Matrix, phi []exact.Int) []float64 {
	if x.N > maxMomentSize || slices.ContainsFunc(x.Num, func(a exact.Int) bool { return a.BitLen() > 6 }) {
		return nil
	}
	entries := make([]float64, len(x.Num))
	for i, a := range x.Num {
		entries[i] = a.Float64()
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(mat.NewSymDense(x.N, entries), false) {
		return nil
	}
	sign := func(scaled int64) int {
		value, scale := exact.Int{}, exact.One
		for _, c := range slices.Backward(phi) {
			value, scale = value.Mul(exact.New(scaled)).Add(c.Mul(scale)), scale.Mul(exact.New(1<<rootBits))
		}
		return value.Sign()
	}
	roots, last := eigen.Values(nil), int64(math.MinInt64)
	for i, root := range roots {
		scaled := int64(math.Round(math.Ldexp(root, rootBits)))
		if scaled-2 <= last || sign(scaled-2)*sign(scaled+2) >= 0 {
			return nil
		}
		roots[i], last = math.Ldexp(float64(scaled), -rootBits), scaled+2
	}
	return roots
}

// rowMoments returns the moments of each row of a matrix that facetsOf accepts, or
// of one that is cospectral with it.
func rowMoments(y *field.Matrix) []moments {
	k, rows := field.Rationals(), make([]moments, y.N)
	power := k.Identity(y.N)
	for j := range y.N {
		for i := range rows {
			rows[i][j], _ = power.At(i, i)[0].Int64()
		}
		power = k.Product(y, power)
	}
	return rows
}
