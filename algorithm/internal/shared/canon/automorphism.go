package canon

const unmatched Point = -1

// keepImage adds t.image to the generators.
func (t *tree) keepImage() {
	moved := 0
	for v, p := range t.image {
		if p != NewPoint(v, 1) {
			moved++
		}
	}
	a := make(Automorphism, 0, moved)
	for v, p := range t.image {
		if p != NewPoint(v, 1) {
			a = append(a, Move{int32(v), p})
		}
	}
	t.generators = append(t.generators, a)
}

// guess tries the permutation that matches the lone vertices of two sibling
// nodes and moves as little else as it can, and keeps it if it is an
// automorphism. This finds twins and equal components without going to a leaf.
func (t *tree) guess(a, b *partition) bool {
	if a.trace != b.trace {
		return false
	}
	for v := range t.image {
		t.image[v], t.preimage[v] = unmatched, unmatched
	}
	for start := int32(0); int(start) < t.n; start += a.size[start] {
		if a.size[start] != b.size[start] {
			return false
		}
		if v, w := int(a.order[start]), int(b.order[start]); a.size[start] == 1 {
			sign := a.sign[v] * b.sign[w]
			t.image[v], t.preimage[w] = NewPoint(w, sign), NewPoint(v, sign)
		}
	}
	// Close each chain w → … → v of the partial map into a cycle.
	for v, p := range t.image {
		if p != unmatched {
			continue
		}
		back := NewPoint(v, 1)
		for t.preimage[back.Vertex()] != unmatched {
			back = t.preimage[back.Vertex()] ^ back&1
		}
		if sign := a.sign[v] * b.sign[back.Vertex()]; sign != 0 {
			back = NewPoint(back.Vertex(), sign)
		}
		t.image[v] = back
	}
	if !t.graph.preserves(t.image) {
		return false
	}
	t.keepImage()
	return true
}

// orbits is a union–find on the points, under the known automorphisms that fix
// the path to one node.
type orbits struct {
	parent  []Point
	claimed []bool // at a root
	merged  int    // the generators looked at so far
}

func (o *orbits) reset(n int) {
	o.parent, o.claimed, o.merged = resized(o.parent, 2*n), resized(o.claimed, 2*n), 0
	clear(o.claimed)
	for p := range o.parent {
		o.parent[p] = Point(p)
	}
}

// claim reports whether p is the first point of its orbit to be asked about.
func (o *orbits) claim(p Point, generators []Automorphism, fixed []bool) bool {
	for _, a := range generators[o.merged:] {
		if a.fixes(fixed) {
			for _, m := range a {
				o.join(Point(2*m.From), m.To)
				o.join(Point(2*m.From+1), m.To^1)
			}
		}
	}
	o.merged = len(generators)
	root := o.find(p)
	first := !o.claimed[root]
	o.claimed[root] = true
	return first
}

func (o *orbits) find(p Point) Point {
	for o.parent[p] != p {
		o.parent[p] = o.parent[o.parent[p]]
		p = o.parent[p]
	}
	return p
}

func (o *orbits) join(p, q Point) {
	p, q = o.find(p), o.find(q)
	o.parent[p] = q
	o.claimed[q] = o.claimed[q] || o.claimed[p]
}

func (a Automorphism) fixes(vertices []bool) bool {
	for _, m := range a {
		if vertices[m.From] {
			return false
		}
	}
	return true
}
