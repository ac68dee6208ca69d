package lattice

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/cospec/cospec/algorithm/internal/field"
	"github.com/cospec/cospec/algorithm/internal/search"
	"github.com/cospec/cospec/algorithm/internal/zlattice"
	"github.com/cospec/cospec/internal/exact"
)

// testedMoments is how many of the ⟨q, Xʲq⟩ are tested. It only thins the
// candidates: a frame with QᵀXQ integral has them all.
const testedMoments = 9

// columns collects the candidate columns, up to sign. With the standard form it
// leaves out the standard basis. It is safe for concurrent use.
type columns struct {
	*Space
	mutex sync.Mutex
	found []field.Vector
	known map[string]bool
}

// reduced is den·L on a reduced basis. A unit vector has Tr⟨v, v⟩ = [K : Q], so
// those of L have norm bound here.
type reduced struct {
	*zlattice.Lattice
	den, bound exact.Int
}

func (s *Space) reduce(ctx context.Context, lattice zlattice.Triangular, den exact.Int) (r reduced, err error) {
	r = reduced{den: den, bound: den.Mul(den).Mul(exact.New(int64(s.Field.Degree)))}
	r.Lattice, err = zlattice.Reduce(ctx, s.tower.arrange(lattice), s.traceForm, r.bound)
	return r, err
}

// searchLattice offers the unit vectors of L.
func (c *columns) searchLattice(ctx context.Context, r reduced) error {
	if err := r.Improve(ctx, math.Inf(1)); err != nil {
		return err
	}
	return r.Short(ctx, func(v []exact.Int) error {
		if !exact.Dot(c.traceForm(v), v).Equal(r.bound) {
			return nil
		}
		return c.offer(v, r.den)
	})
}

// paired returns Gv.
func (s *Space) paired(v []exact.Int) []exact.Int {
	if s.Gram == nil {
		return v
	}
	return s.Field.Apply(s.Gram, v)
}

// traceForm is the form Tr⟨u, v⟩ on coordinates over Z.
func (s *Space) traceForm(v []exact.Int) []exact.Int {
	if v = s.paired(v); s.Field.Degree == 1 {
		return v
	}
	return entrywise(s.Field.TraceForm, v)
}

// offer keeps num/den, whose norm has the trace of 1, if it is a candidate.
func (c *columns) offer(num []exact.Int, den exact.Int) error {
	q := field.Vector{Num: slices.Clone(num)}
	if q.Den = exact.LowestTerms(q.Num, den); q.Den.IsOne() && c.Gram == nil {
		return nil
	}
	if first := slices.IndexFunc(q.Num, func(x exact.Int) bool { return !x.IsZero() }); q.Num[first].Sign() < 0 {
		q.Num = exact.Scaled(exact.New(-1), q.Num)
	}
	if !c.isCandidate(q) {
		return nil
	}
	key := string(q.Den.Append(exact.AppendKey(nil, q.Num)))
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.known[key] {
		return nil
	}
	if c.known == nil {
		c.known = map[string]bool{}
	}
	c.known[key], c.found = true, append(c.found, q)
	return c.reserve(int64(len(key) + 3*len(num)*search.IntBytes + 200))
}

// isCandidate tests the first moments. The norm is totally positive, so if it is
// integral its trace makes it 1.
func (c *columns) isCandidate(q field.Vector) bool {
	square, paired, v := q.Den.Mul(q.Den), c.paired(q.Num), q.Num
	// Moment j is the product of Xⁱq for i = ⌊j/2⌋ and ⌈j/2⌉.
	for j := range min(c.X.N, testedMoments) {
		if j%2 == 1 {
			v = c.Field.Apply(c.X, v)
			for i, x := range v {
				v[i] = x.Mod(square)
			}
		} else if j > 0 {
			paired = c.paired(v)
		}
		if !divides(square, c.Field.Dot(paired, v)) {
			return false
		}
	}
	return true
}

func divides(d exact.Int, v []exact.Int) bool {
	return !slices.ContainsFunc(v, func(x exact.Int) bool { return !x.Mod(d).IsZero() })
}
