package algorithm

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/methods/rows"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
)

// rowProblem is a question as the row search takes it.
type rowProblem struct {
	rows.Problem
	// shift·I was taken from the matrix, and seidel says that it became an adjacency matrix.
	shift  exact.Int
	seidel bool
}

func (q *question) rowProblem(ctx context.Context) (*rowProblem, error) {
	asked, err := q.asAdjacency(ctx)
	if err != nil {
		return nil, err
	}
	p := &rowProblem{Problem: rows.Problem{Matrix: asked.filter.GraphMatrix, Resources: q.resources}, seidel: asked != q}
	switch q.Entries {
	case EntriesGraph:
		p.Entries = rows.Graph
	case EntriesLoops:
		p.Entries = rows.Loops
	case EntriesSigned:
		p.Entries = rows.Signed
	default:
		p.Entries = rows.Integer
		// The search counts in words, and the mates of X − cI are those of X less cI.
		n, centred := q.x.N, *q
		p.shift = q.phi[n-1][0].Neg().Div(exact.New(int64(n)))
		centred.x, asked = shifted(q.x, p.shift.Neg()), &centred
		if centred.phi, err = spectrum.Charpoly(ctx, q.k, centred.x); err != nil {
			return nil, err
		}
	}
	p.Phi, _ = spectrum.OverZ(asked.phi)
	if q.Generalized {
		p.PhiPlusJ, err = asked.charpolyPlusJ(ctx)
	}
	return p, err
}

// shifted returns m + cI.
func shifted(m *field.Matrix, c exact.Int) *field.Matrix {
	if c.IsZero() {
		return m
	}
	sum := &field.Matrix{N: m.N, R: 1, Num: slices.Clone(m.Num), Den: m.Den}
	for i := range m.N {
		sum.At(i, i)[0] = m.At(i, i)[0].Add(c)
	}
	return sum
}

// matrix returns a matrix of the search as one of the question.
func (p *rowProblem) matrix(entries [][]int64) *field.Matrix {
	y := field.Rationals().NewMatrix(len(entries))
	for i, row := range entries {
		for j, c := range row {
			y.At(i, j)[0] = exact.New(c)
		}
	}
	if p.seidel {
		return seidelOf(y)
	}
	return shifted(y, p.shift)
}

// byRows runs the row search within a budget of operations; 0 is none.
func (q *question) byRows(ctx context.Context, budget int64) (findings, error) {
	return q.runRows(ctx, budget, 0)
}

// byRowsWithinReach runs it until its own estimate says that it is out of reach.
func (q *question) byRowsWithinReach(ctx context.Context) (findings, error) {
	found, err := q.runRows(ctx, 0, reach/rowCost)
	if errors.Is(err, rows.ErrBudget) {
		return findings{}, ErrOutOfReach
	}
	return found, err
}

func (q *question) runRows(ctx context.Context, budget int64, within float64) (findings, error) {
	found := findings{claim: claim{status: Complete}, work: work{method: MethodRows}}
	if isScalar(q.x) { // a symmetric matrix with one eigenvalue is scalar
		return found, nil
	}
	p, err := q.rowProblem(ctx)
	if err != nil {
		return findings{}, err
	}
	if p.Budget, p.Reach = budget, within; budget == glance {
		p.Progress = nil
	}
	outcome, err := rows.Search(ctx, &p.Problem)
	if errors.Is(err, rows.ErrTooLarge) {
		return findings{}, ErrOutOfReach
	}
	for _, entries := range outcome.Matrices {
		found.matrices = append(found.matrices, p.matrix(entries))
	}
	if found.states = outcome.States; err == nil {
		err = q.checkOwnClass(ctx, found.matrices)
	}
	return found, err
}

// sizeOfRows estimates the search, with so many operations; 0 is the best estimate.
func (q *question) sizeOfRows(ctx context.Context, effort int64) (rows.Size, error) {
	p, err := q.rowProblem(ctx)
	if err != nil {
		return rows.Size{}, err
	}
	p.Budget = effort
	return rows.Estimate(ctx, &p.Problem)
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

func isScalar(m *field.Matrix) bool {
	for at, c := range m.Num {
		if onDiagonal := at%(m.N+1) == 0; onDiagonal && !c.Equal(m.Num[0]) || !onDiagonal && !c.IsZero() {
			return false
		}
	}
	return true
}
