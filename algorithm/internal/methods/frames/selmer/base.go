package selmer

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/word"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

// prime is a prime ideal. Elements are coordinates on the order's basis.
type prime struct {
	p, norm exact.Int
	degree  int
	// x lies in the ideal exactly if p divides x·multiplier, and the quotient has a valuation
	// that is less by 1.
	multiplier [][]exact.Int
	// column is its place in a relation.
	column int
	basis  [][]exact.Int
}

func newPrime(ideal pari.PrimeIdeal, n int) *prime {
	p := exact.FromBig(ideal.P)
	q := &prime{p: p, norm: p.Pow(ideal.ResidueDegree), degree: ideal.ResidueDegree, multiplier: exact.FromBigRows(ideal.Multiplier())}
	if len(q.multiplier) == 0 {
		q.multiplier = exact.Identity(n)
	}
	return q
}

// valuation takes x ≠ 0.
func (q *prime) valuation(x []exact.Int) int {
	for v := 0; ; v++ {
		image := make([]exact.Int, len(x))
		for i, c := range x {
			exact.AddMul(image, c, q.multiplier[i])
		}
		for i, c := range image {
			var rest exact.Int
			if image[i], rest = c.DivMod(q.p); !rest.IsZero() {
				return v
			}
		}
		x = image
	}
}

// functional returns coordinate j of the product with the multiplier.
func (q *prime) functional(j int) []exact.Int {
	w := make([]exact.Int, len(q.multiplier))
	for i, row := range q.multiplier {
		w[i] = row[j].Mod(q.p)
	}
	return w
}

// lattice returns a basis of the ideal.
func (q *prime) lattice() [][]exact.Int {
	if q.basis == nil {
		ideal := zlattice.NewTriangular(len(q.multiplier), exact.One, q.p)
		for j := range q.multiplier {
			ideal.Impose(q.functional(j), q.p)
		}
		ideal.Normalize()
		q.basis = ideal.Rows
	}
	return q.basis
}

func (q *prime) equals(other *prime) bool {
	return q.p.Equal(other.p) && !slices.ContainsFunc(other.lattice(), func(x []exact.Int) bool { return q.valuation(x) == 0 })
}

// character is the quadratic one of an odd prime of degree 1.
type character struct {
	p       uint64
	residue []exact.Int
}

// newCharacter: a coordinate of x·multiplier is a fixed multiple of x's residue, and x = 1
// shows which.
func newCharacter(q *prime) character {
	w := q.functional(slices.IndexFunc(q.multiplier[0], func(c exact.Int) bool { return !c.Mod(q.p).IsZero() }))
	return character{q.p.Limb(0), exact.Scaled(w[0], w)}
}

func (c character) isNegativeAt(x []exact.Int) bool {
	return word.Jacobi(exact.Dot(c.residue, x).ModWord(c.p), c.p) < 0
}

// divisor is an odd prime, ready for trial division.
type divisor struct {
	// An odd p divides m exactly if m·inverse ≤ limit, modulo 2⁶⁴.
	inverse, limit uint64
}

// factorBase is F: the primes of norm up to a bound, and S.
type factorBase struct {
	// others has those outside S, the largest first.
	others, singular []*prime
	// above has the members above each rational prime up to the bound. The odd ones of those
	// are in odd, with their divisors.
	above      map[uint64][]*prime
	odd        []uint64
	divisors   []divisor
	characters []character
}

// characterCount leaves a chance of about 2⁻³⁰ that the characters miss a unit in degree 20,
// which would only hand the work to PARI.
const characterCount = 50

// newFactorBase takes a bound of at least the given one, so that F generates the class group under GRH.
func newFactorBase(ctx context.Context, f Field, s []pari.PrimeIdeal, bound uint64) (*factorBase, error) {
	var small []*prime
	var reached uint64
	extend := func(high uint64) error {
		ideals, err := f.Order.PrimesOfNorm(ctx, reached, high)
		for _, ideal := range ideals {
			small = append(small, newPrime(ideal, f.degree()))
		}
		reached = high
		return err
	}
	for ; reached == 0 || !f.isGeneratedBy(small, reached); bound += bound/8 + 1 {
		if err := extend(bound); err != nil {
			return nil, err
		}
	}
	b := &factorBase{above: map[uint64][]*prime{}}
	for _, ideal := range s {
		b.singular = append(b.singular, newPrime(ideal, f.degree()))
	}
	isSingular := func(q *prime) bool { return slices.ContainsFunc(b.singular, q.equals) }
	b.others = slices.DeleteFunc(small, isSingular)
	slices.SortStableFunc(b.others, func(p, q *prime) int { return q.norm.Cmp(p.norm) })
	b.index(reached)
	for small = nil; len(b.characters) < characterCount; small = nil {
		if err := extend(reached + 8*characterCount); err != nil {
			return nil, err
		}
		for _, q := range small {
			if q.degree == 1 && !isSingular(q) && len(b.characters) < characterCount {
				b.characters = append(b.characters, newCharacter(q))
			}
		}
	}
	return b, nil
}

func (b *factorBase) index(bound uint64) {
	for _, q := range slices.Concat(b.others, b.singular) {
		if q.p.Cmp(exact.FromUint64(bound)) > 0 {
			continue
		}
		p := q.p.Limb(0)
		if b.above[p] == nil && p != 2 {
			b.odd = append(b.odd, p)
		}
		b.above[p] = append(b.above[p], q)
	}
	slices.SortFunc(b.odd, cmp.Compare)
	for _, p := range b.odd {
		// Each of Newton's steps doubles the three bits to which p is its own inverse.
		inverse := p
		for range 5 {
			inverse *= 2 - p*inverse
		}
		b.divisors = append(b.divisors, divisor{inverse, math.MaxUint64 / p})
	}
}

// isGeneratedBy takes all primes of norm up to T, and tests the criterion that bnfinit uses.
//
// Theorem (Belabas, Diaz y Diaz and Friedman). Under GRH they generate the class group if
// 2·Σ log N(P)·N(P)^(−m/2)·(1 − m·log N(P)/log T), over all N(P)ᵐ < T, is above
// log D − n(γ + log 8π + π/2) + n(π²/2 + 4G)/log T, where G is Catalan's constant.
func (f Field) isGeneratedBy(primes []*prime, bound uint64) bool {
	// The constants are 5.37218… and 8.59866…, rounded to the safe side by far more than a sum's error.
	const perDegree, perDegreeAndLog = 5.372, 8.599
	n, logT, sum := float64(f.degree()), math.Log(float64(bound)), 0.0
	for _, q := range primes {
		logNorm := q.norm.Log2() * math.Ln2
		for logPower := logNorm; logPower < logT; logPower += logNorm {
			sum += logNorm * math.Exp(-logPower/2) * (1 - logPower/logT)
		}
	}
	return 2*sum > f.discriminantBits()*math.Ln2-n*perDegree+n*perDegreeAndLog/logT
}

// factor appends the primes of m > 0, with repeats, and reports whether all lie below F.
func (b *factorBase) factor(found []uint64, m uint64) ([]uint64, bool) {
	for range bits.TrailingZeros64(m) {
		found, m = append(found, 2), m/2
	}
	for i, d := range b.divisors {
		if m*d.inverse > d.limit {
			continue
		}
		for ; m*d.inverse <= d.limit; m *= d.inverse {
			found = append(found, b.odd[i])
		}
		if m < b.odd[i]*b.odd[i] {
			break
		}
	}
	if m > 1 {
		return append(found, m), b.above[m] != nil
	}
	return found, true
}
