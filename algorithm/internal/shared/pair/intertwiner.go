package pair

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/internal/exact"
)

// Intertwiner returns an invertible integer T with XT = TY, checked exactly, for any
// multiplicities and with no number theory.
//
// Lemma. Let μ be the minimal polynomial, and (μ(x) − μ(y))/(x − y) = Σ bᵢⱼxⁱyʲ. For
// any R, the matrix T = Σ bᵢⱼXⁱRYʲ has XT − TY = μ(X)R − Rμ(Y) = 0. It equals
// Σ μ′(λ)·P_λ(X)·R·P_λ(Y), so its determinant is a non-zero polynomial in R.
func (s *Source) Intertwiner(ctx context.Context, y *field.Matrix) (*field.Matrix, error) {
	k, n := field.Rationals(), y.N
	random := rand.NewPCG(0, 0)
	r, prime := k.Identity(n), uint64(1<<30)
	for attempt := range maxAttempts {
		// Horner's rule, in Y for each coefficient of Xⁱ, and in X for their sum.
		t, coefficient := r, r
		for _, c := range slices.Backward(s.minimal[1 : len(s.minimal)-1]) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			coefficient, t = k.Product(coefficient, y), k.Product(s.x, t)
			exact.AddMul(coefficient.Num, c, r.Num)
			exact.AddMul(t.Num, exact.One, coefficient.Num)
		}
		if prime = nextPrime(prime); independentModulo(ctx, k, slices.Collect(slices.Chunk(t.Num, n)), prime) {
			makePrimitive(t.Num)
			return s.checked(t, y)
		}
		r = k.NewMatrix(n)
		for at := range r.Num {
			r.Num[at] = exact.New(int64(random.Uint64() >> (63 - attempt/2)))
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return nil, errNotSimilar
}
