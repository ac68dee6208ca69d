package frames

import (
	"context"
	"iter"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/poly"
	"github.com/cospec/cospec/algorithm/internal/shared/classes"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/graphs"
)

// fraction is a polynomial over Q.
type fraction struct {
	num []exact.Int
	den exact.Int
}

func integral(f []exact.Int) fraction { return fraction{f, exact.One} }

// A rule says that ⟨v, zᵏηv⟩ is an integer for all k and all v in the lattice of a frame.
// The operator z is an algebraic integer, and η is zero on the repeated eigenvalues.
type rule struct{ operator, multiplier fraction }

// rules is all that is known of the mates in that way. A rule that does not apply is nil.
type rules struct {
	// plain has z = x and η = h, and side is the same in the variable t.
	plain, side    *rule
	hollow, seidel *rule
}

func (s *searcher) newRules(ctx context.Context) (r rules, err error) {
	variable := integral(exact.Ints(0, 1))
	r = rules{plain: &rule{variable, integral(s.repeated)}, side: &rule{variable, integral(s.rest)}}
	if s.Filter.HasZeroDiagonal() && !s.hasSides {
		r.hollow, err = hollowRule(ctx, s.repeated)
	}
	if s.Filter.Entries == classes.Graph && s.Filter.GraphMatrix == graphs.Seidel && s.X.N > 1 && s.admitsEntries(rowsOf(s.X)) {
		r.seidel = seidelRule(s.repeated, s.X.N)
	}
	return r, err
}

// hollowRule: if Y has a zero diagonal then uᵀYu is even for every integer u, and so are
// the odd moments. So η = ah/2 serves with z = x², if ah is x times a square modulo 2.
func hollowRule(ctx context.Context, h []exact.Int) (*rule, error) {
	multiplier := h
	powers, err := f2.SquareFree(ctx, exact.Residues(timesPower(h, 1), two))
	for _, power := range powers {
		if power.Multiplicity%2 == 1 {
			multiplier = poly.Product(poly.Z, multiplier, power.Base)
		}
	}
	return &rule{integral(exact.Ints(0, 0, 1)), fraction{multiplier, two}}, err
}

// seidelRule: let S be a Seidel matrix, T = (S + 1)/2, and h = ∏(S − θ) of degree d.
//
// For even n, 2Tᵏ is an integer matrix for all k. So z = T serves with η = 2h/2ᵈ, even on
// the stable lattice that the frame generates. For odd n, z = ST is an integer matrix,
// and so is η = Sᵈh/2ᵈ = ∏(ST − S(θ + 1)/2).
func seidelRule(h []exact.Int, n int) *rule {
	d := len(h) - 1
	if n%2 == 0 {
		return &rule{fraction{exact.Ints(1, 1), two}, fraction{exact.Scaled(two, h), two.Pow(d)}}
	}
	return &rule{fraction{exact.Ints(0, 1, 1), two}, fraction{timesPower(h, d), two.Pow(d)}}
}

// moments is a rule on one space: the numbers u·form·(v·operatorᵏ)ᵀ/den.
type moments struct {
	form, operator matrix
	den            exact.Int
}

func (r *rule) on(v space) moments {
	m := moments{den: v.den.Mul(r.multiplier.den)}
	m.form = evaluate(r.multiplier.num, v.x, v.gram)
	m.operator = evaluate(r.operator.num, v.x, exact.Identity(len(v.x)))
	for i, row := range m.operator {
		m.form[i] = exact.Residues(m.form[i], m.den)
		for j, a := range row {
			row[j] = a.Div(r.operator.den)
		}
	}
	return m
}

// next returns the functional for moment k + 1 of u, given the one for moment k.
func (m *moments) next(functional []exact.Int) []exact.Int {
	shifted := make([]exact.Int, len(functional))
	for i, row := range m.operator {
		shifted[i] = exact.Dot(row, functional).Mod(m.den)
	}
	return shifted
}

// functionals yields the w for which w·v/den is a moment of u and v, modulo integers.
// The later moments are combinations of these.
func (m *moments) functionals(u []exact.Int) iter.Seq[[]exact.Int] {
	return func(yield func([]exact.Int) bool) {
		w := apply(u, m.form)
		for k := 1; yield(w) && k < len(u); k++ {
			w = m.next(w)
		}
	}
}

func (m *moments) areIntegral(functionals iter.Seq[[]exact.Int], v []exact.Int) bool {
	for w := range functionals {
		if !exact.Dot(w, v).Mod(m.den).IsZero() {
			return false
		}
	}
	return true
}
