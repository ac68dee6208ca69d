package field

import (
	"slices"

	"github.com/cospec/cospec/internal/exact"
)

// Ideal is a non-zero ideal of O_K.
type Ideal struct {
	// Basis is a Z-basis in Hermite normal form; row i starts at column i.
	Basis []Element
}

// Norm returns the index of the ideal in O_K.
func (a Ideal) Norm() exact.Int {
	norm := exact.One
	for i, row := range a.Basis {
		norm = norm.Mul(row[i])
	}
	return norm
}

// LevelIdeal returns the ideal of the c for which c·num/den is integral, where
// num holds any number of elements and den is positive.
func (k *Field) LevelIdeal(num []exact.Int, den exact.Int) Ideal {
	r := k.Degree
	// The answer depends only on the ideal that den and num generate, so an
	// element that lies in what came before is skipped. Rational ones go first.
	common := den
	for at := 0; at < len(num) && !common.IsOne(); at += r {
		if IsRational(num[at : at+r]) {
			common = exact.GCD(num[at], common)
		}
	}
	level := newEchelon(r, den.Div(common)).rows
	if r == 1 || common.IsOne() {
		return Ideal{level}
	}
	seen := newEchelon(r, common)
	for x := range slices.Chunk(num, r) {
		if !seen.contains(x) {
			x = exact.Residues(x, den)
			seen.add(k.Multiples(x)...)
			level = k.annihilator(level, x, den)
		}
	}
	return Ideal{level}
}

// annihilator returns the c with den | c·x in an ideal that holds den. They are
// the second halves of those pairs (c·x mod den, c) whose first half is 0.
func (k *Field) annihilator(basis []Element, x Element, den exact.Int) []Element {
	r, multiples := k.Degree, k.Multiples(x)
	pairs := newEchelon(2*r, den)
	for _, c := range basis {
		pairs.add(append(combine(c, multiples), c...))
	}
	kernel := echelon{den, pairs.rows[r:]}
	for i, row := range kernel.rows {
		kernel.rows[i] = row[r:]
	}
	return kernel.hermite()
}

// Generators returns a few generators of an ideal, which depend on the field's
// polynomial alone and not on its reduced basis.
func (k *Field) Generators(a Ideal) []Element {
	if k.Degree == 1 {
		return []Element{slices.Clone(a.Basis[0])}
	}
	norm := a.Norm()
	candidates := k.canonicalForm(a.Basis, norm)
	least := candidates[0][0]
	generators, span := []Element{k.Integer(least)}, newEchelon(k.Degree, least)
	for _, c := range candidates[1:] {
		if x := combine(c, k.hermite); !span.contains(x) {
			span.add(k.Multiples(exact.Residues(x, least))...)
			generators = append(generators, x)
		}
	}
	if len(generators) == 2 && k.Norm(generators[1]).Abs().Equal(norm) {
		return generators[1:]
	}
	return generators
}

// canonicalForm returns the Hermite normal form, on the basis k.hermite, of an
// ideal that holds the modulus. Row i ends at column i, so it has degree i in a.
func (k *Field) canonicalForm(basis []Element, modulus exact.Int) []Element {
	reversed := newEchelon(k.Degree, modulus)
	for _, b := range basis {
		v := combine(b, k.onHermite)
		slices.Reverse(v)
		reversed.add(v)
	}
	rows := reversed.hermite()
	slices.Reverse(rows)
	for _, row := range rows {
		slices.Reverse(row)
	}
	return rows
}
