package eigenvalues

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/notation"
	"github.com/cospec/cospec/internal/exact"
)

// These keep a spectrum to a few lines.
const (
	mostListed        = 60
	listedAtEachEnd   = 4
	longestPolynomial = 100
)

// Text writes the polynomial.
func (f Factor) Text() string { return notation.PolynomialText(exact.Rats(f.Polynomial, exact.One)) }

// Polynomial writes the product of the factors as PARI/GP and Sage read it.
func (s Spectrum) Polynomial() string {
	s = slices.SortedFunc(slices.Values(s), func(f, g Factor) int {
		return cmp.Or(cmp.Compare(f.Degree(), g.Degree()), exact.Compare(f.Polynomial, g.Polynomial))
	})
	texts := make([]string, len(s))
	for i, f := range s {
		texts[i] = f.Text()
		raised := f.Multiplicity > 1
		if texts[i] != "x" && (raised || len(s) > 1) {
			texts[i] = "(" + texts[i] + ")"
		}
		if raised {
			texts[i] += "^" + strconv.Itoa(f.Multiplicity)
		}
	}
	return strings.Join(texts, "*")
}

// Eigenvalue is a real root of a Factor.
type Eigenvalue struct {
	Value        float64
	Multiplicity int
	// closed is its exact text, if it has a short one.
	closed string
}

// String writes the eigenvalue exactly, or else to three decimals.
func (e Eigenvalue) String() string { return e.text(3) }

func (e Eigenvalue) text(decimals int) string {
	if e.closed != "" {
		return e.closed
	}
	return strconv.FormatFloat(e.Value, 'f', decimals, 64)
}

// closedForms returns the roots with radicals, or nil.
func (f Factor) closedForms() []string {
	switch {
	case f.Degree() == 1:
		return []string{f.Polynomial[0].Neg().String()}
	case f.Degree() > 2 || len(f.Roots) < 2 || exact.MaxBitLen(f.Polynomial) > 24:
		return nil
	}
	c, _ := f.Polynomial[0].Int64()
	b, _ := f.Polynomial[1].Int64()
	return notation.QuadraticRoots(b, b*b-4*c)
}

// Eigenvalues returns the distinct real eigenvalues, in decreasing order of their approximations.
func (s Spectrum) Eigenvalues() (all []Eigenvalue) {
	for _, f := range s {
		closed := f.closedForms()
		for i, root := range f.Roots {
			e := Eigenvalue{Value: root, Multiplicity: f.Multiplicity}
			if closed != nil {
				e.closed = closed[i]
			}
			all = append(all, e)
		}
	}
	slices.SortStableFunc(all, func(a, b Eigenvalue) int { return cmp.Compare(b.Value, a.Value) })
	return all
}

// String lists the eigenvalues with their multiplicities, as in "3, 1^5, (-2)^4". If some
// roots are not real, it writes the polynomial.
func (s Spectrum) String() string {
	if slices.ContainsFunc(s, func(f Factor) bool { return len(f.Roots) < f.Degree() }) {
		return s.Polynomial()
	}
	all, note := s.Eigenvalues(), ""
	if len(all) > mostListed {
		note = fmt.Sprintf(" (%d distinct eigenvalues)", len(all))
		all = slices.Concat(all[:listedAtEachEnd], []Eigenvalue{{closed: "…"}}, all[len(all)-listedAtEachEnd:])
	} else if polynomial := s.inexact(); polynomial != "1" && len(polynomial) <= longestPolynomial {
		note = " (the decimals are the roots of " + polynomial + ")"
	}
	decimals := decimalsFor(all)
	texts := make([]string, len(all))
	for i, e := range all {
		texts[i] = e.text(decimals)
		if e.Multiplicity > 1 {
			if strings.ContainsAny(texts[i], "- /") {
				texts[i] = "(" + texts[i] + ")"
			}
			texts[i] += "^" + strconv.Itoa(e.Multiplicity)
		}
	}
	return strings.Join(texts, ", ") + note
}

// inexact writes the polynomial of the roots without a closed form. It is multiplied
// out, so that it does not depend on how far s is factored.
func (s Spectrum) inexact() string {
	var factors Spectrum
	for _, f := range s {
		if f.closedForms() == nil {
			factors = append(factors, Factor{Polynomial: f.Polynomial, Multiplicity: 1})
		}
	}
	return Factor{Polynomial: factors.Expand()}.Text()
}

// decimalsFor returns enough decimals to tell neighbours apart, up to those that the approximations have.
func decimalsFor(all []Eigenvalue) int {
	decimals, unit := 3, 1e-3
	for i := 1; i < len(all); i++ {
		for all[i].Multiplicity > 0 && all[i-1].Multiplicity > 0 && all[i-1].Value-all[i].Value < unit && decimals < 8 {
			decimals, unit = decimals+1, unit/10
		}
	}
	return decimals
}
