// Package neighbours finds the conjugators of a small integer matrix over Q or a quadratic
// field, in machine words. docs/neighbours.md has the proofs.
//
// Most matrices have only a few X-stable self-dual lattices. At each prime a walk from O_Kⁿ
// reaches them all. Each choice of one for every prime is then glued, and searched for a frame.
package neighbours

import (
	"context"
	"sync"

	"github.com/cospec/cospec/algorithm/internal/arithmetic"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/internal/exact"
)

// maxRank bounds the rank over Z. Above it the descent, which works on the sites' own small ranks, is as fast.
const maxRank = 24

// usualSteps is a budget of one or two milliseconds, or 200 lattices of rank 10. Beyond that the descent
// is as fast (BenchmarkSearch). It is ahead sooner if a level or a filter lets it skip lattices,
// and above size 6 if 2 is ramified: lattices are then many, and few have a frame.
const usualSteps, fewSteps = 8000, 1000

// order is O_K = Z[ω] with ω² = s + tω, or Z. Its vectors have that rank over Z.
type order struct {
	degree, rank int
	s, t         int64
}

// latticeSteps is the price of one lattice's kernel, or of its unit vectors.
func (o order) latticeSteps() int { return 4 + o.rank*o.rank/8 }

// finder is the state of one search. Its room is used again by the next.
type finder struct {
	*search.Problem
	order
	// steps counts down the work, in units of one trial divisor. Below 0 the search has given up.
	steps int
	// lattices holds those of each prime, of which O_Kⁿ is the first, and ends says where each list ends.
	lattices latticeSet
	ends     []int
	frames   []*field.Matrix

	walk      walk
	glued     []*lattice
	reduction reduction
}

var finders = sync.Pool{New: func() any { return new(finder) }}

// Try returns all the conjugators of the problem, whatever its level and filter, or nil if it
// leaves them to the descent. That alone has stages to explain, and runs on PARI's arithmetic.
func Try(ctx context.Context, problem *search.Problem) []*field.Matrix {
	k, x := problem.Field, problem.X
	if k.Degree > 2 || k.Discriminant.BitLen() > discriminantBits || x.N*k.Degree > maxRank || !x.IsRational() ||
		problem.Explain || arithmetic.UsesPARI(ctx) || ctx.Err() != nil {
		return nil
	}
	steps := usualSteps
	skips := problem.Level != 0 || problem.NoCount && (problem.Filter.Generalized || !problem.Filter.AdmitsAll())
	if skips || x.N > 6 && k.Discriminant.ModWord(2) == 0 {
		steps = fewSteps
	}
	frames := within(problem, steps)
	// A frame lives on as a conjugator, a mate and their text.
	bytes := 4 * int64(len(frames)) * k.MatrixBytes(x.N)
	if problem.Memory.Reserve(bytes) != nil {
		return nil
	}
	problem.Memory.Release(bytes)
	return frames
}

// within gives up if the conjugators need more than the steps, or numbers beyond a word.
func within(problem *search.Problem, steps int) []*field.Matrix {
	f := finders.Get().(*finder)
	defer func() {
		f.Problem, f.frames = nil, nil
		finders.Put(f)
	}()
	f.Problem, f.order, f.steps, f.ends = problem, orderOf(problem), steps, append(f.ends[:0], 0)
	f.lattices.reset(f.rank)
	glued := 1
	for i, p := range problem.Primes {
		f.walkAt(p)
		f.ends = append(f.ends, f.lattices.len())
		// The search for frames is paid in advance, so that none is begun in vain.
		more := glued * max(f.ends[i+1]-f.ends[i]-1, 0)
		if glued += more; !f.spend(more * f.latticeSteps()) {
			return nil
		}
	}
	f.frames = []*field.Matrix{problem.Field.Identity(problem.X.N)}
	if f.glueFrom(0, 0); f.steps < 0 {
		return nil
	}
	return f.frames
}

func orderOf(problem *search.Problem) order {
	k := problem.Field
	o := order{degree: k.Degree, rank: problem.X.N * k.Degree}
	if k.Degree == 2 {
		omega := exact.Ints(0, 1)
		square := k.Mul(omega, omega)
		o.s, _ = square[0].Int64()
		o.t, _ = square[1].Int64()
	}
	return o
}

// spend reports whether the search goes on.
func (f *finder) spend(steps int) bool {
	f.steps -= steps
	return f.steps >= 0
}

func (f *finder) giveUp() { f.steps = -1 }
