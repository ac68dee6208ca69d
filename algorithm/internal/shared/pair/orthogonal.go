package pair

import (
	"cmp"
	"context"
	"errors"
	"math/bits"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/poly"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

// factor is a monic irreducible factor g of a characteristic polynomial over K, with its ring.
type factor struct {
	quotient
	multiplicity int
}

// radical returns the product of the factors, each taken once.
func radical(k *field.Field, factors []factor) polynomial {
	whole := k.Integer(exact.One)
	for _, f := range factors {
		whole = poly.Product(k.Ring(), whole, f.g)
	}
	return whole
}

func factorize(ctx context.Context, k *field.Field, phi polynomial) (factors []factor, err error) {
	if k.Degree == 1 {
		found, err := pari.FactorPolynomial(ctx, exact.Bigs(phi))
		for _, f := range found {
			factors = append(factors, factor{quotient{k, exact.FromBigs(f.Polynomial)}, f.Exponent})
		}
		return factors, err
	}
	nf, err := k.PARI(ctx)
	if err != nil {
		return nil, err
	}
	found, err := nf.FactorPolynomial(ctx, coefficients(k, phi))
	for _, f := range found {
		factors = append(factors, factor{quotient{k, exact.FromBigs(slices.Concat(f.Polynomial...))}, f.Exponent})
	}
	return factors, err
}

// signBudget bounds the coordinates, over all choices of signs, that are compared.
const signBudget = 1 << 21

// roots returns g′·θ at each of some simple factors, or nil if θ is missing at one.
func (p *Pair) roots(ctx context.Context, factors []factor) (roots []polynomial, err error) {
	roots = make([]polynomial, len(factors))
	for i, f := range factors {
		if roots[i], err = f.squareRoot(ctx, p.class); roots[i] == nil {
			return nil, err
		}
	}
	return roots, nil
}

// assemble returns the sum for Q over some simple factors, given their roots. There is a free
// sign for each. If they are few, the sum is a simplest choice; in any case it depends on X, Y
// and the field's polynomial alone.
func (p *Pair) assemble(ctx context.Context, factors []factor, roots []polynomial) (*field.Matrix, error) {
	k := p.k
	sum := k.NewMatrix(p.x.N)
	few := len(factors) < bits.Len(uint(signBudget/len(sum.Num)))
	var parts []*field.Matrix
	for i, f := range factors {
		part, err := p.part(ctx, f.quotient, roots[i])
		if err != nil {
			return nil, err
		}
		if sum = combine(sum, 1, withPositiveLead(k, part)); few {
			parts = append(parts, part)
		}
	}
	return simplest(ctx, k, sum, parts)
}

// part returns the sum for Q over the roots of g, given root = g′·θ.
func (p *Pair) part(ctx context.Context, ring quotient, root polynomial) (*field.Matrix, error) {
	// At a root of g, φ′ = g′·cofactor.
	cofactor, _ := poly.Divide(p.k.Ring(), p.phi, ring.g)
	u, den, err := ring.ratio(ctx, ring.slope(), ring.mul(cofactor, root))
	if err != nil {
		return nil, err
	}
	part, err := p.sumOverRoots(ctx, ring, u)
	if err != nil {
		return nil, err
	}
	part.Den = exact.LowestTerms(part.Num, den)
	return part, nil
}

// combine returns a + c·b.
func combine(a *field.Matrix, c int64, b *field.Matrix) *field.Matrix {
	den := exact.LCM(a.Den, b.Den)
	sum := &field.Matrix{N: a.N, R: a.R, Num: exact.Scaled(den.Div(a.Den), a.Num)}
	exact.AddMul(sum.Num, den.Div(b.Den).Mul(exact.New(c)), b.Num)
	sum.Den = exact.LowestTerms(sum.Num, den)
	return sum
}

// withPositiveLead negates m, in place, if its first coefficient on the powers of a is negative.
func withPositiveLead(k *field.Field, m *field.Matrix) *field.Matrix {
	for entry := range slices.Chunk(m.Num, m.R) {
		if exact.IsZero(entry) {
			continue
		}
		if exact.LeadingSign(k.ToPowers(entry)) < 0 {
			m.Num = exact.Scaled(exact.New(-1), m.Num)
		}
		break
	}
	return m
}

// simplest tries every choice of signs, up to one overall, in the sum of the parts.
func simplest(ctx context.Context, k *field.Field, sum *field.Matrix, parts []*field.Matrix) (*field.Matrix, error) {
	if len(parts) < 2 {
		return sum, nil
	}
	best := rank(k, sum)
	// In Gray's order each choice differs from the last in one sign.
	for step := uint(1); step < 1<<(len(parts)-1); step++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		changed := bits.TrailingZeros(step)
		negative := int64((step ^ step>>1) >> changed & 1)
		sum = combine(sum, 2-4*negative, parts[changed])
		if next := rank(k, sum); next.compare(k, best) < 0 {
			best = next
		}
	}
	return best.q, nil
}

// ranked is a conjugator with what makes it simple, in order of weight.
type ranked struct {
	q          *field.Matrix
	irrational int
	levelNorm  exact.Int
	blockSize  int
}

func rank(k *field.Field, q *field.Matrix) ranked {
	own := *q
	r := ranked{q: withPositiveLead(k, &own), levelNorm: k.LevelIdeal(q.Num, q.Den).Norm()}
	if !q.IsRational() {
		r.irrational = 1
	}
	for j := range q.N {
		support := 0
		for i := range q.N {
			if !exact.IsZero(q.At(i, j)) {
				support++
			}
		}
		if support > 1 {
			r.blockSize++
		}
	}
	return r
}

func (a ranked) compare(k *field.Field, b ranked) int {
	order := cmp.Or(cmp.Compare(a.irrational, b.irrational), a.levelNorm.Cmp(b.levelNorm),
		cmp.Compare(a.blockSize, b.blockSize), a.q.Den.Cmp(b.q.Den))
	for at := 0; order == 0 && at < len(a.q.Num); at += k.Degree {
		order = exact.Compare(k.ToPowers(b.q.Num[at:at+k.Degree]), k.ToPowers(a.q.Num[at:at+k.Degree]))
	}
	return order
}

func (p *Pair) check(q *field.Matrix) error {
	equal := func(a, b *field.Matrix) bool { return a.Den.Equal(b.Den) && exact.Equal(a.Num, b.Num) }
	if !equal(p.k.Product(q.Transpose(), q), p.k.Identity(q.N)) || !equal(p.k.Product(p.x, q), p.k.Product(q, p.y)) {
		return errors.New("the conjugator of the pair failed its exact check")
	}
	return nil
}
