package field

import (
	"context"
	"math/big"
	"math/bits"
	"math/rand/v2"

	"github.com/cospec/cospec/internal/exact"
)

// productTable holds the non-zero coordinates of every ω_i·ω_j. On a reduced
// basis they are small, and for many fields few: two for each product of cosines.
type productTable struct {
	degree int
	// terms[i·degree + j] is ω_i·ω_j.
	terms [][]term
	// A coordinate of a·b, and every partial sum of it, is at most
	// max|a_i|·max|b_j|·Σ_ij |that coordinate of ω_i·ω_j|. The sum is below 2^growth.
	growth int
	// scrambled[i·degree + j] is λ(ω_i·ω_j), for the form λ of Fingerprint.
	scrambled []uint64
}

type term struct {
	at int
	// word is the value if growth < 64.
	word  int64
	value *big.Int
}

func newProductTable(ctx context.Context, degree int, product func(i, j int) []*big.Int) (productTable, error) {
	t := productTable{degree: degree, terms: make([][]term, degree*degree)}
	t.scrambled = make([]uint64, degree*degree)
	sums, form, random := make([]big.Int, degree), make([]uint64, degree), rand.NewPCG(1, 1)
	for l := range form {
		form[l] = random.Uint64() | 1
	}
	for i := 0; i < degree && ctx.Err() == nil; i++ {
		for j := range i + 1 {
			var terms []term
			var scrambled uint64
			for at, c := range product(i, j) {
				if c.Sign() == 0 {
					continue
				}
				terms = append(terms, term{at, c.Int64(), c})
				scrambled += form[at] * exact.FromBig(c).Wrapped()
				size := new(big.Int).Abs(c)
				if i != j {
					size.Lsh(size, 1)
				}
				t.growth = max(t.growth, sums[at].Add(&sums[at], size).BitLen())
			}
			t.scrambled[i*degree+j], t.scrambled[j*degree+i] = scrambled, scrambled
			t.terms[i*degree+j], t.terms[j*degree+i] = terms, terms
		}
	}
	return t, ctx.Err()
}

// traceForm returns the matrix of Tr(ω_i·ω_j).
func (t *productTable) traceForm() [][]exact.Int {
	traces, form := make([]exact.Int, t.degree), exact.Rows(t.degree, t.degree)
	for ij, terms := range t.terms {
		for _, c := range terms {
			if i := ij / t.degree; c.at == ij%t.degree {
				traces[i] = traces[i].Add(exact.FromBig(c.value))
			}
		}
	}
	for ij, terms := range t.terms {
		entry := &form[ij/t.degree][ij%t.degree]
		for _, c := range terms {
			*entry = entry.Add(traces[c.at].Mul(exact.FromBig(c.value)))
		}
	}
	return form
}

// addProduct adds x·ω_i·ω_j to dst.
func (t *productTable) addProduct(dst Element, x exact.Int, i, j int) {
	if x.IsZero() {
		return
	}
	for _, c := range t.terms[i*t.degree+j] {
		value := exact.New(c.word)
		if t.growth >= 64 {
			value = exact.FromBig(c.value)
		}
		dst[c.at] = dst[c.at].Add(x.Mul(value))
	}
}

// addDot adds uᵀv to dst, for vectors of O_Kⁿ, in the narrowest arithmetic that cannot
// overflow. Each takes the pairs (i, j) and (j, i) together.
func (t *productTable) addDot(dst Element, u, v []exact.Int) {
	r := t.degree
	bitsU, bitsV := exact.MaxBitLen(u), exact.MaxBitLen(v)
	total := bitsU + bitsV + t.growth
	if bitsU == 0 || bitsV == 0 {
		return
	}
	// Small fields should not pay for clearing a large array.
	var scratch []int64
	switch {
	case r <= 4:
		scratch = make([]int64, 4*4)
	case r <= 32:
		scratch = make([]int64, 4*32)
	default:
		scratch = make([]int64, 4*r)
	}
	x, y, sum := scratch[:r], scratch[r:2*r], scratch[2*r:3*r]
	inWords := total+bits.Len(uint(len(u)/r-1)) <= 63
	for at := 0; at < len(u); at += r {
		a, b := u[at:at+r], v[at:at+r]
		if max(bitsU, bitsV, t.growth) > 63 || total > 127 {
			t.addMulBig(dst, a, b)
			continue
		}
		for i := range x {
			x[i], _ = a[i].Int64()
			y[i], _ = b[i].Int64()
		}
		if inWords {
			t.addMulWords(sum, x, y)
		} else {
			clear(scratch[2*r:])
			t.addMulDoubleWords(dst, x, y, sum, scratch[3*r:4*r])
		}
	}
	for l := 0; inWords && l < r; l++ {
		dst[l] = dst[l].Add(exact.New(sum[l]))
	}
}

func (t *productTable) addMulWords(sum, x, y []int64) {
	for i := range x {
		if x[i]|y[i] == 0 {
			continue
		}
		for j, terms := range t.terms[i*t.degree : i*t.degree+i+1] {
			c := x[i] * y[j]
			if j != i {
				c += x[j] * y[i]
			}
			if c != 0 {
				for _, u := range terms {
					sum[u.at] += c * u.word
				}
			}
		}
	}
}

// doubleWord is an integer modulo 2¹²⁸.
type doubleWord struct{ high, low uint64 }

func widen(x int64) doubleWord { return doubleWord{uint64(x >> 63), uint64(x)} }

// addMul returns d + c·x.
func (d doubleWord) addMul(c doubleWord, x int64) doubleWord {
	high, low := bits.Mul64(c.low, uint64(x))
	low, carry := bits.Add64(d.low, low, 0)
	return doubleWord{d.high + high + carry + c.high*uint64(x) - c.low&uint64(x>>63), low}
}

// signed returns the representative of magnitude below 2¹²⁷.
func (d doubleWord) signed() exact.Int {
	if d == widen(int64(d.low)) {
		return exact.New(int64(d.low))
	}
	negative := int64(d.high) < 0
	if negative {
		d = doubleWord{}.addMul(d, -1)
	}
	var x big.Int
	x.SetBits([]big.Word{big.Word(d.low), big.Word(d.high)})
	if negative {
		x.Neg(&x)
	}
	return exact.FromBig(&x)
}

func (t *productTable) addMulDoubleWords(dst Element, x, y, high, low []int64) {
	for i := range x {
		for j, terms := range t.terms[i*t.degree : i*t.degree+i+1] {
			c := doubleWord{}.addMul(widen(x[i]), y[j])
			if j != i {
				c = c.addMul(widen(x[j]), y[i])
			}
			for _, u := range terms {
				sum := doubleWord{uint64(high[u.at]), uint64(low[u.at])}.addMul(c, u.word)
				high[u.at], low[u.at] = int64(sum.high), int64(sum.low)
			}
		}
	}
	for l := range dst[:len(x)] {
		dst[l] = dst[l].Add(doubleWord{uint64(high[l]), uint64(low[l])}.signed())
	}
}

func (t *productTable) addMulBig(dst, a, b Element) {
	x, y, sum := exact.Bigs(a), exact.Bigs(b), exact.Bigs(dst[:t.degree])
	var c, product big.Int
	for i := range x {
		for j, terms := range t.terms[i*t.degree : i*t.degree+i+1] {
			c.Mul(x[i], y[j])
			if j != i {
				c.Add(&c, product.Mul(x[j], y[i]))
			}
			if c.Sign() != 0 {
				for _, u := range terms {
					sum[u.at].Add(sum[u.at], product.Mul(&c, u.value))
				}
			}
		}
	}
	for l, s := range sum {
		dst[l] = exact.FromBig(s)
	}
}
