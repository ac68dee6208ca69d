package pair

import (
	"context"
	"errors"
	"math/rand/v2"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
	"github.com/cospec/cospec/internal/exact"
)

const (
	// unitAttempts unit vectors are tried first, as they give the smallest γ.
	unitAttempts = 3
	// With entries from a range that doubles each time, so many attempts fail
	// only if φ is not the minimal polynomial.
	maxAttempts = 60
)

// eigenvector returns the entries of a(x), and γ, for a w with a part in every eigenspace.
func eigenvector(ctx context.Context, k *field.Field, x *field.Matrix, phi polynomial) (a []polynomial, gamma polynomial, err error) {
	n, r := x.N, k.Degree
	random := rand.NewPCG(0, 0)
	// A different prime each time, since one prime may hide every cyclic vector.
	prime := uint64(1 << 30)
	for attempt := range maxAttempts {
		w := make([]exact.Int, n*r)
		if attempt < unitAttempts {
			w[attempt%n*r] = exact.One
		}
		for i := 0; attempt >= unitAttempts && i < n; i++ {
			w[i*r] = exact.New(int64(random.Uint64() >> (63 - (attempt - unitAttempts))))
		}
		coefficients, err := hornerVectors(ctx, k, x, phi, w)
		if err != nil {
			return nil, nil, err
		}
		if prime = nextPrime(prime); !independentModulo(ctx, k, coefficients, prime) {
			continue
		}
		a = make([]polynomial, n)
		for _, v := range coefficients {
			gamma = append(gamma, k.Dot(w, v)...)
			for i := range a {
				a[i] = append(a[i], v[i*r:(i+1)*r]...)
			}
		}
		return a, gamma, nil
	}
	return nil, nil, errors.Join(ctx.Err(), errors.New("no cyclic vector was found"))
}

// hornerVectors returns the coefficients of a(x), which span the Krylov space of w.
func hornerVectors(ctx context.Context, k *field.Field, x *field.Matrix, phi polynomial, w []exact.Int) ([][]exact.Int, error) {
	r := k.Degree
	vectors := make([][]exact.Int, len(phi)/r-1)
	vectors[len(vectors)-1] = w
	for i := len(vectors) - 1; i > 0; i-- {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		vectors[i-1] = k.Apply(x, vectors[i])
		k.AddScaled(vectors[i-1], phi[i*r:(i+1)*r], w)
	}
	return vectors, nil
}

// independentModulo reports whether the vectors times the integral basis are
// independent modulo a prime, which proves the vectors independent over K.
func independentModulo(ctx context.Context, k *field.Field, vectors [][]exact.Int, prime uint64) bool {
	span := zlattice.NewSparse(len(vectors[0]), exact.FromUint64(prime))
	for _, v := range vectors {
		for _, row := range k.Multiples(exact.Residues(v, span.Exponent)) {
			if !span.Insert(row) || ctx.Err() != nil {
				return false
			}
		}
	}
	return true
}
