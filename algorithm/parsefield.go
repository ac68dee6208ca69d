package algorithm

import (
	"context"
	"errors"
	"fmt"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/notation"
)

// LimitError reports a field whose degree is above the limit given to ParseField.
type LimitError struct{ Limit int }

func (e *LimitError) Error() string {
	return fmt.Sprintf("the degree of the field is above the limit of %d", e.Limit)
}

// ParseField sets up the field that text describes: "Q"; a polynomial in any one
// variable, such as "b^4-10b^2+1"; a name, such as "Q(sqrt2,sqrt3)",
// "Q(cos(2pi/7))" or "Q(zeta7)+"; or a quadratic LMFDB label, such as "2.2.5.1".
//
// A degree above maxDegree, unless that is 0, is a *LimitError. Any other fault
// in the text is a *FieldError.
func ParseField(ctx context.Context, text string, maxDegree int) (*Field, error) {
	described, err := notation.ParseField(ctx, text, maxDegree)
	if ctx.Err() != nil && err != nil {
		return nil, ctx.Err()
	}
	if high, ok := errors.AsType[*notation.DegreeError](err); ok && high.Limit == maxDegree {
		return nil, &LimitError{Limit: maxDegree}
	} else if err != nil {
		return nil, &FieldError{Reason: fmt.Sprintf("cannot read the field %.80q: %v", text, err)}
	}
	f, err := NewField(ctx, described.Polynomial...)
	if err != nil {
		return nil, err
	}
	return &Field{k: f.inner(), described: described}, nil
}

// Name returns the field for people to read: "Q", "Q(√2, √3)", or "Q(a)" with
// what a is, as in "Q(a), a^2 - 2 = 0".
func (f *Field) Name() string {
	switch {
	case f.Degree() == 1:
		return "Q"
	case f.described != nil && f.described.Name != "":
		return f.described.Name
	}
	return "Q(a), " + f.Polynomial() + " = 0"
}

// Format writes x for people to read: as in "(1 + √5)/2" if the field was named
// by square roots, and else as x.String does.
func (f *Field) Format(x Number) string {
	if f != nil && f.described != nil && len(x.num) > 1 {
		if text, ok := f.described.Format(x.Coefficients()); ok {
			return text
		}
	}
	return x.String()
}
