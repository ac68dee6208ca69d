package switching

import (
	"context"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
)

// congruences returns linear forms, on the n·r integer coordinates of a column,
// that vanish on every column modulo the ring's root.
//
// If w is over O_K and Qᵀw is too, then so is QᵀXʲw = YʲQᵀw, and ℓ divides the
// product of Xʲw with each column of ℓQ.
//
// Lemma: so is every column of φ′(X). Proof: φ′(X) is the sum of φ′(λ)uuᵀ over the
// simple eigenvalues λ with unit eigenvectors u. An entry of Qᵀφ′(λ)uuᵀ has the
// square adj(λ − Y)_ii · adj(λ − X)_jj, so it is an algebraic integer.
func (p *problem) congruences(ctx context.Context) (zlattice.Triangular, error) {
	width := p.n * p.r
	forms := zlattice.NewSparse(width, exact.New(p.ring.root))
	if err := p.reserve(12 * width * width); err != nil {
		return forms, err
	}
	for _, w := range p.evidentVectors() {
		if err := p.addKrylovSpace(ctx, forms, w); err != nil {
			return forms, err
		}
	}
	phi, err := spectrum.Charpoly(ctx, p.k, p.x)
	if err != nil {
		return forms, err
	}
	// A few columns nearly always generate the rest, and leaving some out is sound.
	const samples = 6
	for i := 0; i < p.n; i += 1 + p.n/samples {
		w := make([]int64, width)
		for degree := p.n; degree > 0; degree-- {
			if err := ctx.Err(); err != nil {
				return forms, err
			}
			w = p.ring.times(w, p.powers[0])
			for l, c := range p.ring.reduce(exact.Scaled(exact.New(int64(degree)), phi[degree])) {
				w[i*p.r+l] = (w[i*p.r+l] + c) % p.ring.modulus
			}
		}
		if err := p.addKrylovSpace(ctx, forms, w); err != nil {
			return forms, err
		}
	}
	return forms, nil
}

// evidentVectors returns more vectors w for congruences: the all-ones vector if Q
// fixes it, and over Q at an even level the multiples ℓ/2 of the diagonals of the
// powers A of X, because vᵀAv ≡ Σ A_ii·v_i modulo 2.
func (p *problem) evidentVectors() [][]int64 {
	var vectors [][]int64
	add := func(entry func(i int) int64) {
		w := make([]int64, p.n*p.r)
		for i := range p.n {
			w[i*p.r] = entry(i)
		}
		vectors = append(vectors, w)
	}
	if p.filter.Generalized {
		add(func(int) int64 { return 1 })
	}
	if half := p.ring.root / 2; p.r == 1 && p.ring.root%2 == 0 {
		add(func(int) int64 { return half })
		for _, power := range p.powers {
			add(func(i int) int64 { return power[i*p.n+i] % 2 * half })
		}
	}
	return vectors
}

// addKrylovSpace adds the coordinates of the forms v ↦ vᵀXʲw.
func (p *problem) addKrylovSpace(ctx context.Context, forms zlattice.Triangular, w []int64) error {
	r := p.r
	for grew := true; grew && ctx.Err() == nil; w = p.ring.times(w, p.powers[0]) {
		multiples := make([][]int64, r) // ω_l·w
		for l := range multiples {
			omega := make([]int64, r)
			omega[l], multiples[l] = 1, make([]int64, len(w))
			p.ring.addScaled(multiples[l], omega, w)
		}
		grew = false
		form := make([]exact.Int, len(w))
		for coordinate := range r {
			for at := range form {
				form[at] = exact.New(multiples[at%r][at-at%r+coordinate])
			}
			grew = forms.Insert(form) || grew
		}
	}
	return ctx.Err()
}
