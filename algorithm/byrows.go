package algorithm

import (
	"context"
	"errors"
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

func isScalar(m *field.Matrix) bool {
	for at, c := range m.Num {
		if onDiagonal := at%(m.N+1) == 0; onDiagonal && !c.Equal(m.Num[0]) || !onDiagonal && !c.IsZero() {
			return false
		}
	}
	return true
}
