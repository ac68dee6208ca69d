package switching

import (
	"context"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/internal/exact"
)

// residues is O_K modulo root², where root divides the level. Congruences only
// discard columns early, so any divisor is sound; the level itself is best.
type residues struct {
	r             int
	root, modulus int64
	products      [][]int64 // row i·r + j is ω_i·ω_j
}

func newResidues(k *field.Field, level, limit int64) residues {
	root := min(level, limit)
	for level%root != 0 {
		root--
	}
	ring := residues{r: k.Degree, root: root, modulus: root * root}
	for i, omega := range exact.Rows(k.Degree, k.Degree) {
		omega[i] = exact.One
		for _, product := range k.Multiples(omega) {
			ring.products = append(ring.products, ring.reduce(product))
		}
	}
	return ring
}

func (ring *residues) reduce(v []exact.Int) []int64 {
	out := make([]int64, len(v))
	for i, c := range v {
		out[i] = int64(c.ModWord(uint64(ring.modulus)))
	}
	return out
}

// addScaled adds a·v to dst, for an element a and a vector v.
func (ring *residues) addScaled(dst, a, v []int64) {
	r, m := ring.r, ring.modulus
	if c := a[0]; c != 0 {
		for at, x := range v {
			dst[at] = (dst[at] + c*x) % m
		}
	}
	for i := 1; i < r; i++ {
		for at := 0; a[i] != 0 && at < len(v); at++ {
			if c := a[i] * v[at] % m; c != 0 {
				entry := dst[at-at%r:]
				for l, x := range ring.products[i*r+at%r] {
					entry[l] = (entry[l] + c*x) % m
				}
			}
		}
	}
}

// times returns vᵀa for a square matrix a, stored by rows.
func (ring *residues) times(v, a []int64) []int64 {
	out := make([]int64, len(v))
	for i := 0; i*ring.r < len(v); i++ {
		ring.addScaled(out, v[i*ring.r:(i+1)*ring.r], a[i*len(v):(i+1)*len(v)])
	}
	return out
}

// maxMoments bounds the powers of X in use. Each one discards about half of the
// false columns or more, and costs time on the true ones.
const maxMoments = 24

// powers returns X, X², … until they span all further powers with the identity.
func (ring *residues) powers(ctx context.Context, x *field.Matrix, memory *search.Meter) ([][]int64, error) {
	width := x.N * ring.r
	known := zlattice.NewSparse(len(x.Num), exact.New(ring.modulus))
	identity := make([]int64, len(x.Num))
	for i := range x.N {
		identity[i*width+i*ring.r] = 1
	}
	known.Insert(exact.Ints(identity...))
	powers := [][]int64{ring.reduce(x.Num)}
	known.Insert(x.Num)
	for len(powers) < min(x.N-1, maxMoments) {
		if err := memory.Reserve(int64((8 + search.IntBytes) * len(x.Num))); err != nil {
			return nil, err
		}
		next := make([]int64, 0, len(x.Num))
		for row := range slices.Chunk(powers[0], width) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			next = append(next, ring.times(row, powers[len(powers)-1])...)
		}
		if !known.Insert(exact.Ints(next...)) {
			break
		}
		powers = append(powers, next)
	}
	return powers, nil
}

func isZero(v []int64) bool {
	for _, c := range v {
		if c != 0 {
			return false
		}
	}
	return true
}
