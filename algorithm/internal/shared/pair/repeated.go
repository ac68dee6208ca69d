package pair

import (
	"context"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
)

// Decide is Orthogonal for any common characteristic polynomial phi. A nil Q is
// a proof that there is none only if decided is set.
//
// Q exists exactly when, for each factor g of φ, the eigenspaces of X and Y are
// isometric over K[x]/g. Their determinants can refute that. If just one
// eigenvalue is repeated, Witt's theorem shows that the simple ones decide. Other
// cases would need Hasse invariants, and so the factoring of integers.
func Decide(ctx context.Context, k *field.Field, x, y *field.Matrix, phi []field.Element) (q *field.Matrix, decided bool, err error) {
	factors, err := factorize(ctx, k, phi)
	if err != nil {
		return nil, false, err
	}
	var simple, repeated []factor
	minimal := polynomial{k.Integer(exact.One)}
	for _, f := range factors {
		if minimal = product(k, minimal, f.g); f.multiplicity == 1 {
			simple = append(simple, f)
		} else {
			repeated = append(repeated, f)
		}
	}
	p, err := New(ctx, k, x, y, minimal)
	if err != nil {
		return nil, false, err
	}
	if q, err = p.isometry(ctx, simple); q == nil {
		return nil, err == nil, err
	}
	if len(repeated) > 1 || len(repeated) == 1 && len(repeated[0].g) > 2 {
		decided, err = p.determinantsDiffer(ctx, repeated)
		return nil, decided, err
	}
	if len(repeated) == 1 {
		if q, err = extend(ctx, k, q); err != nil {
			return nil, false, err
		}
	}
	return q, true, p.check(q)
}

// determinantsDiffer reports whether the eigenspaces of X and Y at some factor
// have determinants that differ by more than a square.
//
// Let λ have multiplicity e, and let S be e indices such that λ is no eigenvalue
// of X − S, the matrix without them. Jacobi's identity det((x − X)⁻¹)_SS = φ_{X−S}/φ
// shows at its pole λ that the Gram determinant of the P_λ·e_s is φ_{X−S}(λ), times
// a factor that depends on φ alone.
func (p *Pair) determinantsDiffer(ctx context.Context, repeated []factor) (bool, error) {
	for _, f := range repeated {
		ofX, err := starComplement(ctx, p.k, p.x, f)
		if err != nil {
			return false, err
		}
		ofY, err := starComplement(ctx, p.k, p.y, f)
		if err != nil {
			return false, err
		}
		if root, err := squareRoot(ctx, p.k, f.g, product(p.k, ofX, ofY)); root == nil {
			return err == nil, err
		}
	}
	return false, nil
}

// starComplement returns φ_{X−S}. Leaving out an index lowers the multiplicity
// exactly when some eigenvector is not 0 there, and the eigenspace then only
// shrinks, so one pass over the indices finds S.
func starComplement(ctx context.Context, k *field.Field, x *field.Matrix, f factor) (phi polynomial, err error) {
	for left, at := f.multiplicity, 0; left > 0; {
		smaller := withoutIndex(k, x, at)
		if phi, err = spectrum.Charpoly(ctx, k, smaller); err != nil {
			return nil, err
		}
		if multiplicity(k, phi, f.g) < left {
			x, left = smaller, left-1
		} else {
			at++
		}
	}
	return phi, nil
}

func withoutIndex(k *field.Field, x *field.Matrix, at int) *field.Matrix {
	smaller := &field.Matrix{N: x.N - 1, R: x.R, Den: x.Den}
	for i := range x.N {
		if i != at {
			smaller.Num = append(append(smaller.Num, x.Row(i)[:at*k.Degree]...), x.Row(i)[(at+1)*k.Degree:]...)
		}
	}
	return smaller
}

func multiplicity(k *field.Field, f, g polynomial) int {
	for e := 0; ; e++ {
		whole, rest := divide(k, f, g)
		if !exact.IsZero(flatten(rest)) {
			return e
		}
		f = whole
	}
}

// extend returns an orthogonal matrix that agrees with a partial isometry on its
// domain. This is Witt's proof: if Q sends a vector of the domain to u instead of
// v, the reflection along u − v mends that, and fixes the images already right.
func extend(ctx context.Context, k *field.Field, partial *field.Matrix) (*field.Matrix, error) {
	// The columns of the projection span the domain.
	images, projection := partial.Transpose(), k.Product(partial.Transpose(), partial)
	q := k.Identity(partial.N)
	for j := range partial.N {
		axis := exact.Scaled(images.Den, k.Apply(q, projection.Row(j)))
		exact.AddMul(axis, q.Den.Mul(projection.Den).Neg(), images.Row(j))
		if exact.IsZero(axis) {
			continue
		}
		makePrimitive(axis)
		inverse, den, err := invert(ctx, k, k.Dot(axis, axis))
		if err != nil {
			return nil, err
		}
		along := k.Apply(q.Transpose(), axis)
		change := k.NewMatrix(q.N)
		for i, entry := range slices.Collect(slices.Chunk(axis, k.Degree)) {
			scaled := k.Mul(entry, inverse)
			for l := range q.N {
				k.AddMul(change.At(i, l), scaled, along[l*k.Degree:(l+1)*k.Degree])
			}
		}
		change.Den = den.Mul(q.Den)
		q = combine(q, -2, change)
	}
	return q, nil
}
