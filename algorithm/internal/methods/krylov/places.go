package krylov

import (
	"context"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/internal/exact"
)

// place is a prime ideal P with P² | Δ, and what Step 2 finds there.
type place struct {
	prime *field.Prime
	// coarse is the completion modulo p², and phi is φ over it.
	coarse *dvr.Completion
	phi    dvr.Polynomial
	gamma  dvr.Polynomial
	// layers[e−1] is 𝕎(e), so the length is E_P.
	layers []layer
	// contractive counts the vectors that reached Step 2c, up to the exponent E_P + 1.
	contractive []int
}

// layer is 𝕎(e) as fractions w/πᵉ modulo O_Kⁿ. The numerators lie over O_K, and
// the fractions are integral at every other prime.
type layer struct {
	den exact.Int
	// numerators has one vector for each class of unit multiples.
	numerators [][]exact.Int
	// digits are tⁱπʲ for j < e, with i varying first. Their combinations with
	// coefficients in [0, p) are O_K/Pᵉ, and a unit uses one of the first F.
	digits []field.Element
}

// primesWithSquareInDiscriminant is Step 1.
func (s *solver) primesWithSquareInDiscriminant(ctx context.Context) ([]*place, error) {
	var places []*place
	phi := slices.Concat(s.Phi...)
	for _, p := range s.Primes {
		primes, err := s.Field.Primes(ctx, p)
		if err != nil {
			return nil, err
		}
		for _, prime := range primes {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			coarse := dvr.Complete(s.Field, prime, 2)
			if local := coarse.Embed(phi); squareDividesDiscriminant(coarse.Ring, local) {
				places = append(places, &place{prime: prime, coarse: coarse, phi: local})
			}
		}
	}
	return places, nil
}

// squareDividesDiscriminant reports whether π² | Δ, without computing Δ.
//
// Δ is the determinant of φ′ on O[x]/φ, whose corank modulo π is the degree of
// gcd(φ, φ′), so only degree 1 leaves doubt. Then π is odd, and φ is
// (x − c)² + a(x − c) + b, with π | a and π | b, times a factor that puts only
// units into Δ and φ(c). So π² divides Δ ~ a² − 4b exactly when it divides φ(c) ~ b.
func squareDividesDiscriminant(r *dvr.Ring, phi dvr.Polynomial) bool {
	k, reduced := r.Residue, r.Reduce(phi)
	common := k.GCD(reduced, k.Derivative(reduced))
	if k.Degree(common) != 1 {
		return k.Degree(common) > 1
	}
	return r.Valuation(r.Evaluate(phi, r.Lift(k.Negated(k.At(common, 0))))) >= 2
}

// approximateSquareRoot is Step 2a: Γ = Π gᵢ^⌊i/2⌋ for φ ≡ Π gᵢⁱ with square-free gᵢ.
func (at *place) approximateSquareRoot(ctx context.Context) (dvr.Polynomial, error) {
	return at.coarse.Residue.SquareRoot(ctx, at.coarse.Reduce(at.phi))
}

// newLayer returns an empty 𝕎(e), and the function that turns a vector over the
// completion into a numerator for it.
func newLayer(c *dvr.Completion, e int) (layer, func(dvr.Vector) []exact.Int) {
	precision := (e + c.E - 1) / c.E
	l := layer{den: c.P.Pow(precision)}
	for j := range e {
		for i := range c.Residue.Size {
			monomial := c.Residue.Zero(1)
			monomial[i] = exact.One
			l.digits = append(l.digits, exact.Residues(c.Globalize(c.Mul(c.Pivot(j), c.Lift(monomial))), l.den))
		}
	}
	// This over den is a unit over πᵉ.
	scale := c.Pivot(precision*c.E - e)
	return l, func(w dvr.Vector) []exact.Int { return exact.Residues(c.Globalize(c.Mul(scale, w)), l.den) }
}

// conjugateOf returns a bounded place and an automorphism that takes it to the
// given place, or nil. An automorphism that fixes X takes 𝕎_P(e) to 𝕎_σP(e).
func (s *solver) conjugateOf(ctx context.Context, at *place) (*place, []field.Element, error) {
	for _, other := range s.bounded {
		if !other.prime.P.Equal(at.prime.P) || !s.X.IsRational() {
			continue
		}
		automorphisms, err := s.Field.Automorphisms(ctx)
		if err != nil {
			return nil, nil, err
		}
		for _, sigma := range automorphisms {
			// Above p, the uniformizer of P lies in P alone.
			if at.coarse.Valuation(at.coarse.Embed(field.Entrywise(sigma, other.prime.Uniformizer))) > 0 {
				return other, sigma, nil
			}
		}
	}
	return nil, nil, nil
}

// transport fills a place with the image of another under an automorphism.
func (s *solver) transport(ctx context.Context, from, to *place, sigma []field.Element) error {
	to.contractive = from.contractive
	for _, l := range from.layers {
		image := layer{den: l.den}
		for _, digit := range l.digits {
			image.digits = append(image.digits, exact.Residues(field.Entrywise(sigma, digit), l.den))
		}
		for _, w := range l.numerators {
			if err := s.proceed(ctx, bytesOf(len(w))); err != nil {
				return err
			}
			image.numerators = append(image.numerators, exact.Residues(field.Entrywise(sigma, w), l.den))
		}
		to.layers = append(to.layers, image)
	}
	return nil
}

func (at *place) explain(k *field.Field) search.Place {
	report := search.Place{Prime: at.prime, Exponent: len(at.layers), Contractive: at.contractive}
	for _, l := range at.layers {
		report.Isotropic = append(report.Isotropic, len(l.numerators))
	}
	report.Isotropic = append(report.Isotropic, 0)
	report.Gamma = at.coarse.Representatives(k, at.gamma)
	return report
}
