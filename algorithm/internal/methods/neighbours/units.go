package neighbours

import "math"

// A reduced basis with entries of entryBits bits has a Gram matrix that fits words, if the
// discriminant has discriminantBits. The trace form's entries are no larger than that.
const entryBits, discriminantBits = 22, 12

type floats [maxRank]float64

// reduction finds the unit vectors of a lattice, which are those with Tr⟨v, v⟩ equal to the degree.
type reduction struct {
	order
	// basis holds integers, and is changed exactly. Its Gram–Schmidt coefficients and norms are approximate.
	basis, mu [maxRank]floats
	norms     floats

	rows, gram  matrix
	coordinates vector
	units       []vector
}

// reduce is the method of Lenstra, Lenstra and Lovász. It reports whether the basis stayed exact.
func (r *reduction) reduce(l *lattice) bool {
	// The trace of (a + bω)² is 2(a + tb/2)² + (t²/2 + 2s)b², so a triangular basis is its own decomposition.
	t, weights := float64(r.t), [2]float64{float64(r.degree), float64(r.t*r.t+4*r.s) / 2}
	for i := range r.rank {
		for j, x := range l.rows[i][:r.rank] {
			r.basis[i][j] = float64(x)
		}
		for j, x := range r.basis[i][:i] {
			if r.degree == 2 && j%2 == 0 {
				x += t / 2 * r.basis[i][j+1]
			}
			r.mu[i][j] = x / r.basis[j][j]
		}
		r.norms[i] = weights[i&(r.degree-1)] * r.basis[i][i] * r.basis[i][i]
	}
	for k := 1; k < r.rank; {
		if !r.shorten(k, k-1) {
			return false
		}
		// A swap takes a hundredth off a product of the norms, which rounding cannot undo.
		mu := r.mu[k][k-1]
		if norm := r.norms[k] + mu*mu*r.norms[k-1]; norm < 0.99*r.norms[k-1] {
			r.swap(k, norm)
			k = max(k-1, 1)
		} else if k++; !r.shorten(k-1, 0) {
			return false
		}
	}
	return true
}

// shorten takes from vector k the nearest multiples of those before it, down to last. If the
// entries are below 2⁵¹ before and after a step, its products were exact.
func (r *reduction) shorten(k, last int) bool {
	row, mu := r.basis[k][:r.rank], r.mu[k][:k]
	for j := k - 1; j >= last; j-- {
		if math.Abs(mu[j]) <= 0.51 {
			continue
		}
		c, size := math.RoundToEven(mu[j]), 0.0
		for i, x := range r.basis[j][:len(row)] {
			row[i] -= c * x
			size += math.Abs(row[i])
		}
		for i, x := range r.mu[j][:j] {
			mu[i] -= c * x
		}
		if mu[j] -= c; !(size < 1<<51) {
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
	for i := k + 1; i < r.rank; i++ {
		row := &r.mu[i]
		second := row[k-1] - old*row[k]
		row[k-1], row[k] = row[k]+mu*second, second
	}
}

// margin is above the 16(m + 2)²·2⁻⁵³ for rank m that docs/lattice-method.md proves to be enough.
const margin = 0x1p-30

// findUnits lists the unit vectors up to sign, or reports that it cannot. It starts from the exact
// Gram matrix, less the margin on its diagonal. So no partial sum is computed much above a vector's norm.
func (r *reduction) findUnits(den int64) bool {
	for i := range r.rank {
		row, gram := r.rows[i][:r.rank], r.gram[i][:i+1]
		for j, x := range r.basis[i][:r.rank] {
			if row[j] = int64(x); math.Abs(x) >= 1<<entryBits {
				return false
			}
		}
		traces := r.rows[i]
		for j := 0; r.degree == 2 && j < r.rank; j += 2 {
			traces[j], traces[j+1] = 2*row[j]+r.t*row[j+1], r.t*row[j]+(r.t*r.t+2*r.s)*row[j+1]
		}
		var scaled floats // the coefficients times the norms
		for j := range gram {
			gram[j] = dot(r.rows[j][:r.rank], &traces)
			if gram[j] != 0 {
				gram[j] /= den * den
			}
			x := float64(gram[j])
			if j == i {
				x -= margin * x
			}
			for l, mu := range r.mu[j][:j] {
				x -= mu * scaled[l]
			}
			if scaled[j] = x; j < i {
				r.mu[i][j] = x / r.norms[j]
			}
		}
		// A short Gram–Schmidt vector would make the enumeration long.
		if r.norms[i] = scaled[i]; r.norms[i] < float64(r.degree)/16 {
			return false
		}
	}
	r.units = r.units[:0]
	r.enumerate(r.rank-1, r.rank, float64(r.degree)+1.0/64)
	return true
}

// enumerate chooses the coordinates from i down, within the room that is left of the norm. Those from
// end on are zero, and the last that is not is positive.
func (r *reduction) enumerate(i, end int, room float64) {
	x := &r.coordinates
	for end > i+1 && x[end-1] == 0 {
		end--
	}
	if i < 0 {
		r.keepIfUnit(x[:end])
		return
	}
	var centre float64
	for j := i + 1; j < end; j++ {
		centre -= float64(x[j]) * r.mu[j][i]
	}
	// The offsets grow from the centre in both directions, so the first failure ends each.
	for c, step := int64(math.Ceil(centre)), int64(1); ; {
		offset := float64(c) - centre
		switch left := room - offset*offset*r.norms[i]; {
		case left >= 0:
			x[i], c = c, c+step
			r.enumerate(i-1, end, left)
		case step > 0 && end > i+1:
			c, step = int64(math.Ceil(centre))-1, -1
		default:
			return
		}
	}
}

func (r *reduction) keepIfUnit(x []int64) {
	var norm int64
	var v vector
	for i, c := range x {
		if c != 0 {
			norm += c * (c*r.gram[i][i] + 2*dot(x[:i], &r.gram[i]))
			accumulate(&v, c, r.rows[i][:r.rank])
		}
	}
	if norm == int64(r.degree) {
		r.units = append(r.units, v)
	}
}
