package notation

import (
	"errors"
	"fmt"
	"maps"
	"math/big"
	"strings"
)

// maxOrder bounds the order of the roots of unity.
const maxOrder = 1 << 13

// rootsOfUnity spans the field of ζ = exp(2πi/order). Monomial k is ζᵏ.
type rootsOfUnity struct{ order int64 }

// cyclotomicFor returns roots of unity whose field holds every leaf of the expressions.
func cyclotomicFor(leaves []*node) (rootsOfUnity, error) {
	order := int64(1)
	for _, n := range leaves {
		conductor, err := conductorOf(n)
		if err != nil {
			return rootsOfUnity{}, err
		}
		if conductor > maxOrder || order*conductor/gcd(order, conductor) > maxOrder {
			return rootsOfUnity{}, fmt.Errorf("it needs roots of unity of order above %d; give the polynomial", maxOrder)
		}
		order *= conductor / gcd(order, conductor)
	}
	return rootsOfUnity{order}, nil
}

func conductorOf(n *node) (int64, error) {
	if n.op == "sqrt" || n.op == "variable" {
		_, d, err := squareRoot(n)
		return discriminant(min(d, maxOrder+1)), err
	}
	angle, err := turns(n)
	if err != nil {
		return 0, err
	}
	if !angle.Denom().IsInt64() {
		return 0, errTooLarge
	}
	return angle.Denom().Int64(), nil
}

// discriminant returns the discriminant of Q(√d) for square-free d.
func discriminant(d int64) int64 {
	if d%4 == 1 {
		return d
	}
	return 4 * d
}

// turns returns t where the node is exp(2πit), for zeta, or cos(2πt), for cos and sin.
func turns(n *node) (*big.Rat, error) {
	polynomials := &powersOf{maxDegree: 1}
	c, err := polynomials.coefficients(n.operands[0])
	if n.op == "zeta" {
		if err != nil || len(c) != 1 || !c[0].IsInt() || c[0].Sign() < 0 {
			return nil, errors.New("zeta takes a positive integer")
		}
		return c[0].Inv(c[0]), nil
	}
	if err != nil || len(c) != 2 || c[0].Sign() != 0 || !strings.EqualFold(polynomials.variable, "pi") {
		return nil, fmt.Errorf("%s takes a rational multiple of pi, as in %[1]s(2pi/7)", n.op)
	}
	t := c[1].Mul(c[1], big.NewRat(1, 2))
	if n.op == "sin" {
		t.Sub(t, big.NewRat(1, 4))
	}
	return t, nil
}

func (b rootsOfUnity) times(i, j int64) (factor, monomial int64, err error) {
	return 1, (i + j) % b.order, nil
}

func (b rootsOfUnity) leaf(r *ring, n *node) element {
	if n.op == "sqrt" {
		c, d, err := squareRoot(n)
		if err != nil {
			return r.fail(err)
		}
		return element{}.addScaled(c, b.gaussSum(d))
	}
	t, err := turns(n)
	if err != nil {
		return r.fail(err)
	}
	k := new(big.Int).Mod(t.Mul(t, big.NewRat(b.order, 1)).Num(), big.NewInt(b.order)).Int64()
	if n.op == "zeta" {
		return monomial(k)
	}
	cosine := element{k: big.NewRat(1, 2)}
	cosine.add((b.order-k)%b.order, big.NewRat(1, 2))
	return cosine
}

// gaussSum returns √d. By Gauss, Σ cos(2πt²/D) over t mod D is √D when D is 0 or 1 mod 4.
func (b rootsOfUnity) gaussSum(d int64) element {
	sum, modulus, weight := element{}, discriminant(d), big.NewRat(1, 2)
	if modulus != d {
		weight = big.NewRat(1, 4)
	}
	for t := range modulus {
		k := t * t % modulus * (b.order / modulus)
		sum.add(k, weight)
		sum.add((b.order-k)%b.order, weight)
	}
	return sum
}

// primePowers lists the primes p of m, each with its full power q in m.
func primePowers(m int64) (powers []struct{ p, q int64 }) {
	for p := int64(2); m > 1; p++ {
		if p*p > m {
			p = m
		}
		q := int64(1)
		for ; m%p == 0; m /= p {
			q *= p
		}
		if q > 1 {
			powers = append(powers, struct{ p, q int64 }{p, q})
		}
	}
	return powers
}

// reduce uses Σ_j ζ^(k + j·order/p) = 0 to remove, for each prime power q of the
// order, the k whose leading base-p digit modulo q is p − 1. The step for one
// prime keeps k modulo the others, and φ(order) monomials are left: a basis.
func (b rootsOfUnity) reduce(e element) element {
	e = maps.Clone(e)
	for _, f := range primePowers(b.order) {
		for k, c := range maps.Clone(e) {
			if k%f.q/(f.q/f.p) != f.p-1 {
				continue
			}
			for j := range f.p {
				e.add((k+j*(b.order/f.p))%b.order, new(big.Rat).Neg(c))
			}
		}
	}
	return e
}

// mean is μ(m)/φ(m) for a root of unity of order m.
func (b rootsOfUnity) mean(monomial int64) *big.Rat {
	den := int64(1)
	for _, f := range primePowers(b.order / gcd(monomial, b.order)) {
		if f.q != f.p {
			return new(big.Rat)
		}
		den *= 1 - f.p
	}
	return big.NewRat(1, den)
}

func (b rootsOfUnity) degree() int64 {
	degree := b.order
	for _, f := range primePowers(b.order) {
		degree -= degree / f.p
	}
	return degree
}

// asCosine writes e as "2cos(2π/7)" if it has that form, and else returns "".
func (b rootsOfUnity) asCosine(e element) string {
	for k, c := range e {
		if other := e[b.order-k]; len(e) == 2 && 2*k < b.order && other != nil && c.RatString() == "1" && other.Cmp(c) == 0 {
			return "2cos(" + piTimes(big.NewRat(2*k, b.order)) + ")"
		}
	}
	return ""
}

func piTimes(angle *big.Rat) string {
	if angle.Num().BitLen() == 1 {
		return fmt.Sprint("π/", angle.Denom())
	}
	return fmt.Sprint(angle.Num(), "π/", angle.Denom())
}
