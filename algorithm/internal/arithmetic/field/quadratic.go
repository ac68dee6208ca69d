package field

import (
	"context"
	"math/big"

	"github.com/cospec/cospec/internal/exact"
)

// A real quadratic field needs no worker process, whose start would take most of the time
// of a short run (BenchmarkQuadratic). With D its discriminant, the basis is 1 and
// ω = (t + √D)/2, where √D is positive at the greater root a. So ω² = tω + ⌊D/4⌋. The trace t is
// 0 for an even D; else it is 1 if that of a is positive, and −1 if not. pari.NewField chooses the same.

// quadraticBits bounds the discriminant of the polynomial, so that trial division factors it
// in less time than one call to PARI takes.
const quadraticBits = 28

// newQuadratic returns the field of Aa² + Ba + C. It returns nil for any other degree, for a
// large discriminant, and for a polynomial that must be refused.
func newQuadratic(polynomial []*big.Rat) *Field {
	coefficients, _ := exact.FromRats(polynomial)
	if len(coefficients) != 3 {
		return nil
	}
	primitive := exact.Scaled(exact.New(int64(coefficients[2].Sign())), coefficients)
	exact.LowestTerms(primitive, primitive[2])
	c, b, a := primitive[0], primitive[1], primitive[2]
	whole := b.Mul(b).Sub(exact.New(4).Mul(a).Mul(c))
	if whole.Sign() <= 0 || whole.BitLen() > quadraticBits {
		return nil
	}
	d, f, ramified := fundamental(int64(whole.Limb(0)))
	if d == 1 {
		return nil
	}
	t := -(d % 2)
	if b.Sign() < 0 {
		t = -t
	}
	products := [][]*big.Int{exact.Bigs(exact.Ints(1, 0)), exact.Bigs(exact.Ints(0, 1)), exact.Bigs(exact.Ints(d/4, t))}
	table, _ := newProductTable(context.Background(), 2, func(i, j int) []*big.Int { return products[i+j] })
	k := newField(polynomial, exact.New(d), ramified, table)
	k.quadratic = true

	// As f√D = 2Aa + B, we have 2fω = shift + 2Aa.
	twoA, twoF, shift := a.Add(a), exact.New(2*f), b.Add(exact.New(t*f))
	basis, root := []exact.Int{twoF, {}, shift, twoA}, Element{shift.Neg(), twoF}
	k.PowerDen = exact.LowestTerms(basis, twoF)
	k.powers = powerBasis{
		basis:  []Element{basis[:2], basis[2:]},
		powers: []Element{k.Integer(twoA.Mul(twoA)), exact.Scaled(twoA, root), k.Mul(root, root)},
		den:    twoA.Mul(twoA),
	}
	floor, _ := shift.DivMod(twoF)
	k.hermite = []Element{{exact.One, {}}, {floor.Neg(), exact.One}}
	k.onHermite = []Element{{exact.One, {}}, {floor, exact.One}}
	return k
}

// fundamental writes the discriminant of a polynomial as f²d, where d is 1 or the discriminant
// of a field, and lists the primes of d.
func fundamental(whole int64) (d, f int64, primes []exact.Int) {
	d, f = whole, 1
	for p, rest := int64(2), whole; rest > 1; p++ {
		if p*p > rest {
			p = rest
		}
		if rest%p != 0 {
			continue
		}
		for rest%p == 0 {
			rest /= p
		}
		for d%(p*p) == 0 && d/(p*p)%4 < 2 {
			d, f = d/(p*p), f*p
		}
		if d%p == 0 {
			primes = append(primes, exact.New(p))
		}
	}
	return d, f, primes
}

// omegaTrace returns t.
func (k *Field) omegaTrace() exact.Int { return k.TraceForm[0][1] }

// quadraticPrimes is Dedekind's theorem: the ideals above p are (p, ω − ρ) for the roots ρ
// of ω's polynomial modulo p, or p itself if there is none.
func (k *Field) quadraticPrimes(p exact.Int) []*Prime {
	one := k.Integer(exact.One)
	rho, found := k.omegaModulo(p)
	if !found {
		return []*Prime{{P: p, E: 1, F: 2, Uniformizer: k.Integer(p), Idempotent: one}}
	}
	other := k.omegaTrace().Sub(rho).Mod(p)
	if other.Equal(rho) {
		return []*Prime{{P: p, E: 2, F: 1, Uniformizer: Element{rho.Neg(), exact.One}, Idempotent: one}}
	}
	split := func(rho, other exact.Int) *Prime {
		uniformizer := Element{rho.Neg(), exact.One}
		if k.Norm(uniformizer).Mod(p.Mul(p)).IsZero() {
			uniformizer[0] = uniformizer[0].Add(p)
		}
		scale, _ := rho.Sub(other).Mod(p).InverseMod(p)
		idempotent := exact.Residues(exact.Scaled(scale, Element{other.Neg(), exact.One}), p)
		return &Prime{P: p, E: 1, F: 1, Uniformizer: uniformizer, Idempotent: idempotent}
	}
	return []*Prime{split(rho, other), split(other, rho)}
}

// omegaModulo returns a root of ω's polynomial modulo the prime p, if there is one.
func (k *Field) omegaModulo(p exact.Int) (rho exact.Int, found bool) {
	two := exact.New(2)
	if p.Equal(two) {
		residue := k.Discriminant.ModWord(8)
		return exact.FromUint64(residue / 4), residue != 5
	}
	root := new(big.Int).ModSqrt(k.Discriminant.Big(), p.Big())
	if root == nil {
		return rho, false
	}
	half, _ := two.InverseMod(p)
	return k.omegaTrace().Add(exact.FromBig(root)).Mul(half).Mod(p), true
}

// quadraticEmbeddings works in twice the precision, so that t − √D loses nothing.
func (k *Field) quadraticEmbeddings() [][]float64 {
	root := new(big.Float).SetPrec(128).SetInt(k.Discriminant.Big())
	root.Sqrt(root)
	trace := big.NewFloat(k.omegaTrace().Float64())
	lower, _ := new(big.Float).Sub(trace, root).Float64()
	upper, _ := new(big.Float).Add(trace, root).Float64()
	return [][]float64{{1, lower / 2}, {1, upper / 2}}
}
