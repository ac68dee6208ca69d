package lattice

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/cospec/cospec/algorithm/internal/shared/bundles"
	"github.com/cospec/cospec/algorithm/internal/shared/descent"
	"github.com/cospec/cospec/algorithm/internal/shared/planner"
	"github.com/cospec/cospec/algorithm/internal/shared/tower"
)

// parts searches over a large field. It lists a lattice, or divides it and goes on with one part of each orbit. Each
// choice rests on counts of operations in that lattice and the larger ones, so it is the same for any number of workers.
type parts struct {
	*columns
	subfields *subfields
	sites     *bundles.Sites
	divider   *planner.Divider
	// wasted is the time of the trials that only told how far to descend.
	wasted float64

	ledger sync.Mutex
	// listed has the bundles of the lattices that are done, for each orbit of sites, and done is their share of the whole.
	listed []map[*bundles.Bundle]bool
	done   float64
}

// searchInParts collects the candidates. The plan that it returns has the nodes of all the lattices.
func (c *columns) searchInParts(ctx context.Context, envelopes []*descent.Frontier) (plan planner.Plan, err error) {
	s := &parts{columns: c}
	if s.subfields, err = subfieldsOf(ctx, c.Field); err != nil {
		return plan, err
	}
	// For a rational X, the automorphisms take candidates to candidates.
	if c.automorphisms = tower.Trivial(); !c.IsRebased() && c.X.IsRational() {
		c.automorphisms = s.subfields.Group
	}
	if s.sites, err = bundles.NewSites(ctx, c.automorphisms, envelopes); err != nil {
		return plan, err
	}
	s.divider = planner.NewDivider(ctx, &c.Space, s.sites, c.pool, c.tuning)
	for range s.sites.Firsts {
		s.listed = append(s.listed, map[*bundles.Bundle]bool{})
	}
	if isEmpty, err := s.searchAll(ctx); isEmpty || err != nil || !c.Explain {
		return plan, err
	}
	for site, orbit := range s.sites.Orbit {
		plan.Stages = append(plan.Stages, s.sites.Nodes(site, s.listed[orbit]))
	}
	return plan, nil
}

// searchAll searches from the root, and descends further each time that the first lattice asks for it.
func (s *parts) searchAll(ctx context.Context) (isEmpty bool, err error) {
	for estimate := s.divider.LeastTime(false); ; {
		root, err := s.root(ctx, estimate)
		if root == nil {
			return true, err
		}
		err = root.search(ctx, 1)
		failure, isOver := errors.AsType[*planner.OverBudgetError](err)
		if !isOver {
			return false, err
		}
		estimate = failure.Cost
	}
}

// root descends for as long as that is cheap beside the search, and returns the lattice
// that holds all the self-dual ones, or nil if there are none.
func (s *parts) root(ctx context.Context, estimate float64) (root *part, err error) {
	release, err := s.reserveLattice()
	if err != nil {
		return nil, err
	}
	defer release()
	for root == nil || s.divider.Deepens(estimate) {
		all, err := s.divider.Descend(ctx, estimate, s.wasted)
		if all == nil {
			return nil, err
		}
		if root != nil && slices.Equal(root.Bundles, all) {
			continue
		}
		last := root
		root = &part{parts: s, Measure: planner.Measure{Bundles: all}, isFirst: true}
		for g := range s.automorphisms.Order() {
			root.Symmetries = append(root.Symmetries, g)
		}
		if last != nil && last.Density() == root.Density() {
			last.Bundles, root = all, last
		}
		time, err := root.judge(ctx, min(estimate, 16*s.wasted), true)
		if err != nil {
			return nil, err
		}
		estimate, s.wasted = root.estimate(), s.wasted+time+1
	}
	return root, nil
}

// judge measures a lattice. The time of its division may be far too hopeful, so that is put to the
// test if it matters. It returns the time for all that.
func (p *part) judge(ctx context.Context, patience float64, isRoot bool) (time float64, err error) {
	if time, err = p.measure(ctx, patience); err != nil {
		return time, err
	}
	_, best := p.Best()
	worst := min(best, p.next.Random)
	if !(p.next.Time < worst/2 && (best == worst || isRoot) && worst > 8*p.divider.LeastTime(p.IsPart)) {
		return time, nil
	}
	more, err := p.measure(ctx, min(worst, 64*p.divider.LeastTime(p.IsPart)))
	if err != nil || math.IsInf(p.next.Time, 1) {
		return time + more, err
	}
	estimate, probing, err := p.probe(ctx, worst)
	p.next.Time = estimate
	return time + more + probing, err
}

// probe measures the parts along one seeded path, and returns the least time for all the parts at a
// step if they are like that one. It stops where their set-ups alone would take longer than toBeat.
func (p *part) probe(ctx context.Context, toBeat float64) (estimate, time float64, err error) {
	random, count := rand.New(rand.NewPCG(1, 1)), 1.0
	estimate = math.Inf(1)
	for q := p; ; {
		division, choices := q.divide()
		cover := division.Covers[len(choices)]
		choice, chance := planner.Draw(random, cover)
		q, count = q.choose(division, append(slices.Clip(choices), choice)), count/chance
		orbits := planner.Orbits(count, len(p.Symmetries))
		if orbits*p.divider.LeastTime(true)/4 > min(toBeat, estimate) {
			return min(estimate, p.next.Random), time, nil
		}
		own, err := q.measure(ctx, min(toBeat, estimate, 64*p.divider.LeastTime(q.IsPart)*orbits)/orbits)
		if err != nil {
			return 0, 0, err
		}
		way, best := q.Best()
		estimate, time = min(estimate, orbits*(p.divider.SetUpTime(way, true)+1.5*best)), time+own
		if best <= q.next.Time {
			return estimate, time, nil
		}
	}
}

// search lists a lattice that has been judged, or its parts. It stands for a share of the whole search.
// The first lattice is listed alone. If that shows that the descent should go on, it returns a planner.OverBudgetError.
func (p *part) search(ctx context.Context, share float64) error {
	for way, best := p.Best(); best <= p.next.Time; way, best = p.Best() {
		if way == planner.InBall && !p.hasFailed {
			if err := p.ball.Improve(ctx, math.Inf(1)); err != nil {
				return err
			}
			best = p.ball.Cost()
			p.Costs[way] = best
		}
		budget := max(p.tuning.TrialSlack*(best+p.divider.Patience(p.Measure, way)), min(p.next.Time, 16*best))
		if done, err := p.list(ctx, way, budget); done {
			p.record(share)
			return nil
		} else if err != nil {
			return err
		}
		if _, err := p.judge(ctx, budget, false); err != nil {
			return err
		}
		if total := p.estimate() / share; p.isFirst && p.divider.Deepens(total) {
			p.wasted += budget
			return &planner.OverBudgetError{Cost: total}
		}
	}
	division, made := p.divide()
	var firsts [][]int
	for choice := range division.Covers[len(made)] {
		if choices := append(slices.Clip(made), choice); division.IsFirst(choices) {
			firsts = append(firsts, choices)
		}
	}
	searchPart := func(ctx context.Context, choices []int, isFirst bool) error {
		release, err := p.reserveLattice()
		if err != nil {
			return err
		}
		defer release()
		q := p.choose(division, choices)
		q.isFirst = isFirst
		if _, err := q.judge(ctx, p.next.Time/float64(len(firsts)), false); err != nil {
			return err
		}
		return q.search(ctx, share/float64(len(firsts)))
	}
	rest := firsts
	if p.isFirst && len(firsts) > 0 {
		if err := searchPart(ctx, firsts[0], true); err != nil {
			return err
		}
		rest = firsts[1:]
	}
	if len(firsts) == 0 {
		p.ledger.Lock()
		defer p.ledger.Unlock()
		p.done += share
	}
	return p.pool.Each(ctx, int64(len(rest)), func(ctx context.Context, i int64) error { return searchPart(ctx, rest[i], false) })
}

func (p *part) record(share float64) {
	p.ledger.Lock()
	defer p.ledger.Unlock()
	p.lattices, p.done = p.lattices+1, p.done+share
	for site, b := range p.Bundles {
		p.listed[p.sites.Orbit[site]][b] = true
	}
	if p.whole != nil {
		p.Report("lattices", int64(p.lattices), int64(min(math.Round(float64(p.lattices)/p.done), math.MaxInt32)))
	}
}
