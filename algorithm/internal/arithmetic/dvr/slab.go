package dvr

import (
	"sync/atomic"

	"github.com/cospec/cospec/internal/exact"
)

// A small search makes hundreds of short vectors, and allocating each costs more than the
// arithmetic on it. So a watched ring cuts them from slabs. A slab is never used again,
// and lives as long as any of its vectors.
const (
	// slabSize fills the allocator's class of 2 KB, about a fifth of what a usual site needs.
	slabSize = 126
	// maxSlabs bounds the garbage that a long search can keep alive in this way.
	maxSlabs = 64
)

type slab struct {
	used   atomic.Int32
	number int32
	room   [slabSize]exact.Int
}

// vector returns that many zero coordinates.
func (r *Ring) vector(size int) Vector {
	if r.slabs == nil || size > slabSize/2 {
		return make(Vector, size)
	}
	s, number := r.slabs.Load(), int32(1)
	if s != nil {
		if number += s.number; number > maxSlabs {
			return make(Vector, size)
		}
		if end := int(s.used.Add(int32(size))); end <= slabSize {
			return s.room[end-size : end : end]
		}
	}
	s = &slab{number: number}
	s.used.Add(int32(size))
	r.slabs.Store(s)
	return s.room[:size:size]
}

// rows returns a zero matrix.
func (r *Ring) rows(count, size int) []Vector {
	all, rows := r.vector(count*size), make([]Vector, count)
	for i := range rows {
		rows[i] = all[i*size : (i+1)*size : (i+1)*size]
	}
	return rows
}

// Clone returns a copy of v.
func (r *Ring) Clone(v Vector) Vector {
	out := r.vector(len(v))
	copy(out, v)
	return out
}
