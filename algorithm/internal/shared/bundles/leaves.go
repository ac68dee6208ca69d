package bundles

import (
	"context"
	"encoding/binary"
	"slices"
	"sync"

	"github.com/cospec/cospec/algorithm/internal/shared/descent"
)

// leaves holds a frontier as it is now, with its images under the automorphisms that keep its site.
type leaves struct {
	nodes []*descent.Node
	// action[d] is the permutation that a member of the fixers makes.
	action [][]int
	stages []stage

	mutex   sync.Mutex
	bundles map[string]*Bundle
}

// stage is a frontier as it once was. It only suggests which leaves lie close together.
type stage struct {
	// below has the leaves that descend from each of its nodes, and above the nodes that each leaf descends from.
	below, above [][]int
}

// Whole returns the bundle of all the leaves of an orbit's first site. Earlier stages of its
// descent, and all the nodes that were split, show how to divide that.
func (s *Sites) Whole(ctx context.Context, orbit int, stages [][]*descent.Node, split []*descent.Node) (*Bundle, error) {
	f, fixers := s.Firsts[orbit], s.fixers[orbit]
	l, below := &leaves{bundles: map[string]*Bundle{}}, map[string][]int{}
	number := func(n *descent.Node) int {
		key := n.Key()
		if below[key] == nil {
			below[key], l.nodes = []int{len(l.nodes)}, append(l.nodes, n)
		}
		return below[key][0]
	}
	for _, n := range f.Nodes {
		number(n)
	}
	moves, all := make([][]int, len(fixers.Generators)), []int{}
	// An image that is new joins the leaves, and has its own turn.
	for len(all) < len(l.nodes) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for j, d := range fixers.Generators {
			moves[j] = append(moves[j], number(s.image(fixers, d, l.nodes[len(all)], f)))
		}
		all = append(all, len(all))
	}
	l.action = fixers.Action(len(l.nodes), moves)
	// A node is split before its parts are.
	for _, n := range slices.Backward(split) {
		var union []int
		for _, key := range n.Parts {
			union = append(union, below[key]...)
		}
		if slices.Sort(union); below[n.Key()] == nil {
			below[n.Key()] = slices.Compact(union)
		}
	}
	for _, nodes := range stages {
		st := stage{above: make([][]int, len(l.nodes))}
		for i, n := range nodes {
			st.below = append(st.below, below[n.Key()])
			for _, leaf := range st.below[i] {
				st.above[leaf] = append(st.above[leaf], i)
			}
		}
		l.stages = append(l.stages, st)
	}
	return l.bundle(all), nil
}

// Bundle is a set of leaves. Equal sets have one Bundle, which is safe for concurrent use.
type Bundle struct {
	*leaves
	members []int
	// Node returns the sum of the leaves.
	Node func() *descent.Node
	// Covers returns ways to divide it, by increasing number of parts. In each, every leaf is in some
	// part. The covers of an image are the images of the covers.
	Covers func() [][]*Bundle
	// images has one for each member of the fixers.
	images func() []*Bundle
}

// bundle takes over a list of members.
func (l *leaves) bundle(members []int) *Bundle {
	slices.Sort(members)
	var key []byte
	for _, leaf := range members {
		key = binary.AppendUvarint(key, uint64(leaf))
	}
	l.mutex.Lock()
	defer l.mutex.Unlock()
	b := l.bundles[string(key)]
	if b == nil {
		b = &Bundle{leaves: l, members: members}
		b.Node, b.Covers, b.images = sync.OnceValue(b.sum), sync.OnceValue(b.covers), sync.OnceValue(b.orbit)
		l.bundles[string(key)] = b
	}
	return b
}

func (b *Bundle) sum() *descent.Node { return descent.Sum(at(b.nodes, b.members)) }

func (b *Bundle) orbit() []*Bundle {
	images := make([]*Bundle, len(b.action))
	for d, permutation := range b.action {
		images[d] = b.bundle(at(permutation, b.members))
	}
	return images
}

// Density returns that of the bundle's lattice, which its images share.
func (b *Bundle) Density() float64 { return b.least().Node().Density }

func (b *Bundle) least() *Bundle {
	return slices.MinFunc(b.images(), func(x, y *Bundle) int { return slices.Compare(x.members, y.members) })
}

func at[T any](list []T, indices []int) []T {
	chosen := make([]T, len(indices))
	for i, index := range indices {
		chosen[i] = list[index]
	}
	return chosen
}
