package neighbours

import (
	"slices"

	"github.com/cospec/cospec/internal/exact"
)

// walk lists the stable self-dual lattices that agree with Zⁿ away from one prime.
//
// Lemma. They are connected by steps from L to an L′ for which L/(L ∩ L′) is a simple module.
// Proof: for any other L″ take an M in L + L″ with M/L simple. Then L′ = M^# + M ∩ L″ is
// integral and larger than M^#, so it is self-dual, and it meets L″ in more than L does.
type walk struct {
	local
	finder *finder
	// first is the index of Zⁿ in the list of lattices.
	first int
	x     matrix
	// degree is that of the present site's factor g, and gx is g(X).
	degree int
	gx     matrix
}

// walkAt appends the lattices at a prime to the list, in lowest terms.
func (f *finder) walkAt(prime exact.Int) {
	a, fits := newLocal(f.n, prime)
	if !fits {
		f.giveUp()
		return
	}
	var room [2]polynomial
	sites := f.sites(room[:0], a.p)
	if len(sites) == 0 {
		return
	}
	w := walk{local: a, finder: f, first: len(f.lattices.all)}
	standard := lattice{den: w.den}
	for i := range f.n {
		standard.rows[i][i] = w.den
		for j, x := range f.X.Row(i)[:i+1] {
			w.x[i][j] = int64(x.ModWord(uint64(w.modulus)))
			w.x[j][i] = w.x[i][j]
		}
	}
	f.lattices.add(&standard, f.n, w.first)
	for i := range sites {
		w.enter(&sites[i])
		for at := w.first; at < len(f.lattices.all) && f.spend(f.n); at++ {
			l := f.lattices.all[at]
			w.leave(&l)
		}
	}
	for i := w.first + 1; i < len(f.lattices.all); i++ {
		w.lowestTerms(&f.lattices.all[i])
	}
}

// enter turns to the site of g.
func (w *walk) enter(g *polynomial) {
	w.finder.meets.clear()
	w.degree, w.gx = g.degree, w.x
	for i := range w.n {
		row := &w.gx[i]
		for j, c := range slices.Backward(g.c[:g.degree]) {
			if row[i] = remainder(row[i]+c, w.modulus); j > 0 {
				*row = w.apply(&w.x, row[:w.n])
			}
		}
	}
}

// leave tries one vector of each simple submodule of L/pL at the site.
func (w *walk) leave(l *lattice) {
	var basis matrix
	size := w.kernel(l, &basis)
	if w.degree > 1 {
		size = w.orbits(*l, &basis, size)
	}
	// There may be as many neighbours as lines, and as many lines at each of them.
	lines := int64(1)
	for range size - w.degree {
		if lines *= w.p; 4*lines*lines > int64(w.finder.steps) {
			w.finder.giveUp()
			return
		}
	}
	for lead := 0; lead < size; lead += w.degree {
		// In this Gray code each vector differs from the one before by one of the basis.
		var counters vector
		for v := basis[lead]; w.finder.spend(1); {
			w.step(l, &v)
			i := 0
			for ; i < lead && counters[i] == w.p-1; i++ {
				counters[i] = 0
			}
			if i == lead {
				break
			}
			counters[i]++
			w.addMul(&v, 1, basis[i][:w.n])
		}
	}
}

// kernel stores a basis of the v in L/pL with g(X)v = 0, and returns their number. As L is
// self-dual, that is the radical of the form ⟨u, g(X)v⟩ modulo p.
func (w *walk) kernel(l *lattice, basis *matrix) (size int) {
	// Row i of form belongs to the combination of L's rows that is in row i of mix. An entry
	// gains less than p² in each step, and is reduced when it is needed.
	var form, mix matrix
	n, p := w.n, w.p
	for i := range n {
		image := w.apply(&w.gx, l.rows[i][:i+1])
		for j := range i + 1 {
			form[i][j] = w.product(l.rows[j][:j+1], &image)
			form[j][i] = form[i][j]
		}
		mix[i][i] = 1
	}
	for i := range n {
		pivot := -1
		for j := range n {
			if form[i][j], mix[i][j] = remainder(form[i][j], p), remainder(mix[i][j], p); form[i][j] != 0 {
				pivot = j
			}
		}
		if pivot < 0 {
			for j, c := range mix[i][:i+1] {
				if c != 0 {
					w.addMul(&basis[size], c, l.rows[j][:j+1])
				}
			}
			size++
			continue
		}
		factor := p - w.inverse(form[i][pivot])
		for k := i + 1; k < n; k++ {
			if c := remainder(form[k][pivot]*factor, p); c != 0 {
				for j := range n {
					form[k][j] += c * form[i][j]
					mix[k][j] += c * mix[i][j]
				}
			}
		}
	}
	return size
}

// orbits replaces a basis of a stable subspace of L/pL by one that is made of runs v, Xv, ….
// A vector is independent of the earlier ones if it imposes a new condition on L.
func (w *walk) orbits(l lattice, basis *matrix, size int) (found int) {
	given := *basis
	for _, v := range given[:size] {
		for found < size {
			if _, product := w.impose(&l, &v); product == 0 {
				break
			}
			basis[found], found = v, found+1
			v = w.apply(&w.x, v[:w.n])
		}
	}
	return found
}

// step adds the neighbours of L that lie in M = L + Z[X]·v/p, for a v with g(X)v in pL.
//
// Lemma. They are the M^# + Z[X]·u/p, for the u = v + pz with z in L and all ⟨u, Xʲu⟩ ≡ 0 modulo p².
// With d the degree of g, it is enough that this holds for j < d, as does ⟨g(X)v, Xʲv⟩ ≡ 0.
func (w *walk) step(l *lattice, v *vector) {
	n, d := w.n, w.degree
	if remainder(w.product(v[:n], v), w.liftable()) != 0 {
		return
	}
	var s star
	image := w.apply(&w.gx, v[:n])
	s.orbit[0] = *v
	for j := range d {
		if j > 0 {
			s.orbit[j] = w.apply(&w.x, s.orbit[j-1][:n])
		}
		if remainder(w.product(v[:n], &s.orbit[j]), w.liftable()) != 0 || w.product(image[:n], &s.orbit[j]) != 0 {
			return
		}
	}
	if slices.ContainsFunc(v[:n], func(x int64) bool { return x%w.p != 0 }) {
		w.finder.giveUp() // v/p lies beyond Zⁿ/den
		return
	}
	s.meet = *l
	for j := range d {
		s.dropped[j], _ = w.impose(&s.meet, &s.orbit[j])
	}
	// The lattices between M^# and M are all found from the first of them.
	if w.normalize(&s.meet); w.finder.spend(n) && w.finder.meets.add(&s.meet, n, 0) {
		w.lift(&s, 0, *v, *v)
	}
}

// liftable is the modulus to which the moments of v and v + pz agree.
func (w *walk) liftable() int64 {
	if w.p == 2 {
		return 4
	}
	return w.p
}

// star is what the neighbours in one M share.
type star struct {
	meet lattice // M^#
	// orbit holds the Xʲv. The dropped vectors are a basis of L/M^#, and each pairs to 0
	// modulo p with the Xʲv before its own.
	orbit, dropped [maxSize / 2]vector
}

// lift chooses the part of z along dropped vector j and the later ones. So far u = v + pz, and
// twice = v + 2pz, whose product with Xʲv is ⟨u, Xʲu⟩ modulo p².
func (w *walk) lift(s *star, j int, u, twice vector) {
	n := w.n
	if j == w.degree {
		neighbour := s.meet
		for i := range n {
			u[i] /= w.p
		}
		for w.insert(&neighbour, u); j > 1; j-- {
			u = w.apply(&w.x, u[:n])
			w.insert(&neighbour, u)
		}
		w.normalize(&neighbour)
		w.finder.lattices.add(&neighbour, n, w.first)
		return
	}
	moment, slope := w.product(twice[:n], &s.orbit[j])/w.p, 2*w.product(s.dropped[j][:n], &s.orbit[j])
	for t := range w.p {
		if (moment+t*slope)%w.p == 0 {
			u, twice := u, twice
			w.addMul(&u, t*w.p, s.dropped[j][:n])
			w.addMul(&twice, 2*t*w.p, s.dropped[j][:n])
			w.lift(s, j+1, u, twice)
		}
	}
}
