package neighbours

import "github.com/cospec/cospec/algorithm/internal/arithmetic/word"

// polynomial has residues for coefficients, constant term first. That of zero has degree −1.
type polynomial struct {
	degree int
	c      [maxRank + 1]int64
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

// factors appends the irreducible g modulo p below the sites. By Dedekind's criterion g² divides φ
// modulo p, and unless p is ramified g divides φ modulo p².
func (f *finder) factors(found []polynomial, p int64) []polynomial {
	phi := polynomial{degree: f.X.N}
	for i, c := range f.Phi {
		phi.c[i] = int64(c[0].ModWord(uint64(p * p)))
	}
	// The monic polynomials are tried by increasing degree, so each that divides is irreducible.
	rest, g := repeatedPart(&phi, p), polynomial{degree: 1, c: [maxRank + 1]int64{0, 1}}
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
		if _, remainder = phi.divide(&g, p*p); remainder.degree < 0 || f.Field.Discriminant.ModWord(uint64(p)) == 0 {
			found = append(found, g)
		}
	}
	return found
}

// omegas returns the polynomials that ω can be modulo p and g. If there are none, (p, g) is a maximal ideal.
func (f *finder) omegas(found []polynomial, g *polynomial, p int64) []polynomial {
	s, t := residue(f.s, p), residue(f.t, p)
	// Only the coefficients of h below the degree of g count, and they take all values.
	for h := (polynomial{degree: g.degree}); h.degree == g.degree && f.spend(1); h.advance(p) {
		if h.c[1] > 0 && g.degree%2 == 1 {
			break // a field of odd degree has no roots beyond those in F_p
		}
		value, other := polynomial{degree: 2 * g.degree}, h
		for i, c := range h.c[:g.degree] {
			other.c[i] = residue(-c, p)
		}
		other.c[0], value.c[0] = (other.c[0]+t)%p, s
		for i, a := range h.c[:g.degree] {
			for j, b := range other.c[:g.degree] {
				value.c[i+j] += a * b
			}
		}
		if _, remainder := value.divide(g, p); remainder.degree < 0 { // s + h·(t − h)
			if h.degree, other.degree = g.degree-1, g.degree-1; other != h {
				found = append(found, other)
			}
			return append(found, h)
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
	if a.degree < maxRank {
		a.c[a.degree], a.c[a.degree+1] = 0, 1
		a.degree++
	}
}
