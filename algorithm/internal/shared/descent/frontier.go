package descent

import (
	"cmp"
	"context"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/algorithm/internal/shared/pool"
)

// Frontier is the descent at one site. Each stable self-dual lattice there lies in one
// of its nodes, which come densest first. A splitting leaves earlier values of Nodes intact.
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

// Open returns the densest nodes that are not final.
func (f *Frontier) Open() (open []*Node) {
	for _, n := range f.Nodes {
		if !n.final && (open == nil || n.Density == open[0].Density) {
			open = append(open, n)
		}
	}
	return open
}

// Stuck returns the nodes that wider limits might split.
func (f *Frontier) Stuck() []*Node {
	return slices.DeleteFunc(slices.Clone(f.Nodes), func(n *Node) bool { return !n.stuck })
}

// Splitting asks for some nodes of a frontier to be split within limits.
type Splitting struct {
	*Frontier
	Nodes  []*Node
	Limits Limits
}

// Run carries out the splitting. The result does not depend on the cores.
func (s Splitting) Run(ctx context.Context, cores *pool.Pool) error {
	if err := s.space.watching(ctx, func() error { return s.run(ctx, cores) }); err != nil {
		return cmp.Or(ctx.Err(), err)
	}
	return nil
}

func (s Splitting) run(ctx context.Context, cores *pool.Pool) error {
	f, seen := s.Frontier, map[string]bool{}
	for _, n := range f.Nodes[1:] {
		seen[n.Key()] = true
	}
	// Workers cannot share the record of what was seen, so they leave twins for the end.
	cores, children := cores.If(len(s.Nodes) > 1), make([][]*Node, len(s.Nodes))
	err := cores.Each(ctx, int64(len(s.Nodes)), func(ctx context.Context, i int64) (err error) {
		own := seen
		if cores != nil {
			own = map[string]bool{}
		}
		if new(dvr.Watch).Run(func() { children[i], err = s.Nodes[i].children(ctx, s.Limits, own) }) {
			return context.Canceled
		}
		return err
	})
	nodes, next := make([]*Node, 0, len(f.Nodes)+len(s.Nodes)), 0
	for _, n := range f.Nodes {
		isSplit := next < len(s.Nodes) && n == s.Nodes[next]
		if isSplit {
			own := slices.DeleteFunc(children[next], func(child *Node) bool { return cores != nil && !isNew(seen, child.Key()) })
			nodes, next = append(nodes, own...), next+1
			err = cmp.Or(err, f.space.Memory.Reserve(f.nodeBytes()*int64(len(own))))
		}
		if !isSplit || n.final {
			nodes = append(nodes, n)
		}
	}
	slices.SortStableFunc(nodes, func(a, b *Node) int { return cmp.Compare(b.Density, a.Density) })
	f.Nodes = nodes
	return err
}

func isNew(seen map[string]bool, key string) bool {
	old := seen[key]
	seen[key] = true
	return !old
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
