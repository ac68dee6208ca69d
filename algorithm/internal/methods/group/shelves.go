package group

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"io"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/cospec/cospec/algorithm/internal/shared/search"
)

// Spill is a scratch file.
type Spill interface {
	io.ReaderAt
	io.WriterAt
}

// store keeps chunks of bytes in memory while its meter allows, and then in the spill.
type store struct {
	memory    *search.Meter
	spill     Spill
	spilled   atomic.Int64
	chunkSize int
}

// chunk holds its bytes, or says where they lie in the spill.
type chunk struct {
	bytes  []byte
	offset int64
	size   int
}

func (s *store) put(bytes []byte) (chunk, error) {
	c := chunk{size: len(bytes)}
	err := s.memory.Reserve(int64(c.size))
	if err == nil {
		c.bytes = slices.Clone(bytes)
	}
	if err == nil || s.spill == nil {
		return c, err
	}
	c.offset = s.spilled.Add(int64(c.size)) - int64(c.size)
	if _, err := s.spill.WriteAt(bytes, c.offset); err != nil {
		return c, fmt.Errorf("the graphs do not fit in memory, and the scratch file failed: %w", err)
	}
	return c, nil
}

// take returns the bytes of a chunk, and stops counting them.
func (s *store) take(c chunk) ([]byte, error) {
	if c.bytes != nil {
		s.memory.Release(int64(c.size))
		return c.bytes, nil
	}
	bytes := make([]byte, c.size)
	if read, err := s.spill.ReadAt(bytes, c.offset); read < c.size {
		return nil, fmt.Errorf("reading the scratch file: %w", err)
	}
	return bytes, nil
}

// shelfCount lets one shelf be sorted in memory when all would fill it many times over.
const shelfCount = 1 << 10

// shelves sort records by distribution: the caller deals them out, and each shelf is
// sorted as it is taken.
type shelves [shelfCount]shelf

type shelf struct {
	mu     sync.Mutex
	open   []byte
	closed []chunk
	count  int
	bytes  int64
}

// record is some bytes under a key.
type record struct {
	key  uint64
	data []byte
}

// recordBytes is the size of a record, and of the Member or two that are made of it.
const recordBytes = 96

func (s *shelf) add(to *store, r record) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.open = appendSized(binary.LittleEndian.AppendUint64(s.open, r.key), r.data)
	s.count++
	s.bytes += int64(len(r.data))
	if len(s.open) < to.chunkSize {
		return nil
	}
	c, err := to.put(s.open)
	s.closed, s.open = append(s.closed, c), s.open[:0]
	if cap(s.open) > 2*to.chunkSize {
		s.open = nil
	}
	return err
}

// take empties the shelf, and returns its records by increasing key.
func (s *shelf) take(from *store) ([]record, error) {
	records := appendRecords(make([]record, 0, s.count), s.open)
	for _, c := range s.closed {
		bytes, err := from.take(c)
		if err != nil {
			return nil, err
		}
		records = appendRecords(records, bytes)
	}
	s.open, s.closed = nil, nil
	slices.SortFunc(records, func(a, b record) int { return cmp.Compare(a.key, b.key) })
	return records, nil
}

// heaviest estimates the memory that the work on one shelf can need: its data as read,
// as strings and as written again.
func (s *shelves) heaviest() (bytes int64) {
	for i := range s {
		bytes = max(bytes, 3*s[i].bytes+recordBytes*int64(s[i].count))
	}
	return bytes
}

func appendRecords(records []record, bytes []byte) []record {
	for len(bytes) > 0 {
		r := record{key: binary.LittleEndian.Uint64(bytes)}
		r.data, bytes = cutSized(bytes[8:])
		records = append(records, r)
	}
	return records
}

func appendSized[T string | []byte](dst []byte, data T) []byte {
	return append(binary.AppendUvarint(dst, uint64(len(data))), data...)
}

func cutSized(bytes []byte) (data, rest []byte) {
	size, read := binary.Uvarint(bytes)
	return bytes[read : read+int(size)], bytes[read+int(size):]
}

func appendMember(dst []byte, m Member) []byte {
	return appendSized(binary.AppendUvarint(dst, uint64(m.Index)), m.Graph6)
}

// appendMembers reads what calls of appendMember wrote.
func appendMembers(members []Member, data []byte) []Member {
	for len(data) > 0 {
		index, read := binary.Uvarint(data)
		var graph6 []byte
		graph6, data = cutSized(data[read:])
		members = append(members, Member{Index: int64(index), Graph6: string(graph6)})
	}
	return members
}
