package algorithm

import (
	"fmt"
	"strconv"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/notation"
	"github.com/cospec/cospec/internal/exact"
)

// ParseNumber reads a rational polynomial in a, such as Number.String writes.
func ParseNumber(text string) (Number, error) { return (*Field)(nil).ParseNumber(text) }

// ParseNumber reads what Format writes: a rational polynomial in a or, if the
// field was named by square roots, an expression in them such as "(1 + sqrt5)/2".
func (f *Field) ParseNumber(text string) (Number, error) {
	if v, err := strconv.ParseInt(text, 10, 64); err == nil {
		return newNumber(exact.Ints(v), exact.One), nil
	}
	read := notation.Number
	if f != nil && f.described != nil {
		read = f.described.Number
	}
	coefficients, err := read(text)
	if err != nil {
		return Number{}, fmt.Errorf("%.40q is not a number or a polynomial in a: %w", text, err)
	}
	return NewNumber(coefficients...), nil
}
