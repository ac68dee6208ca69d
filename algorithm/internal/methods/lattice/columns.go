package lattice

import (
	"context"
	"slices"
	"sync"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/descent"
	"github.com/cospec/cospec/algorithm/internal/shared/filters"
	"github.com/cospec/cospec/algorithm/internal/shared/planner"
	"github.com/cospec/cospec/algorithm/internal/shared/pool"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/algorithm/internal/shared/tower"
	"github.com/cospec/cospec/internal/exact"
)

// maxMoments caps the j for which ⟨u, Xʲv⟩ is tested. Those beyond 1 only thin the
// candidates and their pairs: a frame with QᵀXQ integral has them all.
const maxMoments = 64

// columns collects the candidate columns, up to sign and but for the standard basis.
// It is safe for concurrent use.
type columns struct {
	descent.Space
	tuning  planner.Tuning
	planner *planner.Planner
	pool    *pool.Pool
	// The candidates that are listed are all, up to these automorphisms.
	automorphisms tower.Group

	lattices, moments int
	facts             filters.Facts

	mutex sync.Mutex
	found []field.Vector
	known map[string]bool
	// setAside holds those of abandoned plans, which only a stopped search needs.
	setAside []field.Vector
}

// unitTrace returns Tr⟨v, v⟩ for den times a unit vector.
func (c *columns) unitTrace(den exact.Int) exact.Int {
	return den.Mul(den).Mul(exact.New(int64(c.Field.Degree)))
}

// traceForm is the form Tr⟨u, v⟩ on coordinates over Z.
func (c *columns) traceForm(v []exact.Int) []exact.Int {
	if c.Field.Degree == 1 {
		return v
	}
	return field.Entrywise(c.Field.TraceForm, v)
}

// offer keeps num/den, whose norm has the trace of 1, if it is a candidate.
func (c *columns) offer(num []exact.Int, den exact.Int) error {
	return c.offerIf(c.isCandidate, num, den)
}

// offerIf is offer with the caller's test of the moments.
func (c *columns) offerIf(hasMoments func(field.Vector) bool, num []exact.Int, den exact.Int) error {
	// The lattices of a plan overlap, so most vectors come many times, and need no memory.
	var room [16]exact.Int
	lowest := append(room[:0], num...)
	if den = exact.LowestTerms(lowest, den); den.IsOne() {
		return nil
	}
	if exact.LeadingSign(lowest) < 0 {
		exact.Negate(lowest)
	}
	if c.knows(field.Vector{Num: lowest, Den: den}) {
		return nil
	}
	q := field.Vector{Num: make([]exact.Int, len(num)), Den: den}
	copy(q.Num, lowest)
	if _, admitted := c.facts.Column(q); !admitted || !hasMoments(q) {
		return nil
	}
	return c.keep(q)
}

func (c *columns) knows(q field.Vector) bool {
	key := q.AppendKey(make([]byte, 0, 128))
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.known[string(key)]
}

// keep adds a candidate, with the sign that makes its first coordinate positive.
func (c *columns) keep(q field.Vector) error {
	q.Num = exact.UpToSign(q.Num)
	key := q.Key()
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.known[key] {
		return nil
	}
	if c.known == nil {
		c.known = map[string]bool{}
	}
	c.known[key], c.found = true, append(c.found, q)
	return c.Memory.Reserve(int64(len(key) + 3*len(q.Num)*search.IntBytes + 200))
}

// offerImages closes the candidates under the automorphisms.
func (c *columns) offerImages(ctx context.Context) error {
	for i := 0; i < len(c.found) && ctx.Err() == nil; i++ {
		for _, g := range c.automorphisms.Generators {
			if err := c.keep(field.Vector{Num: field.Entrywise(c.automorphisms.Automorphisms[g], c.found[i].Num), Den: c.found[i].Den}); err != nil {
				return err
			}
		}
	}
	return ctx.Err()
}

// isCandidate tests the first moments. The norm is totally positive, so if it is
// integral its trace makes it 1.
func (c *columns) isCandidate(q field.Vector) bool {
	square, u, v := q.Den.Mul(q.Den), q.Num, q.Num
	// Moment j is the product of Xⁱq for i = ⌊j/2⌋ and ⌈j/2⌉.
	for j := range c.moments {
		if j%2 == 1 {
			v = c.imageModulo(v, square)
		} else {
			u = v
		}
		if !divides(square, c.Field.Dot(u, v)) {
			return false
		}
	}
	return true
}

func (c *columns) imageModulo(v []exact.Int, modulus exact.Int) []exact.Int {
	image := c.Field.Apply(c.X, v)
	for i, x := range image {
		image[i] = x.Mod(modulus)
	}
	return image
}

func divides(d exact.Int, v []exact.Int) bool {
	return !slices.ContainsFunc(v, func(x exact.Int) bool { return !x.Mod(d).IsZero() })
}
