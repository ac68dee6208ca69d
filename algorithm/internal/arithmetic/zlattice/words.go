package zlattice

import (
	"math"

	"github.com/cospec/cospec/internal/exact"
)

// From wordRank, a size reduction adds enough rows to repay a copy of each in words.
const wordRank = 24

func (b *row) mirror(at int, x exact.Int) {
	word, fits := x.Int64()
	if b.words[at], b.size = word, max(b.size, math.Abs(float64(word))); !fits {
		b.size = math.Inf(1)
	}
}

// magnitude returns a bound on the row's entries, and makes its copy in words.
func (b *row) magnitude() float64 {
	if b.words == nil {
		b.words, b.size = make([]int64, len(b.gram)+len(b.vector)), 0
		for i, x := range b.gram {
			b.mirror(i, x)
		}
		for i, x := range b.vector {
			b.mirror(len(b.gram)+i, x)
		}
	}
	return b.size
}

// addInWords adds the multiples to b's vector and Gram row, unless a sum might overflow.
func addInWords(b *row, others []*row, multipliers []float64) bool {
	bound := b.magnitude()
	for j, x := range multipliers {
		if x != 0 {
			bound += math.Abs(x) * others[j].magnitude()
		}
	}
	if !(bound < 0x1p62) {
		return false
	}
	sum := b.words
	for j, x := range multipliers {
		if c := int64(x); c != 0 {
			for i, word := range others[j].words[:len(sum)] {
				sum[i] += c * word
			}
		}
	}
	var seen int64
	for i, word := range sum {
		if seen |= word ^ word>>63; i < len(b.gram) {
			b.gram[i] = exact.New(word)
		} else {
			b.vector[i-len(b.gram)] = exact.New(word)
		}
	}
	b.size = float64(seen) + 1
	return true
}

func wrappedRows(rows [][]exact.Int) [][]uint64 {
	words := make([][]uint64, len(rows))
	for i, row := range rows {
		words[i] = exact.Wrapped(row)
	}
	return words
}

func wrappedDot(a, b []uint64) (sum uint64) {
	for i, y := range b[:len(a)] {
		sum += a[i] * y
	}
	return sum
}
