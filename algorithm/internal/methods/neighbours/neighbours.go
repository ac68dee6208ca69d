// Package neighbours finds the conjugators of a small matrix over Q, in machine words.
// docs/neighbours.md has the proofs.
//
// Up to size 11 a large part of all self-dual lattices have an orthonormal basis, so listing
// the X-stable ones takes about as long as writing the answer. At each prime a walk from Zⁿ
// reaches them all. Each choice of one for every prime is then glued and reduced.
package neighbours

import (
	"context"
	"sync"

	"github.com/cospec/cospec/algorithm/internal/arithmetic"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
)

// maxSize is the last size at which every lattice is a sum of some Zᵏ and an even one.
const maxSize = 11

// usualSteps is a budget of about a millisecond, or 200 lattices. Beyond that the descent is as
// fast (BenchmarkSearch). It is ahead sooner if a level or a filter lets it skip lattices.
const usualSteps, fewSteps = 6000, 800

// finder is the state of one search. Its lists are used again by the next.
type finder struct {
	*search.Problem
	n int
	// steps counts down the trial divisors, vectors and lattices. Below 0 the search has given up.
	steps int
	// lattices holds those of each prime, of which Zⁿ is the first, and ends says where each list ends.
	lattices, meets latticeSet
	ends            []int
	frames          []*field.Matrix
}

var finders = sync.Pool{New: func() any { return new(finder) }}

// Try returns all the conjugators of the problem, whatever its level and filter, or nil if it
// leaves them to the descent. That alone has stages to explain, and runs on PARI's arithmetic.
func Try(ctx context.Context, problem *search.Problem) []*field.Matrix {
	if problem.Field.Degree > 1 || problem.X.N > maxSize || problem.Explain || arithmetic.UsesPARI(ctx) || ctx.Err() != nil {
		return nil
	}
	steps := usualSteps
	if problem.Level != 0 || problem.NoCount && (problem.Filter.Generalized || !problem.Filter.AdmitsAll()) {
		steps = fewSteps
	}
	frames := within(problem, steps)
	// A frame lives on as a conjugator, a mate and their text.
	bytes := 4 * int64(len(frames)) * problem.Field.MatrixBytes(problem.X.N)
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
	f.Problem, f.n, f.steps, f.ends = problem, problem.X.N, steps, append(f.ends[:0], 0)
	f.lattices.clear()
	for _, p := range problem.Primes {
		if f.walkAt(p); f.steps < 0 {
			return nil
		}
		f.ends = append(f.ends, len(f.lattices.all))
	}
	f.frames = []*field.Matrix{problem.Field.Identity(f.n)}
	if f.glueFrom(0, nil); f.steps < 0 {
		return nil
	}
	return f.frames
}

// spend reports whether the search goes on.
func (f *finder) spend(steps int) bool {
	f.steps -= steps
	return f.steps >= 0
}

func (f *finder) giveUp() { f.steps = -1 }
