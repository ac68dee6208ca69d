package notation

import (
	"math/big"

	"github.com/cospec/cospec/internal/exact"
)

// numberField is a basis whose monomials span a field of finite degree.
type numberField interface {
	basis
	// mean returns the mean of the conjugates of a monomial.
	mean(monomial int64) *big.Rat
}

// generator is an algebraic number with its minimal polynomial.
type generator struct {
	polynomial []*big.Rat // monic, constant term first
	powers     []element  // up to the degree
}

func (g generator) degree() int { return len(g.polynomial) - 1 }

// value returns a polynomial at the generator, given no more coefficients than powers.
// It adds whole numbers over one denominator: reducing each term would take most of the time of a long answer.
func (g generator) value(coefficients []*big.Rat) element {
	numerators, den := exact.FromRats(coefficients)
	common := exact.One
	for i := range coefficients {
		common = exact.LCM(common, exact.Own(g.powers[i].denominator()))
	}
	sums := map[int64]exact.Int{}
	for i, c := range numerators {
		c = c.Mul(common)
		for k, x := range g.powers[i] {
			term := c.Mul(exact.FromBig(x.Num()))
			if !x.IsInt() {
				term = term.Div(exact.FromBig(x.Denom()))
			}
			sums[k] = sums[k].Add(term)
		}
	}
	sum, whole := element{}, den.Mul(common).Big()
	for k, numerator := range sums {
		sum.add(k, new(big.Rat).SetFrac(numerator.Big(), whole))
	}
	return sum
}

func (r *ring) mean(e element) *big.Rat {
	sum := new(big.Rat)
	for i, c := range e {
		if m := r.basis.(numberField).mean(i); m.Sign() != 0 {
			sum.Add(sum, m.Mul(m, c))
		}
	}
	return sum
}

// generator finds the minimal polynomial of a. If a has degree d, the power sums
// of its roots are d·mean(aᵏ), and Newton's identities give the polynomial. So
// the degree is the least d for which the polynomial made that way vanishes at a.
func (r *ring) generator(a element) generator {
	g := generator{powers: []element{monomial(0)}}
	var means []*big.Rat
	for d := 1; r.err == nil; d++ {
		if d > r.maxDegree {
			r.fail(&DegreeError{r.maxDegree})
			break
		}
		g.powers = append(g.powers, r.mul(g.powers[d-1], a))
		means = append(means, r.mean(g.powers[d]))
		if r.fieldDegree%int64(d) != 0 {
			continue
		}
		if g.polynomial = fromMeans(means); len(r.reduce(g.value(g.polynomial))) == 0 {
			break
		}
	}
	return g
}

// fromMeans returns the monic polynomial whose roots have the mean k-th power means[k−1].
func fromMeans(means []*big.Rat) []*big.Rat {
	d := len(means)
	f := make([]*big.Rat, d+1)
	f[d] = big.NewRat(1, 1)
	for k := 1; k <= d; k++ {
		sum := new(big.Rat)
		for i := 1; i <= k; i++ {
			sum.Add(sum, new(big.Rat).Mul(f[d-k+i], means[i-1]))
		}
		f[d-k] = sum.Mul(sum, big.NewRat(-int64(d), int64(k)))
	}
	return f
}

// contains reports whether b lies in Q(a), for the generator a with polynomial f.
//
// Write f(x)/(x − a) = Σ q_j(a)·xʲ. The q_j(a)/f′(a) are the dual basis of the aʲ,
// so Σ Tr(b·aʲ)·q_j(a)/f′(a) is the projection of b to Q(a). It is b exactly when
// b lies there.
func (r *ring) contains(g generator, b element) bool {
	d := g.degree()
	derivative, projection := make([]*big.Rat, d), make([]*big.Rat, d)
	for j := range d {
		derivative[j] = new(big.Rat).Mul(big.NewRat(int64(j+1), 1), g.polynomial[j+1])
		projection[j] = new(big.Rat)
	}
	for j := range d {
		mean := r.mean(r.mul(b, g.powers[j]))
		for i, c := range g.polynomial[j+1:] {
			projection[i].Add(projection[i], new(big.Rat).Mul(mean, c))
		}
	}
	difference := r.mul(b, g.value(derivative)).addScaled(big.NewRat(-int64(d), 1), g.value(projection))
	return len(r.reduce(difference)) == 0
}

// primitive returns an algebraic integer that generates the same field as the
// elements: their sum, where that will do.
func (r *ring) primitive(elements []element) generator {
	g := r.generator(element{})
	for _, b := range elements {
		if own := r.generator(b); r.err == nil && !isIntegral(own.polynomial) {
			b = element{}.addScaled(new(big.Rat).SetInt(b.denominator()), b)
		} else if r.err == nil && g.degree() == 1 && own.degree() > 1 {
			g = own
			continue
		}
		// Q(a + c·b) = Q(a, b) for all but finitely many c.
		for r.err == nil && !r.contains(g, b) {
			g = r.generator(element{}.addScaled(big.NewRat(1, 1), g.powers[1]).addScaled(big.NewRat(1, 1), b))
		}
	}
	return g
}

func isIntegral(polynomial []*big.Rat) bool {
	_, den := exact.FromRats(polynomial)
	return den.IsOne()
}

func (e element) denominator() *big.Int {
	den := exact.One
	for _, c := range e {
		if !c.IsInt() {
			den = exact.LCM(den, exact.FromBig(c.Denom()))
		}
	}
	return den.Big()
}
