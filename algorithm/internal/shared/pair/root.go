package pair

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/word"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

// squareRoot returns g′·√c in O_K[x]/g, or nil if c ≠ 0 is not a square in the
// field K[x]/g. The factor g′ makes every integer of that field a polynomial over O_K.
//
// Two searches take turns, with twice the effort each round, and each ends in a
// proof. One looks for a residue field in which c is no square; by Chebotarev a
// non-square has one. The other lifts a root modulo a prime and squares the result.
// PARI's nfroots reduces a lattice of the field's degree instead, which is slower
// by orders of magnitude from degree 40 on.
func (q quotient) squareRoot(ctx context.Context, c polynomial) (polynomial, error) {
	k := q.k
	c = q.mul(q.reduce(c), q.mul(q.slope(), q.slope()))
	if k.Degree == 1 && q.degree() <= directDegree {
		return q.directRoot(ctx, c)
	}
	nf, err := k.PARI(ctx)
	if err != nil {
		return nil, err
	}
	radicand, err := nf.NewRadicand(ctx, coefficients(k, q.g), coefficients(k, c))
	if err != nil {
		return nil, err
	}
	size := exact.MaxBitLen(c)
	prime, best, fewest := uint64(100), uint64(0), 0
	for effort := 1; ; effort *= 2 {
		for left := effort * (4 + 2*k.Degree); left > 0 && (fewest != 1 || effort > 1); {
			prime = nextPrime(prime)
			fields, square, err := radicand.Modulo(ctx, new(big.Int).SetUint64(prime))
			if !square {
				return nil, err
			}
			if left -= min(fields, 1); fields > 0 && (best == 0 || fields < fewest) {
				best, fewest = prime, fields
			}
		}
		local, err := radicand.InverseRoots(ctx, new(big.Int).SetUint64(best))
		if err != nil {
			return nil, err
		}
		parts, modulus, err := q.lift(ctx, c, local, exact.New(int64(best)), effort*(size+128+fewest*fewest))
		if err != nil {
			return nil, err
		}
		root, err := smallCombination(ctx, parts, modulus)
		if err != nil {
			return nil, err
		}
		if exact.Equal(q.mul(root, root), c) {
			return root, nil
		}
	}
}

// directDegree is the degree over Q up to which one call of PARI's nfroots is faster
// than the dozen calls of the two searches.
const directDegree = 12

// directRoot returns √c in Z[x]/g, or nil.
func (q quotient) directRoot(ctx context.Context, c polynomial) (polynomial, error) {
	if len(c) == 1 {
		if root := exact.Own(new(big.Int).Sqrt(c[0].Abs().Big())); root.Mul(root).Equal(c[0]) {
			return polynomial{root}, nil
		}
		return nil, nil
	}
	root, err := pari.IntegralSquareRoot(ctx, exact.Bigs(q.g), exact.Bigs(c))
	if len(root) == 0 {
		return nil, err
	}
	return exact.FromBigs(root), nil
}

func nextPrime(after uint64) uint64 {
	next := after + 1
	for !word.IsPrime(next) {
		next++
	}
	return next
}

// lift takes 1/√c in each residue field above p. It returns the coordinates of √c
// in each completion, 0 in the others, modulo a power of p of at least so many bits.
func (q quotient) lift(ctx context.Context, c polynomial, local [][][]*big.Int, p exact.Int, bits int) (parts [][]exact.Int, modulus exact.Int, err error) {
	mul := func(a, b polynomial) polynomial { return exact.Residues(q.mul(a, b), modulus) }
	// threeMinus returns 3 − m·a.
	threeMinus := func(m int64, a []exact.Int) []exact.Int {
		a = exact.Scaled(exact.New(-m), a)
		a[0] = a[0].Add(exact.New(3))
		return a
	}
	inverse := make([]exact.Int, len(c))
	modulus = p
	for _, u := range local { // parts start as the idempotents c·u²
		root := exact.FromBigs(slices.Concat(u...))
		exact.AddMul(inverse, exact.One, root)
		parts = append(parts, mul(c, mul(root, root)))
	}
	exponent := int(float64(bits)/p.Log2()) + 1
	for shift := exact.New(int64(exponent)).BitLen(); shift >= 0; shift-- {
		// Each of Newton's steps doubles the precision: u ← u(3 − cu²)/2 and e ← e²(3 − 2e).
		modulus = p.Pow((exponent-1)>>shift + 1)
		half := modulus.Add(exact.One).Div(exact.New(2))
		inverse = mul(exact.Scaled(half, inverse), threeMinus(1, mul(c, mul(inverse, inverse))))
		for i, e := range parts {
			if err := ctx.Err(); err != nil {
				return nil, modulus, err
			}
			parts[i] = mul(mul(e, e), threeMinus(2, e))
		}
	}
	root := mul(c, inverse)
	for i, e := range parts {
		parts[i] = mul(root, e)
	}
	return parts, modulus, nil
}

// smallCombination guesses the signs that make Σ ±parts small modulo the modulus,
// and returns that sum. A random linear form makes this a knapsack, which LLL
// solves once the modulus is large enough.
func smallCombination(ctx context.Context, parts [][]exact.Int, modulus exact.Int) ([]exact.Int, error) {
	random := rand.NewPCG(uint64(modulus.BitLen()), 0)
	form := make([]exact.Int, len(parts[0]))
	for i := range form {
		form[i] = exact.New(int64(random.Uint64() >> 48))
	}
	var values []exact.Int
	for _, part := range parts {
		values = append(values, exact.Dot(form, part).Mod(modulus))
	}
	values = append(values, modulus)
	gram := make([][]*big.Int, len(values))
	for i, v := range values {
		row := exact.Scaled(v, values)
		if i < len(parts) { // a sign weighs as much as the square root of the modulus
			row[i] = row[i].Add(modulus)
		}
		gram[i] = exact.Bigs(row)
	}
	reduced, err := pari.ReduceGram(ctx, gram)
	if err != nil {
		return nil, err
	}
	sum, half := make([]exact.Int, len(form)), modulus.Div(exact.New(2))
	for i, part := range parts {
		exact.AddMul(sum, exact.FromBig(reduced[0][i]), part)
	}
	for i, c := range sum {
		sum[i] = c.Add(half).Mod(modulus).Sub(half)
	}
	return sum, nil
}
