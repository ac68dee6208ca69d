package field

import (
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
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
	ideal := newSpan(r, den.Div(common)).Rows
	if r == 1 || common.IsOne() {
		return Ideal{ideal}
	}
	seen := newSpan(r, common)
	for x := range slices.Chunk(num, r) {
		if !seen.Contains(x) {
			x = exact.Residues(x, den)
			k.addMultiples(seen, x)
			ideal = k.annihilator(ideal, x, den)
		}
	}
	return Ideal{ideal}
}

// newSpan returns modulus·Zⁿ.
func newSpan(n int, modulus exact.Int) zlattice.Triangular {
	return zlattice.NewTriangular(n, modulus, modulus)
}

func (k *Field) addMultiples(span zlattice.Triangular, x Element) {
	for _, multiple := range k.Multiples(x) {
		span.Insert(multiple)
	}
}

// startingForm returns the Hermite normal form of the vectors and modulus·Zⁿ in which row i
// starts at column i. It uses up the vectors.
func startingForm(vectors []Element, modulus exact.Int) []Element {
	mirrored := newSpan(len(vectors[0]), modulus)
	for _, v := range vectors {
		slices.Reverse(v)
		mirrored.Insert(v)
	}
	mirrored.Normalize()
	for _, row := range mirrored.Rows {
		slices.Reverse(row)
	}
	slices.Reverse(mirrored.Rows)
	return mirrored.Rows
}

// annihilator returns the c with den | c·x in an ideal that holds den. They are
// the first halves of those pairs (c, c·x mod den) whose second half is 0.
func (k *Field) annihilator(basis []Element, x Element, den exact.Int) []Element {
	r, multiples := k.Degree, k.Multiples(x)
	pairs := newSpan(2*r, den)
	for _, c := range basis {
		pairs.Insert(slices.Concat(c, combine(c, multiples)))
	}
	kernel := pairs.Rows[:r]
	for i, row := range kernel {
		kernel[i] = row[:r]
	}
	return startingForm(kernel, den)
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
	generators, span := []Element{k.Integer(least)}, newSpan(k.Degree, least)
	for _, c := range candidates[1:] {
		if x := combine(c, k.hermite); !span.Contains(x) {
			k.addMultiples(span, exact.Residues(x, least))
			generators = append(generators, x)
		}
	}
	if len(generators) == 2 && k.hasNorm(generators[1], norm) {
		return generators[1:]
	}
	return generators
}

// canonicalForm returns the Hermite normal form, on the basis k.hermite, of an
// ideal that holds the modulus. Row i ends at column i, so it has degree i in a.
func (k *Field) canonicalForm(basis []Element, modulus exact.Int) []Element {
	form := newSpan(k.Degree, modulus)
	for _, b := range basis {
		form.Insert(combine(b, k.onHermite))
	}
	form.Normalize()
	return form.Rows
}
