package switching

import (
	"context"
	"math"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/internal/exact"
)

// ring is O_K modulo root², where root divides the level. Congruences only
// discard columns early, so any divisor is sound; the level itself is best.
type ring struct{ root, modulus int64 }

// newRing keeps the root so small that a sum of that many products of residues fits a word.
func newRing(level, limit int64, terms int) ring {
	root := min(level, limit, int64(math.Pow(0x1p62/float64(terms), 0.25)))
	for level%root != 0 {
		root--
	}
	return ring{root, root * root}
}

func (r ring) reduce(v []exact.Int) []exact.Int { return exact.Residues(v, exact.New(r.modulus)) }

// times returns vᵀa in the ring, for a square matrix a stored by rows.
func (p *problem) times(v, a []exact.Int) []exact.Int {
	product := make([]exact.Int, len(v))
	for i := range p.n {
		p.k.AddScaled(product, v[i*p.r:(i+1)*p.r], a[i*len(v):(i+1)*len(v)])
	}
	for i, c := range product {
		product[i] = c.Mod(exact.New(p.modulus))
	}
	return product
}

// maxMoments bounds the powers of X in use. Each one discards about half of the
// false columns or more, and costs time on the true ones.
const maxMoments = 24

// listPowers finds X, X², … in the ring, until they span all further powers with the identity.
func (p *problem) listPowers(ctx context.Context) error {
	x := p.reduce(p.x.Num)
	known := zlattice.NewSparse(p.n*(p.n+1)/2*p.r, exact.New(p.modulus))
	isNew := func(symmetric []exact.Int) bool {
		triangle := make([]exact.Int, 0, len(known.Rows))
		for i := range p.n {
			triangle = append(triangle, symmetric[i*p.n*p.r:][:(i+1)*p.r]...)
		}
		return known.Insert(triangle)
	}
	isNew(p.k.Identity(p.n).Num)
	isNew(x)
	p.powers = [][]int64{words(x)}
	for power := x; len(p.powers) < min(p.n-1, maxMoments); {
		if err := p.reserve((8 + search.IntBytes) * len(x)); err != nil {
			return err
		}
		next := make([]exact.Int, 0, len(x))
		for row := range slices.Chunk(x, p.n*p.r) {
			if err := ctx.Err(); err != nil {
				return err
			}
			next = append(next, p.times(row, power)...)
		}
		if !isNew(next) {
			break
		}
		power, p.powers = next, append(p.powers, words(next))
	}
	return nil
}

// row returns a row of a power of X.
func (p *problem) row(power []int64, i int32) []int64 { return power[int(i)*p.n*p.r:][:p.n*p.r] }

// dotResidue returns coordinate l of cᵀv, for a vector v over the ring. It may be negative.
func (p *problem) dotResidue(c column, v []int64, l int) int64 {
	if p.r == 1 {
		return dotOverQ(c, v) % p.modulus
	}
	var sum int64
	for _, e := range c {
		multiples := p.values[e.value].multiples
		for j, x := range v[int(e.at)*p.r:][:p.r] {
			sum += x * multiples[j*p.r+l]
		}
	}
	return sum % p.modulus
}

// dotOverQ cannot overflow, as the entries of c sum to at most ℓ√n in magnitude.
func dotOverQ(c column, v []int64) (sum int64) {
	for _, e := range c {
		sum += rationalValue(e.value) * v[e.at]
	}
	return sum
}

// annihilates reports whether cᵀv is zero in the ring.
func (p *problem) annihilates(c column, v []int64) bool {
	for l := range p.r {
		if p.dotResidue(c, v, l) != 0 {
			return false
		}
	}
	return true
}

// hasIntegralMoment reports whether cᵀ·power·c is zero in the ring. It may overwrite the scratch
// vector at the coordinates of c.
func (p *problem) hasIntegralMoment(c column, power, scratch []int64) bool {
	if p.r == 1 { // this is the innermost loop of a large listing, so it uses the symmetry
		var sum int64
		for i, e := range c {
			a, row := rationalValue(e.value), p.row(power, e.at)
			sum += a * ((2*dotOverQ(c[:i], row) + a*row[e.at]) % p.modulus)
		}
		return sum%p.modulus == 0
	}
	for _, e := range c {
		for l := range p.r {
			scratch[int(e.at)*p.r+l] = p.dotResidue(c, p.row(power, e.at), l)
		}
	}
	return p.annihilates(c, scratch)
}
