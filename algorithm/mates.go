package algorithm

import (
	"context"
	"math/big"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/methods/switching"
	"github.com/cospec/cospec/algorithm/internal/shared/classes"
	"github.com/cospec/cospec/algorithm/internal/shared/primes"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/graphs"
	"github.com/cospec/cospec/pari"
)

// Mates finds the mates of x. Every mate is checked exactly, and Result.Status says
// how far the list is proved to be whole.
//
// If the context ends, or the search meets ErrMemory or ErrOutOfReach, Mates returns
// that error together with a Result whose Status is Stopped. With any other error,
// such as a *MatrixError or a *RepeatedEigenvalueError, the Result is nil.
func Mates(ctx context.Context, x *Matrix, o Options) (*Result, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	inner, err := o.Field.toInner(x)
	if err != nil {
		return nil, err
	}
	j := &job{options: o, problem: search.Problem{
		Field: o.Field.inner(), X: inner, Level: o.Level, Explain: o.Explain,
		Resources: search.Resources{Workers: o.Workers, Memory: search.NewMeter(o.MaxMemory), Progress: o.Progress},
	}}
	j.problem.Filter, j.problem.NoCount = j.filter(), o.NoCount
	ctx = o.limitPARI(ctx)
	if err = j.search(ctx); err == nil {
		err = j.finish(ctx)
	}
	if err == nil {
		return &j.result, nil
	}
	if stop := stopReason(ctx, err); stop != nil {
		return j.salvage(ctx, stop)
	}
	return nil, err
}

func (o Options) limitPARI(ctx context.Context) context.Context {
	if o.MaxMemory == 0 {
		return ctx
	}
	return pari.WithMemoryLimit(ctx, o.MaxMemory)
}

// job is one call of Mates.
type job struct {
	options Options
	problem search.Problem
	// outcome is the best so far, and counted says that it holds all conjugators.
	outcome search.Outcome
	counted bool
	// discriminant is set once Δ has been factored in full.
	discriminant *primes.Discriminant
	// twisted holds the integer matrices of a search over any field.
	twisted []*field.Matrix
	result  Result
}

func (j *job) search(ctx context.Context) (err error) {
	o, p := &j.options, &j.problem
	p.Report("characteristic polynomial", 0, 0)
	if p.Phi, err = spectrum.Charpoly(ctx, p.Field, p.X); err != nil {
		return err
	}
	repeated, err := spectrum.RepeatedFactor(ctx, p.Field, p.Phi)
	switch {
	case err != nil:
		return err
	case repeated != nil && o.Level == 0:
		return &RepeatedEigenvalueError{o.Field.polynomialText(repeated)}
	case repeated != nil:
		j.result = Result{Status: Bounded, Level: o.Level}
		j.outcome.Conjugators, err = switching.Search(ctx, p.Field, p.X, o.Level, j.filter(), p.Resources)
		return err
	}
	if err := j.selectPrimes(ctx); err != nil {
		return err
	}
	// The primes within easy reach go first, so that their mates outlive a factoring
	// that runs out of time.
	if err := j.findConjugators(ctx); err != nil {
		return err
	}
	if o.AnyField {
		return j.searchTwists(ctx)
	}
	if !o.Prove || o.Level != 0 || j.result.Status == Complete {
		return nil
	}
	searched := p.Primes
	if err := j.selectAllPrimes(ctx); err != nil {
		return err
	}
	if slices.ContainsFunc(p.Primes, func(q exact.Int) bool { return !slices.ContainsFunc(searched, q.Equal) }) {
		return j.findConjugators(ctx)
	}
	return nil
}

// selectPrimes chooses the primes, and notes what a search of them proves.
func (j *job) selectPrimes(ctx context.Context) (err error) {
	o, p := &j.options, &j.problem
	p.Report("discriminant", 0, 0)
	var selection primes.Selection
	switch {
	case o.Level != 0:
		j.result = Result{Status: Bounded, Level: o.Level}
		selection.Primes, err = primes.Of(ctx, exact.FromUint64(o.Level))
	case o.PrimeBound != 0:
		j.result = Result{Status: Bounded, PrimeBound: o.PrimeBound}
		selection, err = primes.UpTo(ctx, p.Field, p.Phi, o.PrimeBound)
	default:
		j.result = Result{Status: Bounded, PrimeBound: primes.DefaultBound}
		selection, err = primes.Default(ctx, p.Field, p.Phi)
		for _, q := range selection.Primes {
			if q.Cmp(exact.New(primes.DefaultBound)) > 0 && !primes.IsRamified(p.Field, q) {
				j.result.ExtraPrimes = append(j.result.ExtraPrimes, q.Big())
			}
		}
	}
	if p.Primes = selection.Primes; selection.Complete {
		j.result = Result{Status: Complete}
	}
	return err
}

func (j *job) selectAllPrimes(ctx context.Context) (err error) {
	p := &j.problem
	p.Report("factoring the discriminant", 0, 0)
	if j.discriminant, err = primes.All(ctx, p.Field, p.Phi); err == nil {
		p.Primes, j.result = j.discriminant.Suspects(), Result{Status: Complete}
	}
	return err
}

// finish checks the conjugators and writes the result.
func (j *job) finish(ctx context.Context) (err error) {
	o := &j.options
	if o.AnyField {
		j.result.Mates, err = j.integerMates(ctx)
	} else {
		j.result.Mates, err = j.mates(ctx, j.outcome.Conjugators)
	}
	if err == nil && j.counted && !o.AnyField && !o.NoCount {
		j.result.Conjugators = big.NewInt(int64(len(j.outcome.Conjugators)))
		if o.AllConjugators {
			j.result.AllConjugators = j.arranged(j.outcome.Conjugators)
		}
	}
	if err == nil && o.Explain {
		j.result.Explanation, err = j.explain(ctx)
	}
	return err
}

func (j *job) filter() classes.Filter {
	o := &j.options
	return classes.Filter{Entries: classes.Entries(o.Entries), GraphMatrix: graphs.Kind(o.GraphMatrix), Generalized: o.Generalized}
}

func (j *job) mates(ctx context.Context, conjugators []*field.Matrix) ([]Mate, error) {
	sorted, err := classes.Sort(ctx, j.problem.Field, j.problem.X, conjugators, j.filter())
	f, mates := j.options.Field, make([]Mate, len(sorted))
	for i, m := range sorted {
		mates[i] = Mate{
			Y: f.fromInner(m.Y), Entries: Entries(m.Entries), Q: f.fromInner(m.Q),
			Level: m.Q.Den.Big(), LevelIdeal: f.ideal(m.Level), BlockSize: m.BlockSize,
		}
		if j.options.AnyField {
			mates[i] = Mate{Y: mates[i].Y, Entries: mates[i].Entries, T: mates[i].Q, Radicand: big.NewInt(1)}
		}
	}
	return mates, err
}
