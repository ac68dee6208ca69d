package descent

import (
	"context"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/primes"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
)

// Site is a maximal ideal (P, g) of R = O_K[x]/φ at which R is not maximal.
// Anywhere else the stable lattices form a chain, so only one is self-dual.
type Site struct {
	Prime *field.Prime
	// Factor is g, over the residue field of Prime.
	Factor dvr.Polynomial
	// rank is the multiplicity of g in φ.
	rank int
}

// Sites returns the sites above p.
func Sites(ctx context.Context, k *field.Field, phi []field.Element, p exact.Int) ([]Site, error) {
	// A maximal order stays maximal over an unramified extension, so most primes
	// are settled over Z, before they are decomposed.
	if integers, ok := spectrum.OverZ(phi); ok && k.Degree > 1 && !primes.IsRamified(k, p) {
		ring := dvr.Integers(p, 2)
		if parts, err := singularParts(ctx, ring, exact.Residues(integers, ring.Modulus)); len(parts) == 0 || err != nil {
			return nil, err
		}
	}
	ideals, err := k.Primes(ctx, p)
	if err != nil {
		return nil, err
	}
	return sitesAt(ctx, k, phi, ideals, singularParts)
}

// sitesAt returns the irreducible factors of the chosen parts of φ at each prime ideal.
func sitesAt(ctx context.Context, k *field.Field, phi []field.Element, ideals []*field.Prime, parts func(context.Context, *dvr.Ring, dvr.Polynomial) ([]dvr.Power, error)) ([]Site, error) {
	var sites []Site
	coefficients := slices.Concat(phi...)
	for _, prime := range ideals {
		c := dvr.Complete(k, prime, 2)
		powers, err := parts(ctx, c.Ring, c.Embed(coefficients))
		if err != nil {
			return nil, err
		}
		for _, part := range powers {
			factors, err := c.Residue.Factor(ctx, part.Base)
			if err != nil {
				return nil, err
			}
			for _, g := range factors {
				sites = append(sites, Site{prime, g, part.Multiplicity})
			}
		}
	}
	return sites, nil
}

// singularParts returns the products of the sites' factors, by multiplicity.
//
// Dedekind's criterion: R fails to be maximal at m = (π, g) exactly when φ lies in
// m². Let s be square-free modulo π with s² | φ there, and φ = s·q + π·t. For g | s,
// both s and q lie in m, so φ lies in m² exactly when g divides t.
func singularParts(ctx context.Context, ring *dvr.Ring, phi dvr.Polynomial) ([]dvr.Power, error) {
	var parts []dvr.Power
	k := ring.Residue
	powers, err := k.SquareFree(ctx, ring.Reduce(phi))
	for _, power := range powers {
		if power.Multiplicity < 2 {
			continue
		}
		_, remainder := ring.Divide(phi, ring.Lift(power.Base))
		if power.Base = k.GCD(power.Base, k.Trim(ring.Reduce(ring.Quotient(remainder, 1)))); k.Degree(power.Base) > 0 {
			parts = append(parts, power)
		}
	}
	return parts, err
}
