package canon

import (
	"context"
	"slices"
	"sync"
)

// Label returns a canonical order of g and generators of its automorphism
// group. It fails only when the context ends.
func Label(ctx context.Context, g Graph) (Form, error) {
	if g.N == 0 {
		return Form{}, nil
	}
	t := trees.Get().(*tree)
	defer trees.Put(t)
	t.reset(g)
	t.visit(ctx, &t.root)
	if err := ctx.Err(); err != nil {
		return Form{}, err
	}
	return Form{Order: slices.Clone(t.best.order), Generators: t.generators}, nil
}

var trees = sync.Pool{New: func() any { return new(tree) }}

// tree is the search tree. A node is a refined partition, and its children
// individualise the points of its target cell. The canonical leaf is the greatest
// by the traces along its path and then by the relabelled graph.
type tree struct {
	graph Graph
	refiner
	root        partition
	nodes       []*node // working space by depth
	path        []Point
	traces      []uint64
	onPath      []bool
	first, best leaf
	generators  []Automorphism

	order, image, preimage []Point // scratch
}

type node struct {
	eldest, sibling partition
	orbits          orbits
}

type leaf struct {
	order, path []Point
	traces      []uint64
}

func (t *tree) reset(g Graph) {
	t.graph, t.generators = g, nil
	t.path, t.traces, t.first.order = t.path[:0], t.traces[:0], t.first.order[:0]
	t.order, t.image, t.preimage = resized(t.order, g.N), resized(t.image, g.N), resized(t.preimage, g.N)
	t.onPath = resized(t.onPath, g.N)
	clear(t.onPath)
	t.start(g, &t.root)
	if g.Signed {
		for v := range t.image {
			t.image[v] = NewPoint(v, -1)
		}
		t.keepImage()
	}
}

// visit searches below p and returns the depth at which the search goes on.
func (t *tree) visit(ctx context.Context, p *partition) int {
	depth := len(t.path)
	if ctx.Err() != nil {
		return -1
	}
	if t.hopeless() {
		return depth
	}
	if p.open == 0 {
		return t.reachLeaf(p)
	}
	if depth == len(t.nodes) {
		t.nodes = append(t.nodes, new(node))
	}
	here, start := t.nodes[depth], p.target()
	here.orbits.reset(t.n)
	child := &here.eldest
	for _, v := range p.order[start : start+p.size[start]] {
		for _, sign := range [2]int32{1, -1} {
			point := NewPoint(int(v), sign)
			if p.sign[v] == -sign || !here.orbits.claim(point, t.generators, t.onPath) {
				continue
			}
			child.set(p)
			t.individualise(child, start, point)
			if child == &here.sibling && t.guess(&here.eldest, child) {
				continue
			}
			if resume := t.descend(ctx, child, point); resume < depth {
				return resume
			}
			child = &here.sibling
		}
	}
	return depth
}

func (t *tree) descend(ctx context.Context, child *partition, point Point) int {
	depth := len(t.path)
	t.path, t.traces = append(t.path, point), append(t.traces, child.trace)
	t.onPath[point.Vertex()] = true
	resume := t.visit(ctx, child)
	t.onPath[point.Vertex()] = false
	t.path, t.traces = t.path[:depth], t.traces[:depth]
	return resume
}

// hopeless reports whether no leaf below the current node can beat the best
// leaf or be an image of the first.
func (t *tree) hopeless() bool {
	if len(t.first.order) == 0 {
		return false
	}
	upToHere := func(l *leaf) []uint64 { return l.traces[:min(len(l.traces), len(t.traces))] }
	return slices.Compare(t.traces, upToHere(&t.best)) < 0 && !slices.Equal(t.traces, upToHere(&t.first))
}

func (t *tree) reachLeaf(p *partition) int {
	for i, v := range p.order {
		t.order[i] = NewPoint(int(v), p.sign[v])
	}
	if len(t.first.order) == 0 {
		t.keepLeaf(&t.first)
		t.keepLeaf(&t.best)
		return len(t.path)
	}
	if t.compareLeaf(&t.first) == 0 {
		return t.matchLeaf(&t.first)
	}
	switch c := t.compareLeaf(&t.best); {
	case c == 0:
		return t.matchLeaf(&t.best)
	case c > 0:
		t.keepLeaf(&t.best)
	}
	return len(t.path)
}

func (t *tree) keepLeaf(l *leaf) {
	l.order = append(l.order[:0], t.order...)
	l.path = append(l.path[:0], t.path...)
	l.traces = append(l.traces[:0], t.traces...)
}

func (t *tree) compareLeaf(l *leaf) int {
	if c := slices.Compare(t.traces, l.traces); c != 0 {
		return c
	}
	return t.graph.compare(t.order, l.order)
}

// matchLeaf keeps the automorphism that takes l to the current leaf. It takes a
// finished branch to the current one, so the search resumes where the two part.
func (t *tree) matchLeaf(l *leaf) int {
	for i, p := range l.order {
		t.image[p.Vertex()] = t.order[i] ^ p&1
	}
	t.keepImage()
	depth := 0
	for l.path[depth] == t.path[depth] {
		depth++
	}
	return depth
}
