package lattice

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/internal/exact"
)

// maxMoments caps the j for which ⟨u, Xʲv⟩ is tested. Those beyond 1 only thin the
// candidates and their pairs: a frame with QᵀXQ integral has them all.
const maxMoments = 64

// momentsFor returns the degree of φ's part at the places above any one prime. Higher
// powers of X are combinations of the lower ones there.
func momentsFor(places []*place) int {
	most, degree := 2, 0
	for i, p := range places {
		if i > 0 && p.Prime != places[i-1].Prime {
			degree = 0
		}
		degree += p.multiplicity * p.ring.Size / p.completion.Size
		most = max(most, degree)
	}
	return min(most, maxMoments)
}

// columns collects the candidate columns, up to sign. With the standard form it
// leaves out the standard basis. It is safe for concurrent use.
type columns struct {
	*Space
	moments int

	mutex sync.Mutex
	found []field.Vector
	known map[string]bool
	// setAside holds those of abandoned plans, which only a stopped search needs.
	setAside []field.Vector
}

// errOverBudget ends a trial that takes much longer than estimated.
var errOverBudget = errors.New("over budget")

// trial bounds the search of one lattice. Its zero value is no bound and one core.
type trial struct {
	budget   float64
	parallel bool
	boxed    bool
	spent    atomic.Int64
	// cost is the estimate from the reduced basis, if that alone passed the budget.
	cost float64
}

func (t *trial) limit() float64 { return cmp.Or(t.budget, math.Inf(1)) }

// spend accounts for a whole number of nanoseconds.
func (t *trial) spend(work float64) error {
	if float64(t.spent.Add(int64(work))) > t.limit() {
		return errOverBudget
	}
	return nil
}

// unitTrace returns Tr⟨v, v⟩ for den times a unit vector.
func (s *Space) unitTrace(den exact.Int) exact.Int {
	return den.Mul(den).Mul(exact.New(int64(s.Field.Degree)))
}

// searchLattice offers the unit vectors of den⁻¹·lattice.
func (c *columns) searchLattice(ctx context.Context, lattice zlattice.Triangular, den exact.Int, t *trial) error {
	reduced, err := zlattice.Reduce(ctx, c.tower.arrange(lattice), c.traceForm, c.unitTrace(den))
	if err != nil {
		return err
	}
	if err := reduced.Improve(ctx, t.limit()/2); err != nil {
		return err
	}
	cost := 0.0
	if t.budget > 0 {
		if cost = reduced.Cost(); cost > t.budget {
			t.cost = cost
			return errOverBudget
		}
	}
	listing, err := reduced.Short()
	if err != nil {
		return err
	}
	listing.Spend = t.spend
	return c.offerUnits(ctx, listing.Run, den, t, t.parallel && cost >= parallelTime)
}

// listing visits numerators of vectors. Several workers may share it.
type listing func(ctx context.Context, visit func([]exact.Int) error) error

func (c *columns) offerUnits(ctx context.Context, run listing, den exact.Int, t *trial, parallel bool) error {
	bound := c.unitTrace(den)
	work := func(ctx context.Context) error {
		return run(ctx, func(v []exact.Int) error {
			if err := cmp.Or(t.spend(zlattice.VectorWork(len(v))), ctx.Err()); err != nil || !exact.Dot(c.traceForm(v), v).Equal(bound) {
				return err
			}
			return c.offer(v, den)
		})
	}
	if parallel {
		return c.Parallel(ctx, work)
	}
	return work(ctx)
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
	return field.Entrywise(s.Field.TraceForm, v)
}

// offer keeps num/den, whose norm has the trace of 1, if it is a candidate.
func (c *columns) offer(num []exact.Int, den exact.Int) error {
	q := field.Vector{Num: slices.Clone(num)}
	if q.Den = exact.LowestTerms(q.Num, den); q.Den.IsOne() && c.Gram == nil {
		return nil
	}
	// The lattices of a plan overlap, so most vectors come many times.
	if q.Num = exact.UpToSign(q.Num); c.knows(q) || !c.isCandidate(q) {
		return nil
	}
	return c.keep(q)
}

func (c *columns) knows(q field.Vector) bool {
	key := q.Key()
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.known[key]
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
	return c.reserve(int64(len(key) + 3*len(q.Num)*search.IntBytes + 200))
}

// isCandidate tests the first moments. The norm is totally positive, so if it is
// integral its trace makes it 1.
func (c *columns) isCandidate(q field.Vector) bool {
	square, paired, v := q.Den.Mul(q.Den), c.paired(q.Num), q.Num
	// Moment j is the product of Xⁱq for i = ⌊j/2⌋ and ⌈j/2⌉.
	for j := range c.moments {
		if j%2 == 1 {
			v = c.imageModulo(v, square)
		} else if j > 0 {
			paired = c.paired(v)
		}
		if !divides(square, c.Field.Dot(paired, v)) {
			return false
		}
	}
	return true
}

func (s *Space) imageModulo(v []exact.Int, modulus exact.Int) []exact.Int {
	image := s.Field.Apply(s.X, v)
	for i, x := range image {
		image[i] = x.Mod(modulus)
	}
	return image
}

func divides(d exact.Int, v []exact.Int) bool {
	return !slices.ContainsFunc(v, func(x exact.Int) bool { return !x.Mod(d).IsZero() })
}
