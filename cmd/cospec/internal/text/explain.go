package text

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cospec/cospec/algorithm"
)

func appendExplanation(dst []byte, f *algorithm.Field, e *algorithm.Explanation) []byte {
	dst = fmt.Appendf(dst, "\nExplanation (method %s)\n", e.Method)
	if len(e.Charpoly) > 0 {
		dst = fmt.Appendf(dst, "  φ = %s\n", polynomial(f, e.Charpoly))
	}
	dst = fmt.Appendf(dst, "  Δ = %s\n", f.Format(e.Discriminant))
	if factors := factorization(e); factors != "" && len(e.Discriminant.Coefficients()) > 1 {
		dst = fmt.Appendf(dst, "  |N(Δ)| = %s\n", factors)
	} else if factors != "" {
		dst = fmt.Appendf(dst, "  Factors: %s\n", factors)
	}
	for _, p := range e.Places {
		dst = appendPlace(dst, f, p)
	}
	if e.Counted {
		dst = fmt.Appendf(dst, "  Lattices searched: %d\n  Candidate columns, up to sign: %d\n", e.Lattices, e.Columns)
	}
	if e.States > 0 {
		dst = fmt.Appendf(dst, "  Partly built matrices visited: %d\n", e.States)
	}
	return dst
}

func factorization(e *algorithm.Explanation) string {
	var factors []string
	for _, factor := range e.Factors {
		factors = append(factors, power(factor.Prime.String(), factor.Exponent))
	}
	if e.Unfactored != nil {
		factors = append(factors, e.Unfactored.String()+" (not factored)")
	}
	return strings.Join(factors, " · ")
}

func power(base string, exponent int) string {
	if exponent == 1 {
		return base
	}
	return base + "^" + strconv.Itoa(exponent)
}

func appendPlace(dst []byte, f *algorithm.Field, p algorithm.Place) []byte {
	if f.Degree() == 1 {
		dst = fmt.Appendf(dst, "  P = %v\n", p.Prime)
	} else {
		dst = fmt.Appendf(dst, "  P = %s above %v, ramification %d, residue degree %d\n",
			ideal(f, p.Ideal), p.Prime, p.Ramification, p.ResidueDegree)
	}
	if len(p.Gamma) > 0 {
		dst = fmt.Appendf(dst, "    Γ = %s\n", polynomial(f, p.Gamma))
	}
	dst = fmt.Appendf(dst, "    E_P = %d\n", p.Exponent)
	dst = appendSizes(dst, "Contractive vectors at levels 1, 2, …", p.Contractive)
	dst = appendSizes(dst, "Isotropic vectors at levels 1, 2, …", p.Isotropic)
	return appendSizes(dst, "Local lattices at each maximal ideal", p.Envelopes)
}

func appendSizes(dst []byte, name string, sizes []int) []byte {
	if len(sizes) == 0 {
		return dst
	}
	return fmt.Appendf(dst, "    %s: %s\n", name, join(sizes, strconv.Itoa))
}

// polynomial writes coefficients, constant term first, in x.
func polynomial(f *algorithm.Field, coefficients []algorithm.Number) string {
	var terms []string
	for degree, c := range slices.Backward(coefficients) {
		switch term := f.Format(c); {
		case term == "0":
		case degree == 0:
			terms = append(terms, term)
		case term == "1" || term == "-1":
			terms = append(terms, strings.TrimSuffix(term, "1")+power("x", degree))
		case strings.Contains(term, " "):
			terms = append(terms, "("+term+")*"+power("x", degree))
		default:
			terms = append(terms, term+"*"+power("x", degree))
		}
	}
	return strings.ReplaceAll(strings.Join(terms, " + "), "+ -", "- ")
}
