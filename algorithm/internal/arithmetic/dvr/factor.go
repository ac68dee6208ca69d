package dvr

import (
	"cmp"
	"context"
	"iter"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

// The methods of this file need the ring to be a field.

// Monic returns f over its leading coefficient.
func (r *Ring) Monic(f Polynomial) Polynomial {
	if len(f) == 0 {
		return nil
	}
	return r.Mul(r.Inverse(f[len(f)-r.Size:]), f)
}

// GCD returns the monic greatest common divisor.
func (r *Ring) GCD(f, g Polynomial) Polynomial {
	if len(g) == 0 {
		return r.Monic(f)
	}
	for len(g) > 0 {
		g = r.Monic(g)
		_, remainder := r.Divide(f, g)
		f, g = g, remainder
	}
	return f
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

// SquareFree writes the monic f as a product of powers of coprime square-free
// polynomials.
func (r *Ring) SquareFree(f Polynomial) []Power {
	var powers []Power
	rest := r.GCD(f, r.Derivative(f))
	// live holds the factors whose multiplicity is at least i and is prime to p.
	live, _ := r.Divide(f, rest)
	for i := 1; r.Degree(live) > 0; i++ {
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
		for _, power := range r.SquareFree(root) {
			powers = append(powers, Power{power.Base, power.Multiplicity * int(p)})
		}
	}
	return powers
}

// Factor returns the irreducible factors of a monic square-free polynomial, in
// increasing order. The field must be F_p or one step above it.
func (r *Ring) Factor(ctx context.Context, f Polynomial) ([]Polynomial, error) {
	// From this value of degree²·log₂(order) on, factoring repays the call to PARI (BenchmarkFactor).
	const pariSize = 1024
	if d := r.Degree(f); d > 1 && (arithmetic.UsesPARI(ctx) || float64(d*d*r.Size)*r.P.Log2() >= pariSize) {
		return r.factorByPARI(ctx, f)
	}
	factors := r.factorByDegrees(f)
	slices.SortFunc(factors, compare)
	return factors, nil
}

func compare(a, b Polynomial) int { return cmp.Or(cmp.Compare(len(a), len(b)), exact.Compare(a, b)) }

func (r *Ring) factorByPARI(ctx context.Context, f Polynomial) ([]Polynomial, error) {
	modulus := exact.Ints(0, 1)
	if r.base != nil {
		modulus = append(r.Negated(r.overflow), exact.One)
	}
	coefficients := make([][]*big.Int, r.Len(f))
	for i := range coefficients {
		coefficients[i] = exact.Bigs(r.At(f, i))
	}
	found, err := pari.FactorFinite(ctx, r.P.Big(), exact.Bigs(modulus), coefficients)
	factors := make([]Polynomial, len(found))
	for i, g := range found {
		factors[i] = r.Zero(len(g))
		for j, c := range g {
			copy(r.At(factors[i], j), exact.FromBigs(c))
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

// Roots returns the distinct roots of a non-zero f, in an order that depends on f alone.
func (r *Ring) Roots(f Polynomial) []Element {
	f, x := r.Monic(f), r.Linear(r.Zero(1))
	if r.Degree(f) > 1 {
		f = r.GCD(f, r.Difference(r.powMod(x, r.Order(), f), x))
	}
	var roots []Element
	for _, g := range r.splitEqual(f, 1, rand.NewPCG(1, 1)) {
		if r.Degree(g) == 1 {
			roots = append(roots, r.Negated(r.At(g, 0)))
		}
	}
	return roots
}
