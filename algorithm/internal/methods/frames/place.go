package frames

import (
	"context"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/algorithm/internal/shared/descent"
	"github.com/cospec/cospec/internal/exact"
)

// place is an envelope M at one ideal (p, f(z)), over the ring O that has a root c of f.
// The lattice L of a frame holds its dual, and so M^# and den·M. The lattices between L
// and M are therefore submodules of M modulo a power of p. The descent changes only
// their parts on which z − c is nilpotent.
type place struct {
	ring   *dvr.Ring
	limits descent.Limits
	// metric is the form ⟨u, v⟩, and each of the cuts is a rule, which is 0 on L.
	metric descent.Form
	cuts   []descent.Form
	// totalLength is the length of a lattice around L plus that of its dual.
	totalLength int
	envelope    *node
}

// node is a lattice that holds its dual.
type node struct {
	lattice *dvr.Module
	// excess is log₂ of its index over the dual, halved, and shed is log₂ of its index in M.
	excess, shed float64
	// cut is the first of the place's cuts that may still split it.
	cut int
}

// placesAt leaves out the sites at which no form has a denominator.
func (s *searcher) placesAt(envelope space, sites []site) (places []*place) {
	known := map[*rule]moments{}
	for _, at := range sites {
		var forms []moments
		for _, r := range []*rule{at.rule, at.hollow} {
			if r == nil {
				continue
			}
			if _, ok := known[r]; !ok {
				known[r] = r.on(envelope)
			}
			forms = append(forms, known[r])
		}
		precision := 0
		for _, m := range forms {
			v, _ := m.den.Valuation(at.p)
			precision = max(precision, v)
		}
		if precision == 0 {
			continue
		}
		for _, f := range at.factors {
			places = append(places, s.newPlace(dvr.Integers(at.p, precision), f, envelope, forms))
		}
	}
	return places
}

func (s *searcher) newPlace(integers *dvr.Ring, f []exact.Int, envelope space, forms []moments) *place {
	ring, root := integers.Unramified(f)
	p := &place{ring: ring, limits: s.limits}
	// embed returns m/den, times a unit and the modulus.
	embed := func(m matrix, den exact.Int) []dvr.Vector {
		v, _ := den.Valuation(ring.P)
		scale, rows := ring.P.Pow(ring.Precision-v), make([]dvr.Vector, len(m))
		for i, row := range m {
			rows[i] = ring.Extend(integers, exact.Residues(exact.Scaled(scale, row), ring.Modulus))
		}
		return rows
	}
	for _, m := range forms {
		shift := embed(m.operator, ring.Modulus)
		for i, row := range shift {
			ring.Sub(ring.At(row, i), root)
		}
		p.cuts = append(p.cuts, descent.Form{Ring: ring, Gram: embed(m.form, m.den), Shift: shift})
		root = ring.Mul(root, root)
	}
	p.metric = descent.Form{Ring: ring, Gram: embed(envelope.gram, envelope.den)}
	rank := len(envelope.x)
	all := ring.Span(ring.Identity(rank), rank)
	dual := p.metric.Dual(all)
	p.totalLength = all.Length() + dual.Length()
	p.envelope = &node{lattice: all, excess: p.bitsOf(all.Length()-dual.Length()) / 2}
	return p
}

func (p *place) bitsOf(length int) float64 { return float64(length*p.ring.Size) * p.ring.P.Log2() }

func (p *place) isFinal(n *node) bool { return n.cut == len(p.cuts) }

// children returns lattices such that every L in n lies in one of them, but for those seen
// before. If n cannot be split it becomes final, and is returned itself.
func (p *place) children(ctx context.Context, n *node, seen map[string]bool) ([]*node, error) {
	for cut := n.cut; cut < len(p.cuts); cut++ {
		lattices, final, err := p.limits.Split(ctx, p.cuts[cut], n.lattice, nil)
		if err != nil {
			return nil, err
		}
		if final {
			continue
		}
		var nodes []*node
		for _, lattice := range lattices {
			key := lattice.Key()
			if seen[key] {
				continue
			}
			seen[key] = true
			// A dual that is too short has been cut off at M, so it is not inside either.
			dual := p.metric.Dual(lattice)
			if lattice.Length()+dual.Length() == p.totalLength && lattice.Contains(dual) {
				shed := p.bitsOf(p.envelope.lattice.Length() - lattice.Length())
				nodes = append(nodes, &node{lattice, p.envelope.excess - shed, shed, cut})
			}
		}
		return nodes, nil
	}
	n.cut = len(p.cuts)
	return []*node{n}, nil
}

// reachesFinal reports whether the descent reaches a final lattice, or runs out of splits.
func (p *place) reachesFinal(ctx context.Context, splits int) (bool, error) {
	seen := map[string]bool{}
	for pending := []*node{p.envelope}; len(pending) > 0; splits-- {
		n := pending[len(pending)-1]
		if splits == 0 || p.isFinal(n) {
			return true, nil
		}
		nodes, err := p.children(ctx, n, seen)
		if err != nil {
			return false, err
		}
		pending = append(pending[:len(pending)-1], nodes...)
	}
	return false, nil
}

// conditions returns functionals over Z whose common kernel, modulo the ring's modulus, is
// the part of M that lies in n.
func (p *place) conditions(n *node) (functionals matrix) {
	ring, rank := p.ring, len(n.lattice.Rows)
	if n.shed == 0 {
		return nil
	}
	dot := descent.Form{Ring: ring, Gram: ring.Identity(rank)}
	for _, w := range dot.Dual(n.lattice).Basis() {
		components := exact.Rows(ring.Size, rank)
		for at, a := range w {
			components[at%ring.Size][at/ring.Size] = a
		}
		functionals = append(functionals, components...)
	}
	return functionals
}
