// Package twists finds every symmetric integer matrix with a given square-free
// characteristic polynomial φ. docs/any-field.md has the proofs.
//
// Such a matrix is multiplication by x on a lattice in A = Q[x]/φ that has an
// orthonormal basis for a form Tr(δuv/φ′(x)). The twist δ matters only modulo
// squares, has the signs of φ′, and has even valuations away from the sites of
// Z[x]/φ. That leaves a finite affine space over F₂, which is sifted site by site.
package twists

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/methods/lattice"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

// ErrOutOfReach reports a computation that would take months at the least.
var ErrOutOfReach = errors.New("the class groups are out of reach")

// maxDiscriminantBits is the size of a field's discriminant that is out of reach.
const maxDiscriminantBits = 300

// Outcome is what Search found.
type Outcome struct {
	// Matrices has at least one of each class under signed permutations.
	Matrices   []*field.Matrix
	AssumesGRH bool
	// Lattices and Columns are sums over the twists that were searched.
	Lattices, Columns int
}

type twister struct {
	problem    *search.Problem
	derivative []*big.Int
	sites      []lattice.Site
	factors    []*factor
	// The vectors of the sieve are the constraints, the classes at each site, and the
	// exponents of the generators. Part i starts at column starts[i].
	starts []int
	sieve  *dvr.Module
	// possible remembers the verdicts on the classes at each site.
	possible []map[string]bool
	searched int64
	Outcome
}

// Search takes a problem over Q whose Primes are all those with p² | Δ. When it is
// stopped it returns the matrices found so far with the error.
func Search(ctx context.Context, problem *search.Problem, certify bool) (Outcome, error) {
	t := &twister{problem: problem}
	if err := t.prepare(ctx, certify); err != nil {
		return t.Outcome, err
	}
	start, err := t.buildSieve()
	if err == nil {
		err = t.sift(ctx, start, 0)
	}
	return t.Outcome, err
}

func (t *twister) prepare(ctx context.Context, certify bool) error {
	phi, _ := spectrum.OverZ(t.problem.Phi)
	for i, c := range phi[1:] {
		t.derivative = append(t.derivative, c.Mul(exact.New(int64(i+1))).Big())
	}
	// The sites above 2 have the most classes, so they come last.
	for _, p := range slices.Backward(t.problem.Primes) {
		sites, err := lattice.Sites(ctx, t.problem.Field, t.problem.Phi, p)
		if err != nil {
			return err
		}
		t.sites = append(t.sites, sites...)
	}
	polynomials, err := pari.FactorPolynomial(ctx, exact.Bigs(phi))
	if err != nil {
		return err
	}
	for i, f := range polynomials {
		t.problem.Report("class groups", int64(i), int64(len(polynomials)))
		order, err := pari.NewOrder(ctx, f.Polynomial, exact.Bigs(t.problem.Primes))
		if err != nil {
			return err
		}
		if order.Discriminant.BitLen() > maxDiscriminantBits {
			return ErrOutOfReach
		}
		factor, err := t.newFactor(ctx, order, certify)
		if err != nil {
			return err
		}
		t.factors = append(t.factors, factor)
		t.AssumesGRH = t.AssumesGRH || !certify && len(f.Polynomial) > 2
	}
	return nil
}

// buildSieve brings the generators to echelon form, so that those with pivots in one
// site's part leave all earlier parts alone. It returns one twist.
func (t *twister) buildSieve() (dvr.Vector, error) {
	parts := make([][][]dvr.Vector, len(t.sites)+2) // by part, factor and generator
	var target dvr.Vector
	for _, f := range t.factors {
		own := slices.Concat([][]dvr.Vector{f.constraints}, f.classes, [][]dvr.Vector{f2.Identity(len(f.generators))})
		for i, rows := range own {
			parts[i] = append(parts[i], rows)
		}
		target = append(target, f.target...)
	}
	var rows []dvr.Vector
	t.starts = []int{0}
	for _, part := range parts {
		t.possible = append(t.possible, map[string]bool{})
		block := blockDiagonal(part)
		if rows == nil {
			rows = make([]dvr.Vector, len(block))
		}
		for i := range rows {
			rows[i] = append(rows[i], block[i]...)
		}
		t.starts = append(t.starts, len(rows[0]))
	}
	width := len(rows[0])
	t.sieve = f2.Span(rows, width)
	start := t.sieve.Remainder(append(target, f2.Zero(width-len(target))...))
	if !exact.IsZero(start[:len(target)]) {
		return nil, errors.New("internal error: the matrix's own twist is missing")
	}
	return start, nil
}

func blockDiagonal(blocks [][][]exact.Int) [][]exact.Int {
	var height, width int
	for _, block := range blocks {
		height, width = height+len(block), width+len(block[0])
	}
	rows := exact.Rows(height, width)
	top, left := 0, 0
	for _, block := range blocks {
		for i, row := range block {
			copy(rows[top+i][left:], row)
		}
		top, left = top+len(block), left+len(block[0])
	}
	return rows
}

// sift visits the twists that agree with v at the sites before the given one.
func (t *twister) sift(ctx context.Context, v dvr.Vector, site int) error {
	from, to := t.starts[site+1], t.starts[site+2]
	free := append(slices.DeleteFunc(slices.Clone(t.sieve.Rows[from:to]), func(row dvr.Vector) bool { return row == nil }), v)
	for choice := range f2.Vectors(len(free) - 1) {
		if err := ctx.Err(); err != nil {
			return err
		}
		twist := f2.Combine(append(slices.Clip(choice), exact.One), free)
		var err error
		if site == len(t.sites) {
			err = t.searchTwist(ctx, twist)
		} else if possible, failure := t.isPossible(ctx, twist, site); failure != nil {
			err = failure
		} else if possible {
			err = t.sift(ctx, twist, site+1)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// isPossible reports whether a self-dual lattice may exist at a site, which depends
// on the twist's square classes there alone.
func (t *twister) isPossible(ctx context.Context, twist dvr.Vector, site int) (bool, error) {
	classes := twist[t.starts[site+1]:t.starts[site+2]]
	// Z[x]/φ is self-dual for δ = 1, so the norm of δ must have even valuation.
	var determinant dvr.Vector
	for _, f := range t.factors {
		determinant = append(determinant, f.determinant[site]...)
	}
	if !exact.DotMod(determinant, classes, f2.Modulus).IsZero() {
		return false, nil
	}
	key := string(exact.AppendKey(nil, classes))
	if possible, known := t.possible[site][key]; known {
		return possible, nil
	}
	space, err := t.space(ctx, twist, t.sites[site].Prime.P)
	if err != nil {
		return false, err
	}
	possible, err := space.HasSelfDual(ctx, t.sites[site])
	if err != nil {
		return false, err
	}
	t.possible[site][key] = possible
	return possible, t.problem.Memory.Reserve(int64(len(key) + 64))
}

func (t *twister) searchTwist(ctx context.Context, twist dvr.Vector) error {
	t.problem.Report("twists", t.searched, 0)
	t.searched++
	space, err := t.space(ctx, twist, exact.Int{})
	if err != nil {
		return err
	}
	found, stop := space.Frames(ctx)
	t.Lattices, t.Columns = t.Lattices+found.Lattices, t.Columns+found.Columns
	k := space.Field
	for _, frame := range found.Conjugators {
		y := k.Product(k.Product(frame.Transpose(), space.Gram), k.Product(space.X, frame))
		if err := t.problem.Memory.Reserve(int64(3 * len(y.Num) * search.IntBytes)); err != nil {
			return err
		}
		t.Matrices = append(t.Matrices, y)
	}
	return stop
}

// space returns the twist's form and x on a lattice that is integral, and self-dual
// away from the sites. If p is not 0 it need only be right at p.
func (t *twister) space(ctx context.Context, twist dvr.Vector, p exact.Int) (*lattice.Space, error) {
	exponents := twist[t.starts[len(t.sites)+1]:]
	var grams, xs [][][]exact.Int
	for _, f := range t.factors {
		b, err := f.block(ctx, exponents[:len(f.generators)], t.derivative, p)
		if err != nil {
			return nil, err
		}
		grams, xs, exponents = append(grams, exact.FromBigRows(b.gram)), append(xs, exact.FromBigRows(b.x)), exponents[len(f.generators):]
	}
	matrix := func(blocks [][][]exact.Int) *field.Matrix {
		return &field.Matrix{N: t.problem.X.N, R: 1, Num: slices.Concat(blockDiagonal(blocks)...), Den: exact.One}
	}
	problem := *t.problem
	problem.X, problem.Explain, problem.Progress = matrix(xs), false, nil
	return &lattice.Space{Problem: &problem, Gram: matrix(grams)}, nil
}
