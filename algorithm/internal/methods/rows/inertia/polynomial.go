package inertia

import (
	"slices"

	"github.com/cospec/cospec/internal/exact"
)

// Polynomial is monic over Z, with the constant term first.
type Polynomial []exact.Int

// Degree returns the number of roots.
func (f Polynomial) Degree() int { return len(f) - 1 }

// Shifted returns the polynomial whose roots are those of f plus c.
func (f Polynomial) Shifted(c int64) Polynomial {
	g, step := slices.Clone(f), exact.New(-c)
	for low := 0; low < f.Degree() && c != 0; low++ {
		for i := f.Degree() - 1; i >= low; i-- {
			g[i] = g[i].Add(step.Mul(g[i+1]))
		}
	}
	return g
}

// Negated returns the polynomial whose roots are those of f, negated.
func (f Polynomial) Negated() Polynomial {
	g := slices.Clone(f)
	for i := f.Degree() - 1; i >= 0; i -= 2 {
		g[i] = g[i].Neg()
	}
	return g
}

// Without divides f by x − root, and reports whether nothing is left over.
func (f Polynomial) Without(root int64) (Polynomial, bool) {
	g := slices.Clone(f)
	for i := f.Degree() - 1; i >= 0; i-- {
		g[i] = g[i].Add(exact.New(root).Mul(g[i+1]))
	}
	return g[1:], g[0].IsZero()
}

// With multiplies f by x − root.
func (f Polynomial) With(root int64) Polynomial {
	g := append(Polynomial{{}}, f...)
	exact.AddMul(g[:len(f)], exact.New(-root), f)
	return g
}

// HasRootAbove tells by Descartes' rule, which is exact when all roots are real.
func (f Polynomial) HasRootAbove(c int64) bool {
	return slices.ContainsFunc(f.Shifted(-c), func(a exact.Int) bool { return a.Sign() < 0 })
}

// PowerSums returns the sums of the powers 0 to last of the roots, by Newton's identities.
func (f Polynomial) PowerSums(last int) []exact.Int {
	n := f.Degree()
	sums := make([]exact.Int, last+1)
	sums[0] = exact.New(int64(n))
	for r := 1; r <= last; r++ {
		var sum exact.Int
		if r <= n {
			sum = f[n-r].Mul(exact.New(int64(r)))
		}
		for i := 1; i < r && i <= n; i++ {
			sum = sum.Add(f[n-i].Mul(sums[r-i]))
		}
		sums[r] = sum.Neg()
	}
	return sums
}
