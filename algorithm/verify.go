package algorithm

import (
	"cmp"
	"context"
	"fmt"

	"github.com/cospec/cospec/algorithm/internal/recheck"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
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
	return Options{Field: f}.Verify(context.Background(), x, mates)
}

// Verify is the function Verify over o.Field, and stops with the context. Under
// o.Generalized, each Q must fix the all-ones vector, and a Y that has none must make
// Y + J cospectral with X + J. Passing o.MaxMemory is ErrMemory. Other options are not used.
func (o Options) Verify(ctx context.Context, x *Matrix, mates []Mate) error {
	if x == nil || x.n == 0 {
		return &MatrixError{Reason: "the matrix is empty"}
	}
	memory := search.NewMeter(o.MaxMemory)
	if err := memory.Reserve(recheck.Bytes(x.n, len(mates))); err != nil {
		return err
	}
	source, err := x.plain(memory)
	if err != nil {
		return err
	}
	var full error
	claims := func(yield func(recheck.Claim) bool) {
		for _, m := range mates {
			own := memory.Account()
			var c recheck.Claim
			if c, full = m.claim(own); full != nil {
				return
			}
			if c.Generalized = o.Generalized; !yield(c) {
				return
			}
			own.Close()
		}
	}
	k := o.Field.inner()
	switch mate, err := recheck.NewField(k.Polynomial, exact.Bigs(k.Ramified)).Check(ctx, source, claims); {
	case ctx.Err() != nil:
		return ctx.Err()
	case err == nil:
		return full
	case mate == 0:
		return &MatrixError{Reason: err.Error()}
	default:
		return &VerifyError{Mate: mate, Reason: err.Error()}
	}
}

func (m Mate) claim(memory *search.Meter) (recheck.Claim, error) {
	c := recheck.Claim{Entries: string(m.Entries), Level: m.Level, BlockSize: m.BlockSize, LevelNorm: m.LevelIdeal.Norm}
	for _, g := range m.LevelIdeal.Generators {
		c.Generators = append(c.Generators, g.Coefficients())
	}
	var faults [3]error
	c.Y, faults[0] = m.Y.plain(memory)
	c.Q, faults[1] = m.Q.plain(memory)
	c.T, faults[2] = m.T.plain(memory)
	return c, cmp.Or(faults[:]...)
}

// coefficientBytes is what a small coefficient takes as a fraction, as an integer, and in keys.
const coefficientBytes = 400

// plain lists the different entries with their coefficients. It is nil for a nil matrix.
func (m *Matrix) plain(memory *search.Meter) (*recheck.Matrix, error) {
	if m == nil {
		return nil, nil
	}
	out := &recheck.Matrix{Size: m.n, Entries: make([]int32, m.n*m.n)}
	known := map[string]int32{}
	var key []byte
	for at := range out.Entries {
		entry := m.At(at/m.n, at%m.n)
		key = exact.AppendKey(key[:0], entry.num)
		value, ok := known[string(key)]
		if !ok {
			if err := memory.Reserve(int64(coefficientBytes*len(entry.num) + 4*len(key))); err != nil {
				return nil, err
			}
			value = int32(len(out.Values))
			known[string(key)], out.Values = value, append(out.Values, entry.Coefficients())
		}
		out.Entries[at] = value
	}
	return out, nil
}
