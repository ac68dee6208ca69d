package dvr

import (
	"github.com/cospec/cospec/internal/exact"
)

// Polynomial is a Vector of coefficients without trailing zeros.
type Polynomial = Vector

// Degree returns the degree of f; that of zero is −1.
func (r *Ring) Degree(f Polynomial) int { return r.Len(f) - 1 }

// Trim drops the trailing zeros of a vector of coefficients.
func (r *Ring) Trim(f Vector) Polynomial {
	for len(f) > 0 && exact.IsZero(f[len(f)-r.Size:]) {
		f = f[:len(f)-r.Size]
	}
	return f
}

// Product returns f·g.
func (r *Ring) Product(f, g Polynomial) Polynomial {
	if len(f) == 0 || len(g) == 0 {
		return nil
	}
	product := make(Vector, len(f)+len(g)-r.Size)
	for i := range r.Len(f) {
		r.AddMul(product[i*r.Size:], r.At(f, i), g)
	}
	return r.Trim(product)
}

// Difference returns f − g.
func (r *Ring) Difference(f, g Polynomial) Polynomial {
	difference := make(Vector, max(len(f), len(g)))
	copy(difference, f)
	r.Sub(difference, g)
	return r.Trim(difference)
}

// Divide returns the quotient and remainder of f by a monic polynomial.
func (r *Ring) Divide(f, monic Polynomial) (quotient, remainder Polynomial) {
	low := len(monic) - r.Size
	if len(f) <= low {
		return nil, f
	}
	r.poll(r.Len(f))
	f = clone(f)
	for top := len(f) - r.Size; top >= low; top -= r.Size {
		r.SubMul(f[top-low:top], f[top:top+r.Size], monic[:low])
	}
	return f[low:], r.Trim(f[:low:low])
}

// ProductMod returns f·g modulo a monic polynomial.
func (r *Ring) ProductMod(f, g, monic Polynomial) Polynomial {
	_, remainder := r.Divide(r.Product(f, g), monic)
	return remainder
}

// Derivative returns f′.
func (r *Ring) Derivative(f Polynomial) Polynomial {
	derivative := r.Zero(max(r.Degree(f), 0))
	for i := 1; i < r.Len(f); i++ {
		exact.AddMulMod(r.At(derivative, i-1), exact.New(int64(i)).Mod(r.Modulus), r.At(f, i), r.Modulus)
	}
	return r.Trim(derivative)
}

// Evaluate returns f(a).
func (r *Ring) Evaluate(f Polynomial, a Element) Element {
	_, remainder := r.Divide(f, r.Linear(a))
	return append(remainder, r.Zero(1)[len(remainder):]...)
}

// Linear returns x − a.
func (r *Ring) Linear(a Element) Polynomial { return append(r.Negated(a), r.Integer(1)...) }

// ApplyPolynomial returns f(X)·v for the matrix X with the given rows.
func (r *Ring) ApplyPolynomial(f Polynomial, x []Vector, v Vector) Vector {
	sum := make(Vector, len(v))
	for i := r.Degree(f); i >= 0; i-- {
		if i < r.Degree(f) {
			sum = r.Apply(x, sum)
		}
		r.AddMul(sum, r.At(f, i), v)
	}
	return sum
}

// SplitAt writes the monic f as local·cofactor, where local ≡ (x − c)^multiplicity
// and cofactor(c) ≢ 0 modulo π. The multiplicity must be that of c modulo π.
func (r *Ring) SplitAt(f Polynomial, c Element, multiplicity int) (local, cofactor Polynomial) {
	if multiplicity == r.Degree(f) {
		return f, r.Integer(1)
	}
	local = r.Integer(1)
	for range multiplicity {
		local = r.Product(r.Linear(c), local)
	}
	// Newton's iteration improves the factor and 1/cofactor modulo it together. The
	// error of the inverse lies in the nilpotent ideal (π, x − c), so both converge.
	var inverse Polynomial
	for {
		cofactor, remainder := r.Divide(f, local)
		if len(remainder) == 0 {
			return local, cofactor
		}
		if inverse == nil {
			inverse = r.Inverse(r.Evaluate(cofactor, c))
		}
		inverse = r.ProductMod(inverse, r.Difference(r.Integer(2), r.ProductMod(inverse, cofactor, local)), local)
		r.Add(local, r.ProductMod(inverse, remainder, local))
	}
}
