package pair

import (
	"context"
	"slices"
	"sync"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/internal/exact"
)

// Extension finds the conjugators over K of pairs of integer matrices, with little work
// over K. It remembers that work, and is safe for concurrent use.
type Extension struct {
	k *field.Field
	// radicands holds every square-free d with √d in K, and perhaps others.
	radicands []exact.Int

	mutex   sync.Mutex
	surds   map[string]field.Element
	factors map[string][]factor
}

// NewExtension takes square-free generators, modulo squares, of a group that holds every d with √d in K.
func NewExtension(k *field.Field, generators []exact.Int) *Extension {
	e := &Extension{k: k, radicands: exact.Ints(1), surds: map[string]field.Element{}, factors: map[string][]factor{}}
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
	g := split(p.k, f)
	for _, d := range e.radicands {
		root, err := squareRoot(ctx, p.k, g, split(p.k, exact.Scaled(d, flatten(p.class))))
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
		rational, err := p.part(ctx, g, root)
		if err != nil {
			return nil, err
		}
		part := &field.Matrix{N: rational.N, R: e.k.Degree}
		for _, c := range rational.Num {
			part.Num = append(part.Num, exact.Scaled(c, surd)...)
		}
		part.Den = exact.LowestTerms(part.Num, rational.Den)
		return []*field.Matrix{part}, nil
	}
	return nil, nil
}

// sharedParts returns one part for each factor of f over K, or nil if θ is missing at one.
func (e *Extension) sharedParts(ctx context.Context, p *Pair, f []exact.Int) (parts []*field.Matrix, err error) {
	factors, err := remembered(e, e.factors, f, func() ([]factor, error) { return factorize(ctx, e.k, e.widen(split(p.k, f))) })
	if err != nil {
		return nil, err
	}
	wide := Pair{k: e.k, x: p.x, y: p.y, phi: e.widen(p.phi), class: e.widen(p.class)}
	for i := range p.aX {
		wide.aX, wide.aY = append(wide.aX, e.widen(p.aX[i])), append(wide.aY, e.widen(p.aY[i]))
	}
	for _, g := range factors {
		root, err := squareRoot(ctx, e.k, g.g, wide.class)
		if root == nil {
			return nil, err
		}
		part, err := wide.part(ctx, g.g, root)
		if err != nil {
			return nil, err
		}
		parts = append(parts, part)
	}
	return parts, nil
}

// surd returns √d in K, or nil.
func (e *Extension) surd(ctx context.Context, d exact.Int) (field.Element, error) {
	if d.IsOne() {
		return e.k.Integer(d), nil
	}
	return remembered(e, e.surds, []exact.Int{d}, func() (field.Element, error) {
		root, err := squareRoot(ctx, e.k, polynomial{e.k.Integer(exact.Int{}), e.k.Integer(exact.One)}, polynomial{e.k.Integer(d)})
		return slices.Concat(root...), err
	})
}

func (e *Extension) widen(f polynomial) polynomial {
	wide := make(polynomial, len(f))
	for i, c := range f {
		wide[i] = e.k.Integer(c[0])
	}
	return wide
}

// remembered computes without the lock, so that a slow call holds up no other search.
func remembered[T any](e *Extension, known map[string]T, key []exact.Int, compute func() (T, error)) (value T, err error) {
	const most = 256 // a batch of graphs meets a few dozen small factors
	name := string(exact.AppendKey(nil, key))
	e.mutex.Lock()
	value, ok := known[name]
	e.mutex.Unlock()
	if ok {
		return value, nil
	}
	if value, err = compute(); err == nil {
		e.mutex.Lock()
		defer e.mutex.Unlock()
		if len(known) == most {
			clear(known)
		}
		known[name] = value
	}
	return value, err
}
