package boxes

import "math"

// The 2¹² choices of signs cost about as much as the boxes that they save.
const mostSigns = 12

// signs narrows the boxes of the last coordinate. That uses up the norm, so each of its conjugates is
// an end of its interval, and a trace is one of few sums.
type signs struct {
	*meter
	// low and high bound the sum of each sibling's run, as an offset from its centre.
	low, high [mostSigns]float64

	// A conjugate is ±ends[i] within slack in all. rest[i] is the sum of the ends from i on.
	ends, sums [mostSigns]float64
	rest       [mostSigns + 1]float64
	slack      float64
	count, run int
}

// match reports whether the conjugates of some siblings, from the first on, can have offsets with
// the given sum. If so, it sets low and high.
func (s *signs) match(at *coordinate, first int, b *step, sum float64) bool {
	s.count, s.run, s.slack = b.siblings*b.run, b.run, 0
	s.rest[s.count] = 0
	for i := s.count - 1; i >= 0; i-- {
		near, far := at.near[first+i], at.half[first+i]
		s.ends[i], s.slack = (far+near)/2, s.slack+(far-near)/2
		s.rest[i] = s.rest[i+1] + s.ends[i]
	}
	for j := range b.siblings {
		s.low[j], s.high[j] = math.Inf(1), math.Inf(-1)
	}
	s.choose(0, sum, 0)
	return s.low[0] <= s.high[0]
}

// choose tries the signs from i on, which must make up left. own is the sum so far in the run of i.
func (s *signs) choose(i int, left, own float64) {
	if s.work += 4; math.Abs(left) > s.rest[i]+s.slack {
		return
	}
	if i > 0 && i%s.run == 0 {
		s.sums[i/s.run-1], own = own, 0
	}
	if i < s.count {
		s.choose(i+1, left-s.ends[i], own+s.ends[i])
		s.choose(i+1, left+s.ends[i], own-s.ends[i])
		return
	}
	for j, sum := range s.sums[:s.count/s.run] {
		s.low[j], s.high[j] = min(s.low[j], sum-s.slack), max(s.high[j], sum+s.slack)
	}
}
