// Package lanes computes modulo eight odd primes at once, in floating-point vectors
// whose values are all integers, and puts integers together from their residues.
//
// Lemma (exactness). Let p < 2²⁶ and let x be an integer with |x| ≤ 2⁵². The integer q
// nearest to the computed x·(1/p) is within 1/2 + 1/p of x/p, so x − qp is computed
// exactly, is at most p/2 + 1 in magnitude, and is 0 if p divides x. A product of two
// such residues is below 2⁵⁰, so a sum of three may be reduced in turn. Fused and plain
// multiplication both obey this.
package lanes

// Width is the number of primes.
const Width = 8

// PrimeLimit is above every prime. The largest prime below it is 2²⁶ − 5.
const PrimeLimit = 1 << 26

// Residue is a number modulo each of the primes, as the lemma leaves it.
type Residue [Width]float64

// One is the residue of 1.
var One = Residue{1, 1, 1, 1, 1, 1, 1, 1}

// Moduli are the primes. The assembly relies on the order of the members.
type Moduli struct {
	p, reciprocal Residue
	// vectors chooses the assembly over the portable code.
	vectors bool
}

// NewModuli takes one to Width odd primes below 2²⁶. The last fills the other lanes.
func NewModuli(primes []uint64) *Moduli {
	m := &Moduli{vectors: hasVectors}
	for l := range Width {
		m.p[l] = float64(primes[min(l, len(primes)-1)])
		m.reciprocal[l] = 1 / m.p[l]
	}
	return m
}

// Reduce returns the residue in one lane of an integer of magnitude at most 2⁵².
func (m *Moduli) Reduce(lane int, x float64) float64 {
	const shifter = 3 << 51 // a sum with it has no bits after the point
	return x - (x*m.reciprocal[lane]+shifter-shifter)*m.p[lane]
}

// Mul returns ab.
func (m *Moduli) Mul(a, b *Residue) (product Residue) {
	for l := range Width {
		product[l] = m.Reduce(l, a[l]*b[l])
	}
	return product
}

// Combine stores a·x − b·y − c·z in dst, for factors = {a, b, c}. It goes upwards, so
// dst may be any of the others, or start before one.
func (m *Moduli) Combine(dst []Residue, factors *[3]Residue, x, y, z []Residue) {
	x, y, z = x[:len(dst)], y[:len(dst)], z[:len(dst)]
	if m.vectors && len(dst) > 0 {
		combineVectors(m, &dst[0], factors, &x[0], &y[0], &z[0], len(dst))
		return
	}
	for i := range dst {
		for l := range Width {
			dst[i][l] = m.Reduce(l, factors[0][l]*x[i][l]-factors[1][l]*y[i][l]-factors[2][l]*z[i][l])
		}
	}
}

// Dot returns Σ x[i]·y[i], for fewer than 2²⁷ terms.
func (m *Moduli) Dot(x, y []Residue) (sum Residue) {
	y = y[:len(x)]
	if m.vectors && len(x) > 0 {
		dotVectors(m, &sum, &x[0], &y[0], len(x))
		return sum
	}
	for i := range x {
		for l := range Width {
			sum[l] += m.Reduce(l, x[i][l]*y[i][l])
		}
	}
	return m.Mul(&sum, &One)
}
