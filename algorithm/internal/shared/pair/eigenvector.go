package pair

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/word"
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
			gamma = append(gamma, k.Dot(w, v))
			for i := range a {
				a[i] = append(a[i], v[i*r:(i+1)*r])
			}
		}
		return a, gamma, nil
	}
	return nil, nil, errors.Join(ctx.Err(), errors.New("no cyclic vector was found"))
}

// hornerVectors returns the coefficients of a(x), which span the Krylov space of w.
func hornerVectors(ctx context.Context, k *field.Field, x *field.Matrix, phi polynomial, w []exact.Int) ([][]exact.Int, error) {
	vectors := make([][]exact.Int, len(phi)-1)
	vectors[len(vectors)-1] = w
	for i := len(vectors) - 1; i > 0; i-- {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		v := k.Apply(x, vectors[i])
		for at := 0; at < len(w); at += k.Degree {
			exact.AddMul(v[at:at+k.Degree], w[at], phi[i])
		}
		vectors[i-1] = v
	}
	return vectors, nil
}

// independentModulo reports whether the vectors times the integral basis are
// independent modulo a prime below 2³¹, which proves the vectors independent over K.
func independentModulo(ctx context.Context, k *field.Field, vectors [][]exact.Int, prime uint64) bool {
	var echelon [][]uint64 // each with a leading 1
	var pivots []int
	r := k.Degree
	for _, v := range vectors {
		rows := make([][]uint64, r)
		for entry := range slices.Chunk(exact.Residues(v, exact.New(int64(prime))), r) {
			for l, multiple := range k.Multiples(entry) {
				for _, c := range multiple {
					rows[l] = append(rows[l], c.ModWord(prime))
				}
			}
		}
		for _, row := range rows {
			for i, above := range echelon {
				if c := row[pivots[i]]; c != 0 {
					for j := pivots[i]; j < len(row); j++ {
						row[j] = (row[j] + (prime-c)*above[j]) % prime
					}
				}
			}
			pivot := slices.IndexFunc(row, func(c uint64) bool { return c != 0 })
			if pivot < 0 || ctx.Err() != nil {
				return false
			}
			inverse := word.Inverse(row[pivot], prime)
			for j := range row {
				row[j] = row[j] * inverse % prime
			}
			echelon, pivots = append(echelon, row), append(pivots, pivot)
		}
	}
	return true
}
