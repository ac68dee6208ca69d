// Package poly is the arithmetic of polynomials in one variable over any ring whose
// elements are a fixed number of integers: Z, O_K and the rings of package dvr.
//
// A polynomial is its coefficients laid end to end, constant term first. It may have
// leading zeros, and no function here removes them but Trim.
package poly

import "github.com/cospec/cospec/internal/exact"

// Ring is the coefficients. In each operation c is an element, and src and dst are
// vectors of elements that do not overlap it.
type Ring interface {
	// Width returns the number of integers in an element.
	Width() int
	// AddMul adds c·src to dst, and SubMul subtracts it.
	AddMul(dst, c, src []exact.Int)
	SubMul(dst, c, src []exact.Int)
	// AddMultiple is AddMul for any integer c.
	AddMultiple(dst []exact.Int, c exact.Int, src []exact.Int)
}

// Z is the ring of integers.
var Z Ring = integers{}

type integers struct{}

func (integers) Width() int                     { return 1 }
func (integers) AddMul(dst, c, src []exact.Int) { exact.AddMul(dst, c[0], src) }
func (integers) SubMul(dst, c, src []exact.Int) { exact.AddMul(dst, c[0].Neg(), src) }
func (integers) AddMultiple(dst []exact.Int, c exact.Int, src []exact.Int) {
	exact.AddMul(dst, c, src)
}

// Trim drops the leading zeros of a polynomial whose coefficients have the given width.
func Trim(width int, f []exact.Int) []exact.Int {
	for len(f) > 0 && exact.IsZero(f[len(f)-width:]) {
		f = f[:len(f)-width]
	}
	return f
}

// Product returns f·g.
func Product(r Ring, f, g []exact.Int) []exact.Int {
	if len(f) == 0 || len(g) == 0 {
		return nil
	}
	product := make([]exact.Int, len(f)+len(g)-r.Width())
	AddProduct(r, product, f, g)
	return product
}

// AddProduct adds f·g to dst.
func AddProduct(r Ring, dst, f, g []exact.Int) {
	for at, width := 0, r.Width(); at < len(f) && len(g) > 0; at += width {
		r.AddMul(dst[at:], f[at:at+width], g)
	}
}

// Divide returns the quotient and remainder of f by a monic polynomial of degree d. The
// remainder has d coefficients.
func Divide(r Ring, f, monic []exact.Int) (quotient, remainder []exact.Int) {
	work := make([]exact.Int, max(len(f), len(monic)-r.Width()))
	copy(work, f)
	return DivideInPlace(r, work, monic)
}

// DivideInPlace is Divide, with both results in the storage of f. The remainder is no longer than f.
func DivideInPlace(r Ring, f, monic []exact.Int) (quotient, remainder []exact.Int) {
	width := r.Width()
	low := min(len(monic)-width, len(f))
	for top := len(f) - width; top >= low; top -= width {
		r.SubMul(f[top-low:top], f[top:top+width], monic[:low])
	}
	return f[low:], f[:low:low]
}

// Derivative returns f′.
func Derivative(r Ring, f []exact.Int) []exact.Int {
	width := r.Width()
	derivative := make([]exact.Int, max(len(f)-width, 0))
	for i := 1; i*width < len(f); i++ {
		r.AddMultiple(derivative[(i-1)*width:], exact.New(int64(i)), f[i*width:][:width])
	}
	return derivative
}
