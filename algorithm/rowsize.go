package algorithm

import (
	"context"
	"math"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/methods/rows"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
)

// sizeOfRows estimates the search, with so many operations; 0 is the best estimate.
func (q *question) sizeOfRows(ctx context.Context, effort int64) (rows.Size, error) {
	p, _, err := q.rowProblem(ctx)
	if err != nil {
		return rows.Size{}, err
	}
	p.Budget = effort
	return rows.Estimate(ctx, p)
}

const (
	// rowCost is an operation of the row search, which takes 2 to 3 ns, in those of the choice.
	rowCost = 2
	// doubt multiplies an estimate that was cut off.
	doubt = 1000
)

// estimateRows is the best estimate, with allowance for its being cut off.
func (q *question) estimateRows(ctx context.Context) (float64, error) {
	size, err := q.sizeOfRows(ctx, 0)
	if err != nil || !size.CutOff {
		return rowCost * size.Operations, err
	}
	if typical, err := q.isDenseAndTypical(ctx); err != nil || typical {
		return math.Inf(1), err
	}
	return doubt * rowCost * size.Operations, nil
}

// isDenseAndTypical reports whether the spectrum gives the cuts so little hold that the
// search would visit more matrices than are within reach. That is so if most eigenvalues
// differ, and there are that many matrices with entries like those of X: n! of them are
// one class, and a further n! spares the graphs of average degree up to about 4.
func (q *question) isDenseAndTypical(ctx context.Context) (bool, error) {
	n := float64(q.x.N)
	logFactorial, _ := math.Lgamma(n + 1)
	if q.entropy()*n*(n-1)/2-2*logFactorial < math.Log(reach) {
		return false, nil
	}
	return q.mostEigenvaluesDiffer(ctx)
}

func (q *question) mostEigenvaluesDiffer(ctx context.Context) (bool, error) {
	phi, _ := spectrum.OverZ(q.phi)
	powers, err := spectrum.SquareFree(ctx, phi)
	distinct := 0
	for _, power := range powers {
		distinct += len(power.Base) - 1
	}
	return 2*distinct > q.x.N, err
}

// entropy is that of an entry off the diagonal, in a matrix of the class like X.
func (q *question) entropy() (nats float64) {
	n := float64(q.x.N)
	if q.filter.AdmitsAll() || q.Entries == EntriesInteger {
		// A normal distribution, whose variance is that of the eigenvalues over n.
		trace := q.phi[q.x.N-1][0]
		spread := exact.Dot(q.x.Num, q.x.Num).Mul(exact.New(int64(q.x.N))).Sub(trace.Mul(trace))
		return math.Log1p(2*math.Pi*math.E*spread.Float64()/(n*n*n)) / 2
	}
	var entries []exact.Int
	for i := range q.x.N {
		entries = append(entries, q.x.Row(i)[:i]...)
	}
	slices.SortFunc(entries, exact.Int.Cmp)
	for first, at := 0, 1; first < len(entries); at++ {
		if at == len(entries) || !entries[at].Equal(entries[first]) {
			share := float64(at-first) / float64(len(entries))
			nats, first = nats-share*math.Log(share), at
		}
	}
	return nats
}
