package recheck

import (
	"context"
	"math/big"
	"slices"
)

// classes tells whether a matrix is a signed permutation of an earlier one.
//
// A signed permutation maps the 2n points ±e_i to each other; point 2i is e_i and
// point 2i+1 is −e_i. The search backtracks over the images of points. Hashes of
// invariants colour the points: a collision only costs time, since equivalent
// points always agree, and a map is accepted only after an exact comparison.
type classes struct {
	codes   map[string]int64
	earlier []*coded
	buckets map[uint64][]int
}

// coded is a matrix with each entry as a small code, and its negative as minus that.
type coded struct {
	n       int
	entries []int32
	codes   []int64
	// weights are invariants of pairs that change sign with the entries.
	weights [][]uint64
	colours []uint64
}

func newClasses() *classes {
	return &classes{codes: map[string]int64{key(nil, big.NewInt(1)): 0}, buckets: map[uint64][]int{}}
}

// add returns the index of an earlier matrix that is equivalent to m, or −1. Its
// answer means nothing once the context has ended.
func (c *classes) add(ctx context.Context, m matrix) int {
	next := c.encode(ctx, m)
	fingerprint := summary(next.colours)
	for _, i := range c.buckets[fingerprint] {
		if match(ctx, c.earlier[i], next, c.earlier[i].colours, next.colours) {
			return i
		}
	}
	c.buckets[fingerprint] = append(c.buckets[fingerprint], len(c.earlier))
	c.earlier = append(c.earlier, next)
	return -1
}

func (c *classes) encode(ctx context.Context, m matrix) *coded {
	codes, hashes := make([]int64, len(m.values)), make([]uint64, len(m.values))
	for i, p := range m.values {
		code, known := c.codes[key(p, m.den)]
		if !known {
			code = int64(len(c.codes))
			c.codes[key(p, m.den)], c.codes[key(p.times(big.NewInt(-1)), m.den)] = code, -code
		}
		codes[i], hashes[i] = code, mix(uint64(abs(code)))*uint64(max(-1, min(code, 1)))
	}
	n := m.n
	out := &coded{n: n, entries: m.entries, codes: codes, weights: make([][]uint64, n)}
	// The square sees triangles, which colours alone miss in regular matrices.
	for i := 0; i < n && ctx.Err() == nil; i++ {
		weights := make([]uint64, n)
		for l, value := range m.entries[i*n : (i+1)*n] {
			left := hashes[value]
			if weights[l] += left; left == 0 {
				continue
			}
			for j, right := range m.entries[l*n : (l+1)*n] {
				weights[j] += left * hashes[right]
			}
		}
		out.weights[i] = weights
	}
	if ctx.Err() == nil {
		out.colours = out.refine(make([]uint64, 2*n))
	}
	return out
}

func (m *coded) at(i, j int) int64 { return m.codes[m.entries[i*m.n+j]] }

// mix is the finalizer of the SplitMix64 generator.
func mix(h uint64) uint64 {
	h += 0x9e3779b97f4a7c15
	h = (h ^ h>>30) * 0xbf58476d1ce4e5b9
	h = (h ^ h>>27) * 0x94d049bb133111eb
	return h ^ h>>31
}

// summary hashes a multiset of colours.
func summary(colours []uint64) (sum uint64) {
	for _, c := range colours {
		sum += mix(c)
	}
	return sum
}

func census(colours []uint64) map[uint64]int {
	counts := map[uint64]int{}
	for _, c := range colours {
		counts[c]++
	}
	return counts
}

// refine recolours each point by what it sees, until no more colours appear.
func (m *coded) refine(colours []uint64) []uint64 {
	for count := 0; ; {
		next := make([]uint64, len(colours))
		for p := range next {
			sign := uint64(1 - 2*(p&1))
			seen := mix(mix(colours[p]+m.weights[p/2][p/2]) + colours[p^1])
			for j, w := range m.weights[p/2] {
				seen += mix(colours[2*j]+sign*w) + mix(colours[2*j+1]-sign*w)
			}
			next[p] = mix(seen)
		}
		before := count
		if colours, count = next, len(census(next)); count <= before {
			return colours
		}
	}
}

// pin gives one point a colour of its own.
func (m *coded) pin(colours []uint64, point int) []uint64 {
	colours = slices.Clone(colours)
	colours[point] = mix(colours[point])
	return m.refine(colours)
}

// keptFailures is how many failed images are kept to recognize their like.
const keptFailures = 4

// match reports whether a signed permutation takes a to b and keeps the colours.
func match(ctx context.Context, a, b *coded, ofA, ofB []uint64) bool {
	if summary(ofA) != summary(ofB) || ctx.Err() != nil {
		return false
	}
	counts, point := census(ofA), -1
	for p, c := range ofA {
		if counts[c] > 1 && (point < 0 || counts[c] < counts[ofA[point]]) {
			point = p
		}
	}
	if point < 0 {
		return agree(a, b, ofA, ofB)
	}
	pinned := a.pin(ofA, point)
	var failures [][]uint64
	for image, c := range ofB {
		if c != ofA[point] {
			continue
		}
		// An image fails as an earlier one did if a symmetry of b takes one to the other.
		next := b.pin(ofB, image)
		if summary(next) != summary(pinned) || slices.ContainsFunc(failures, func(failed []uint64) bool { return match(ctx, b, b, failed, next) }) {
			continue
		}
		if match(ctx, a, b, pinned, next) {
			return true
		}
		if len(failures) < keptFailures {
			failures = append(failures, next)
		}
	}
	return false
}

// agree compares the entries under the one map that keeps distinct colours.
func agree(a, b *coded, ofA, ofB []uint64) bool {
	images, taken := make([]int, a.n), make([]bool, a.n)
	for i := range images {
		if images[i] = slices.Index(ofB, ofA[2*i]); images[i] < 0 || taken[images[i]/2] {
			return false
		}
		taken[images[i]/2] = true
	}
	for i, p := range images {
		for j, q := range images {
			if a.at(i, j) != b.at(p/2, q/2)*int64(1-2*((p^q)&1)) {
				return false
			}
		}
	}
	return true
}
