package pair

import (
	"context"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/poly"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
)

// Decide returns an orthogonal Q over K with QᵀXQ = Y, checked exactly, for matrices with the
// characteristic polynomial phi. A nil Q is a proof that there is none only if decided is set.
//
// Q exists exactly when, for each factor g of φ, the eigenspaces of X and Y are
// isometric over K[x]/g. Their determinants can refute that. If just one
// eigenvalue is repeated, Witt's theorem shows that the simple ones decide. Other
// cases would need Hasse invariants, and so the factoring of integers.
func Decide(ctx context.Context, k *field.Field, x, y *field.Matrix, phi []field.Element) (q *field.Matrix, decided bool, err error) {
	whole := slices.Concat(phi...)
	factors, err := factorize(ctx, k, whole)
	if err != nil {
		return nil, false, err
	}
	var simple, repeated []factor
	for _, f := range factors {
		if f.multiplicity == 1 {
			simple = append(simple, f)
		} else {
			repeated = append(repeated, f)
		}
	}
	p, err := newPair(ctx, k, x, y, radical(k, factors))
	if err != nil {
		return nil, false, err
	}
	roots, err := p.roots(ctx, simple)
	if roots == nil {
		return nil, err == nil, err
	}
	if len(repeated) > 1 || len(repeated) == 1 && repeated[0].degree() > 1 {
		decided, err = p.determinantsDiffer(ctx, whole, repeated)
		return nil, decided, err
	}
	q, err = p.assemble(ctx, simple, roots)
	if err == nil && len(repeated) == 1 {
		q, err = extend(ctx, k, q)
	}
	if err != nil {
		return nil, false, err
	}
	return q, true, p.check(q)
}

// determinantsDiffer reports whether the eigenspaces of X and Y at some factor
// have determinants that differ by more than a square.
func (p *Pair) determinantsDiffer(ctx context.Context, phi polynomial, repeated []factor) (bool, error) {
	for _, f := range repeated {
		ofX, err := f.minors(ctx, p.x, phi)
		if err != nil {
			return false, err
		}
		ofY, err := f.minors(ctx, p.y, phi)
		if err != nil {
			return false, err
		}
		if root, err := f.squareRoot(ctx, f.mul(ofX[f.multiplicity], ofY[f.multiplicity])); root == nil {
			return err == nil, err
		}
	}
	return false, nil
}

// minors returns the leading minors r₀, …, r_e of the form on the eigenspace at a root λ
// of a factor g of multiplicity e, up to factors that depend on φ alone.
//
// Lemma. Let S be j indices such that X − S, the matrix without them, has φ_{X−S} =
// g^(e−j)·r_j with r_j(λ) ≠ 0. Jacobi's identity det((x − X)⁻¹)_SS = φ_{X−S}/φ shows at its
// pole λ that the Gram determinant of the P_λ·e_s is r_j/(r₀·g′ʲ) there. Leaving out an
// index lowers the multiplicity exactly when some eigenvector is not 0 there, and the
// eigenspace then only shrinks, so one pass over the indices finds every S.
func (f factor) minors(ctx context.Context, x *field.Matrix, phi polynomial) ([]polynomial, error) {
	_, first := f.takeOut(phi)
	found := []polynomial{first}
	for at := 0; len(found) <= f.multiplicity; {
		smaller := withoutIndex(x, at)
		phi, err := spectrum.Charpoly(ctx, f.k, smaller)
		if err != nil {
			return nil, err
		}
		if left, minor := f.takeOut(slices.Concat(phi...)); left+len(found) == f.multiplicity {
			x, found = smaller, append(found, minor)
		} else {
			at++
		}
	}
	return found, nil
}

func withoutIndex(x *field.Matrix, at int) *field.Matrix {
	smaller := &field.Matrix{N: x.N - 1, R: x.R, Den: x.Den}
	for i := range x.N {
		if i != at {
			smaller.Num = append(append(smaller.Num, x.Row(i)[:at*x.R]...), x.Row(i)[(at+1)*x.R:]...)
		}
	}
	return smaller
}

// takeOut returns the exponent e of g in f, and f/gᵉ modulo g.
func (q quotient) takeOut(f polynomial) (int, polynomial) {
	for e := 0; ; e++ {
		whole, rest := poly.Divide(q.k.Ring(), f, q.g)
		if !exact.IsZero(rest) {
			return e, rest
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
		var err error
		if q, err = reflect(ctx, k, axis, q); err != nil {
			return nil, err
		}
	}
	return q, nil
}

// reflect returns q followed by the reflection along an axis.
func reflect(ctx context.Context, k *field.Field, axis []exact.Int, q *field.Matrix) (*field.Matrix, error) {
	inverse, den, err := scalars(k).ratio(ctx, k.Integer(exact.One), k.Dot(axis, axis))
	if err != nil {
		return nil, err
	}
	along := k.Apply(q.Transpose(), axis)
	change := k.NewMatrix(q.N)
	for i, entry := range slices.Collect(slices.Chunk(axis, k.Degree)) {
		k.AddScaled(change.Row(i), k.Mul(entry, inverse), along)
	}
	change.Den = den.Mul(q.Den)
	return combine(q, -2, change), ctx.Err()
}
