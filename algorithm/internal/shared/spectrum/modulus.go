package spectrum

import (
	"context"
	"math/bits"
	"sync"

	"github.com/cospec/cospec/internal/exact"
)

// modulus is Montgomery arithmetic modulo an odd p < 2⁶², with R = 2⁶⁴. The
// Montgomery form of a is aR mod p.
type modulus struct {
	p       uint64
	inverse uint64 // 1/p mod R
	one, r2 uint64 // R and R² mod p
}

func newModulus(p uint64) modulus {
	m := modulus{p: p, inverse: p, one: -p % p}
	for range 5 {
		m.inverse *= 2 - p*m.inverse
	}
	_, m.r2 = bits.Div64(m.one, 0, p)
	return m
}

// reduce returns (hi·R + lo)/R mod p, for hi < p.
func (m *modulus) reduce(hi, lo uint64) uint64 {
	excess, _ := bits.Mul64(lo*m.inverse, m.p)
	return m.sub(hi, excess)
}

func (m *modulus) sub(a, b uint64) uint64 {
	d := a - b
	return d + uint64(int64(d)>>63)&m.p
}

// mul returns ab/R.
func (m *modulus) mul(a, b uint64) uint64 { return m.reduce(bits.Mul64(a, b)) }

// mul2 returns (ab + cd)/R; the sum is below 2p², so its high word is below p.
func (m *modulus) mul2(a, b, c, d uint64) uint64 {
	h1, l1 := bits.Mul64(a, b)
	h2, l2 := bits.Mul64(c, d)
	lo, carry := bits.Add64(l1, l2, 0)
	return m.reduce(h1+h2+carry, lo)
}

func (m *modulus) montgomery(a uint64) uint64 { return m.mul(a, m.r2) }

// pow works on Montgomery forms.
func (m *modulus) pow(a, e uint64) uint64 {
	power := m.one
	for ; e > 0; e >>= 1 {
		if e&1 == 1 {
			power = m.mul(power, a)
		}
		a = m.mul(a, a)
	}
	return power
}

// reciprocal returns R²/a, so that mul(b, reciprocal(a)) is the Montgomery form of b/a.
func (m *modulus) reciprocal(a uint64) uint64 {
	inverse, _ := exact.New(int64(a)).InverseMod(exact.New(int64(m.p)))
	return m.montgomery(m.montgomery(inverse.ModWord(m.p)))
}

// isPrime is the Miller–Rabin test on the first twelve primes, which no composite
// below 2⁶⁴ passes (Sorenson and Webster, 2017). It needs p > 37.
func (m *modulus) isPrime() bool {
	bases := [...]uint64{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37}
	for _, base := range bases {
		if m.p%base == 0 {
			return false
		}
	}
	twos, minusOne := bits.TrailingZeros64(m.p-1), m.p-m.one
	for _, base := range bases {
		x := m.pow(m.montgomery(base), (m.p-1)>>twos)
		if x == m.one {
			continue
		}
		for i := 1; i < twos && x != minusOne; i++ {
			x = m.mul(x, x)
		}
		if x != minusOne {
			return false
		}
	}
	return true
}

// primeList is the primes below 2^bits in decreasing order, found as needed.
type primeList struct {
	bits  int
	mutex sync.Mutex
	found []modulus
}

var (
	narrowPrimes = &primeList{bits: narrowBits}
	widePrimes   = &primeList{bits: 62}
)

func (l *primeList) at(i int) modulus {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	for len(l.found) <= i {
		p := uint64(1)<<l.bits - 1
		if len(l.found) > 0 {
			p = l.found[len(l.found)-1].p - 2
		}
		m := newModulus(p)
		for !m.isPrime() {
			m = newModulus(m.p - 2)
		}
		l.found = append(l.found, m)
	}
	return l.found[i]
}

// reconstruct returns the integers of magnitude below 2^size from their residues.
func (l *primeList) reconstruct(ctx context.Context, size float64, residues func(*modulus) []uint64) ([]exact.Int, error) {
	var values []exact.Int
	product := exact.One
	// The product passes 2^(size+2): one bit for the sign, one for rounding in size.
	for i := 0; float64(product.BitLen()) < size+3; i++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		m := l.at(i)
		scale := m.one
		if i > 0 {
			scale = m.reduce(0, m.reciprocal(product.ModWord(m.p)))
		}
		next := residues(&m)
		if i == 0 {
			values = make([]exact.Int, len(next))
		}
		for j, residue := range next {
			// Digits of least magnitude give the value of least magnitude.
			digit := int64(m.mul(m.sub(residue, values[j].ModWord(m.p)), scale))
			if digit > int64(m.p/2) {
				digit -= int64(m.p)
			}
			values[j] = values[j].Add(product.Mul(exact.New(digit)))
		}
		product = product.Mul(exact.New(int64(m.p)))
	}
	return values, nil
}
