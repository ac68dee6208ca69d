package dvr

import (
	"math/bits"

	"github.com/cospec/cospec/internal/exact"
)

// wordsSize is the largest Size of a ring that multiplies in machine words.
const wordsSize = 64

// wordProducts multiplies in (Z/M)[x]/f, and reduces each coefficient once.
//
// A coefficient of a product gains at most Size terms below M², and as many again when the
// higher ones are folded in. That fits a word if 2·Size·M² < 2⁶⁴. If M is a power of 2,
// wrapping around does no harm.
type wordProducts struct {
	modulus uint64
	// overflow holds the non-zero coefficients of xᵈ on the lower powers.
	overflow []wordTerm
}

type wordTerm struct {
	at    int
	value uint64
}

// newWordProducts returns nil unless the ring has one storey, and words suffice.
func newWordProducts(r *Ring) *wordProducts {
	modulus, fits := r.Modulus.Int64()
	fits = fits && (modulus&(modulus-1) == 0 || 2*r.Modulus.BitLen()+bits.Len(uint(2*r.Size)) <= 64)
	if !fits || r.base.Size > 1 || r.Size > wordsSize {
		return nil
	}
	w := &wordProducts{modulus: uint64(modulus)}
	for at, c := range exact.Wrapped(r.overflow) {
		if c != 0 {
			w.overflow = append(w.overflow, wordTerm{at, c})
		}
	}
	return w
}

func (w *wordProducts) reduce(x uint64) uint64 {
	if mask := w.modulus - 1; w.modulus&mask == 0 {
		return x & mask
	}
	return x % w.modulus
}

func word(x exact.Int) uint64 {
	value, _ := x.Int64()
	return uint64(value)
}

// addProduct adds a·b to dst. The scratch space is zero before and after, and has twice their length.
func (w *wordProducts) addProduct(dst, a, b Element, scratch []uint64) {
	size, top := len(a), -1
	for i, x := range a {
		if x := word(x); x != 0 {
			sum := scratch[i:][:len(b)]
			for j, y := range b {
				sum[j] += x * word(y)
			}
			top = i + size - 1
		}
	}
	if top < 0 {
		return
	}
	for at := top; at >= size; at-- {
		if c := w.reduce(scratch[at]); c != 0 {
			for _, term := range w.overflow {
				scratch[at-size+term.at] += c * term.value
			}
		}
	}
	for i, x := range dst[:size] {
		dst[i] = exact.New(int64(w.reduce(scratch[i] + word(x))))
	}
	clear(scratch[:top+1])
}

// addProducts adds the products of the entries of u and v to those of dst. A stride
// of 0 stays at the first entry.
func (w *wordProducts) addProducts(size int, dst Vector, dstStride int, u, v Vector, vStride int) {
	var scratch []uint64
	if size <= 4 {
		scratch = make([]uint64, 2*4)
	} else {
		scratch = make([]uint64, 2*wordsSize)
	}
	for i := 0; i*size < len(u); i++ {
		w.addProduct(dst[i*dstStride:], u[i*size:][:size], v[i*vStride:][:size], scratch)
	}
}
