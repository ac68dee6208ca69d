package algorithm

import (
	"context"
	"errors"
	"math/big"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/notation"
	"github.com/cospec/cospec/pari"
)

// Field is a totally real number field, set up once for any number of
// searches. It is safe for concurrent use. A nil *Field is Q.
type Field struct {
	k *field.Field
	// described is how the user named the field, if ParseField made it.
	described *notation.Field
}

// NewField returns the field of a root a of c₀ + c₁a + c₂a² + …. The polynomial
// need not be monic; degree 1 gives Q. If it is constant, reducible or not
// totally real, the error is a *FieldError.
func NewField(ctx context.Context, coefficients ...*big.Rat) (*Field, error) {
	k, err := field.New(ctx, coefficients)
	var fault string
	switch {
	case err == nil:
		return &Field{k: k}, nil
	case errors.Is(err, pari.ErrConstant):
		fault = "is constant, so it defines no field"
	case errors.Is(err, pari.ErrReducible):
		fault = "is reducible over Q, so it defines no field: give one of its factors"
	case errors.Is(err, pari.ErrNotTotallyReal):
		fault = "has roots that are not real: the field must be totally real"
	default:
		return nil, err
	}
	return nil, &FieldError{Reason: "the polynomial " + NewNumber(coefficients...).String() + " " + fault}
}

func (f *Field) inner() *field.Field {
	if f == nil || f.k == nil {
		return field.Rationals()
	}
	return f.k
}

// Degree returns the degree over Q.
func (f *Field) Degree() int { return f.inner().Degree }

// Polynomial returns the polynomial of the root a, such as "a^2 - 2"; for Q it is "a".
func (f *Field) Polynomial() string { return NewNumber(f.inner().Polynomial...).String() }
