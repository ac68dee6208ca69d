package krylov

import (
	"context"
	"iter"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
)

// definitions decides the paper's properties by trying everything.
type definitions struct {
	r     *dvr.Ring
	x     []dvr.Vector
	gamma dvr.Polynomial
}

// modulo yields one vector of each class modulo Pᵉ, with n entries.
func (d definitions) modulo(e, n int) iter.Seq[dvr.Vector] {
	return func(yield func(dvr.Vector) bool) {
		k := d.r.Residue
		for digits := range k.Vectors(e * n) {
			v := d.r.Zero(n)
			for j := range e {
				d.r.AddMul(v, d.r.Pivot(j), d.r.Lift(digits[j*n*k.Size:][:n*k.Size]))
			}
			if !yield(v) {
				return
			}
		}
	}
}

func (d definitions) shifted(w dvr.Vector, e int, delta dvr.Vector) dvr.Vector {
	w = slices.Clone(w)
	d.r.AddMul(w, d.r.Pivot(e), delta)
	return w
}

// powers returns w, Xw, …, Xⁿ⁻¹w.
func (d definitions) powers(w dvr.Vector) []dvr.Vector {
	powers := []dvr.Vector{w}
	for len(powers) < len(d.x) {
		powers = append(powers, d.r.Apply(d.x, powers[len(powers)-1]))
	}
	return powers
}

func (d definitions) isotropic(w dvr.Vector, e int) bool {
	powers := d.powers(w)
	return !slices.ContainsFunc(powers, func(v dvr.Vector) bool { return d.r.Valuation(d.r.Apply(powers, v)) < e })
}

func (d definitions) contractive(w dvr.Vector, e int) bool {
	powers, images := d.powers(w), d.powers(d.r.ApplyPolynomial(d.gamma, d.x, w))
	// Scaling by a unit changes nothing, so a first coefficient that is not zero may be a power of π.
	for i := range powers {
		for v := range e {
			for rest := range d.modulo(e, len(powers)-1-i) {
				c := slices.Concat(d.r.Zero(i), d.r.Pivot(v), rest)
				if d.r.Valuation(d.r.Combine(c, images)) < min(d.r.Valuation(d.r.Combine(c, powers))+1, e) {
					return false
				}
			}
		}
	}
	return true
}

func (d definitions) hasIsotropicLift(w dvr.Vector, e int) bool {
	for delta := range d.modulo(e, len(d.x)) {
		if d.isotropic(d.shifted(w, e, delta), 2*e) {
			return true
		}
	}
	return false
}

// isLeastAnnihilator checks a monic polynomial against all those of one degree less.
func (d definitions) isLeastAnnihilator(f dvr.Polynomial, w dvr.Vector, e int) bool {
	kills := func(f dvr.Polynomial) bool { return d.r.Valuation(d.r.ApplyPolynomial(f, d.x, w)) >= e }
	for lower := range d.modulo(e, d.r.Degree(f)-1) {
		if kills(append(lower, d.r.Integer(1)...)) {
			return false
		}
	}
	return kills(f) && exact.Equal(d.r.At(f, d.r.Degree(f)), d.r.Integer(1))
}

// lead returns the first entry of w that is a unit, or nil.
func (d definitions) lead(w dvr.Vector) dvr.Element {
	for entry := range slices.Chunk(w, d.r.Size) {
		if d.r.Valuation(entry) == 0 {
			return entry
		}
	}
	return nil
}

func (d definitions) startsWithOne(w dvr.Vector) bool { return exact.Equal(d.lead(w), d.r.Integer(1)) }

func keysOf(vectors iter.Seq[dvr.Vector], keep func(dvr.Vector) bool) []string {
	var keys []string
	for v := range vectors {
		if keep(v) {
			keys = append(keys, string(exact.AppendKey(nil, v)))
		}
	}
	slices.Sort(keys)
	return keys
}

// collect returns what a lifter with one worker visits.
func collect(t *testing.T, list func(visitor) error) (found []generator) {
	t.Helper()
	err := list(func(_ context.Context, g generator) error {
		found = append(found, g)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func vectorsOf(generators []generator) iter.Seq[dvr.Vector] {
	return func(yield func(dvr.Vector) bool) {
		for _, g := range generators {
			if !yield(g.w) {
				return
			}
		}
	}
}

// smallRings has primes that are odd, even, ramified, inert and split, with the size
// and the depth up to which trying everything is quick, and a rare value of E_P.
var smallRings = []struct {
	name, field        string
	p                  int64
	n, depth, exponent int
}{
	{"Z/2^e", "x", 2, 4, 3, 1},
	{"Z/2^e, size 5", "x", 2, 5, 2, 2},
	{"Z/3^e", "x", 3, 3, 2, 2},
	{"Z/3^e, size 4", "x", 3, 4, 1, 1},
	{"Z/5^e", "x", 5, 2, 3, 2},
	{"2 ramified", "x^2 - 2", 2, 3, 4, 2},
	{"2 inert", "x^2 - 5", 2, 2, 2, 0},
	{"2 inert, size 4", "x^2 - 5", 2, 4, 1, 1},
	{"2 split", "x^2 - 17", 2, 4, 2, 1},
	{"3 ramified", "x^2 - 3", 3, 3, 2, 2},
	{"3 inert", "x^2 - 2", 3, 2, 2, 1},
	{"2 with e = 3", "x^3 - x^2 - 3*x + 1", 2, 2, 5, 1},
	{"2 with e = f = 2", "x^4 - 6*x^2 + 4", 2, 2, 2, 1},
}

// randomProblem returns a matrix over O_K; one in three is a multiple of p, which
// makes the kernel of Γ(X) large.
func randomProblem(k *field.Field, random *rand.Rand, n int, p int64) *search.Problem {
	x, scale := k.NewMatrix(n), []int64{1, 1, p}[random.IntN(3)]
	for l := range 1 + random.IntN(k.Degree) {
		for i, row := range testkit.Symmetric(random, n, -20, 20) {
			for j, entry := range row {
				x.At(i, j)[l] = exact.New(scale * entry)
			}
		}
	}
	return &search.Problem{Field: k, X: x, Phi: testkit.Must(spectrum.Charpoly(context.Background(), k, x)), Primes: exact.Ints(p)}
}

func TestLemmasAgainstBruteForce(t *testing.T) {
	outcomes := map[string]int{}
	for seed, ring := range smallRings {
		t.Run(ring.name, func(t *testing.T) {
			k, random := fieldOf(ring.field), testkit.Random(uint64(seed))
			// Deep places are rare, so half the trials wait for one.
			for trial, drawn := 0, 0; trial < 6*testkit.Effort(); drawn++ {
				if drawn > 5000*testkit.Effort() {
					t.Fatal("too few matrices have that exponent")
				}
				s := newSolver(randomProblem(k, random, ring.n, ring.p), tuned())
				if !testkit.Must(spectrum.IsSquareFree(t.Context(), k, s.Phi)) {
					continue
				}
				for _, at := range testkit.Must(s.primesWithSquareInDiscriminant(t.Context())) {
					at.gamma = testkit.Must(at.approximateSquareRoot(t.Context()))
					if err := s.climb(t.Context(), at); err != nil {
						t.Fatal(err)
					}
					if trial%2 == 0 || len(at.layers) >= ring.exponent {
						checkExponents(t, newLifter(s, at), ring.depth, random, outcomes)
						trial++
					}
				}
			}
		})
	}
	if len(outcomes) != 8 {
		t.Errorf("each lemma must meet both answers, but the trials gave %v", slices.Sorted(maps.Keys(outcomes)))
	}
}

// checkExponents follows some vectors of 𝒲(e) up to the given level.
func checkExponents(t *testing.T, l *lifter, depth int, random *rand.Rand, outcomes map[string]int) {
	const followed = 2
	k, n := l.k, len(l.x)
	define := func() definitions { return definitions{l.ring.Ring, l.x, l.ring.Lift(l.at.gamma)} }
	all := func(dvr.Vector) bool { return true }
	compare := func(lemma string, got, want []string) {
		if !slices.Equal(got, want) {
			t.Fatalf("%s at the exponent %d for X = %v:\n got %v\nwant %v", lemma, l.exponent, l.X.Num, got, want)
		}
	}
	note := func(lemma string, answer bool) {
		outcomes[lemma+map[bool]string{true: ": yes", false: ": no"}[answer]]++
	}
	deltas := func(shifts affine, solvable bool) []string {
		if !solvable {
			return nil
		}
		var points []generator
		for coordinates := range k.Vectors(len(shifts.directions)) {
			points = append(points, generator{w: shifts.at(k, coordinates)})
		}
		return keysOf(vectorsOf(points), all)
	}

	d, generators := define(), collect(t, func(visit visitor) error { return l.isotropicKernelVectors(t.Context(), visit) })
	compare("quadrics", keysOf(vectorsOf(generators), all), keysOf(d.modulo(1, n), func(w dvr.Vector) bool {
		return d.startsWithOne(w) && d.isotropic(w, 1) && d.contractive(w, 1)
	}))
	l.largeKernelBits = -1
	thinned := collect(t, func(visit visitor) error { return l.isotropicKernelVectors(t.Context(), visit) })
	l.tuning = tuned()
	passes := func(w dvr.Vector) bool { return d.hasIsotropicLift(w, 1) }
	compare("quadrics of Step 2c", keysOf(vectorsOf(thinned), passes), keysOf(vectorsOf(generators), passes))
	note("quadrics of Step 2c", len(thinned) == len(generators))
	for e := 1; len(generators) > 0; e++ {
		random.Shuffle(len(generators), func(i, j int) { generators[i], generators[j] = generators[j], generators[i] })
		if i := slices.IndexFunc(generators, l.hasIsotropicLift); i >= 0 {
			generators[0], generators[i] = generators[i], generators[0]
		}
		generators = generators[:min(len(generators), followed)]
		for i, g := range generators {
			annihilator := l.leastAnnihilator(g)
			if !d.isLeastAnnihilator(annihilator, g.w, e) {
				t.Fatalf("Q_%d = %v for w = %v and X = %v", e, annihilator, g.w, l.X.Num)
			}
			got := l.hasIsotropicLift(g)
			if note("Step 2c", got); got != d.hasIsotropicLift(g.w, e) {
				t.Fatalf("Step 2c says %v at the exponent %d for w = %v and X = %v", got, e, g.w, l.X.Num)
			}
			generators[i].annihilator = annihilator
		}
		if e == depth {
			return
		}
		l.raise()
		d = define()
		var both []string
		var lifts []generator
		for _, g := range generators {
			lift := func(delta dvr.Vector) dvr.Vector { return d.shifted(g.w, e, d.r.Lift(delta)) }
			contractive := keysOf(k.Vectors(n), func(delta dvr.Vector) bool { return d.contractive(lift(delta), e+1) })
			shifts, solvable, err := l.contractiveLifts(t.Context(), g)
			if err != nil {
				t.Fatal(err)
			}
			compare("contractive lifts", deltas(shifts, solvable), contractive)
			isotropic := keysOf(k.Vectors(n), func(delta dvr.Vector) bool {
				w := lift(delta)
				if !d.startsWithOne(w) || !d.isotropic(w, e+1) {
					return false
				}
				if slices.Contains(contractive, string(exact.AppendKey(nil, delta))) {
					both = append(both, string(exact.AppendKey(nil, w)))
				}
				return true
			})
			compare("isotropic lifts", deltas(l.isotropicLifts(g, affine{k.Zero(n), k.Identity(n)})), isotropic)
			note("contractive lifts", len(contractive) > 0)
			note("isotropic lifts", len(isotropic) > 0)
			lifts = append(lifts, collect(t, func(visit visitor) error { return l.contractiveIsotropicLifts(t.Context(), g, visit) })...)
		}
		generators = lifts
		slices.Sort(both)
		compare("both lemmas", keysOf(vectorsOf(generators), all), both)
	}
}

// Step 1 must agree with Δ itself, and Γ² must leave of φ a square-free factor.
func TestPlacesAgainstTheDiscriminant(t *testing.T) {
	for seed, ring := range smallRings {
		k, random := fieldOf(ring.field), testkit.Random(uint64(seed))
		for range 60 * testkit.Effort() {
			s := newSolver(randomProblem(k, random, 1+random.IntN(6), ring.p), tuned())
			delta := testkit.Must(spectrum.Discriminant(t.Context(), k, s.Phi))
			want := slices.DeleteFunc(slices.Clone(testkit.Must(k.Primes(t.Context(), s.Primes[0]))), func(prime *field.Prime) bool {
				c := dvr.Complete(k, prime, 2)
				return c.Valuation(c.Embed(delta)) < 2
			})
			places := testkit.Must(s.primesWithSquareInDiscriminant(t.Context()))
			if !slices.EqualFunc(places, want, func(at *place, p *field.Prime) bool { return exact.Equal(at.prime.Uniformizer, p.Uniformizer) }) {
				t.Fatalf("%s: %d places for Δ = %v, want %d", ring.name, len(places), delta, len(want))
			}
			for _, at := range places {
				f, gamma := at.coarse.Residue, testkit.Must(at.approximateSquareRoot(t.Context()))
				rest, remainder := f.Divide(at.coarse.Reduce(at.phi), f.Product(gamma, gamma))
				if len(remainder) > 0 || f.Degree(f.GCD(rest, f.Derivative(rest))) > 0 {
					t.Fatalf("%s: Γ = %v for φ = %v", ring.name, gamma, s.Phi)
				}
			}
		}
	}
}
