package descent

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/internal/exact"
)

// place is the space at one site. Over the ring O, which has a root c of the site's
// factor, it is the part Λ of Oⁿ on which X − c is nilpotent modulo π; the rank of Λ
// is the factor's multiplicity.
//
// All lattices M that matter lie between pᴰΛ and p⁻ᴰΛ. They are held as pᴰM modulo
// p²ᴰ, on the basis of Λ, and 2D is the precision of O.
type place struct {
	Site
	space      *Space
	completion *dvr.Completion
	ring       *dvr.Ring
	// basis spans Λ in Oⁿ. cobasis spans the same part for Xᵀ, and pairing holds
	// their dot products; for the standard form these are basis and the Gram matrix.
	basis, cobasis []dvr.Vector
	pairing        []dvr.Vector
	form           Form
	// x[i] is the image of basis vector i under X, and local is the characteristic
	// polynomial of X here.
	x     []dvr.Vector
	local dvr.Polynomial
	// totalLength is the length of a lattice plus that of its dual.
	totalLength int
	// defect is the length of N^#/N for the lattices N that are sought: 0 if they are
	// self-dual, and else that of a maximal integral lattice.
	defect int
}

// envelopesAbove sets up the sites above one rational prime. They share one precision,
// since a vector computed for one of them must be small at all the others.
func (s *Space) envelopesAbove(ctx context.Context, sites []Site) ([]*Frontier, error) {
	p := sites[0].Prime.P
	// Any depth is right, since it grows until the envelopes fit.
	depth, enough := max(s.Limits.Depth, s.Limits.DepthBits/p.BitLen(), 1), -1
	// From this size a second attempt costs more than the search, and at 2 a whole word costs nothing.
	const large = 32
	if s.X.N >= large && p.Equal(exact.New(2)) {
		depth = 31
	}
	if s.Level != 0 {
		enough, _ = exact.FromUint64(s.Level).Valuation(p)
	}
	frontiers := make([]*Frontier, len(sites))
	for i := 0; i < len(sites); i++ {
		if enough > 0 {
			depth = min(depth, enough)
		}
		at, err := s.newPlace(ctx, sites[i], depth)
		if err != nil {
			return nil, err
		}
		if frontiers[i] = at.envelope(depth == enough); frontiers[i] == nil {
			depth, i = deeper(p, depth), -1
		}
	}
	return frontiers, nil
}

// deeper doubles the depth, but stops first at the last that fits a word.
func deeper(p exact.Int, depth int) int {
	if words := int(31 / p.Log2()); depth < words {
		return min(2*depth, words)
	}
	return depth + (depth+1)/2
}

func (s *Space) newPlace(ctx context.Context, site Site, depth int) (*place, error) {
	c := dvr.Complete(s.Field, site.Prime, 2*depth)
	ring, root := c.Unramified(c.Lift(site.Factor))
	ring = ring.Watched(&s.watch)
	p := &place{Site: site, space: s, completion: c, ring: ring, form: Form{Ring: ring}}
	if err := s.Memory.Reserve(p.bytes(site.rank * (2*s.X.N + 8*site.rank))); err != nil {
		return nil, err
	}
	var cofactor dvr.Polynomial
	p.local, cofactor = ring.SplitAt(ring.Extend(c.Ring, c.Embed(slices.Concat(s.Phi...))), root, site.rank)
	x := c.EmbedMatrix(s.X)
	var err error
	if p.basis, p.x, err = p.stablePart(ctx, x, cofactor); err != nil {
		return nil, err
	}
	p.form.Shift, p.pairing = make([]dvr.Vector, site.rank), make([]dvr.Vector, 0, site.rank)
	for i, image := range p.x {
		p.form.Shift[i] = ring.Clone(image)
		ring.Sub(ring.At(p.form.Shift[i], i), root)
	}
	p.cobasis = p.basis
	if s.Gram != nil {
		if p.cobasis, _, err = p.stablePart(ctx, c.Transpose(x), cofactor); err != nil {
			return nil, err
		}
	}
	for _, b := range p.basis {
		p.pairing = append(p.pairing, ring.Apply(p.cobasis, b))
	}
	p.form.Gram, p.totalLength = p.pairing, site.rank*ring.Length()
	if s.Gram != nil {
		form := c.EmbedMatrix(s.Gram)
		p.form.Gram = nil
		for _, b := range p.basis {
			p.form.Gram = append(p.form.Gram, ring.Apply(p.basis, p.apply(form, b)))
		}
		p.totalLength += ring.NewSystem(p.form.Gram).Kernel().Length()
	}
	// Lemma. If N is maximal, N^#/N has no isotropic stable line, so it is a space over the
	// residue field. In characteristic 2, x ↦ ⟨x, x⟩ is additive, so its dimension is 0 or 1.
	if s.base != nil {
		p.defect = p.totalLength % 2
	}
	return p, nil
}

// bytes returns the memory for that many elements of the place's ring.
func (p *place) bytes(elements int) int64 {
	each := search.IntBytes
	if size := p.ring.Modulus.BitLen(); size > 63 {
		each += 64 + size/4
	}
	return int64(elements * p.ring.Size * each)
}

func (p *place) nodeBytes() int64 { return 400 + p.bytes(6*p.rank*p.rank) }

// Shape returns the rank of the site's lattices, and the degree of their ring over Z_p.
func (p *place) Shape() (rank, degree int) { return p.rank, p.ring.Size }

// apply multiplies a matrix over the completion with a vector over the place's ring.
func (p *place) apply(matrix []dvr.Vector, v dvr.Vector) dvr.Vector {
	c := p.completion
	if c.Size == p.ring.Size {
		return p.ring.Apply(matrix, v)
	}
	image := p.ring.Zero(len(matrix))
	for i, row := range matrix {
		for j := range matrix {
			c.AddMul(p.ring.At(image, i), c.At(row, j), p.ring.At(v, j))
		}
	}
	return image
}

// stablePart returns a basis of the image of cofactor(X), and the images of that
// basis under X in its own coordinates.
func (p *place) stablePart(ctx context.Context, x []dvr.Vector, cofactor dvr.Polynomial) (basis, images []dvr.Vector, err error) {
	ring, c, n := p.ring, p.completion.Ring, len(x)
	if c.Size == ring.Size {
		c = ring // the same ring, whose vectors are made more quickly
	}
	// Basis vector i is 1 at pivots[i] and 0 at the other pivots.
	pivots := make([]int, 0, p.rank)
	basis, images = make([]dvr.Vector, 0, p.rank), make([]dvr.Vector, 0, p.rank)
	add := func(v dvr.Vector) bool {
		for i, b := range basis {
			ring.SubMul(v, ring.At(v, pivots[i]), b)
		}
		for at := range n {
			if ring.Valuation(ring.At(v, at)) == 0 {
				v = ring.Mul(ring.Inverse(ring.At(v, at)), v)
				for _, b := range basis {
					ring.SubMul(b, ring.At(b, at), v)
				}
				basis, pivots = append(basis, v), append(pivots, at)
				return len(basis) < p.rank
			}
		}
		return false
	}
	for random := rand.NewPCG(1, 1); len(basis) < p.rank; {
		v, w := ring.Zero(n), c.Random(n, random)
		for j := range ring.Len(cofactor) {
			if j > 0 {
				w = c.Apply(x, w)
			}
			for i := range n {
				c.AddMul(ring.At(v, i), c.At(w, i), ring.At(cofactor, j))
			}
			if err := ctx.Err(); err != nil {
				return nil, nil, err
			}
		}
		for add(v) {
			v = p.apply(x, basis[len(basis)-1])
		}
	}
	for _, b := range basis {
		image, coordinates := p.apply(x, b), ring.Zero(len(basis))[:0]
		for _, at := range pivots {
			coordinates = append(coordinates, ring.At(image, at)...)
		}
		images = append(images, coordinates)
	}
	return basis, images, nil
}

// envelope returns the first frontier, or nil if the precision does not suffice. If the
// level is bounded by pᴰ it does, and the envelope is cut down to p⁻ᴰΛ.
//
// Lemma (the envelope). Call v integral if every ⟨v, Xʲv⟩ is. Then φ′(X)v pairs
// integrally with Λ. Proof: split v and w ∈ Λ into eigenvectors. φ′(λ)⟨v_λ, v_λ⟩ is
// ⟨v, φ(X)/(X − λ)·v⟩, an algebraic integer, and likewise for w. Their product is
// the square of φ′(λ)⟨v_λ, w_λ⟩, and these sum to ⟨φ′(X)v, w⟩.
func (p *place) envelope(bounded bool) *Frontier {
	ring, rank := p.ring, p.rank
	scale := ring.Pivot(ring.Length() / 2)
	derivative := ring.Derivative(p.local)
	rows := make([]dvr.Vector, rank)
	for i, g := range p.form.Gram {
		rows[i] = ring.Mul(scale, ring.ApplyPolynomial(derivative, p.x, g))
	}
	for _, products := range p.knownProducts() {
		for i := range rows {
			rows[i] = append(rows[i], ring.Mul(scale, ring.At(products, i))...)
		}
	}
	envelope := ring.NewSystem(rows).Kernel()
	// If the envelope reached beyond p⁻ᴰΛ, a multiple would lie at exactly that depth.
	if !bounded && slices.ContainsFunc(envelope.Rows, func(row dvr.Vector) bool { return row != nil && ring.Valuation(row) == 0 }) {
		return nil
	}
	return &Frontier{p, p.appendNode(nil, envelope)}
}

// knownProducts returns the products of the basis with each Xʲw, for the known vector w. A
// wanted lattice holds those vectors, so it pairs integrally with them.
func (p *place) knownProducts() []dvr.Vector {
	s := p.space
	if s.Vector == nil {
		return nil
	}
	w := p.ring.Zero(len(s.Vector))
	for i, a := range s.Vector {
		p.ring.At(w, i)[0] = a.Mod(p.ring.Modulus)
	}
	products := []dvr.Vector{p.ring.Apply(p.basis, w)}
	for j := 1; j < p.rank; j++ {
		products = append(products, p.ring.Apply(p.x, products[j-1]))
	}
	return products
}
