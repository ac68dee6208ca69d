package bundles

import "slices"

func (b *Bundle) covers() (covers [][]*Bundle) {
	if least := b.least(); least != b {
		d := slices.Index(least.images(), b)
		for _, cover := range least.Covers() {
			moved := make([]*Bundle, len(cover))
			for i, part := range cover {
				moved[i] = part.images()[d]
			}
			covers = append(covers, moved)
		}
		return covers
	}
	// The last stage is the leaves themselves. A later stage is finer, so an earlier one must have fewer parts.
	for _, st := range slices.Backward(append(slices.Clip(b.stages), stage{above: make([][]int, len(b.nodes))})) {
		cover := b.cover(st)
		if slices.Contains(cover, b) {
			break
		}
		if len(covers) == 0 || len(cover) < len(covers[len(covers)-1]) {
			covers = append(covers, cover)
		}
	}
	slices.Reverse(covers)
	return covers
}

// cover gives the leaves to the nodes of a stage, greedily, and first those that have least choice. Each part
// brings along its images under the automorphisms that keep the bundle.
func (b *Bundle) cover(st stage) (parts []*Bundle) {
	open, order := make([]bool, len(b.nodes)), slices.Clone(b.members)
	for _, leaf := range b.members {
		open[leaf] = true
	}
	slices.SortStableFunc(order, func(x, y int) int { return len(st.above[x]) - len(st.above[y]) })
	for _, leaf := range order {
		if !open[leaf] {
			continue
		}
		best := []int{leaf}
		for _, node := range st.above[leaf] {
			if own := slices.DeleteFunc(slices.Clone(st.below[node]), func(x int) bool { return !open[x] }); len(own) > len(best) {
				best = own
			}
		}
		first := len(parts)
		for d, part := range b.bundle(best).images() {
			if b.images()[d] == b && !slices.Contains(parts[first:], part) {
				parts = append(parts, part)
				for _, x := range part.members {
					open[x] = false
				}
			}
		}
	}
	return parts
}
