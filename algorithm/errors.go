package algorithm

import (
	"fmt"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/methods/frames"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/pari"
)

// ErrMemory reports that a search would pass Options.MaxMemory.
var ErrMemory = search.ErrMemory

// ErrOutOfReach reports that under Options.AnyField every method needs far more than
// can be computed. Result.Proved says what is known all the same.
var ErrOutOfReach = frames.ErrOutOfReach

// CrashError reports that PARI died during a call. Later calls are not affected.
type CrashError = pari.CrashError

// MatrixError reports a matrix that cannot be used: one that is empty, not
// square, not symmetric, or has an entry that is not an algebraic integer.
type MatrixError struct {
	// Row and Column, counted from 1, place the fault; they are 0 where it has no place.
	Row, Column int
	Reason      string
}

func (e *MatrixError) Error() string { return e.Reason }

// FieldError reports a field that cannot be read, or a polynomial that is
// reducible or not totally real.
type FieldError struct{ Reason string }

func (e *FieldError) Error() string { return e.Reason }

// OptionError reports options that are unknown or do not go together.
type OptionError struct{ Reason string }

func (e *OptionError) Error() string { return e.Reason }

// RepeatedEigenvalueError reports a matrix that may have infinitely many
// conjugators. Options.Level and Options.AnyField admit it.
type RepeatedEigenvalueError struct {
	// Factor is the product of the repeated irreducible factors of the
	// characteristic polynomial, written in x.
	Factor string
}

func (e *RepeatedEigenvalueError) Error() string {
	return "repeated eigenvalue: the characteristic polynomial is divisible by the square of " + e.Factor
}

// CrossCheckError reports that two methods disagree, which is a bug in one.
type CrossCheckError struct {
	// OnlyLattice and OnlyKrylov repeat Only, if those were the methods.
	OnlyLattice, OnlyKrylov []*Matrix
	// Only holds what each of Methods alone found: conjugators, or under AnyField mates.
	Methods [2]Method
	Only    [2][]*Matrix
}

func (e *CrossCheckError) Error() string {
	examples := slices.Concat(e.Only[:]...)
	if len(examples) == 0 || len(e.OnlyLattice)+len(e.OnlyKrylov) > 0 {
		return fmt.Sprintf("the methods disagree: %d conjugators found by the lattice method alone, %d by the Krylov method alone",
			len(e.OnlyLattice), len(e.OnlyKrylov))
	}
	return fmt.Sprintf("the methods disagree: %d matrices found by the %s method alone, %d by the %s method alone, among them %v",
		len(e.Only[0]), e.Methods[0], len(e.Only[1]), e.Methods[1], examples[0])
}
