// Package switching finds the mates of any symmetric matrix over O_K, repeated
// eigenvalues allowed, by conjugators whose level divides a given integer ℓ.
//
// It lists the possible columns of ℓQ and grows frames from them depth first,
// visiting each frame once up to isomorphism. docs/level.md has the argument.
package switching

import (
	"context"
	"encoding/binary"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/canon"
	"github.com/cospec/cospec/algorithm/internal/shared/classes"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
)

// Search returns conjugators of x whose level divides the given one, the identity
// first, among them a simplest one of every class that the filter keeps. They
// are meant for classes.Sort with the same filter. When stopped by the context
// or the memory limit, it returns that error with the conjugators found so far.
func Search(ctx context.Context, k *field.Field, x *field.Matrix, level uint64, f classes.Filter, r search.Resources) ([]*field.Matrix, error) {
	return newProblem(k, x, f, r).solve(ctx, level, maxRoot)
}

func (p *problem) solve(ctx context.Context, level uint64, rootLimit int64) ([]*field.Matrix, error) {
	defer func() { p.release(p.held) }()
	conjugators := []*field.Matrix{p.k.Identity(p.n)}
	if level < 2 || p.isRigid() {
		return conjugators, nil
	}
	if err := p.prepare(ctx, level, rootLimit); err != nil {
		return conjugators, err
	}
	candidates, err := p.candidates(ctx)
	if err != nil || len(candidates) == 0 {
		return conjugators, err
	}
	root, err := p.newFrame(nil)
	if err != nil {
		return conjugators, err
	}
	w := walk{
		problem: p, labeller: newLabeller(p), simplicities: simplicities{p, map[string]*simplicity{}},
		visited: map[string]struct{}{}, classes: map[string]int{},
	}
	root.live, root.simplicity = candidates, w.simplicities.of(make(field.Element, p.r), false)
	err = w.visit(ctx, root)
	for _, found := range w.witnesses {
		if len(found.columns) > 0 {
			conjugators = append(conjugators, p.conjugator(found.columns))
		}
	}
	return conjugators, err
}

// walk is the depth-first search over frames.
type walk struct {
	*problem
	labeller     *labeller
	simplicities simplicities

	frames    int64
	visited   map[string]struct{}
	classes   map[string]int // from the canonical form of a mate to its witness
	witnesses []witness
	key       []byte
}

// visit finds the completions of f.
//
// Invariant: a column that could be added to f is live, or every completion with
// it is isomorphic to one found already. So when visit returns, all completions
// of f are accounted for, and both its state and its last column can be skipped.
func (w *walk) visit(ctx context.Context, f *frame) error {
	if w.frames++; w.frames%(1<<10) == 0 {
		w.Report("frames", w.frames, 0)
	}
	options, closed := w.options(f)
	switch {
	case options == 0 && !closed:
		return nil
	case options == 1 && !closed: // cheaper to follow than to recognise
		return w.descend(ctx, f, f.live)
	}
	s := w.labeller.state(f)
	form, err := canon.Label(ctx, s.Graph)
	if err != nil {
		return err
	}
	w.key = s.AppendKey(binary.AppendUvarint(w.key[:0], uint64(f.simplicity.number)), form.Order)
	if _, seen := w.visited[string(w.key)]; seen {
		return nil
	}
	if err := w.reserve(keyBytes + len(w.key)); err != nil {
		return err
	}
	w.visited[string(w.key)] = struct{}{}
	if closed {
		if err := w.keep(ctx, f); err != nil {
			return err
		}
	}
	starts, err := w.sortByOrbit(ctx, f, s, form.Generators, options)
	for i := 0; i < len(starts) && err == nil; i++ {
		err = w.descend(ctx, f, f.live[starts[i]:])
	}
	return err
}

// descend adds the first of the live columns to f.
func (w *walk) descend(ctx context.Context, f *frame, live []column) error {
	c := live[0]
	err := ctx.Err()
	if err == nil && f.child == nil {
		f.child, err = w.newFrame(f)
	}
	if err != nil || !w.setColumn(f.child, c) {
		return err
	}
	f.child.simplicity = w.simplicities.join(f.simplicity, c)
	bytes, err := w.narrow(ctx, f.child, live)
	if err != nil {
		return err
	}
	defer w.release(bytes)
	return w.visit(ctx, f.child)
}

// keep records a closed frame if it is the simplest of its class so far. In a
// generalized search the classes are those under permutations alone, since the
// signs decide what the filter keeps.
func (w *walk) keep(ctx context.Context, f *frame) error {
	y := w.labeller.mate(f)
	form, err := canon.Label(ctx, y)
	if err != nil {
		return err
	}
	w.key = y.AppendKey(w.key[:0], form.Order)
	found := witness{f.simplicity, f.columns()}
	if at, known := w.classes[string(w.key)]; known {
		if found.isSimplerThan(w.witnesses[at]) {
			w.witnesses[at] = found
		}
		return nil
	}
	if err := w.reserve(keyBytes + len(w.key) + search.IntBytes*len(w.x.Num)); err != nil {
		return err
	}
	w.classes[string(w.key)] = len(w.witnesses)
	w.witnesses = append(w.witnesses, found)
	return nil
}
