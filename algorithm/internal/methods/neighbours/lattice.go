package neighbours

import (
	"math"
	"math/bits"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/word"
	"github.com/cospec/cospec/internal/exact"
)

// A vector has its entries in [0, modulus), or in [0, den²) once it is glued.
type vector [maxRank]int64

// A matrix of an operator holds the images of the standard basis.
type matrix [maxRank]vector

// lattice is rows/den. Row i ends with a positive entry in column i.
type lattice struct {
	rows matrix
	den  int64
}

func (l *lattice) set(other *lattice, rank int) {
	l.den = other.den
	copy(l.rows[:rank], other.rows[:rank])
}

// latticeSet is a list of lattices in Hermite's normal form. Each is packed as its rows and its denominator.
type latticeSet struct {
	rank, size     int
	packed, hashes []int64
}

func (s *latticeSet) reset(rank int) {
	*s = latticeSet{rank, rank*(rank+1)/2 + 1, s.packed[:0], s.hashes[:0]}
}

func (s *latticeSet) len() int { return len(s.hashes) }

func (s *latticeSet) at(i int) []int64 { return s.packed[i*s.size:][:s.size] }

// add appends l, unless it is in the list from the given index on.
func (s *latticeSet) add(l *lattice, from int) (isNew bool) {
	for i := range s.rank {
		s.packed = append(s.packed, l.rows[i][:i+1]...)
	}
	s.packed = append(s.packed, l.den)
	var hash int64
	for _, x := range s.at(s.len()) {
		hash = hash*1000003 + x
	}
	for i := from; i < s.len(); i++ {
		if s.hashes[i] == hash && slices.Equal(s.at(i), s.at(s.len())) {
			s.packed = s.packed[:s.len()*s.size]
			return false
		}
	}
	s.hashes = append(s.hashes, hash)
	return true
}

func (s *latticeSet) unpack(l *lattice, index int) {
	packed := s.at(index)
	for i := range s.rank {
		l.rows[i] = vector{}
		packed = packed[copy(l.rows[i][:i+1], packed):]
	}
	l.den = packed[0]
}

// local is the arithmetic at a prime p. Its lattices lie between den·O_Kⁿ and O_Kⁿ/den, for a power
// den of p. A vector is held as its multiple by den, modulo p²·den², which fixes products modulo p².
type local struct {
	// Here s and t are residues.
	order
	p, den, square, modulus int64
	// reciprocal is 2⁶⁴/modulus, less at most 1.
	reciprocal uint64
}

// maxModulus keeps a sum of 31 products of residues within a word.
const maxModulus = 1 << 29

// newLocal takes the greatest den that fits, and reports whether any does.
func newLocal(o order, prime exact.Int) (_ local, fits bool) {
	if prime.BitLen() > 8 {
		return local{}, false
	}
	p, _ := prime.Int64()
	den := int64(1)
	for den*den*p*p*p*p <= maxModulus {
		den *= p
	}
	modulus := den * den * p * p
	o.s, o.t = residue(o.s, modulus), residue(o.t, modulus)
	return local{o, p, den, den * den, modulus, math.MaxUint64 / uint64(modulus)}, den > 1
}

func residue(x, m int64) int64 { return (x%m + m) % m }

// remainder is x % m for x ≥ 0. Most sites lie above 2.
func remainder(x, m int64) int64 {
	if m&(m-1) == 0 {
		return x & (m - 1)
	}
	return x % m
}

// reduce is x % modulus for x ≥ 0. The quotient that it finds is short by at most 1.
func (a *local) reduce(x int64) int64 {
	quotient, _ := bits.Mul64(uint64(x), a.reciprocal)
	x -= (int64(quotient) + 1) * a.modulus
	return x + x>>63&a.modulus
}

func (a *local) inverse(x int64) int64 { return int64(word.Inverse(uint64(x), uint64(a.p))) }

// addMul adds c·src to dst, for a residue c.
func (a *local) addMul(dst *vector, c int64, src []int64) {
	for i, x := range src {
		dst[i] = a.reduce(dst[i] + c*x)
	}
}

// combine returns Σ v[i]·rows[i]. Most entries of a Hermite form are zero.
func (a *local) combine(v []int64, rows *matrix) (sum vector) {
	entries := sum[:a.rank]
	for i, c := range v {
		if c != 0 {
			for j, x := range rows[i][:len(entries)] {
				entries[j] += c * x
			}
		}
	}
	for j, x := range entries {
		entries[j] = a.reduce(x)
	}
	return sum
}

func (a *local) timesOmega(v *vector) (image vector) {
	for i := 0; i < a.rank; i += 2 {
		image[i], image[i+1] = a.reduce(a.s*v[i+1]), a.reduce(v[i]+a.t*v[i+1])
	}
	return image
}

// functional returns B(·, v). The form B is ⟨·, ·⟩ over Q, and else its coefficient of ω. Then
// X and ω are self-adjoint, and a lattice over O_K has the same dual for both forms.
func (a *local) functional(v vector) vector {
	for i := 0; a.degree == 2 && i < a.rank; i += 2 {
		v[i], v[i+1] = v[i+1], a.reduce(v[i]+a.t*v[i+1])
	}
	return v
}

// product returns the value of a functional modulo p², on a vector of the same integral lattice.
// Only the start of u need be given.
func (a *local) product(u []int64, functional *vector) int64 {
	return a.unscaled(a.reduce(dot(u, functional)))
}

func dot(u []int64, v *vector) (sum int64) {
	for i, x := range u {
		sum += x * v[i]
	}
	return sum
}

// unscaled divides a residue by den².
func (a *local) unscaled(x int64) int64 {
	if a.p == 2 {
		return x >> bits.TrailingZeros64(uint64(a.square))
	}
	return int64(uint32(x) / uint32(a.square))
}

// impose keeps the vectors of l on which a functional is a multiple of p. It returns one that
// it has dropped, with its value, which is 0 if there is none.
func (a *local) impose(l *lattice, functional *vector) (dropped vector, product int64) {
	var first int
	var inverse int64
	for i := range a.rank {
		switch c := remainder(a.product(l.rows[i][:i+1], functional), a.p); {
		case c == 0:
		case product == 0:
			first, dropped, product, inverse = i, l.rows[i], c, a.inverse(c)
			for j, x := range dropped[:i+1] {
				l.rows[i][j] = a.reduce(x * a.p)
			}
		default:
			a.addMul(&l.rows[i], remainder((a.p-c)*inverse, a.p), dropped[:first+1])
		}
	}
	return dropped, product
}

// insert adds to l a vector v outside it, for which p·v is inside.
func (a *local) insert(l *lattice, v vector) {
	for i := range slices.Backward(v[:a.rank]) {
		row := &l.rows[i]
		if rest := v[i] % row[i]; rest != 0 {
			// The entry is a unit times row[i]/p, modulo row[i].
			var scaled vector
			a.addMul(&scaled, a.inverse(rest*a.p/row[i]), v[:i+1])
			a.addMul(&scaled, a.modulus-scaled[i]/row[i], row[:i+1])
			*row = scaled
			return
		} else if v[i] != 0 {
			a.addMul(&v, a.modulus-v[i]/row[i], row[:i+1])
		}
	}
}

// normalize makes each entry less than the diagonal entry of its column.
func (a *local) normalize(l *lattice) {
	for i := 1; i < a.rank; i++ {
		for j := i - 1; j >= 0; j-- {
			if x, pivot := l.rows[i][j], l.rows[j][j]; x >= pivot {
				a.addMul(&l.rows[i], a.modulus-x/pivot, l.rows[j][:j+1])
			}
		}
	}
}

// lowestTerms takes the common powers of p out of a packed lattice.
func (a *local) lowestTerms(packed []int64) {
	common := a.den
	for _, x := range packed {
		for x != 0 && remainder(x, common) != 0 {
			common /= a.p
		}
	}
	for i, x := range packed {
		if x != 0 {
			packed[i] = x / common
		}
	}
}
