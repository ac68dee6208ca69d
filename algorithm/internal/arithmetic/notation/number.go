package notation

import (
	"errors"
	"maps"
	"math/big"
	"slices"
	"strings"
)

func parseOne(text string) (*node, error) {
	list, err := parseList(normalize(text))
	if err != nil {
		return nil, err
	}
	if len(list) > 1 || strings.Contains(text, "=") {
		return nil, errors.New("it is not one number")
	}
	return list[0], nil
}

// Number reads a rational polynomial in a, and returns its coefficients from the constant term up.
func Number(text string) ([]*big.Rat, error) {
	n, err := parseOne(text)
	if err != nil {
		return nil, err
	}
	if hasRadical(n) {
		return nil, errors.New("write the radical as a polynomial in the root a of the field")
	}
	return (&powersOf{"a", highestDegree}).coefficients(n)
}

func hasRadical(n *node) bool {
	return slices.ContainsFunc(leaves([]*node{n}), func(n *node) bool { return n.op == "sqrt" })
}

// Number is the function Number, but also reads what Format writes.
func (f *Field) Number(text string) ([]*big.Rat, error) {
	n, err := parseOne(text)
	if err != nil || f.root == nil || !hasRadical(n) {
		return Number(text)
	}
	r := &ring{basis: radicals{}, fieldDegree: highestDegree, maxDegree: f.root.degree()}
	value := r.evaluate(n)
	if r.err != nil {
		return nil, r.err
	}
	inA, known := element{}, f.radicalsInA()
	for i, c := range value {
		if known[i] == nil {
			return nil, errors.New(withRadicals(monomial(i)) + " is not in " + f.Name)
		}
		inA.addScaled(c, known[i])
	}
	return inA.dense(), nil
}

// solveForRadicals writes each radical of the field on the powers of a, by
// Gauss–Jordan elimination on the equations aʲ = Σ c·√d.
func (g generator) solveForRadicals() map[int64]element {
	left, right := map[int64]element{}, map[int64]element{} // by pivot
	for j, power := range g.powers[:g.degree()] {
		rest, inA := maps.Clone(power), monomial(int64(j))
		for pivot := range left {
			if c := rest[pivot]; c != nil {
				c = new(big.Rat).Neg(c)
				rest.addScaled(c, left[pivot])
				inA.addScaled(c, right[pivot])
			}
		}
		pivot := slices.Min(slices.Collect(maps.Keys(rest)))
		scale := new(big.Rat).Inv(rest[pivot])
		rest, inA = element{}.addScaled(scale, rest), element{}.addScaled(scale, inA)
		for other := range left {
			if c := left[other][pivot]; c != nil {
				c = new(big.Rat).Neg(c)
				left[other].addScaled(c, rest)
				right[other].addScaled(c, inA)
			}
		}
		left[pivot], right[pivot] = rest, inA
	}
	return right
}
