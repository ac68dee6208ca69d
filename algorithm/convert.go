package algorithm

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
)

// toInner writes a matrix on the integral basis, and checks that it is symmetric
// over O_K. A matrix over Z stays over Z, and shares its entries with x.
func (f *Field) toInner(x *Matrix, memory *search.Meter) (*field.Matrix, error) {
	if x == nil || x.n == 0 {
		return nil, &MatrixError{Reason: "the matrix is empty"}
	}
	k := f.inner()
	m := &field.Matrix{N: x.n, R: 1, Num: x.num, Den: exact.One}
	if x.terms > 1 || !x.den.IsOne() {
		ring := k
		if x.terms == 1 {
			ring = field.Rationals()
		}
		if err := memory.Reserve(ring.MatrixBytes(x.n)); err != nil {
			return nil, err
		}
		m = ring.NewMatrix(x.n)
		for at := range x.n * x.n {
			i, j := at/x.n, at%x.n
			entry, fault := integralElement(k, x.At(i, j))
			if fault != "" {
				return nil, &MatrixError{i + 1, j + 1, fmt.Sprintf("entry (%d,%d) is %v, %s", i+1, j+1, x.At(i, j), fault)}
			}
			copy(m.At(i, j), entry)
		}
	}
	for i := range x.n {
		for j := i + 1; j < x.n; j++ {
			if !exact.Equal(m.At(i, j), m.At(j, i)) {
				return nil, &MatrixError{i + 1, j + 1, fmt.Sprintf("the matrix is not symmetric: entry (%d,%d) is %v but entry (%d,%d) is %v",
					i+1, j+1, x.At(i, j), j+1, i+1, x.At(j, i))}
			}
		}
	}
	return m, nil
}

// widen writes a matrix over Q on the integral basis of k, if it is not so written yet.
func widen(k *field.Field, m *field.Matrix, memory *search.Meter) (*field.Matrix, error) {
	if m.R == k.Degree {
		return m, nil
	}
	if err := memory.Reserve(k.MatrixBytes(m.N)); err != nil {
		return nil, err
	}
	wide := k.NewMatrix(m.N)
	wide.Den = m.Den
	for at, c := range m.Num {
		wide.Num[at*k.Degree] = c
	}
	return wide, nil
}

// overIntegers undoes widen.
func overIntegers(m *field.Matrix) *field.Matrix {
	return &field.Matrix{N: m.N, R: 1, Num: spectrum.Constants(m.Num, m.R), Den: m.Den}
}

func integralElement(k *field.Field, x Number) (a field.Element, fault string) {
	switch {
	case len(x.num) == 0:
		return nil, ""
	case len(x.num) == 1 && x.den.IsOne():
		return x.num, ""
	case len(x.num) > 1 && k.Degree == 1:
		return nil, "but over Q there is no a: name the field of a"
	}
	a, den := k.FromPowers(x.num, x.den)
	switch {
	case den.IsOne():
		return a, ""
	case k.Degree == 1:
		return nil, "which is not an integer"
	}
	return nil, "which is not an algebraic integer"
}

// fromInner writes a matrix on the powers of a.
func (f *Field) fromInner(m *field.Matrix) *Matrix {
	k := f.inner()
	if k.Degree == 1 {
		return &Matrix{n: m.N, terms: 1, num: m.Num, den: m.Den}
	}
	out := &Matrix{n: m.N, terms: k.Degree, num: k.ToPowers(m.Num)}
	out.den = exact.LowestTerms(out.num, m.Den.Mul(k.PowerDen))
	return out
}

func (f *Field) number(a field.Element, den exact.Int) Number {
	k := f.inner()
	return newNumber(k.ToPowers(a), den.Mul(k.PowerDen))
}

func (f *Field) numbers(elements []field.Element) []Number {
	out := make([]Number, len(elements))
	for i, a := range elements {
		out[i] = f.number(a, exact.One)
	}
	return out
}

func (f *Field) ideal(a field.Ideal) Ideal {
	return Ideal{Norm: a.Norm().Big(), Generators: f.numbers(f.inner().Generators(a))}
}

// polynomialText writes a monic polynomial in x.
func (f *Field) polynomialText(coefficients []field.Element) string {
	var text strings.Builder
	for power, c := range slices.Backward(coefficients) {
		if exact.IsZero(c) {
			continue
		}
		sign, term := " + ", "("+f.number(c, exact.One).String()+")"
		if field.IsRational(c) {
			if term = c[0].Abs().String(); c[0].Sign() < 0 {
				sign = " - "
			}
		}
		if power > 0 {
			term = strings.TrimPrefix(term+"*x", "1*")
		}
		if power > 1 {
			term += "^" + strconv.Itoa(power)
		}
		text.WriteString(sign + term)
	}
	return strings.TrimPrefix(text.String(), " + ")
}
