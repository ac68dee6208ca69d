package spectrum

import (
	"slices"

	"github.com/cospec/cospec/internal/exact"
)

// largestInWords keeps the arrays small. The n⁴/8 products then take less time than setting up the lanes.
const largestInWords = 12

// charpolyInWords is Berkowitz's recurrence. It never divides, so it is right modulo 2⁶⁴
// whatever overflows, and right over Z if the coefficients fit a word.
//
// Lemma. Border a symmetric A, whose polynomial is f, with the column v and the corner a. The new
// polynomial is f times x − a − Σ (vᵀAʲv)/xʲ⁺¹, by the Schur complement.
func charpolyInWords(entries []exact.Int, n int) []exact.Int {
	var x [largestInWords][largestInWords]int64
	// The polynomials start at their leading coefficients.
	var f, series, v, image [largestInWords + 1]int64
	f[0] = 1
	for k := range n {
		for j, entry := range entries[k*n:][:k+1] {
			x[k][j] = int64(entry.Wrapped())
			x[j][k], v[j] = x[k][j], x[k][j]
		}
		series[1] = x[k][k]
		for j := 2; j <= k+1; j += 2 {
			for i := range k {
				image[i] = wordDot(x[i][:k], v[:k])
			}
			if series[j] = wordDot(v[:k], v[:k]); j <= k {
				series[j+1] = wordDot(v[:k], image[:k])
			}
			v = image
		}
		for i := k + 1; i > 0; i-- {
			for j := 1; j <= i; j++ {
				f[i] -= series[j] * f[i-j]
			}
		}
	}
	slices.Reverse(f[:n+1])
	return exact.Ints(f[:n+1]...)
}

func wordDot(a, b []int64) (sum int64) {
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}

// isPlainlySquareFree reports whether a monic φ is square-free modulo one prime, which seldom
// divides Δ by chance. It is Euclid's algorithm on φ and φ′, up to constant factors.
func isPlainlySquareFree(phi []exact.Int) bool {
	const p = 1<<31 - 1
	a, b := make([]uint64, 0, 32), make([]uint64, 0, 32) // leading coefficients first
	for i, c := range slices.Backward(phi) {
		residue := c.ModWord(p)
		a, b = append(a, residue), append(b, residue*uint64(i)%p)
	}
	for b = b[:len(b)-1]; len(b) > 0; {
		switch {
		case b[0] == 0:
			b = b[1:]
		case len(a) < len(b):
			a, b = b, a
		default:
			for i := 1; i < len(a); i++ {
				if a[i] *= b[0]; i < len(b) {
					a[i] += (p - a[0]) * b[i]
				}
				a[i] %= p
			}
			a = a[1:]
		}
	}
	return len(a) == 1
}
