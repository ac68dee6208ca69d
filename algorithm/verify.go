package algorithm

import (
	"fmt"

	"github.com/cospec/cospec/algorithm/internal/recheck"
	"github.com/cospec/cospec/internal/exact"
)

// VerifyError reports a false claim about a mate.
type VerifyError struct {
	// Mate is its place in the list, counted from 1.
	Mate   int
	Reason string
}

func (e *VerifyError) Error() string { return fmt.Sprintf("mate %d: %s", e.Mate, e.Reason) }

// Verify rechecks mates of x over f in exact arithmetic that shares no code with
// Mates. Each Y must be symmetric, integral, in its class of Entries, and not a
// signed permutation of x or of another Y. Q must be orthogonal with QᵀXQ = Y, and
// have the stated Level and BlockSize; T must be invertible with XT = TY. A nil
// Level and an empty Entries are not checked.
//
// Verify does not recheck that the list is complete, that Q is a simplest one, or
// the Radicand. Of LevelIdeal it checks that the generators lie in the ideal, and
// that the norm fits the level.
//
// The error is a *VerifyError, or a *MatrixError if x itself is at fault.
func Verify(x *Matrix, f *Field, mates []Mate) error {
	if x == nil || x.n == 0 {
		return &MatrixError{Reason: "the matrix is empty"}
	}
	claims := make([]recheck.Claim, len(mates))
	for i, m := range mates {
		claims[i] = recheck.Claim{Y: m.Y.plain(), Q: m.Q.plain(), T: m.T.plain(), Entries: string(m.Entries),
			Level: m.Level, BlockSize: m.BlockSize, LevelNorm: m.LevelIdeal.Norm}
		for _, g := range m.LevelIdeal.Generators {
			claims[i].Generators = append(claims[i].Generators, g.Coefficients())
		}
	}
	k := f.inner()
	switch mate, err := recheck.NewField(k.Polynomial, exact.Bigs(k.Ramified)).Check(x.plain(), claims); {
	case err == nil:
		return nil
	case mate == 0:
		return &MatrixError{Reason: err.Error()}
	default:
		return &VerifyError{Mate: mate, Reason: err.Error()}
	}
}

// plain returns the coefficients of every entry, or nil for a nil matrix.
func (m *Matrix) plain() recheck.Matrix {
	if m == nil {
		return nil
	}
	rows := make(recheck.Matrix, m.n)
	for i := range rows {
		for j := range m.n {
			rows[i] = append(rows[i], m.At(i, j).Coefficients())
		}
	}
	return rows
}
