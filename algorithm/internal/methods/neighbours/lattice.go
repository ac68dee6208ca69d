package neighbours

import (
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/word"
	"github.com/cospec/cospec/internal/exact"
)

// A vector has its entries in [0, modulus), or in [0, den²) once it is glued.
type vector [maxSize]int64

type matrix [maxSize]vector

// lattice is rows/den. Row i ends with a positive entry in column i.
type lattice struct {
	rows matrix
	den  int64
}

// latticeSet is a list of lattices in Hermite's normal form.
type latticeSet struct {
	all    []lattice
	hashes []int64
}

func (s *latticeSet) clear() { s.all, s.hashes = s.all[:0], s.hashes[:0] }

// add appends l, unless it is in the list from the given index on.
func (s *latticeSet) add(l *lattice, n, from int) (isNew bool) {
	var hash int64
	for i := range n {
		for _, x := range l.rows[i][:i+1] {
			hash = hash*1000003 + x
		}
	}
	for i := from; i < len(s.hashes); i++ {
		if s.hashes[i] == hash && s.all[i] == *l {
			return false
		}
	}
	s.all, s.hashes = append(s.all, *l), append(s.hashes, hash)
	return true
}

// local is the arithmetic at a prime p. Its lattices lie between den·Zⁿ and Zⁿ/den, for a power
// den of p. A vector is held as its multiple by den, modulo p²·den², which fixes products modulo p².
type local struct {
	n                       int
	p, den, square, modulus int64
}

// maxModulus keeps a sum of maxSize + 1 products of residues within a word.
const maxModulus = 1 << 29

// newLocal takes the greatest den that fits, and reports whether any does.
func newLocal(n int, prime exact.Int) (_ local, fits bool) {
	if prime.BitLen() > 8 {
		return local{}, false
	}
	p, _ := prime.Int64()
	den := int64(1)
	for den*den*p*p*p*p <= maxModulus {
		den *= p
	}
	return local{n, p, den, den * den, den * den * p * p}, den > 1
}

// remainder is x % m for x ≥ 0. Most sites lie above 2.
func remainder(x, m int64) int64 {
	if m&(m-1) == 0 {
		return x & (m - 1)
	}
	return x % m
}

func (a *local) inverse(x int64) int64 { return int64(word.Inverse(uint64(x), uint64(a.p))) }

// addMul adds c·src to dst, for a residue c.
func (a *local) addMul(dst *vector, c int64, src []int64) {
	for i, x := range src {
		dst[i] = remainder(dst[i]+c*x, a.modulus)
	}
}

func dot(u []int64, v *vector) (sum int64) {
	for i, x := range u {
		sum += x * v[i]
	}
	return sum
}

// product returns ⟨u, v⟩ modulo p², for vectors of one integral lattice. Only the start of u need be given.
func (a *local) product(u []int64, v *vector) int64 {
	return int64(uint32(remainder(dot(u, v), a.modulus)) / uint32(a.square))
}

// apply multiplies a symmetric matrix with a vector, of which only the start need be given.
func (a *local) apply(m *matrix, v []int64) (image vector) {
	for i := range a.n {
		image[i] = remainder(dot(v, &m[i]), a.modulus)
	}
	return image
}

// impose keeps the vectors of l whose product with v is a multiple of p. It returns one that
// it has dropped, with that product, which is 0 if there is none.
func (a *local) impose(l *lattice, v *vector) (dropped vector, product int64) {
	var first int
	var inverse int64
	for i := range a.n {
		switch c := remainder(a.product(l.rows[i][:i+1], v), a.p); {
		case c == 0:
		case product == 0:
			first, dropped, product, inverse = i, l.rows[i], c, a.inverse(c)
			for j, x := range dropped[:i+1] {
				l.rows[i][j] = remainder(x*a.p, a.modulus)
			}
		default:
			a.addMul(&l.rows[i], remainder((a.p-c)*inverse, a.p), dropped[:first+1])
		}
	}
	return dropped, product
}

// insert adds to l a vector v outside it, for which p·v is inside.
func (a *local) insert(l *lattice, v vector) {
	for i := range slices.Backward(v[:a.n]) {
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
	for i := 1; i < a.n; i++ {
		for j := i - 1; j >= 0; j-- {
			if x, pivot := l.rows[i][j], l.rows[j][j]; x >= pivot {
				a.addMul(&l.rows[i], a.modulus-x/pivot, l.rows[j][:j+1])
			}
		}
	}
}

// lowestTerms takes the common powers of p out of the rows and den.
func (a *local) lowestTerms(l *lattice) {
	common := l.den
	for i := range a.n {
		for _, x := range l.rows[i][:i+1] {
			for remainder(x, common) != 0 {
				common /= a.p
			}
		}
	}
	l.den /= common
	for i := range a.n {
		for j, x := range l.rows[i][:i+1] {
			l.rows[i][j] = int64(uint32(x) / uint32(common))
		}
	}
}
