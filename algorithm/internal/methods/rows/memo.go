package rows

import (
	"context"
	"encoding/binary"
	"slices"
	"sync"

	"github.com/cospec/cospec/algorithm/internal/shared/canon"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
)

// memo remembers, by their whole canonical forms, the states whose labellings are too
// many to try. A state is cut only for one with earlier rows, never for one that merely
// was met first, so workers and shards cannot each leave a matrix to the other.
type memo struct {
	mutex sync.Mutex
	// earliest holds the rows of the earliest labelling met.
	earliest map[string]string
	memory   *search.Meter
	bytes    int64
}

// memoBytes is what a memo may take. Forgetting a state costs only time.
const memoBytes = 1 << 26

func newMemo(memory *search.Meter) *memo {
	return &memo{earliest: map[string]string{}, memory: memory}
}

// beaten returns the function for tree.Work.
func (m *memo) beaten(ctx context.Context) func(canon.Graph, []int64) bool {
	return func(state canon.Graph, rows []int64) bool {
		form, err := canon.Label(ctx, state)
		if err != nil {
			return false
		}
		key := string(squeezed(state.AppendKey(nil, form.Order)))
		m.mutex.Lock()
		defer m.mutex.Unlock()
		before, met := m.earliest[key]
		if met && slices.Compare(unpacked(before), rows) > 0 {
			return true
		}
		if packed := packed(rows); met || m.reserve(int64(len(key)+len(packed)+64)) {
			m.earliest[key] = packed
		}
		return false
	}
}

// reserve leaves as much room again for what the search must keep.
func (m *memo) reserve(bytes int64) bool {
	spare := m.bytes + bytes
	if spare > memoBytes || m.memory.Reserve(bytes+spare) != nil {
		return false
	}
	m.memory.Release(spare)
	m.bytes += bytes
	return true
}

// squeezed writes each run of zero bytes as one of them and its length.
func squeezed(text []byte) (short []byte) {
	for len(text) > 0 {
		short = append(short, text[0])
		run := 1
		if text[0] == 0 {
			for run < len(text) && text[run] == 0 {
				run++
			}
			short = binary.AppendUvarint(short, uint64(run))
		}
		text = text[run:]
	}
	return short
}

func packed(rows []int64) string {
	var text []byte
	for _, a := range rows {
		text = binary.AppendVarint(text, a)
	}
	return string(text)
}

func unpacked(packed string) (rows []int64) {
	for text := []byte(packed); len(text) > 0; {
		a, size := binary.Varint(text)
		rows, text = append(rows, a), text[size:]
	}
	return rows
}
