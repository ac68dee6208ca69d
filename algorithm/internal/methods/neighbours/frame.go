package neighbours

import (
	"math"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/word"
	"github.com/cospec/cospec/internal/exact"
)

// maxDen keeps the entries of a glued lattice, which are below its square, exact as floats.
const maxDen = 1 << 24

// glueFrom looks for the frame of each lattice that is l at the earlier primes, and is not Zⁿ
// at some later one. A nil l is Zⁿ.
func (f *finder) glueFrom(prime int, l *lattice) {
	for ; prime+1 < len(f.ends); prime++ {
		for at := f.ends[prime] + 1; at < f.ends[prime+1] && f.spend(f.n); at++ {
			glued := f.lattices.all[at]
			if l != nil {
				if l.den*glued.den > maxDen {
					f.giveUp()
					return
				}
				glued.glue(l, f.n)
			}
			f.findFrame(&glued)
			f.glueFrom(prime+1, &glued)
		}
	}
}

// glue makes a lattice at one prime agree with other at the primes of that one. The numerator
// is the meet of the two, whose rows come from the Chinese remainder theorem.
func (l *lattice) glue(other *lattice, n int) {
	m, theirs := l.den*l.den, other.den*other.den
	inverse := int64(word.Inverse(uint64(theirs%m), uint64(m)))
	for i := range n {
		row, with := &l.rows[i], &other.rows[i]
		for j := range i {
			a := int64(word.Mul(uint64(with[j]), uint64(row[i]), uint64(theirs)))
			row[j] = a + theirs*((row[j]*(with[i]%m)+m-a%m)%m*inverse%m)
		}
		row[i] *= with[i]
	}
	l.den *= other.den
}

// findFrame keeps the orthonormal basis of l, or proves that there is none, or gives up.
//
// Lemma. Unit vectors of an integral lattice are orthogonal unless they are parallel, and they
// split off. If the projections of a basis on the rest have even norms, the rest has no unit vector.
func (f *finder) findFrame(l *lattice) {
	r, n, square := reduction{n: f.n}, f.n, float64(l.den*l.den)
	if !r.reduce(l) {
		f.giveUp()
		return
	}
	units := 0
	for i := range n {
		if r.dot(i, i) == square {
			r.basis[units], r.basis[i] = r.basis[i], r.basis[units]
			units++
		}
	}
	for i := units; i < n; i++ {
		// Below 2⁵² the norm is exact, and so are the products with shorter vectors.
		norm := r.dot(i, i)
		parity := norm / square
		for j := range units {
			parity += r.dot(i, j) / square
		}
		if norm >= 1<<52 || int64(parity)%2 != 0 {
			f.giveUp()
		}
	}
	if units < n {
		return
	}
	q := f.Field.NewMatrix(n)
	q.Den = exact.New(l.den)
	for j := range n {
		for i, x := range r.basis[j][:n] {
			q.Num[i*n+j] = exact.New(int64(x))
		}
	}
	f.frames = append(f.frames, q)
}

// reduction is the method of Lenstra, Lenstra and Lovász. The basis holds integers, and is
// changed exactly. The rest is approximate, and only chooses the changes.
type reduction struct {
	n         int
	basis, mu [maxSize][maxSize]float64
	// norms are those of the Gram–Schmidt vectors.
	norms [maxSize]float64
}

func (r *reduction) dot(i, j int) (sum float64) {
	for k, x := range r.basis[i][:r.n] {
		sum += x * r.basis[j][k]
	}
	return sum
}

// reduce reports whether the basis stayed exact. A triangular basis is its own decomposition.
func (r *reduction) reduce(l *lattice) bool {
	for i := range r.n {
		for j, x := range l.rows[i][:i+1] {
			r.basis[i][j], r.mu[i][j] = float64(x), float64(x)/float64(l.rows[j][j])
		}
		r.norms[i] = r.basis[i][i] * r.basis[i][i]
	}
	for k := 1; k < r.n; {
		if !r.shorten(k) {
			return false
		}
		// A swap takes a hundredth off a product of the norms, which rounding cannot undo.
		mu := r.mu[k][k-1]
		if norm := r.norms[k] + mu*mu*r.norms[k-1]; norm < 0.99*r.norms[k-1] {
			r.swap(k, norm)
			k = max(k-1, 1)
		} else {
			k++
		}
	}
	return true
}

// shorten takes the nearest multiples of the earlier vectors from vector k. If the entries are
// below 2⁵¹ before and after a step, its products were exact.
func (r *reduction) shorten(k int) bool {
	for j := k - 1; j >= 0; j-- {
		if math.Abs(r.mu[k][j]) <= 0.51 {
			continue
		}
		c, size := math.RoundToEven(r.mu[k][j]), 0.0
		for i, x := range r.basis[j][:r.n] {
			r.basis[k][i] -= c * x
			size += math.Abs(r.basis[k][i])
		}
		for i, x := range r.mu[j][:j] {
			r.mu[k][i] -= c * x
		}
		if r.mu[k][j] -= c; !(size < 1<<51) {
			return false
		}
	}
	return true
}

// swap exchanges vectors k − 1 and k. The first of the two Gram–Schmidt vectors gets the given norm.
func (r *reduction) swap(k int, norm float64) {
	old := r.mu[k][k-1]
	mu := old * r.norms[k-1] / norm
	r.norms[k-1], r.norms[k] = norm, r.norms[k]*r.norms[k-1]/norm
	r.basis[k-1], r.basis[k] = r.basis[k], r.basis[k-1]
	r.mu[k-1], r.mu[k] = r.mu[k], r.mu[k-1]
	r.mu[k][k-1] = mu
	for i := k + 1; i < r.n; i++ {
		row := &r.mu[i]
		second := row[k-1] - old*row[k]
		row[k-1], row[k] = row[k]+mu*second, second
	}
}
