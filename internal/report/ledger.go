package report

import (
	"hash/crc64"
	"iter"
	"maps"
	"slices"

	"github.com/cospec/cospec/internal/record"
)

// An outcome ranks the records of one input: a later try replaces a worse one.
type outcome byte

const (
	unseen outcome = iota
	failed
	unsearched // for a repeated eigenvalue, which a later version may search
	stopped
	settled

	outcomes = 5
	// marks is the number of fingerprints that share a byte with an outcome.
	marks = 256 / outcomes
)

func outcomeOf(status record.Status) outcome {
	switch status {
	case record.Error:
		return failed
	case record.RepeatedEigenvalue:
		return unsearched
	case record.Timeout:
		return stopped
	default:
		return settled
	}
}

const (
	pageSize = 512
	// Marks tell two runs apart only if they share many indices, so
	// a ledger also keeps this many fingerprints whole.
	wholeFingerprints = 256
)

// A ledger keeps a byte for each index: its outcome, and a mark from the
// fingerprint of its matrix. Pages keep a stray huge index cheap.
type ledger struct {
	pages map[int64]*[pageSize]byte
	first map[int64]uint64
}

func newLedger() *ledger {
	return &ledger{pages: map[int64]*[pageSize]byte{}, first: map[int64]uint64{}}
}

func fingerprint(m record.Matrix) uint64 {
	text := make([]byte, 0, 512)
	for i, row := range m {
		for _, entry := range row[:i+1] {
			text = append(append(text, entry...), ',')
		}
	}
	return crc64.Checksum(text, crc64.MakeTable(crc64.ECMA))
}

// enter notes a record. It returns the best earlier outcome of its index, and
// whether that belonged to the same matrix, as far as the ledger can tell.
func (l *ledger) enter(index int64, matrix uint64, now outcome) (earlier outcome, same bool) {
	page := l.pages[index/pageSize]
	if page == nil {
		page = new([pageSize]byte)
		l.pages[index/pageSize] = page
	}
	cell, mark := &page[index%pageSize], byte(matrix%marks)*outcomes
	earlier = outcome(*cell % outcomes)
	if whole, kept := l.first[index]; kept && whole != matrix || earlier != unseen && *cell-byte(earlier) != mark {
		return earlier, false
	}
	if len(l.first) < wholeFingerprints {
		l.first[index] = matrix
	}
	*cell = mark + byte(max(earlier, now))
	return earlier, true
}

func (l *ledger) has(index int64) bool {
	page := l.pages[index/pageSize]
	return page != nil && page[index%pageSize] != 0
}

// indices yields the indices seen, in increasing order.
func (l *ledger) indices() iter.Seq[int64] {
	return func(yield func(int64) bool) {
		for _, number := range slices.Sorted(maps.Keys(l.pages)) {
			for offset, cell := range l.pages[number] {
				if cell != 0 && !yield(number*pageSize+int64(offset)) {
					return
				}
			}
		}
	}
}

// include marks the indices of other as seen, and reports whether all were new.
func (l *ledger) include(other *ledger) (disjoint bool) {
	disjoint = true
	for index := range other.indices() {
		earlier, _ := l.enter(index, 0, settled)
		disjoint = disjoint && earlier == unseen
	}
	return disjoint
}
