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

// rowProblem is a question as the row search takes it. back turns a matrix of that search
// into one of the question.
func (q *question) rowProblem(ctx context.Context) (p *rows.Problem, back func(*field.Matrix) *field.Matrix, err error) {
	asked, err := q.asAdjacency(ctx)
	if err != nil {
		return nil, nil, err
	}
	p = &rows.Problem{Matrix: asked.filter.GraphMatrix, Resources: q.resources}
	var shift exact.Int
	back = func(y *field.Matrix) *field.Matrix { return shifted(y, shift) }
	if asked != q {
		back = seidelOf
	}
	switch q.Entries {
	case EntriesGraph:
		p.Entries = rows.Graph
	case EntriesLoops:
		p.Entries = rows.Loops
	case EntriesSigned:
		p.Entries = rows.Signed
	default:
		// The search counts in words, and the mates of X − cI are those of X less cI.
		p.Entries, shift = rows.Integer, q.phi[q.x.N-1][0].Neg().Div(exact.New(int64(q.x.N)))
		if asked, err = q.about(ctx, shifted(q.x, shift.Neg())); err != nil {
			return nil, nil, err
		}
	}
	p.Phi, _ = spectrum.OverZ(asked.phi)
	if q.Generalized {
		p.PhiPlusJ, err = asked.charpolyPlusJ(ctx)
	}
	return p, back, err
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

// rowLimit bounds the operations of a row search: those done, and those that its own
// estimate foresees. The zero value is no limit.
type rowLimit struct{ done, foreseen float64 }

// byRows runs the row search. Past its limit it is out of reach.
func (q *question) byRows(ctx context.Context, limit rowLimit) (findings, error) {
	found := findings{claim: claim{status: Complete}, work: work{method: MethodRows}}
	if isScalar(q.x) { // a symmetric matrix with one eigenvalue is scalar
		return found, nil
	}
	p, back, err := q.rowProblem(ctx)
	if err != nil {
		return findings{}, err
	}
	p.Budget, p.Reach = int64(limit.done), limit.foreseen
	outcome, err := rows.Search(ctx, p)
	if errors.Is(err, rows.ErrBudget) || errors.Is(err, rows.ErrTooLarge) {
		return findings{}, ErrOutOfReach
	}
	for _, entries := range outcome.Matrices {
		y := &field.Matrix{N: q.x.N, R: 1, Num: exact.Ints(slices.Concat(entries...)...), Den: exact.One}
		found.matrices = append(found.matrices, back(y))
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
