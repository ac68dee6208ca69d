package selmer

import "math/bits"

// bitset is a vector over F₂.
type bitset []uint64

func (b bitset) flip(i int) { b[i/64] ^= 1 << (i % 64) }

func (b bitset) has(i int) bool { return b[i/64]>>(i%64)&1 == 1 }

func wordsFor(length int) int { return (length + 63) / 64 }

// echelon is a span over F₂, packed for thousands of columns. Each row ends in a record of
// which of the independent vectors it is the sum.
type echelon struct {
	// rows[j] starts in column j, or is nil.
	rows                 []bitset
	rank, words, records int
}

// newEchelon has room for that many columns, and for a rank of most.
func newEchelon(columns, most int) *echelon {
	return &echelon{rows: make([]bitset, columns), words: wordsFor(columns), records: wordsFor(most)}
}

func (e *echelon) newRow() bitset { return make(bitset, e.words+e.records) }

func (e *echelon) rowOf(flags []bool) bitset {
	row := e.newRow()
	for j, flag := range flags {
		if flag {
			row.flip(j)
		}
	}
	return row
}

// add takes over the row, and reports whether it is independent of the earlier ones.
func (e *echelon) add(row bitset) bool {
	end := e.words + wordsFor(e.rank)
	for w := range e.words {
		for row[w] != 0 {
			j := 64*w + bits.TrailingZeros64(row[w])
			if e.rows[j] == nil {
				row[e.words:].flip(e.rank)
				e.rows[j] = row
				e.rank++
				return true
			}
			rest := row[w:end]
			for i, other := range e.rows[j][w:end] {
				rest[i] ^= other
			}
		}
	}
	return false
}

// zeroBefore returns a basis of the sums that are zero before a column, as records.
func (e *echelon) zeroBefore(column int) (records []bitset) {
	for _, row := range e.rows[column:] {
		if row != nil {
			records = append(records, row[e.words:])
		}
	}
	return records
}

// kernel returns a basis of the sets of vectors whose sum is zero.
func kernel(vectors [][]bool) []bitset {
	width := len(vectors[0])
	e := newEchelon(width+len(vectors), len(vectors))
	for i, v := range vectors {
		row := e.rowOf(v)
		row.flip(width + i)
		e.add(row)
	}
	return e.zeroBefore(width)
}

func chosen[T any](items []T, record bitset) (subset []T) {
	for i, item := range items {
		if record.has(i) {
			subset = append(subset, item)
		}
	}
	return subset
}
