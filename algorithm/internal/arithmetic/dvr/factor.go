package dvr

import (
	"cmp"
	"context"
	"iter"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/poly"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

// The methods of this file need the ring to be a field.

// GCD returns the monic greatest common divisor.
func (r *Ring) GCD(f, g Polynomial) Polynomial {
	if len(g) == 0 {
		f, g = g, f
	}
	both := slices.Concat(f, g)
	for f, g = both[:len(f):len(f)], both[len(f):]; len(g) > 0; {
		r.poll(r.Len(f))
		r.divideByUnit(g, g[len(g)-r.Size:])
		_, remainder := poly.DivideInPlace(r, f, g)
		f, g = g, r.Trim(remainder)
	}
	return slices.Clip(f)
}

// FrobeniusRoot returns the entries' p-th roots.
func (r *Ring) FrobeniusRoot(v Vector) Vector {
	if r.Size == 1 {
		return v
	}
	var roots Vector
	for i := range r.Len(v) {
		roots = append(roots, r.Pow(r.At(v, i), r.P.Pow(r.Size-1))...)
	}
	return roots
}

// Power is a monic polynomial with a multiplicity.
type Power struct {
	Base         Polynomial
	Multiplicity int
}

// SquareFree writes the monic f as a product of powers of square-free polynomials, one for
// each multiplicity. They go by the power of p in the multiplicity, and then by its size.
func (r *Ring) SquareFree(ctx context.Context, f Polynomial) ([]Power, error) {
	if !arithmetic.UsesPARI(ctx) {
		return r.squareFree(f), nil
	}
	factors, err := r.factorByPARI(ctx, f)
	slices.SortFunc(factors, func(a, b Power) int {
		inA, _ := exact.New(int64(a.Multiplicity)).Valuation(r.P)
		inB, _ := exact.New(int64(b.Multiplicity)).Valuation(r.P)
		return cmp.Or(inA-inB, a.Multiplicity-b.Multiplicity)
	})
	var powers []Power
	for _, g := range factors {
		if last := len(powers) - 1; last >= 0 && powers[last].Multiplicity == g.Multiplicity {
			powers[last].Base = r.Product(powers[last].Base, g.Base)
		} else {
			powers = append(powers, g)
		}
	}
	return powers, err
}

func (r *Ring) squareFree(f Polynomial) []Power {
	var powers []Power
	rest := r.GCD(f, r.Derivative(f))
	// live holds the factors whose multiplicity is at least i and is prime to p.
	live, _ := r.Divide(f, rest)
	for i := 1; r.Degree(live) > 0; i++ {
		if r.Degree(rest) == 0 {
			return append(powers, Power{live, i})
		}
		higher := r.GCD(live, rest)
		if exactly, _ := r.Divide(live, higher); r.Degree(exactly) > 0 {
			powers = append(powers, Power{exactly, i})
		}
		live = higher
		rest, _ = r.Divide(rest, higher)
	}
	if r.Degree(rest) > 0 {
		p, _ := r.P.Int64()
		var root Polynomial
		for i := 0; i < r.Len(rest); i += int(p) {
			root = append(root, r.FrobeniusRoot(r.At(rest, i))...)
		}
		for _, power := range r.squareFree(root) {
			powers = append(powers, Power{power.Base, power.Multiplicity * int(p)})
		}
	}
	return powers
}

// Factor returns the irreducible factors of a monic square-free polynomial, in
// increasing order.
func (r *Ring) Factor(ctx context.Context, f Polynomial) (factors []Polynomial, err error) {
	// From this value of degree²·log₂(order) on, factoring repays the call to PARI (BenchmarkFactor).
	const pariSize = 1024
	switch d := r.Degree(f); {
	case d == 1:
		return []Polynomial{f}, nil
	case arithmetic.UsesPARI(ctx) || float64(d*d*r.Size)*r.P.Log2() >= pariSize:
		var powers []Power
		powers, err = r.factorByPARI(ctx, f)
		for _, g := range powers {
			factors = append(factors, g.Base)
		}
	default:
		factors = r.factorByDegrees(f)
	}
	slices.SortFunc(factors, func(a, b Polynomial) int { return cmp.Or(len(a)-len(b), exact.Compare(a, b)) })
	return factors, err
}

// Roots returns the distinct roots of a non-zero f, in an order that depends on f alone.
func (r *Ring) Roots(ctx context.Context, f Polynomial) (roots []Element, err error) {
	var factors []Power
	if f = r.GCD(nil, f); r.Degree(f) > 1 && arithmetic.UsesPARI(ctx) {
		factors, err = r.factorByPARI(ctx, f)
	} else {
		if x := r.Linear(r.Zero(1)); r.Degree(f) > 1 {
			f = r.GCD(f, r.Difference(r.powMod(x, r.Order(), f), x))
		}
		for _, g := range r.splitEqual(f, 1, rand.NewPCG(1, 1)) {
			factors = append(factors, Power{Base: g})
		}
	}
	for _, g := range factors {
		if r.Degree(g.Base) == 1 {
			roots = append(roots, r.Negated(r.At(g.Base, 0)))
		}
	}
	slices.SortFunc(roots, exact.Compare)
	return roots, err
}

// factorByPARI returns the irreducible factors of f. PARI wants one step above F_p and not
// a tower, so the coefficients travel on the powers of a generator θ.
func (r *Ring) factorByPARI(ctx context.Context, f Polynomial) ([]Power, error) {
	prime, theta := Integers(r.P, 1), r.Zero(1)
	theta[min(1, r.Size-1)] = exact.One
	var powers []Element
	var system System
	for random := rand.NewPCG(1, 1); powers == nil || system.Kernel().Length() > 0; theta = r.Random(1, random) {
		for powers = []Element{r.Integer(1)}; len(powers) <= r.Size; {
			powers = append(powers, r.Mul(theta, powers[len(powers)-1]))
		}
		system = prime.NewSystem(powers[:r.Size])
	}
	top, _ := system.Solve(powers[r.Size])
	coefficients := make([][]*big.Int, r.Len(f))
	for i := range coefficients {
		c, _ := system.Solve(r.At(f, i))
		coefficients[i] = exact.Bigs(c)
	}
	found, err := pari.FactorFinitePowers(ctx, r.P.Big(), exact.Bigs(append(prime.Negated(top), exact.One)), coefficients)
	factors := make([]Power, len(found))
	for i, g := range found {
		factors[i].Multiplicity = g.Exponent
		for _, c := range g.Polynomial {
			factors[i].Base = append(factors[i].Base, prime.Combine(exact.FromBigs(c), powers)...)
		}
	}
	return factors, err
}

// factorByDegrees is the method of Cantor and Zassenhaus.
func (r *Ring) factorByDegrees(f Polynomial) (factors []Polynomial) {
	for degree, part := range r.DistinctDegrees(f) {
		factors = append(factors, r.splitEqual(part, degree, rand.NewPCG(1, 1))...)
	}
	return factors
}

// DistinctDegrees yields each degree of the irreducible factors of a monic square-free f,
// with the product of those of that degree.
func (r *Ring) DistinctDegrees(f Polynomial) iter.Seq2[int, Polynomial] {
	return func(yield func(int, Polynomial) bool) {
		rest, x := f, r.Linear(r.Zero(1))
		frobenius := x
		for degree := 1; 2*degree <= r.Degree(rest); degree++ {
			frobenius = r.powMod(frobenius, r.Order(), rest)
			if part := r.GCD(rest, r.Difference(frobenius, x)); r.Degree(part) > 0 {
				if !yield(degree, part) {
					return
				}
				rest, _ = r.Divide(rest, part)
			}
		}
		if r.Degree(rest) > 0 {
			yield(r.Degree(rest), rest)
		}
	}
}

// splitEqual factors a product of distinct irreducible polynomials of one degree.
func (r *Ring) splitEqual(f Polynomial, degree int, random *rand.PCG) []Polynomial {
	for r.Degree(f) > degree {
		a := r.Trim(r.Random(r.Degree(f), random))
		var splitter Polynomial
		if r.IsEven() {
			for range degree * r.Size {
				splitter, a = r.Difference(splitter, a), r.ProductMod(a, a, f)
			}
		} else {
			splitter = r.Difference(r.powMod(a, r.Order().Pow(degree).Div(exact.New(2)), f), r.Integer(1))
		}
		if g := r.GCD(f, splitter); r.Degree(g) > 0 && r.Degree(g) < r.Degree(f) {
			h, _ := r.Divide(f, g)
			return append(r.splitEqual(g, degree, random), r.splitEqual(h, degree, random)...)
		}
	}
	return []Polynomial{f}
}

func (r *Ring) powMod(f Polynomial, e exact.Int, monic Polynomial) Polynomial {
	return power(r.Integer(1), f, e, func(a, b Polynomial) Polynomial { return r.ProductMod(a, b, monic) })
}

// IsEven reports whether p is 2.
func (r *Ring) IsEven() bool { return r.P.BitLen() == 2 && r.P.ModWord(2) == 0 }

// Random returns a pseudo-random vector with n entries.
func (r *Ring) Random(n int, random *rand.PCG) Vector {
	v := r.Zero(n)
	for i := range v {
		v[i] = exact.New(int64(random.Uint64() >> 1)).Mod(r.P)
	}
	return v
}

// Vectors yields every vector with n entries, zero first, in one slice.
func (r *Ring) Vectors(n int) iter.Seq[Vector] {
	return func(yield func(Vector) bool) {
		for v := r.Zero(n); yield(v); {
			at := 0
			for ; at < len(v); at++ {
				if v[at] = exact.AddMod(v[at], exact.One, r.Modulus); !v[at].IsZero() {
					break
				}
			}
			if at == len(v) {
				return
			}
		}
	}
}
