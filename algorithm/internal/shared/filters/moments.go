package filters

import (
	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/classes"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/graphs"
)

// Column is what the test of pairs needs to know of a unit vector q.
type Column struct {
	field.Vector
	// image is the numerator of Xq. The column of a conjugator that fixes the all-ones vector
	// is sign·q; otherwise sign is 0.
	image []exact.Int
	sign  int
}

// Column reports whether a unit vector, or its negative, can be a column of a kept conjugator.
// Its moments ⟨q, Xʲq⟩ are then diagonal entries of the powers of the mate.
func (f *Facts) Column(q field.Vector) (c Column, admitted bool) {
	p := f.problem
	if p == nil {
		return c, true
	}
	c.Vector = q
	if f.Vector != nil {
		total := make(field.Element, p.Field.Degree)
		for at, x := range q.Num {
			total[at%len(total)] = total[at%len(total)].Add(x)
		}
		if c.sign = total[0].Sign(); !field.IsRational(total) || !total[0].Abs().Equal(q.Den) {
			return c, false
		}
	}
	if p.Filter.AdmitsAll() {
		return c, true
	}
	c.image = p.Field.Apply(p.X, q.Num)
	den := q.Den.Mul(q.Den)
	diagonal, ok := f.integer(q.Num, c.image, den)
	if !ok || !p.Filter.Admits(field.Element{diagonal}, true) {
		return c, false
	}
	squares, ok := f.integer(c.image, c.image, den)
	if !ok || !AdmitsRow(p.Filter, p.X.N, diagonal, squares) {
		return c, false
	}
	// The third moment is uᵀYu for a column u of Y.
	walks, ok := f.integer(c.image, p.Field.Apply(p.X, c.image), den)
	return c, ok && (walks.Sign() >= 0 || !p.Filter.HasNoNegatives()) && (walks.ModWord(2) == 0 || !p.Filter.HasZeroDiagonal())
}

// Pair reports whether two admitted columns can be different columns of a kept conjugator.
func (f *Facts) Pair(u, v *Column) bool {
	if f.problem == nil || f.problem.Filter.AdmitsAll() {
		return true
	}
	filter, den := f.problem.Filter, u.Den.Mul(v.Den)
	entry, ok := f.integer(u.Num, v.image, den)
	if u.sign*v.sign < 0 {
		entry = entry.Neg()
	}
	// The all-ones vector pins the signs.
	if filter.Generalized = u.sign != 0; !ok || !filter.Admits(field.Element{entry}, false) {
		return false
	}
	// If Y has no negative entry then neither has Y², so the two agree in sign.
	walks, ok := f.integer(u.image, v.image, den)
	if u.sign*v.sign < 0 {
		walks = walks.Neg()
	}
	return ok && (entry.Sign()*walks.Sign() >= 0 || !filter.HasNoNegatives())
}

// integer returns uᵀv/den, if that lies in Z.
func (f *Facts) integer(u, v []exact.Int, den exact.Int) (exact.Int, bool) {
	product := f.problem.Field.Dot(u, v)
	quotient, rest := product[0].DivMod(den)
	return quotient, rest.IsZero() && field.IsRational(product)
}

// AdmitsRow reports whether a row of a kept matrix of size n can have that diagonal entry,
// and that sum of squares.
func AdmitsRow(f classes.Filter, n int, diagonal, squares exact.Int) bool {
	others, rest := exact.New(int64(n-1)), squares.Sub(diagonal.Mul(diagonal))
	switch kind := f.GraphMatrix; {
	case rest.Sign() < 0:
		return false
	case f.AdmitsAll() || f.Entries == classes.Integer:
		return true
	case f.Entries != classes.Graph:
	case kind == graphs.Distance:
		return rest.Cmp(others) >= 0
	case kind == graphs.Seidel:
		return rest.Equal(others)
	case kind == graphs.Laplacian || kind == graphs.Signless:
		return rest.Equal(diagonal) && rest.Cmp(others) <= 0
	}
	return rest.Cmp(others) <= 0
}
