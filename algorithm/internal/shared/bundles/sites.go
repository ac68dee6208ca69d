// Package bundles gathers the lattices at which the descent has stopped, its leaves, into
// larger ones again. docs/lattice-method.md has the proofs.
//
// The nodes on the way down overlap, and are larger than the leaves below them need. A bundle is
// a set of leaves, and its lattice is just their sum. For a rational X the automorphisms of K
// permute the sites and their leaves, so the descent is made at one site of each orbit.
package bundles

import (
	"context"
	"slices"
	"sync"

	"github.com/cospec/cospec/algorithm/internal/shared/descent"
	"github.com/cospec/cospec/algorithm/internal/shared/tower"
)

// Sites is the action of some automorphisms on the sites. It is safe for concurrent use.
type Sites struct {
	group tower.Group
	all   []*descent.Frontier
	// Firsts has the first site of each orbit, and Orbit the index there of each site's own.
	Firsts []*descent.Frontier
	Orbit  []int
	// fixers has the subgroup that keeps each first site, and mover takes that to a site.
	fixers []tower.Group
	mover  []int
	// An automorphism g takes site j to moves[g][j]. As seen from the first site through
	// their movers, it does what member twists[g][j] of the fixers does.
	moves, twists [][]int
	images        sync.Map
}

// NewSites takes the envelopes, before any has been split.
func NewSites(ctx context.Context, group tower.Group, envelopes []*descent.Frontier) (*Sites, error) {
	s := &Sites{group: group, all: envelopes, Orbit: slices.Repeat([]int{-1}, len(envelopes)), mover: make([]int, len(envelopes))}
	moves := make([][]int, len(group.Generators))
	for i, g := range group.Generators {
		for _, f := range envelopes {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			moves[i] = append(moves[i], f.Image(group.Automorphisms[g], envelopes))
		}
	}
	s.moves = group.Action(len(envelopes), moves)
	var members [][]int
	for first, f := range envelopes {
		if s.Orbit[first] >= 0 {
			continue
		}
		var fixers []int
		for g, move := range s.moves {
			if site := move[first]; s.Orbit[site] < 0 {
				s.Orbit[site], s.mover[site] = len(s.Firsts), g
			}
			if move[first] == first {
				fixers = append(fixers, g)
			}
		}
		s.Firsts, s.fixers, members = append(s.Firsts, f), append(s.fixers, group.Subgroup(fixers)), append(members, fixers)
	}
	s.twists = make([][]int, len(s.moves))
	for g, move := range s.moves {
		for site, target := range move {
			s.twists[g] = append(s.twists[g], slices.IndexFunc(members[s.Orbit[site]], func(d int) bool {
				return group.Product(s.mover[target], d) == group.Product(g, s.mover[site])
			}))
		}
	}
	return s, nil
}

// Node returns a bundle's lattice at a site of its orbit.
func (s *Sites) Node(site int, b *Bundle) *descent.Node {
	if s.mover[site] == 0 {
		return b.Node()
	}
	return s.image(s.group, s.mover[site], b.Node(), s.all[site])
}

type imageKey struct {
	node *descent.Node
	to   *descent.Frontier
	g    int
}

// image keeps what it has computed. The group is the fixers if the node stays at its site, and else the whole.
func (s *Sites) image(group tower.Group, g int, n *descent.Node, to *descent.Frontier) *descent.Node {
	known, isKnown := s.images.Load(imageKey{n, to, g})
	if !isKnown {
		known, _ = s.images.LoadOrStore(imageKey{n, to, g}, n.Image(group.Automorphisms[g], to))
	}
	image, _ := known.(*descent.Node)
	return image
}

// Nodes returns the lattices of some bundles and of all their images, at one site.
func (s *Sites) Nodes(site int, some map[*Bundle]bool) (nodes []*descent.Node) {
	all := map[*Bundle]bool{}
	for b := range some {
		for _, image := range b.images() {
			all[image] = true
		}
	}
	for b := range all {
		nodes = append(nodes, s.Node(site, b))
	}
	return nodes
}
