package algorithm

import "github.com/cospec/cospec/algorithm/internal/field"

// Field is a totally real number field, set up once for any number of
// searches. It is safe for concurrent use. A nil *Field is Q.
type Field struct {
	k *field.Field
}

func (f *Field) inner() *field.Field {
	if f == nil {
		return field.Rationals()
	}
	return f.k
}

// Degree returns the degree over Q.
func (f *Field) Degree() int { return f.inner().Degree }

// Polynomial returns the polynomial of the root a, such as "a^2 - 2"; for Q it is "a".
func (f *Field) Polynomial() string { return NewNumber(f.inner().Polynomial...).String() }
