package pair

import (
	"context"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/memo"
	"github.com/cospec/cospec/internal/exact"
)

// Extension finds the conjugators over K of pairs of integer matrices, with little work
// over K. It remembers that work, and is safe for concurrent use.
type Extension struct {
	k *field.Field
	// radicands holds every square-free d with √d in K, and perhaps others.
	radicands []exact.Int

	surds   *memo.Table[string, field.Element]
	factors *memo.Table[string, []factor]
}

// NewExtension takes square-free generators, modulo squares, of a group that holds every d with √d in K.
func NewExtension(k *field.Field, generators []exact.Int) *Extension {
	const kept = 256 // a batch of graphs meets a few dozen small factors
	e := &Extension{k, exact.Ints(1), memo.New[string, field.Element](kept, nil), memo.New[string, []factor](kept, nil)}
	for _, g := range generators {
		for _, d := range e.radicands {
			e.radicands = append(e.radicands, d.Mul(g).Div(exact.GCD(d, g).Pow(2)))
		}
	}
	return e
}

// RationalFactor is an irreducible factor of φ over Z.
type RationalFactor struct {
	Polynomial []exact.Int
	// IsForeign says that its field meets the Galois closure of K only in Q. It then stays
	// irreducible over K, and what becomes a square there was a square times a radicand.
	IsForeign bool
}

// Conjugators visits every orthogonal Q over K with QᵀXQ = Y, up to sign. The pair is over
// Q, and the factors are all those of its φ.
func (e *Extension) Conjugators(ctx context.Context, p *Pair, factors []RationalFactor, visit func(*field.Matrix) error) error {
	var parts []*field.Matrix
	for _, f := range factors {
		find := e.sharedParts
		if f.IsForeign {
			find = e.foreignPart
		}
		more, err := find(ctx, p, f.Polynomial)
		if more == nil || err != nil {
			return err
		}
		parts = append(parts, more...)
	}
	var choose func(sum *field.Matrix, rest []*field.Matrix) error
	choose = func(sum *field.Matrix, rest []*field.Matrix) error {
		if len(rest) == 0 {
			return visit(sum)
		}
		for _, sign := range []int64{1, -1} {
			if err := choose(combine(sum, sign, rest[0]), rest[1:]); err != nil {
				return err
			}
		}
		return ctx.Err()
	}
	return choose(parts[0], parts[1:])
}

// foreignPart returns √d times the rational sum for θ² = d·γ_X·γ_Y, or nil if no radicand fits.
func (e *Extension) foreignPart(ctx context.Context, p *Pair, f []exact.Int) ([]*field.Matrix, error) {
	ring := quotient{p.k, f}
	for _, d := range e.radicands {
		root, err := ring.squareRoot(ctx, exact.Scaled(d, p.class))
		var surd field.Element
		if root != nil {
			surd, err = e.surd(ctx, d)
		}
		if err != nil {
			return nil, err
		}
		if surd == nil {
			continue
		}
		rational, err := p.part(ctx, ring, root)
		if err != nil {
			return nil, err
		}
		part := e.k.NewMatrix(rational.N)
		e.k.AddScaled(part.Num, surd, e.widen(rational.Num))
		part.Den = exact.LowestTerms(part.Num, rational.Den)
		return []*field.Matrix{part}, nil
	}
	return nil, nil
}

// sharedParts returns one part for each factor of f over K, or nil if θ is missing at one.
func (e *Extension) sharedParts(ctx context.Context, p *Pair, f []exact.Int) (parts []*field.Matrix, err error) {
	factors, err := e.factors.Get(string(exact.AppendPacked(nil, f)), func() ([]factor, error) { return factorize(ctx, e.k, e.widen(f)) })
	if err != nil {
		return nil, err
	}
	wide := Pair{k: e.k, x: p.x, y: p.y, phi: e.widen(p.phi), class: e.widen(p.class)}
	for i := range p.aX {
		wide.aX, wide.aY = append(wide.aX, e.widen(p.aX[i])), append(wide.aY, e.widen(p.aY[i]))
	}
	roots, err := wide.roots(ctx, factors)
	for i, root := range roots {
		part, err := wide.part(ctx, factors[i].quotient, root)
		if err != nil {
			return nil, err
		}
		parts = append(parts, part)
	}
	return parts, err
}

// surd returns √d in K, or nil.
func (e *Extension) surd(ctx context.Context, d exact.Int) (field.Element, error) {
	if d.IsOne() {
		return e.k.Integer(d), nil
	}
	return e.surds.Get(d.String(), func() (field.Element, error) { return scalars(e.k).squareRoot(ctx, e.k.Integer(d)) })
}

// widen returns integers as elements of O_K.
func (e *Extension) widen(integers []exact.Int) (wide []exact.Int) {
	for _, c := range integers {
		wide = append(wide, e.k.Integer(c)...)
	}
	return wide
}
