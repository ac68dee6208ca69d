// Package realize finds every graph with a given spectrum, or the reason why there is none.
// The search itself is that of package rows.
package realize

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/notation"
	"github.com/cospec/cospec/algorithm/internal/shared/eigenvalues"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/graphs"
)

// Question is a spectrum for one kind of matrix.
type Question struct {
	Kind graphs.Kind
	Size int
	// Spectrum is nil if the numbers are not the roots of a monic integer polynomial, and Flaw then says why.
	Spectrum eigenvalues.Spectrum
	Flaw     string
}

// NewQuestion works out what was written.
func NewQuestion(ctx context.Context, written *notation.Spectrum, kind graphs.Kind) (*Question, error) {
	q := &Question{Kind: kind, Size: written.Size}
	var factors []notation.Power
	if p := written.StronglyRegular; p != nil {
		factors, q.Flaw = parameters{p[0], p[1], p[2], p[3]}.factors(kind)
	} else {
		factors, q.Flaw = wholeFactors(written)
	}
	for _, f := range factors {
		polynomial, _ := exact.FromRats(f.Polynomial)
		var err error
		if q.Spectrum, err = q.Spectrum.Times(ctx, polynomial, f.Multiplicity); err != nil {
			return nil, err
		}
	}
	return q, nil
}

// wholeFactors returns monic integer polynomials with the written roots, or why there are none.
// By Gauss's lemma a monic rational polynomial whose roots are algebraic integers is over Z.
func wholeFactors(written *notation.Spectrum) (factors []notation.Power, flaw string) {
	const rule = ", as every eigenvalue of an integer matrix is"
	for _, f := range written.Factors {
		if !isOverZ(f.Polynomial) {
			return nil, fmt.Sprintf("some root of %s is not an algebraic integer%s", short(notation.PolynomialText(f.Polynomial)), rule)
		}
	}
	conjugates := map[string][]notation.Power{}
	var polynomials []string
	for _, e := range written.Eigenvalues {
		if !isOverZ(e.Polynomial) {
			return nil, fmt.Sprintf("the eigenvalue %s is not an algebraic integer%s", short(e.Text), rule)
		}
		text := notation.PolynomialText(e.Polynomial)
		if conjugates[text] == nil {
			polynomials = append(polynomials, text)
		}
		conjugates[text] = append(conjugates[text], e)
	}
	factors = slices.Clone(written.Factors)
	for _, text := range polynomials {
		if flaw := unevenConjugates(conjugates[text], short(text)); flaw != "" {
			return nil, flaw
		}
		factors = append(factors, conjugates[text][0])
	}
	return factors, ""
}

// unevenConjugates takes the listed roots of an irreducible polynomial.
func unevenConjugates(listed []notation.Power, polynomial string) string {
	const rule = "an integer matrix has all roots of %s equally often"
	first := listed[0]
	if degree := len(first.Polynomial) - 1; len(listed) < degree {
		return fmt.Sprintf("a conjugate of the eigenvalue %s is missing: "+rule+", but the list has %d of the %d",
			short(first.Text), polynomial, len(listed), degree)
	}
	for _, e := range listed {
		if e.Multiplicity != first.Multiplicity {
			return fmt.Sprintf("the conjugates %s and %s have the multiplicities %d and %d, but "+rule,
				short(first.Text), short(e.Text), first.Multiplicity, e.Multiplicity, polynomial)
		}
	}
	return ""
}

func isOverZ(f []*big.Rat) bool {
	return !slices.ContainsFunc(f, func(c *big.Rat) bool { return !c.IsInt() })
}

// short keeps a reason readable whatever the input.
func short[T string | exact.Int](x T) string {
	const longest = 80
	text := []rune(fmt.Sprint(x))
	if len(text) > longest {
		return string(text[:longest]) + "…"
	}
	return string(text)
}
