package algorithm

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/notation"
	"github.com/cospec/cospec/algorithm/internal/methods/realize"
	"github.com/cospec/cospec/algorithm/internal/shared/eigenvalues"
	"github.com/cospec/cospec/internal/graphs"
)

// Spectrum is a list of eigenvalues for one kind of matrix of a graph. No graph need have it.
type Spectrum struct {
	question *realize.Question
	written  string
}

// SpectrumError reports a spectrum that cannot be read.
type SpectrumError struct {
	Reason string
	// TooLarge is set if the fault is the number of eigenvalues.
	TooLarge bool
}

func (e *SpectrumError) Error() string { return e.Reason }

// ParseSpectrum reads a polynomial, "(x-3)(x-1)^5(x+2)^4"; eigenvalues with their
// multiplicities, "3 1^5 -2^4"; or "srg(10,3,0,1)", which stands for the spectrum that
// such a graph's matrix would have. It takes at most maxSize eigenvalues, or 1000 if
// that is 0. Bad text is a *SpectrumError; a spectrum that no graph can have is no error.
func ParseSpectrum(ctx context.Context, text string, kind GraphMatrix, maxSize int) (*Spectrum, error) {
	if err := checkGraphMatrix(kind); err != nil {
		return nil, err
	}
	// The ceiling keeps n⁴ within a word.
	maxSize = min(cmp.Or(max(maxSize, 0), 1000), 1<<15)
	written, err := notation.ParseSpectrum(ctx, text, maxSize)
	switch {
	case err != nil && ctx.Err() != nil:
		return nil, ctx.Err()
	case errors.As(err, new(*notation.DegreeError)):
		return nil, &SpectrumError{Reason: fmt.Sprintf("the spectrum has, or needs as conjugates, more than %d eigenvalues", maxSize), TooLarge: true}
	case err != nil:
		return nil, &SpectrumError{Reason: fmt.Sprintf("cannot read the spectrum %.60q: %v", text, err)}
	}
	question, err := realize.NewQuestion(ctx, written, graphs.Kind(cmp.Or(kind, Adjacency)))
	if err != nil {
		return nil, err
	}
	return &Spectrum{question: question, written: text}, nil
}

// SpectrumOf returns the spectrum of a symmetric integer matrix, for that kind of matrix
// of a graph. Any other x is a *MatrixError.
func SpectrumOf(ctx context.Context, x *Matrix, kind GraphMatrix) (*Spectrum, error) {
	return Options{GraphMatrix: kind}.Spectrum(ctx, x)
}

// Spectrum is SpectrumOf under the options' GraphMatrix, Arithmetic, Workers and MaxMemory.
func (o Options) Spectrum(ctx context.Context, x *Matrix) (*Spectrum, error) {
	ctx, kind := o.configure(ctx), o.GraphMatrix
	if err := checkGraphMatrix(kind); err != nil {
		return nil, err
	}
	inner, err := (*Field)(nil).toInner(x, nil)
	if err != nil {
		return nil, err
	}
	found, err := eigenvalues.OfMatrix(ctx, inner.Num, inner.N)
	if err != nil {
		return nil, err
	}
	return &Spectrum{question: &realize.Question{Kind: graphs.Kind(cmp.Or(kind, Adjacency)), Size: inner.N, Spectrum: found}}, nil
}

// Size returns the number of eigenvalues, with their multiplicities.
func (s *Spectrum) Size() int { return s.question.Size }

// String lists the eigenvalues in decreasing order, as in "3, √5^3, 1^5, 0^4, (-2)^4, (-√5)^3".
// Those of degree 3 or more are rounded, and of over 60 only the ends are shown. Numbers
// that are not the eigenvalues of any integer matrix are given as they were written.
func (s *Spectrum) String() string {
	if s.question.Spectrum == nil {
		return s.written
	}
	return s.question.Spectrum.String()
}

// Polynomial writes the characteristic polynomial exactly, as a product that ParseSpectrum,
// PARI/GP and Sage read. It is "" if the numbers are not the eigenvalues of any integer matrix.
func (s *Spectrum) Polynomial() string { return s.question.Spectrum.Polynomial() }
