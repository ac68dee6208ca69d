package pair

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/internal/exact"
)

// Relation says how two cospectral integer matrices X and Y are related.
type Relation struct {
	// T is rational and invertible, with XT = TY. It is orthogonal if Radicand is 1 and
	// at most one eigenvalue is repeated.
	T *field.Matrix
	// Radicand is the least square-free d for which X and Y are cospectral over Q(√d).
	// It is nil if there is none, and 0 if that is undecided.
	Radicand *big.Int
}

// Source is an integer matrix X, with all that its relations to its mates share.
type Source struct {
	x       *field.Matrix
	phi     polynomial
	minimal polynomial
	spaces  []*eigenspace
	// pinned says that the mates have the walk counts 1ᵀXᵏ1 of X.
	pinned bool
}

// NewSource takes a symmetric integer matrix and its characteristic polynomial. If
// the signs are pinned, an orthogonal T fixes the all-ones vector.
func NewSource(ctx context.Context, x *field.Matrix, phi []field.Element, pinned bool) (*Source, error) {
	k, whole := field.Rationals(), slices.Concat(phi...)
	factors, err := factorize(ctx, k, whole)
	if err != nil {
		return nil, err
	}
	s := &Source{x: x, phi: whole, minimal: radical(k, factors), pinned: pinned}
	// By Witt's theorem, the eigenspaces of one rational eigenvalue are isometric over
	// any field over which all the others are. The largest is spared.
	spared := -1
	for i, f := range factors {
		if f.degree() == 1 && f.multiplicity > 1 && (spared < 0 || f.multiplicity > factors[spared].multiplicity) {
			spared = i
		}
	}
	for i, f := range factors {
		if i != spared {
			s.spaces = append(s.spaces, &eigenspace{factor: f, all: factors})
		}
	}
	return s, nil
}

var errNotSimilar = errors.New("internal error: a mate is not similar to the input")

// Relate returns the relation of X to a symmetric integer matrix with its characteristic
// polynomial, and checks T exactly.
func (s *Source) Relate(ctx context.Context, y *field.Matrix) (Relation, error) {
	p, err := newPair(ctx, field.Rationals(), s.x, y, s.minimal)
	if err != nil {
		return Relation{}, err
	}
	forms := make([]*formPair, len(s.spaces))
	for i, space := range s.spaces {
		if forms[i], err = s.compareForms(ctx, space, p); err != nil {
			return Relation{}, err
		}
	}
	d, err := leastRadicand(ctx, forms)
	if err != nil {
		return Relation{}, err
	}
	var t *field.Matrix
	repeated := slices.ContainsFunc(s.spaces, func(e *eigenspace) bool { return e.multiplicity > 1 })
	switch {
	case d != nil && d.BitLen() == 1 && !repeated:
		t, err = s.orthogonal(ctx, p, forms)
	case len(s.minimal) == len(s.phi):
		t, err = s.checked(p.Intertwiner(), y)
	default:
		t, err = s.Intertwiner(ctx, y)
	}
	return Relation{t, d}, err
}

func (s *Source) checked(t, y *field.Matrix) (*field.Matrix, error) {
	k := field.Rationals()
	if !exact.Equal(k.Product(s.x, t).Num, k.Product(t, y).Num) {
		return nil, errNotSimilar
	}
	return t, nil
}

// orthogonal returns a rational conjugator, given the square roots at all simple factors.
func (s *Source) orthogonal(ctx context.Context, p *Pair, forms []*formPair) (*field.Matrix, error) {
	var factors []factor
	var roots []polynomial
	for _, f := range forms {
		factors, roots = append(factors, f.factor), append(roots, f.root)
	}
	q, err := p.assemble(ctx, factors, roots)
	if err == nil && len(s.minimal) < len(s.phi) {
		q, err = extend(ctx, p.k, q)
	}
	if err == nil && s.pinned {
		q, err = s.fixOnes(ctx, q)
	}
	if err != nil {
		return nil, err
	}
	return q, p.check(q)
}

// fixOnes changes a conjugator Q to one that fixes the all-ones vector.
//
// Lemma. As X and Y have the same walk counts, Q1 and 1 have parts of equal length in
// each eigenspace of X. The reflection along the difference of the parts exchanges
// them. So the reflection in the Krylov space of Q1 − 1 commutes with X and takes Q1 to 1.
func (s *Source) fixOnes(ctx context.Context, q *field.Matrix) (_ *field.Matrix, err error) {
	k := field.Rationals()
	ones := slices.Repeat(exact.Ints(1), q.N)
	next := k.Apply(q, ones)
	exact.AddMul(next, q.Den.Neg(), ones)
	// Lanczos's recurrence gives an orthogonal basis of that space.
	var axes [][]exact.Int
	for !exact.IsZero(next) {
		makePrimitive(next)
		if q, err = reflect(ctx, k, next, q); err != nil {
			return nil, err
		}
		axes, next = append(axes, next), k.Apply(s.x, next)
		for _, axis := range axes[max(len(axes)-2, 0):] {
			along := exact.Dot(axis, next)
			next = exact.Scaled(exact.Dot(axis, axis), next)
			exact.AddMul(next, along.Neg(), axis)
		}
	}
	return q, nil
}
