package invariant

import "math/bits"

// set holds vertices, 64 to a word.
type set []uint64

func setOf(n int, holds func(v int) bool) set {
	s := make(set, (n+63)/64)
	for v := range n {
		if holds(v) {
			s[v/64] |= 1 << (v % 64)
		}
	}
	return s
}

func (s set) has(v int) bool { return s[v/64]>>(v%64)&1 != 0 }

func (s set) remove(v int) { s[v/64] &^= 1 << (v % 64) }

func (s set) size() (count int) {
	for _, word := range s {
		count += bits.OnesCount64(word)
	}
	return count
}

func (s set) and(t set) set {
	both := make(set, len(s))
	for i := range both {
		both[i] = s[i] & t[i]
	}
	return both
}

func (s set) members(yield func(v int) bool) {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(64*i + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}
