package switching

import (
	"context"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
)

// congruences returns linear forms, on the n·r integer coordinates of a column,
// that vanish on every column modulo the ring's root. Form i ends at coordinate i, or is nil.
//
// If w is over O_K and Qᵀw is too, then so is QᵀXʲw = YʲQᵀw, and ℓ divides the
// product of Xʲw with each column of ℓQ.
//
// Lemma: so is every column of φ′(X). Proof: φ′(X) is the sum of φ′(λ)uuᵀ over the
// simple eigenvalues λ with unit eigenvectors u. An entry of Qᵀφ′(λ)uuᵀ has the
// square adj(λ − Y)_ii · adj(λ − X)_jj, so it is an algebraic integer.
func (p *problem) congruences(ctx context.Context) ([][]int64, error) {
	width := p.n * p.r
	if err := p.reserve(12 * width * width); err != nil {
		return nil, err
	}
	phi, err := spectrum.Charpoly(ctx, p.k, p.x)
	if err != nil {
		return nil, err
	}
	x, vectors := p.reduce(p.x.Num), p.evidentVectors()
	// A few columns nearly always generate the rest, and leaving some out is sound.
	const samples = 6
	for i := 0; i < p.n; i += 1 + p.n/samples {
		w := make([]exact.Int, width)
		for degree := p.n; degree > 0 && ctx.Err() == nil; degree-- {
			w = p.times(w, x)
			exact.AddMul(w[i*p.r:], exact.New(int64(degree)), p.reduce(phi[degree]))
		}
		vectors = append(vectors, w)
	}
	span := zlattice.NewSparse(width, exact.New(p.root))
	for _, w := range vectors {
		for ctx.Err() == nil && p.addForms(span, w) {
			w = p.times(w, x)
		}
	}
	forms := make([][]int64, width)
	for i, row := range span.Rows {
		if row != nil {
			forms[i] = words(row)
		}
	}
	return forms, ctx.Err()
}

// evidentVectors returns more vectors w for congruences: the all-ones vector if Q
// fixes it, and over Q at an even level the multiples ℓ/2 of the diagonals of the
// powers A of X, because vᵀAv ≡ Σ A_ii·v_i modulo 2.
func (p *problem) evidentVectors() (vectors [][]exact.Int) {
	ones := slices.Repeat(p.k.Integer(exact.One), p.n)
	if p.filter.Generalized {
		vectors = append(vectors, ones)
	}
	if half := p.root / 2; p.r == 1 && p.root%2 == 0 {
		vectors = append(vectors, exact.Scaled(exact.New(half), ones))
		for _, power := range p.powers {
			diagonal := make([]exact.Int, p.n)
			for i := range diagonal {
				diagonal[i] = exact.New(power[i*p.n+i] % 2 * half)
			}
			vectors = append(vectors, diagonal)
		}
	}
	return vectors
}

// addForms adds the coordinates of the form v ↦ vᵀw, and reports whether any was new.
func (p *problem) addForms(span zlattice.Triangular, w []exact.Int) (grew bool) {
	r, multiples, form := p.r, p.k.Multiples(w), make([]exact.Int, len(w))
	for coordinate := range r {
		for at := range form {
			form[at] = multiples[at%r][at-at%r+coordinate]
		}
		grew = span.Insert(form) || grew
	}
	return grew
}
