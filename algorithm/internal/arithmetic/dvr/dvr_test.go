package dvr

import (
	"cmp"
	"math/rand/v2"
	"reflect"
	"slices"
	"sync"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/arithmetic"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/fixture"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
)

func anyVector(random *rand.Rand, size int, modulus exact.Int) Vector {
	v := make(Vector, size)
	for i := range v {
		v[i] = exact.New(random.Int64()).Mod(modulus)
	}
	return v
}

// The fields are Q, Q(√2), Q(√2,√5), and a cubic with no power basis.
var polynomials = [][]int64{{0, 1}, {-2, 0, 1}, {9, 0, -14, 0, 1}, {8, -10, -1, 1}}

func forCompletions(t *testing.T, precision int, visit func(*field.Field, *field.Prime, *Completion)) {
	for _, polynomial := range polynomials {
		k := fixture.Field(t, polynomial...)
		for _, p := range exact.Ints(2, 3, 5, 7) {
			ideals, err := k.Primes(t.Context(), p)
			if err != nil {
				t.Fatal(err)
			}
			for _, prime := range ideals {
				visit(k, prime, Complete(k, prime, precision))
			}
		}
	}
}

func TestCompletionsAreHomomorphisms(t *testing.T) {
	random := testkit.Random(1)
	for _, precision := range []int{2, 5, 70} {
		forCompletions(t, precision, func(k *field.Field, prime *field.Prime, c *Completion) {
			a, b := anyVector(random, k.Degree, exact.New(1000)), anyVector(random, k.Degree, exact.New(1000))
			if !exact.Equal(c.Embed(k.Mul(a, b)), c.Mul(c.Embed(a), c.Embed(b))) {
				t.Fatalf("%v at %v: %v·%v", k.Polynomial, prime.P, a, b)
			}
			if local := c.Embed(a); !exact.Equal(c.Embed(c.Globalize(local)), local) {
				t.Fatalf("%v at %v: Globalize is no section at %v", k.Polynomial, prime.P, a)
			}
			if c.Valuation(c.Embed(prime.Uniformizer)) != 1 || c.Valuation(c.Embed(k.Integer(prime.P))) != prime.E || c.Residue.Size != prime.F {
				t.Fatalf("%v at %v: wrong ramification or residue degree", k.Polynomial, prime.P)
			}
		})
	}
}

func TestDivision(t *testing.T) {
	random := testkit.Random(2)
	forCompletions(t, 4, func(_ *field.Field, _ *field.Prime, c *Completion) {
		for k := range c.Length() {
			a := anyVector(random, c.Size, c.Modulus)
			sum := truncated(c.Ring, a, k)
			if c.AddMul(sum, c.Quotient(a, k), c.Pivot(k)); !exact.Equal(sum, a) || c.Valuation(c.Pivot(k)) != k {
				t.Fatalf("%v by π^%d modulo %v", a, k, c.Modulus)
			}
			if c.Valuation(a) == 0 && !exact.Equal(c.Mul(a, c.Inverse(a)), c.Integer(1)) {
				t.Fatalf("the inverse of %v modulo %v", a, c.Modulus)
			}
		}
	})
}

func TestModulesAgainstBruteForce(t *testing.T) {
	random := testkit.Random(3)
	forCompletions(t, 2, func(_ *field.Field, _ *field.Prime, c *Completion) {
		if c.Order().BitLen() > 5 {
			return
		}
		for range 10 * testkit.Effort() {
			var rows []Vector
			for range 2 {
				rows = append(rows, c.Mul(c.Pivot(random.IntN(2)), anyVector(random, 2*c.Size, c.Modulus)))
			}
			span, kernel := map[string]bool{}, 0
			for x := range c.Vectors(2) {
				image := c.Combine(x, rows)
				if span[string(exact.AppendKey(nil, image))] = true; exact.IsZero(image) {
					kernel++
				}
			}
			system, m := c.NewSystem(rows), c.Span([]Vector{c.Clone(rows[0]), c.Clone(rows[1])}, 2)
			for v := range c.Vectors(2) {
				x, solved := system.Solve(v)
				inside := span[string(exact.AppendKey(nil, v))]
				if exact.IsZero(m.Remainder(v)) != inside || solved != inside || solved && !exact.Equal(c.Combine(x, rows), v) {
					t.Fatalf("%v in the span of %v modulo %v", v, rows, c.Modulus)
				}
			}
			if !c.Residue.Order().Pow(system.Kernel().Length()).Equal(exact.New(int64(kernel))) {
				t.Fatalf("the kernel of %v modulo %v has %d elements", rows, c.Modulus, kernel)
			}
			c.AddMul(rows[0], anyVector(random, c.Size, c.Modulus), rows[1])
			if c.Span([]Vector{rows[1], rows[0]}, 2).Key() != m.Key() {
				t.Fatalf("two forms of one module modulo %v", c.Modulus)
			}
		}
	})
}

func TestFactoringAgreesWithPARI(t *testing.T) {
	random, ours, theirs := testkit.Random(4), t.Context(), arithmetic.WithPARI(t.Context())
	check := func(k *Ring) {
		f, product := k.Integer(1), k.Integer(1)
		for range 3 {
			g := append(anyVector(random, (1+random.IntN(5))*k.Size, k.P), k.Integer(1)...)
			for range 1 + random.IntN(4) {
				f = k.Product(f, g)
			}
		}
		powers := testkit.Must(k.SquareFree(ours, f))
		if other := testkit.Must(k.SquareFree(theirs, f)); !reflect.DeepEqual(powers, other) {
			t.Fatalf("%v over a field of %v: PARI finds %v, not %v", f, k.Order(), other, powers)
		}
		for _, power := range powers {
			found := [2][]Polynomial{testkit.Must(k.Factor(theirs, power.Base)), k.factorByDegrees(power.Base)}
			slices.SortFunc(found[1], func(a, b Polynomial) int { return cmp.Or(len(a)-len(b), exact.Compare(a, b)) })
			linear := slices.DeleteFunc(slices.Clone(found[0]), func(g Polynomial) bool { return k.Degree(g) > 1 })
			square := k.Product(power.Base, power.Base)
			roots := testkit.Must(k.Roots(ours, square))
			if other := testkit.Must(k.Roots(theirs, square)); !reflect.DeepEqual(roots, other) {
				t.Fatalf("%v over a field of %v: PARI finds the roots %v, not %v", square, k.Order(), other, roots)
			}
			if len(roots) != len(linear) || slices.ContainsFunc(roots, func(c Element) bool { return !exact.IsZero(k.Evaluate(power.Base, c)) }) {
				t.Fatalf("%v over a field of %v has the roots %v", power.Base, k.Order(), roots)
			}
			if !slices.EqualFunc(found[0], found[1], exact.Equal) {
				t.Fatalf("%v over a field of %v: PARI finds %v, not %v", power.Base, k.Order(), found[0], found[1])
			}
			for _, g := range slices.Repeat(found[1], power.Multiplicity) {
				product = k.Product(product, g)
			}
		}
		if !exact.Equal(product, f) {
			t.Fatalf("the factors of %v multiply to %v", f, product)
		}
	}
	forCompletions(t, 2, func(_ *field.Field, _ *field.Prime, c *Completion) { check(c.Residue) })
	// F₁₆ as F₄[x]/(x² + x + t), and F₈₁ as F₉[x]/(x² − 1 − i).
	four, _ := Integers(exact.New(2), 1).Unramified(exact.Ints(1, 1, 1))
	nine, _ := Integers(exact.New(3), 1).Unramified(exact.Ints(1, 0, 1))
	for base, monic := range map[*Ring]Polynomial{four: exact.Ints(0, 1, 1, 0, 1, 0), nine: exact.Ints(2, 2, 0, 0, 1, 0)} {
		tower, _ := base.Unramified(monic)
		random = testkit.Random(5)
		check(tower)
	}
}

func TestZerosAgainstBruteForce(t *testing.T) {
	random := testkit.Random(5)
	forCompletions(t, 2, func(_ *field.Field, _ *field.Prime, c *Completion) {
		k := c.Residue
		if k.Order().BitLen() > 5 {
			return
		}
		for n := 1; n <= 3; n++ {
			system := make([]Quadric, 1+random.IntN(2))
			for i := range system {
				for range n {
					system[i] = append(system[i], k.Mul(k.Integer(random.Int64N(2)), anyVector(random, n*k.Size, k.P)))
				}
			}
			want, got := int64(-1), int64(0)
			for v := range k.Vectors(n) {
				if k.vanish(system, v) {
					want++
				}
			}
			for v, err := range k.Zeros(t.Context(), system, n) {
				if err == nil && k.vanish(system, v) {
					got++
				}
			}
			if !exact.New(got).Mul(k.Order().Sub(exact.One)).Equal(exact.New(want)) {
				t.Fatalf("%v over a field of %v: %d points for %d zeros", system, k.Order(), got, want)
			}
			for _, v := range k.Radical(system).Basis() {
				if !k.vanish(system, v) || !exact.IsZero(k.Polar(system[0], v)) {
					t.Fatalf("%v is not in the radical of %v", v, system)
				}
			}
		}
	})
}

func TestWatchEndsLongWork(t *testing.T) {
	done := make(chan struct{})
	close(done)
	w := &Watch{Done: done}
	ring := Integers(exact.New(2), 3).Watched(w)
	work := func() { ring.Span(ring.Identity(watchedRank), watchedRank) }
	if first, second := w.Run(work), w.Run(work); !first || second {
		t.Errorf("cut short: %v under the watch, %v after it", first, second)
	}
}

func TestWordProductsAgreeWithPlainOnes(t *testing.T) {
	random, inWords := testkit.Random(9), 0
	for _, p := range exact.Ints(2, 3, 251) {
		for precision := 1; p.Pow(precision).BitLen() < 66; precision++ {
			base, size := Integers(p, precision), 2+random.IntN(wordsSize)
			fast := base.adjoin(append(anyVector(random, size, base.Modulus), exact.One))
			plain := *fast
			if plain.words = nil; fast.words != nil {
				inWords++
			}
			u, v := anyVector(random, 2*size, base.Modulus), base.Negated(slices.Repeat(exact.Ints(1), 2*size))
			for _, pair := range [][2]Vector{{u, v}, {v, v}} {
				got, want := slices.Clone(v), slices.Clone(v)
				fast.AddMul(got, pair[0][:size], pair[1])
				fast.AddDot(got, pair[0], pair[1])
				plain.AddMul(want, pair[0][:size], pair[1])
				if plain.AddDot(want, pair[0], pair[1]); !exact.Equal(got, want) {
					t.Fatalf("degree %d modulo %v", size, base.Modulus)
				}
			}
		}
	}
	if inWords == 0 {
		t.Error("no ring multiplied in words")
	}
}

// Workers share a watched ring, and go on past its last slab.
func TestVectorsOfSlabsDoNotOverlap(t *testing.T) {
	r := Integers(exact.New(101), 2).Watched(new(Watch))
	var group sync.WaitGroup
	for worker := range 3 {
		group.Go(func() {
			var made []Vector
			for i := range 1000 {
				v := r.Zero(i % 70)
				if !exact.IsZero(v) || cap(v) != len(v) {
					t.Errorf("vector %d is %v, with room for %d", i, v, cap(v))
				}
				copy(v, slices.Repeat(exact.Ints(int64(3*i+worker+1)), len(v)))
				made = append(made, v)
			}
			for i, v := range made {
				if !exact.Equal(v, slices.Repeat(exact.Ints(int64(3*i+worker+1)), len(v))) {
					t.Errorf("vector %d was overwritten", i)
				}
			}
		})
	}
	group.Wait()
}

// truncated returns the canonical representative of v modulo πᵏ.
func truncated(r *Ring, v Vector, k int) Vector {
	out := make(Vector, len(v))
	for c, x := range v {
		out[c] = x.Mod(r.powers[(k-r.weight(c)+r.E-1)/r.E])
	}
	return out
}
