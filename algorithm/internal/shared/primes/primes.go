// Package primes chooses the rational primes that a search must visit. A prime
// ideal P divides a level only if P² divides Δ (Van Werde). The prime p below it
// then has p² | Δ, or is ramified and divides Δ; and if Δ is not rational, p²
// divides its norm.
package primes

import (
	"cmp"
	"context"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

// DefaultBound is the bound up to which primes are always tried.
const DefaultBound = 10000

// effortBits is the size of Δ beyond which the fixed effort stops at DefaultBound.
const effortBits = 2048

// Discriminant is Δ ≠ 0, with |Δ| or the magnitude of its norm factored in part.
type Discriminant struct {
	Value field.Element
	Factorization

	k   *field.Field
	phi []field.Element
}

// NewDiscriminant takes the primes up to bound, and the ramified ones, out of Δ.
func NewDiscriminant(ctx context.Context, k *field.Field, phi []field.Element, bound uint64) (*Discriminant, error) {
	if k.Degree > 1 && arithmetic.UsesPARI(ctx) { // PARI confirms the ring of integers of a quadratic field
		if _, err := k.PARI(ctx); err != nil {
			return nil, err
		}
	}
	value, err := spectrum.Discriminant(ctx, k, phi)
	if err != nil {
		return nil, err
	}
	d := &Discriminant{Value: value, k: k, phi: phi}
	if d.Rest = value[0].Abs(); !field.IsRational(value) {
		d.Rest = k.Norm(value).Abs()
	}
	for _, p := range k.Ramified {
		d.takeOut(p)
	}
	if err := d.trialDivide(ctx, min(bound, segment-1)); err != nil || bound < segment {
		return d, err
	}
	if bound >= sieveLimit || d.Rest.BitLen() <= easyBits {
		return d, d.Finish(ctx)
	}
	return d, d.trialDivide(ctx, bound)
}

// Attempt spends the fixed effort on the rest of Δ.
func (d *Discriminant) Attempt(ctx context.Context) error {
	if d.Rest.BitLen() > effortBits {
		return nil
	}
	return d.split(ctx, false)
}

// Finish factors the rest of Δ, however long that takes.
func (d *Discriminant) Finish(ctx context.Context) error { return d.split(ctx, true) }

// split uses the factors of φ: their resultants enter Δ squared, and so does most
// of Δ, all but a constant term, when the spectrum is symmetric about 0.
func (d *Discriminant) split(ctx context.Context, all bool) error {
	var hints []exact.Int
	if phi, ok := spectrum.OverZ(d.phi); ok && d.Rest.BitLen() > easyBits {
		hints = phi[:1]
		if arithmetic.UsesPARI(ctx) || !isPlainlyIrreducible(ctx, phi) {
			pieces, err := pari.DiscriminantPieces(ctx, exact.Bigs(phi))
			if err != nil {
				return err
			}
			hints = exact.FromBigs(pieces)
		}
	}
	return d.factorRest(ctx, hints, all)
}

// Suspects returns the primes found so far that may lie below a P with P² | Δ.
func (d *Discriminant) Suspects() []exact.Int {
	var suspects []exact.Int
	for _, power := range d.Powers {
		if power.Exponent > 1 || field.IsRational(d.Value) && IsRamified(d.k, power.Base) {
			suspects = append(suspects, power.Base)
		}
	}
	return suspects
}

// IsRamified reports whether p ramifies in K.
func IsRamified(k *field.Field, p exact.Int) bool { return slices.ContainsFunc(k.Ramified, p.Equal) }

// Selection is a list of primes to search, in increasing order.
type Selection struct {
	Primes []exact.Int
	// Complete says that no other prime can divide a level.
	Complete bool
}

// Selection returns the suspects.
func (d *Discriminant) Selection() Selection { return Selection{d.Suspects(), d.Rest.IsOne()} }

// Default selects the primes up to DefaultBound, the ramified ones, and those that
// the fixed effort finds.
func Default(ctx context.Context, k *field.Field, phi []field.Element) (Selection, error) {
	if integers, ok := spectrum.OverZ(phi); ok && spectrum.DiscriminantBits(integers) > 2*effortBits {
		return UpTo(ctx, k, phi, DefaultBound)
	}
	d, err := NewDiscriminant(ctx, k, phi, DefaultBound)
	if err != nil {
		return Selection{}, err
	}
	if bits := d.Rest.BitLen(); bits > 64 && bits <= provableBits && !arithmetic.UsesPARI(ctx) && isSquareFreePrime(ctx, d.Rest.Big()) {
		return Selection{d.Suspects(), true}, nil
	}
	err = d.Attempt(ctx)
	return d.Selection(), err
}

// All selects every prime that matters.
func All(ctx context.Context, k *field.Field, phi []field.Element) (*Discriminant, error) {
	d, err := NewDiscriminant(ctx, k, phi, DefaultBound)
	if err != nil {
		return nil, err
	}
	return d, d.Finish(ctx)
}

// UpTo selects among the primes up to bound and the ramified ones.
func UpTo(ctx context.Context, k *field.Field, phi []field.Element, bound uint64) (Selection, error) {
	// Δ costs one gcd for every 26 of its bits; without it, each prime costs one, and
	// about one number in eight is prime.
	if integers, ok := spectrum.OverZ(phi); ok && spectrum.DiscriminantBits(integers) > 4*float64(bound) {
		return withoutDiscriminant(ctx, k, integers, bound)
	}
	d, err := NewDiscriminant(ctx, k, phi, bound)
	if err != nil {
		return Selection{}, err
	}
	limit := exact.FromUint64(bound)
	return Selection{Primes: slices.DeleteFunc(d.Suspects(), func(p exact.Int) bool {
		return p.Cmp(limit) > 0 && !IsRamified(k, p)
	})}, nil
}

// withoutDiscriminant keeps 2, the ramified primes, and the p for which φ and φ′
// have a common factor. The searches drop those that divide Δ only once.
func withoutDiscriminant(ctx context.Context, k *field.Field, phi []exact.Int, bound uint64) (Selection, error) {
	found := slices.Clone(k.Ramified)
	if bound >= 2 {
		found = append(found, exact.New(2))
	}
	divisors, err := spectrum.DiscriminantDivisors(ctx, phi, slices.Collect(Odd(ctx, bound)))
	for _, p := range divisors {
		found = append(found, exact.FromUint64(p))
	}
	slices.SortFunc(found, exact.Int.Cmp)
	return Selection{Primes: slices.CompactFunc(found, exact.Int.Equal)}, cmp.Or(err, ctx.Err())
}

// SquareDivides reports whether the square of a prime ideal divides a.
func SquareDivides(k *field.Field, prime *field.Prime, a field.Element) bool {
	c := dvr.Complete(k, prime, 2)
	return c.Valuation(c.Embed(a)) >= 2
}
