package dvr

import (
	"github.com/cospec/cospec/algorithm/internal/arithmetic/poly"
	"github.com/cospec/cospec/internal/exact"
)

// Polynomial is a Vector of coefficients without trailing zeros.
type Polynomial = Vector

// Degree returns the degree of f; that of zero is −1.
func (r *Ring) Degree(f Polynomial) int { return r.Len(f) - 1 }

// Width is Size, for package poly.
func (r *Ring) Width() int { return r.Size }

// AddMultiple adds c·src to dst.
func (r *Ring) AddMultiple(dst Vector, c exact.Int, src Vector) {
	exact.AddMulMod(dst, c.Mod(r.Modulus), src, r.Modulus)
}

// Trim drops the trailing zeros of a vector of coefficients.
func (r *Ring) Trim(f Vector) Polynomial { return poly.Trim(r.Size, f) }

// Product returns f·g.
func (r *Ring) Product(f, g Polynomial) Polynomial {
	product := r.vector(max(len(f)+len(g)-r.Size, 0))
	poly.AddProduct(r, product, f, g)
	return r.Trim(product)
}

// Difference returns f − g.
func (r *Ring) Difference(f, g Polynomial) Polynomial {
	difference := r.vector(max(len(f), len(g)))
	copy(difference, f)
	r.Sub(difference, g)
	return r.Trim(difference)
}

// Divide returns the quotient and remainder of f by a monic polynomial.
func (r *Ring) Divide(f, monic Polynomial) (quotient, remainder Polynomial) {
	if len(f) < len(monic) {
		return nil, f
	}
	r.poll(r.Len(f))
	quotient, remainder = poly.DivideInPlace(r, r.Clone(f), monic)
	return quotient, r.Trim(remainder)
}

// ProductMod returns f·g modulo a monic polynomial.
func (r *Ring) ProductMod(f, g, monic Polynomial) Polynomial {
	r.poll(r.Len(monic))
	_, remainder := poly.DivideInPlace(r, r.Product(f, g), monic)
	return r.Trim(remainder)
}

// Derivative returns f′.
func (r *Ring) Derivative(f Polynomial) Polynomial { return r.Trim(poly.Derivative(r, f)) }

// Evaluate returns f(a).
func (r *Ring) Evaluate(f Polynomial, a Element) Element {
	_, remainder := r.Divide(f, r.Linear(a))
	return append(remainder, r.Zero(1)[len(remainder):]...)
}

// Linear returns x − a.
func (r *Ring) Linear(a Element) Polynomial {
	f := r.Zero(2)
	r.Sub(f, a)
	f[r.Size] = exact.One
	return f
}

// ApplyPolynomial returns f(X)·v for the matrix X with the given rows.
func (r *Ring) ApplyPolynomial(f Polynomial, x []Vector, v Vector) Vector {
	sum := r.vector(len(v))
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
