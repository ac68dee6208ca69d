package frames

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/internal/exact"
)

// row is a candidate: a vector that a row of a mate may project to, up to sign.
type row struct {
	vector []exact.Int
	// paired[k]·v/den is ⟨xᵏ·vector, v⟩.
	paired [3][]exact.Int
	// defect/den is 1 − ⟨vector, vector⟩, the row's weight on the repeated eigenvalues.
	defect exact.Int
	// orbit is the same for candidates that differ only by a sign on each block.
	orbit string
	// functionals has those of each rule on pairs, once they are needed.
	functionals []matrix
}

// candidates holds the rows of one twist.
type candidates struct {
	*searcher
	space
	// The single rules hold for one vector, and the others for pairs too.
	pairRules, singleRules []moments
	// regular is the coordinate along the all-ones vector, if that is a simple eigenvector of
	// every mate, and else −1.
	regular int
	list    []*row
	memory  *search.Meter
}

// listCandidates lists the vectors of length at most 1 in the lattices of the descent, and
// keeps those that may be rows.
func (s *searcher) listCandidates(ctx context.Context, envelope space, memory *search.Meter) (*candidates, error) {
	whole := s.whole(envelope)
	c := &candidates{searcher: s, space: whole, regular: s.regularCoordinate(whole), memory: memory}
	c.pairRules = []moments{s.rules.plain.on(whole)}
	if s.rules.seidel != nil {
		c.pairRules = append(c.pairRules, s.rules.seidel.on(whole))
	}
	if s.rules.hollow != nil {
		c.singleRules = []moments{s.rules.hollow.on(whole)}
	}
	for i, side := range s.sides(envelope) {
		if err := c.listSide(ctx, side, i*len(side.x)); err != nil || len(c.list) == 0 {
			return c, err
		}
	}
	// The order must not depend on the plan.
	slices.SortFunc(c.list, func(a, b *row) int { return cmp.Or(a.defect.Cmp(b.defect), exact.Compare(a.vector, b.vector)) })
	return c, nil
}

func (s *searcher) regularCoordinate(whole space) int {
	sum, isConstant := s.rowSum()
	if !isConstant || s.hasSides || s.patch != nil || !s.sharesWalks() {
		return -1
	}
	block := slices.IndexFunc(s.simple, func(f []exact.Int) bool { return len(f) == 2 && f[0].Equal(sum.Neg()) })
	if block < 0 {
		return -1
	}
	return whole.starts[block]
}

// listSide adds the candidates of the side that starts at the given coordinate.
func (c *candidates) listSide(ctx context.Context, side space, start int) error {
	scratch := c.memory.Account()
	defer scratch.Close()
	p, err := c.descend(ctx, side, scratch)
	if err != nil {
		return err
	}
	if err := c.spend(ctx, p.time()); err != nil {
		return err
	}
	// The lattices overlap, so a vector may come many times.
	known, vector := map[string]bool{}, make([]exact.Int, len(c.x))
	offer := func(v []exact.Int) error {
		copy(vector[start:], v)
		u := c.newRow(vector)
		if u == nil {
			return nil
		}
		key := string(exact.AppendKey(nil, u.vector))
		if known[key] {
			return nil
		}
		u.orbit = orbitKey(v, side.starts, start)
		known[key], c.list = true, append(c.list, u)
		bytes := 2*len(key) + len(vector)*(4+len(vector)*len(c.pairRules))*search.IntBytes + 300
		return cmp.Or(c.memory.Reserve(int64(bytes)), c.spend(ctx, 10*pairWork(len(vector))))
	}
	for basis := range p.lattices() {
		c.found.Lattices++
		if err := cmp.Or(ctx.Err(), side.shortVectors(ctx, basis, offer)); err != nil {
			return err
		}
	}
	return nil
}

// shortVectors visits, up to sign, all vectors of length at most 1 in a sublattice, and
// perhaps a few more.
func (v space) shortVectors(ctx context.Context, basis matrix, visit func([]exact.Int) error) error {
	reduced, err := zlattice.Reduce(ctx, basis, func(u []exact.Int) []exact.Int { return apply(u, v.gram) }, v.den)
	if err != nil {
		return err
	}
	if err := reduced.Improve(ctx, math.Inf(1)); err != nil {
		return err
	}
	listing, err := reduced.Short(ctx)
	if err != nil {
		return err
	}
	return listing.Run(ctx, visit)
}

func orbitKey(v []exact.Int, starts []int, side int) string {
	key := exact.New(int64(side)).Append(nil)
	for i := range starts[1:] {
		key = exact.AppendKey(append(key, ';'), exact.UpToSign(slices.Clone(v[starts[i]:starts[i+1]])))
	}
	return string(key)
}

// newRow returns nil if no row of a kept matrix projects to v.
func (c *candidates) newRow(v []exact.Int) *row {
	if i := c.regular; i >= 0 && !v[i].Mul(v[i]).Mul(c.gram[i][i]).Mul(exact.New(int64(c.X.N))).Equal(c.den) {
		return nil
	}
	for _, list := range [][]moments{c.pairRules, c.singleRules} {
		for i := range list {
			if !list[i].areIntegral(list[i].functionals(v), v) {
				return nil
			}
		}
	}
	u := &row{vector: exact.UpToSign(slices.Clone(v))}
	image := u.vector
	for k := range u.paired {
		u.paired[k], image = apply(image, c.gram), apply(image, c.x)
	}
	u.defect = c.den.Sub(exact.Dot(u.paired[0], u.vector))
	if u.defect.Sign() < 0 || u.defect.Sign() > 0 && c.corank() == 0 || !c.hasDiagonal(u) {
		return nil
	}
	return u
}

// hasDiagonal reports whether the windows leave a diagonal entry of Y, and one of Y² to go with it.
func (c *candidates) hasDiagonal(u *row) bool {
	squares := c.window(2, u, u, u.defect)
	return c.window(1, u, u, u.defect).mayHold(func(entry exact.Int) bool {
		return c.admits(entry, true) && squares.mayHold(func(sum exact.Int) bool { return c.admitsRow(entry, sum) })
	})
}

// overlap is Qᵢⱼ·den, for two different rows with these candidates.
func overlap(u, v *row) exact.Int { return exact.Dot(u.paired[0], v.vector).Neg() }

// mayMeet reports whether u and v may be two rows of one matrix, given their overlap.
func (c *candidates) mayMeet(u, v *row, qij exact.Int) bool {
	if qij.Mul(qij).Cmp(u.defect.Mul(v.defect)) > 0 {
		return false
	}
	for i := range c.pairRules {
		m := &c.pairRules[i]
		if len(u.functionals) == i {
			u.functionals = append(u.functionals, slices.Collect(m.functionals(u.vector)))
		}
		if !m.areIntegral(slices.Values(u.functionals[i]), v.vector) {
			return false
		}
	}
	return c.window(1, u, v, qij).mayHold(func(entry exact.Int) bool { return c.admits(entry, false) }) &&
		c.window(2, u, v, qij).mayHold(anyInteger)
}
