package sample

import "math/bits"

// generator is SplitMix64 (Steele, Lea and Flood, 2014): its k-th word is
// mix(key + k·golden). It is written out here because published samples must not
// change with the Go release.
type generator struct{ counter uint64 }

const golden = 0x9e3779b97f4a7c15 // 2⁶⁴ over the golden ratio, made odd

// newGenerator keys a generator by absorbing each part in turn.
func newGenerator(parts ...uint64) generator {
	var g generator
	for _, part := range parts {
		g.counter ^= part
		g.counter = g.next()
	}
	return g
}

func (g *generator) next() uint64 {
	g.counter += golden
	z := g.counter
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// between returns a uniform integer in [low, high].
//
// The high word of next·count takes each value ⌊2⁶⁴/count⌋ times once the products
// whose low word is below 2⁶⁴ mod count are rejected (Lemire, 2019).
func (g *generator) between(low, high int64) int64 {
	count := uint64(high) - uint64(low) + 1
	if count == 0 { // all 2⁶⁴ values
		return int64(g.next())
	}
	for {
		if value, rest := bits.Mul64(g.next(), count); rest >= -count%count {
			return low + int64(value)
		}
	}
}
