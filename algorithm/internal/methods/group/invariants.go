package group

import (
	"context"
	"encoding/binary"
	"math"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/word"
	"github.com/cospec/cospec/algorithm/internal/shared/canon"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/graphs"
)

// bench holds the matrix of one graph at a time, and room to work on it.
type bench struct {
	kind        graphs.Kind
	generalized bool
	m           [][]int64
	low, high   []int64 // n by n each; the arithmetic on them wraps modulo 2⁶⁴
	key         []byte
}

// load takes a well-formed graph6 string.
func (b *bench) load(graph6 string, n int) error {
	if len(b.m) != n {
		b.m, b.low, b.high = graphs.Empty(n), make([]int64, n*n), make([]int64, n*n)
	}
	graphs.ReadGraph6(b.m, graph6)
	return graphs.Convert(b.m, b.kind)
}

// fingerprint is a function of the spectrum: graphs whose fingerprints differ are not cospectral.
func (b *bench) fingerprint() uint64 {
	mark := canon.Mix(b.determinant(0) + uint64(len(b.m)))
	if b.generalized {
		mark = canon.Mix(mark + b.determinant(1))
	}
	return mark
}

// determinant returns det(I + s(M + cJ)) modulo 2⁶⁴, a value of the reversed
// characteristic polynomial. As s is even, the matrix is I modulo 2 and stays so under
// elimination. So every pivot is a unit, and only the lower triangle is needed.
func (b *bench) determinant(c int64) uint64 {
	const s = 0x1e3779b97f4a7c16 // twice an arbitrary odd number
	n, work := len(b.m), b.low
	for i, row := range b.m {
		for j, x := range row[:i+1] {
			work[i*n+j] = s * (x + c)
		}
		work[i*n+i]++
	}
	det := int64(1)
	for k := n - 1; k >= 0; k-- {
		last, pivot := work[k*n:k*n+k], work[k*n+k]
		det *= pivot
		inverse := int64(word.InverseOdd(uint64(pivot)))
		for i, x := range last {
			factor, row := x*inverse, work[i*n:i*n+i+1]
			for j, y := range last[:len(row)] {
				row[j] -= factor * y
			}
		}
	}
	return uint64(det)
}

// spectrumKey returns a text that two graphs share exactly when they are cospectral.
// It lasts until the next call, and the matrix is spoilt.
func (b *bench) spectrumKey(ctx context.Context, wordBits float64) ([]byte, error) {
	b.key = binary.AppendUvarint(b.key[:0], uint64(len(b.m)))
	if err := b.appendSpectrum(ctx, wordBits); err != nil || !b.generalized {
		return b.key, err
	}
	for _, row := range b.m {
		for j := range row {
			row[j]++
		}
	}
	err := b.appendSpectrum(ctx, wordBits)
	return b.key, err
}

// Lemma. Let two symmetric integer matrices of size n have the same p₂ = nρ², where
// pₖ = tr Mᵏ, and let 2n(1 + ρ)ⁿ < 2⁶⁴. If p₁, …, pₙ agree modulo 2⁶⁴, they are cospectral.
//
// Proof. The coefficients cₖ of either characteristic polynomial are at most
// ∏(1 + |λ|) ≤ (1 + ρ)ⁿ in size. Suppose that they agree below k. By Newton's identities
// pₖ − p′ₖ = −k(cₖ − c′ₖ), a multiple of 2⁶⁴ that is smaller than 2⁶⁴. So cₖ = c′ₖ.
//
// p₂ is below n⁴ and so exact, and cospectral matrices take the same branch.
func (b *bench) appendSpectrum(ctx context.Context, wordBits float64) error {
	n, p2 := len(b.m), int64(0)
	for _, row := range b.m {
		p2 += dot(row, row)
	}
	b.key = binary.AppendVarint(b.key, p2)
	size := float64(n)
	if math.Log2(2*size)+size*math.Log2(1+math.Sqrt(float64(p2)/size)) < wordBits {
		b.appendTraces()
		return nil
	}
	phi, err := spectrum.IntegerCharpoly(ctx, exact.Ints(slices.Concat(b.m...)...), n)
	b.key = exact.AppendKey(b.key, phi)
	return err
}

// appendTraces appends p₁, …, pₙ modulo 2⁶⁴. As the powers are symmetric, p₂ₖ₋₁ and p₂ₖ
// are the inner products of Mᵏ with Mᵏ⁻¹ and with itself.
func (b *bench) appendTraces() {
	n, lower, power := len(b.m), b.low, b.high
	clear(lower)
	for i, row := range b.m {
		lower[i*n+i] = 1
		copy(power[i*n:], row)
	}
	for k := 1; ; k++ {
		b.key = binary.LittleEndian.AppendUint64(b.key, uint64(dot(power, lower)))
		b.key = binary.LittleEndian.AppendUint64(b.key, uint64(dot(power, power)))
		if 2*k >= n {
			return
		}
		lower, power = power, lower
		for i, row := range b.m {
			for j := range i + 1 {
				x := dot(row, lower[j*n:])
				power[i*n+j], power[j*n+i] = x, x
			}
		}
	}
}

func dot(u, v []int64) (sum int64) {
	v = v[:len(u)]
	for i, x := range u {
		sum += x * v[i]
	}
	return sum
}

// isConnected searches the graph of an adjacency matrix; order is room for its vertices.
func isConnected(a [][]int64, order []int64) bool {
	order = order[:len(a)]
	for v := range order {
		order[v] = int64(v)
	}
	reached := 1 // the vertices reached come first
	for next := 0; next < reached && reached < len(order); next++ {
		row := a[order[next]]
		for i := reached; i < len(order); i++ {
			if row[order[i]] != 0 {
				order[i], order[reached] = order[reached], order[i]
				reached++
			}
		}
	}
	return reached == len(order)
}
