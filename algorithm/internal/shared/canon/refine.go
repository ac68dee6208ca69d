package canon

import (
	"cmp"
	"slices"
)

// partition is an ordered partition of the vertices, some cells of which have
// their signs settled. It stands for a partition of the double cover, in which
// an unsettled cell holds both points of each of its vertices.
type partition struct {
	order []int32 // the vertices, cell after cell
	size  []int32 // at the first position of a cell, its size
	sign  []int32 // by vertex: ±1, or 0 throughout an unsettled cell
	open  int     // the cells that are not one settled vertex
	trace uint64  // an invariant of the refinement that led here
}

func (p *partition) resize(n int) {
	all := resized(p.order, 3*n)
	p.order, p.size, p.sign = all[:n], all[n:2*n], all[2*n:]
}

func (p *partition) set(from *partition) {
	n := len(from.order)
	p.resize(n)
	copy(p.order[:3*n], from.order[:3*n])
	p.open, p.trace = from.open, 0
}

func (p *partition) isOpen(start int32) bool {
	return p.size[start] > 1 || p.sign[p.order[start]] == 0
}

// target returns the cell to branch on: a lone unsettled vertex, which has only
// two children, or else the first of the largest cells.
func (p *partition) target() int32 {
	var best int32
	for start := int32(0); int(start) < len(p.order); start += p.size[start] {
		if p.size[start] == 1 && p.isOpen(start) {
			return start
		}
		if p.size[start] > p.size[best] {
			best = start
		}
	}
	return best
}

// resized returns a slice of length n with arbitrary content, in s's storage if that suffices.
func resized[T int32 | int64 | bool | Point | keyed](s []T, n int) []T {
	return slices.Grow(s[:0], n)[:n]
}

type keyed struct {
	key    uint64
	vertex int32
}

// refiner splits cells until their vertices see every cell alike.
type refiner struct {
	n int
	// weights hashes each label to a number of the same sign, oddly: w(−l) = −w(l).
	weights []int32
	// even and odd sum, for each vertex, |w| and ±w over its edges to the splitter.
	even, odd []int64
	keys      []keyed
	queue     []int32
	queued    []bool
}

// start sets p to the refined partition by colours.
func (r *refiner) start(g Graph, p *partition) {
	n := g.N
	r.n = n
	r.weights = resized(r.weights, n*n)
	for at, label := range g.Labels {
		negative := label >> 31
		weight := int32(Mix(uint64((label^negative)-negative)) >> 33)
		r.weights[at] = (weight ^ negative) - negative
	}
	r.even, r.odd = resized(r.even, n), resized(r.odd, n)
	r.keys, r.queued = resized(r.keys, n), resized(r.queued, n)
	clear(r.queued)
	p.resize(n)
	sign := int32(1)
	if g.Signed {
		sign = 0
	}
	for v := range n {
		r.weights[v*n+v] = 0
		r.keys[v] = keyed{uint64(g.Labels[v*n+v]), int32(v)}
		p.sign[v] = sign
	}
	p.size[0], p.open, p.trace = int32(n), 1, 0
	r.split(p, 0, true)
	r.refine(p)
}

// individualise makes a point of the cell at start a cell of its own, and refines.
func (r *refiner) individualise(p *partition, start int32, point Point) {
	vertex, last := int32(point.Vertex()), start+p.size[start]-1
	at := start + int32(slices.Index(p.order[start:], vertex))
	p.order[at], p.order[last] = p.order[last], vertex
	p.sign[vertex] = point.Sign()
	p.size[start]--
	p.size[last] = 1
	if last == start || !p.isOpen(start) {
		p.open--
	}
	r.enqueue(last)
	r.refine(p)
}

func (r *refiner) enqueue(start int32) {
	if !r.queued[start] {
		r.queued[start] = true
		r.queue = append(r.queue, start)
	}
}

func (r *refiner) refine(p *partition) {
	for next := 0; next < len(r.queue); { // the queue grows meanwhile
		splitter := r.queue[next]
		next++
		r.queued[splitter] = false
		if p.open == 0 {
			continue
		}
		r.weigh(p, splitter)
		for start := int32(0); int(start) < r.n; {
			size := p.size[start]
			if p.isOpen(start) {
				r.splitByWeight(p, start)
			}
			start += size
		}
	}
	r.queue = r.queue[:0]
}

func (r *refiner) weigh(p *partition, splitter int32) {
	even, odd := r.even, r.odd[:len(r.even)]
	clear(even)
	clear(odd)
	for _, w := range p.order[splitter : splitter+p.size[splitter]] {
		sign := int64(p.sign[w])
		for v, weight := range r.weights[int(w)*r.n:][:len(even)] {
			even[v] += int64(max(weight, -weight))
			odd[v] += sign * int64(weight)
		}
	}
}

// splitByWeight splits one cell by the sums of weigh. Negating a vertex negates
// its odd sum, so a non-zero one settles the sign: that which makes it positive.
func (r *refiner) splitByWeight(p *partition, start int32) {
	settled, uniform := false, true
	for i, v := range p.order[start : start+p.size[start]] {
		if p.sign[v] == 0 && r.odd[v] != 0 {
			p.sign[v] = int32(r.odd[v]>>63) | 1
			settled = true
		}
		// The low bit keeps settled and unsettled vertices apart even if hashes collide.
		key := (uint64(r.even[v])*0x9e3779b97f4a7c15+uint64(r.odd[v]*int64(p.sign[v])))<<1 | uint64(p.sign[v]&1)
		r.keys[i] = keyed{key, v}
		uniform = uniform && key == r.keys[0].key
	}
	if uniform && !settled {
		p.trace += r.keys[0].key * uint64(2*start+1)
		return
	}
	r.split(p, start, settled)
}

// split divides an open cell by r.keys. Sums over the largest part follow from
// those over the rest and the whole, so it is queued only if the whole is fresh
// or still waiting.
func (r *refiner) split(p *partition, start int32, fresh bool) {
	keys := r.keys[:p.size[start]]
	slices.SortFunc(keys, func(a, b keyed) int { return cmp.Compare(a.key, b.key) })
	end := start + int32(len(keys))
	part := start
	for i, k := range keys {
		at := start + int32(i)
		if i > 0 && k.key != keys[i-1].key {
			part = at
		}
		p.order[at], p.size[part] = k.vertex, at-part+1
	}
	p.open--
	largest := start
	for part := start; part < end; part += p.size[part] {
		p.trace = Mix(p.trace+uint64(part)) + keys[part-start].key
		if p.isOpen(part) {
			p.open++
		}
		if p.size[part] > p.size[largest] {
			largest = part
		}
	}
	all := fresh || r.queued[start]
	for part := start; part < end; part += p.size[part] {
		if all || part != largest {
			r.enqueue(part)
		}
	}
}
