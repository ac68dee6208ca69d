package neighbours

import "github.com/cospec/cospec/algorithm/internal/arithmetic/word"

// polynomial has residues for coefficients, constant term first. That of zero has degree −1.
type polynomial struct {
	degree int
	c      [maxSize + 1]int64
}

// divide returns the quotient and remainder by a monic g, modulo m.
func (a polynomial) divide(g *polynomial, m int64) (quotient, remainder polynomial) {
	quotient.degree = a.degree - g.degree
	for i := quotient.degree; i >= 0; i-- {
		quotient.c[i] = a.c[i+g.degree] % m
		for j, c := range g.c[:g.degree] {
			a.c[i+j] += (m - quotient.c[i]) * c
		}
	}
	remainder.degree = -1
	for i, c := range a.c[:min(g.degree, a.degree+1)] {
		if remainder.c[i] = c % m; remainder.c[i] != 0 {
			remainder.degree = i
		}
	}
	return quotient, remainder
}

// repeatedPart returns the monic gcd of a monic φ and φ′ modulo p.
func repeatedPart(phi *polynomial, p int64) polynomial {
	a, b := *phi, polynomial{degree: -1}
	for i := range phi.degree {
		a.c[i] %= p
		if b.c[i] = phi.c[i+1] * int64(i+1) % p; b.c[i] != 0 {
			b.degree = i
		}
	}
	for b.degree >= 0 {
		inverse := int64(word.Inverse(uint64(b.c[b.degree]), uint64(p)))
		for i, c := range b.c[:b.degree+1] {
			b.c[i] = c * inverse % p
		}
		_, remainder := a.divide(&b, p)
		a, b = b, remainder
	}
	return a
}

// sites appends the irreducible g modulo p with φ in (p, g)², which is Dedekind's criterion.
// Given that g² divides φ modulo p, it says that g divides φ modulo p².
func (f *finder) sites(found []polynomial, p int64) []polynomial {
	phi := polynomial{degree: f.n}
	for i, c := range f.Phi {
		phi.c[i] = int64(c[0].ModWord(uint64(p * p)))
	}
	// The monic polynomials are tried by increasing degree, so each that divides is irreducible.
	rest, g := repeatedPart(&phi, p), polynomial{degree: 1, c: [maxSize + 1]int64{0, 1}}
	for ; rest.degree > 0 && f.spend(1); g.advance(p) {
		if 2*g.degree > rest.degree {
			g = rest
		}
		quotient, remainder := rest.divide(&g, p)
		if remainder.degree >= 0 {
			continue
		}
		for remainder.degree < 0 {
			rest = quotient
			quotient, remainder = rest.divide(&g, p)
		}
		if _, remainder = phi.divide(&g, p*p); remainder.degree < 0 {
			found = append(found, g)
		}
	}
	return found
}

// advance moves to the next monic polynomial.
func (a *polynomial) advance(p int64) {
	for i := range a.degree {
		if a.c[i]++; a.c[i] < p {
			return
		}
		a.c[i] = 0
	}
	if a.degree < maxSize {
		a.c[a.degree], a.c[a.degree+1] = 0, 1
		a.degree++
	}
}
