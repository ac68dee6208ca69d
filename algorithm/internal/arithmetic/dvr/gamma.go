package dvr

import (
	"context"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/internal/exact"
)

// SquareRoot returns the monic Γ of greatest degree whose square divides the monic
// f, over a field.
func (r *Ring) SquareRoot(ctx context.Context, f Polynomial) (Polynomial, error) {
	gamma := r.Integer(1)
	powers, err := r.SquareFree(ctx, f)
	for _, power := range powers {
		for range power.Multiplicity / 2 {
			gamma = r.Product(gamma, power.Base)
		}
	}
	return gamma, err
}

// Representatives lifts the entries of a vector over the residue field to O_K, those
// in the prime field to integers.
func (c *Completion) Representatives(k *field.Field, v Vector) []field.Element {
	lifts := make([]field.Element, c.Residue.Len(v))
	for i := range lifts {
		if a := c.Residue.At(v, i); exact.IsZero(a[1:]) {
			lifts[i] = k.Integer(a[0])
		} else {
			lifts[i] = exact.Residues(c.Globalize(c.Lift(a)), c.P)
		}
	}
	return lifts
}
