package pari

import (
	"context"

	"github.com/cospec/cospec/bridge"
)

// ClassGroup is the class group and the units of an Order.
type ClassGroup struct {
	// TwoRank is the dimension of the class group modulo squares.
	TwoRank int
	// Bytes is the memory that the group takes.
	Bytes int

	bnf bridge.Value
}

// gpClassGroup asks bnfinit for the units too, as products of small elements.
const gpClassGroup = `(nf, certify) ->
	my(bnf = bnfinit(nf, 1));
	if (certify && bnfcertify(bnf) != 1, error("the class group is not certified"));
	[bnf, #[order | order <- bnf.cyc, order % 2 == 0], sizebyte(bnf)]`

// ClassGroup assumes the generalized Riemann hypothesis unless it is certified.
func (o *Order) ClassGroup(ctx context.Context, certify bool) (*ClassGroup, error) {
	proof := 0
	if certify {
		proof = 1
	}
	read := func(v bridge.Value) *ClassGroup { return &ClassGroup{toSmall(v.At(1)), toSmall(v.At(2)), v.At(0)} }
	return call(ctx, read, gpClassGroup, o.nf, smallValue(proof))
}

// gpCertifyGenerators leaves out the units, over which bnfcertify can take minutes in a field of degree 6.
const gpCertifyGenerators = `bnf -> if (bnfcertify(bnf, 1) != 1, error("the class group is not certified"), 1)`

// CertifyGenerators proves, with no hypothesis, that the true class group is a quotient of c.
// The units may still generate only a subgroup.
func (c *ClassGroup) CertifyGenerators(ctx context.Context) error {
	_, err := bridge.Call(ctx, gpCertifyGenerators, c.bnf)
	return err
}

// gpClasses relies on PARI listing the cyclic factors of even order first.
const gpClasses = `(bnf, ideals, rank) ->
	[Vec(bnfisprincipal(bnf, ideal, 0))[1..rank] % 2 | ideal <- ideals]`

// Classes returns the ideals' coordinates in the class group modulo squares.
func (c *ClassGroup) Classes(ctx context.Context, ideals []PrimeIdeal) ([][]bool, error) {
	return call(ctx, toBits, gpClasses, c.bnf, idealsValue(ideals), smallValue(c.TwoRank))
}

// gpUnits keeps, of each generator, the factors with an odd exponent.
const gpUnits = `(bnf, ideals) ->
	my(oddFactors = unit -> if (type(unit) == "t_MAT", [power[1] | power <- Vec(unit~), power[2] % 2], [unit]));
	apply(oddFactors, bnfunits(bnf, ideals)[1])`

// Units returns generators of the S-units, each changed by a square to a number of
// moderate size.
func (c *ClassGroup) Units(ctx context.Context, s []PrimeIdeal) ([]Number, error) {
	read := func(v bridge.Value) []Number {
		return toSlice(v, func(factors bridge.Value) Number { return Number{factors: factors} })
	}
	return call(ctx, read, gpUnits, c.bnf, idealsValue(s))
}
