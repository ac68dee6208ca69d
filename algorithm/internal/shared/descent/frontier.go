package descent

import (
	"cmp"
	"context"
	"slices"
)

// Frontier is the descent at one site. Each stable self-dual lattice there lies in one
// of its nodes, which come densest first. Refine leaves earlier values of Nodes intact.
type Frontier struct {
	*place
	Nodes []*Node
}

// Envelopes starts the descent at each site. The sites above one rational prime must be
// neighbours in the list.
func (s *Space) Envelopes(ctx context.Context, sites []Site) (frontiers []*Frontier, err error) {
	err = s.watching(ctx, func() error {
		for first, end := 0, 1; end <= len(sites); end++ {
			if end < len(sites) && sites[end].Prime.P.Equal(sites[first].Prime.P) {
				continue
			}
			above, err := s.envelopesAbove(ctx, sites[first:end])
			if err != nil {
				return err
			}
			frontiers, first = append(frontiers, above...), end
		}
		return ctx.Err()
	})
	return frontiers, err
}

// Open returns the nodes that Refine would split: the densest that are not final.
func (f *Frontier) Open() (open []*Node) {
	for _, n := range f.Nodes {
		if !n.final && (open == nil || n.Density == open[0].Density) {
			open = append(open, n)
		}
	}
	return open
}

// Refine splits the open nodes. Children are less dense than their parents, so a lattice
// that is met twice is still in the frontier.
func (f *Frontier) Refine(ctx context.Context) error {
	return f.space.watching(ctx, func() error {
		open, seen := f.Open(), map[string]bool{}
		nodes := make([]*Node, 0, len(f.Nodes)+len(open))
		for _, n := range f.Nodes[1:] {
			seen[n.lattice.Key()] = true
		}
		for _, n := range f.Nodes {
			isOpen := !n.final && n.Density == open[0].Density
			if isOpen {
				children, err := n.children(ctx, f.space.Limits, seen)
				if err = cmp.Or(err, f.space.Memory.Reserve(f.nodeBytes()*int64(len(children))), ctx.Err()); err != nil {
					return err
				}
				nodes = append(nodes, children...)
			}
			if !isOpen || n.final {
				nodes = append(nodes, n)
			}
		}
		slices.SortStableFunc(nodes, func(a, b *Node) int { return cmp.Compare(b.Density, a.Density) })
		f.Nodes = nodes
		return nil
	})
}

// Moments returns the greatest degree of φ's part at the sites above one prime ideal.
// Higher powers of X are combinations of the lower ones there.
func Moments(frontiers []*Frontier) (most int) {
	degree := 0
	for i, f := range frontiers {
		if i > 0 && f.Prime != frontiers[i-1].Prime {
			degree = 0
		}
		degree += f.rank * f.ring.Size / f.completion.Size
		most = max(most, degree)
	}
	return most
}

// HasSelfDual reports whether the space may have a stable self-dual lattice at a
// site. A "no" is proved.
func (s *Space) HasSelfDual(ctx context.Context, site Site) (found bool, err error) {
	frontiers, err := s.Envelopes(ctx, []Site{site})
	if err != nil {
		return false, err
	}
	err = s.watching(ctx, func() error {
		seen := map[string]bool{}
		for pending := frontiers[0].Nodes; len(pending) > 0 && !found; {
			n := pending[len(pending)-1]
			children, err := n.children(ctx, s.Limits, seen)
			if err != nil {
				return err
			}
			found, pending = n.final, append(pending[:len(pending)-1], children...)
		}
		return nil
	})
	return found, err
}
