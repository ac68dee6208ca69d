package neighbours

import (
	"github.com/cospec/cospec/algorithm/internal/arithmetic/word"
	"github.com/cospec/cospec/internal/exact"
)

// maxDen keeps the entries of a glued lattice, which are below its square, exact as floats.
const maxDen = 1 << 20

// glueFrom looks for the frame of each lattice that is not O_Kⁿ at some prime from the given one
// on. At the earlier primes it is the last of the glued lattices in hand, of which there are depth.
func (f *finder) glueFrom(prime, depth int) {
	if depth == len(f.glued) {
		f.glued = append(f.glued, new(lattice))
	}
	for l := f.glued[depth]; prime+1 < len(f.ends); prime++ {
		for at := f.ends[prime] + 1; at < f.ends[prime+1] && f.steps >= 0; at++ {
			if f.lattices.unpack(l, at); depth > 0 {
				if l.den*f.glued[depth-1].den > maxDen {
					f.giveUp()
					return
				}
				l.glue(f.glued[depth-1], f.rank)
			}
			f.findFrame(l)
			f.glueFrom(prime+1, depth+1)
		}
	}
}

// glue makes a lattice at one prime agree with other at the primes of that one. The numerator
// is the meet of the two, whose rows come from the Chinese remainder theorem.
func (l *lattice) glue(other *lattice, rank int) {
	m, theirs := l.den*l.den, other.den*other.den
	inverse := int64(word.Inverse(uint64(theirs%m), uint64(m)))
	for i := range rank {
		row, with := &l.rows[i], &other.rows[i]
		for j := range i {
			if row[j]|with[j] != 0 {
				a := int64(word.Mul(uint64(with[j]), uint64(row[i]), uint64(theirs)))
				row[j] = a + theirs*((row[j]*(with[i]%m)+m-a%m)%m*inverse%m)
			}
		}
		row[i] *= with[i]
	}
	l.den *= other.den
}

// findFrame keeps the orthonormal basis of l, if it has one. The unit vectors of an integral
// lattice are orthogonal unless they are parallel, so it has one if they are n up to sign.
func (f *finder) findFrame(l *lattice) {
	r, n := &f.reduction, f.X.N
	r.order = f.order
	if !r.reduce(l) || !r.findUnits(l.den) {
		f.giveUp()
		return
	}
	if len(r.units) < n {
		return
	}
	q := f.Field.NewMatrix(n)
	q.Den = exact.New(l.den)
	for j := range r.units {
		for at, x := range r.units[j][:f.rank] {
			q.At(at/f.degree, j)[at%f.degree] = exact.New(x)
		}
	}
	f.frames = append(f.frames, q)
}
