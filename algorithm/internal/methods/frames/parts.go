package frames

import (
	"context"
	"errors"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/poly"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

// parts is φ, divided into the simple eigenvalues and the others. Twists are numbers in
// a variable t, which is x, or x² if the search goes by sides.
type parts struct {
	// hasSides says that every mate is bipartite. The eigenvalue 0 then never counts as simple.
	hasSides bool
	// simple holds the irreducible factors of g, rest is h, and minimal is ψ = gh, all in t.
	simple        [][]exact.Int
	rest, minimal []exact.Int
	// repeated is h in x, and complement is φ/g, with all multiplicities.
	repeated, complement []exact.Int
}

func (s *searcher) splitSpectrum(ctx context.Context) (parts, error) {
	if s.usesSides && s.matesAreBipartite() {
		if p, err := splitBySides(ctx, s.Phi); !errors.Is(err, ErrOutOfReach) {
			return p, err
		}
	}
	return split(ctx, s.Phi)
}

// matesAreBipartite: a matrix with no negative entry is bipartite if its odd powers have
// trace 0. X must be so too, since its twist is the one from which the others are found.
func (s *searcher) matesAreBipartite() bool {
	if !s.Filter.HasNoNegatives() {
		return false
	}
	_, bipartite := s.bipartition()
	return bipartite
}

// bipartition returns opposite signs for the ends of each of X's edges, if there are such.
func (s *searcher) bipartition() (colours []int, ok bool) {
	x := rowsOf(s.X)
	return switching(len(x), func(i, j int) int { return -x[i][j].Abs().Sign() })
}

func split(ctx context.Context, phi []exact.Int) (parts, error) {
	factors, err := pari.FactorPolynomial(ctx, exact.Bigs(phi))
	if err != nil {
		return parts{}, err
	}
	p := parts{rest: exact.Ints(1), minimal: exact.Ints(1), complement: phi}
	for _, power := range factors {
		f := exact.FromBigs(power.Polynomial)
		p.minimal = poly.Product(poly.Z, p.minimal, f)
		if power.Exponent > 1 {
			p.rest = poly.Product(poly.Z, p.rest, f)
			continue
		}
		p.simple = append(p.simple, f)
		p.complement, _ = poly.Divide(poly.Z, p.complement, f)
	}
	if len(p.simple) == 0 {
		return parts{}, ErrOutOfReach
	}
	p.repeated = p.rest
	return p, nil
}

// splitBySides writes φ = xᵏΦ(x²), and splits Φ.
func splitBySides(ctx context.Context, phi []exact.Int) (parts, error) {
	nullity := slices.IndexFunc(phi, func(c exact.Int) bool { return !c.IsZero() })
	if nullity == len(phi)-1 {
		return parts{}, ErrOutOfReach
	}
	p, err := split(ctx, evenTerms(phi[nullity:]))
	if err != nil {
		return parts{}, err
	}
	zero := min(nullity, 1)
	p.hasSides = true
	p.repeated, p.complement = timesPower(ofSquare(p.rest), zero), timesPower(ofSquare(p.complement), nullity)
	p.rest, p.minimal = timesPower(p.rest, zero), timesPower(p.minimal, zero)
	return p, nil
}

// singular returns the polynomial whose sites are all the places at which a twist can
// have an odd valuation. The twists of the two sides differ by the factor t.
func (p *parts) singular() []exact.Int {
	if p.hasSides && !p.minimal[0].IsZero() {
		return timesPower(p.minimal, 1)
	}
	return p.minimal
}

// corank is m, the number of eigenvalues that are not simple.
func (p *parts) corank() int { return len(p.complement) - 1 }

func timesPower(f []exact.Int, k int) []exact.Int { return append(make([]exact.Int, k), f...) }

// ofSquare returns f(x²).
func ofSquare(f []exact.Int) []exact.Int {
	wide := make([]exact.Int, 2*len(f)-1)
	for i, c := range f {
		wide[2*i] = c
	}
	return wide
}

// evenTerms undoes ofSquare.
func evenTerms(wide []exact.Int) (f []exact.Int) {
	for pair := range slices.Chunk(wide, 2) {
		f = append(f, pair[0])
	}
	return f
}

// elements returns f as a polynomial over the field Q.
func elements(f []exact.Int) []field.Element { return slices.Collect(slices.Chunk(f, 1)) }
