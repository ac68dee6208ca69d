package field

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
)

func isDivisible(v []exact.Int, d exact.Int) bool { return exact.IsZero(exact.Residues(v, d)) }

func TestPrimes(t *testing.T) {
	eachField(t, func(t *testing.T, k *Field, _ *rand.Rand) {
		mersenne := exact.New(2).Pow(89).Sub(exact.One)
		for _, p := range slices.Concat(exact.Ints(2, 3, 5, 7, 31, 127), k.Ramified, []exact.Int{mersenne}) {
			degree, sum := 0, k.Integer(exact.New(-1))
			for _, prime := range testkit.Must(k.Primes(t.Context(), p)) {
				degree += prime.E * prime.F
				if valuation, _ := k.Norm(prime.Uniformizer).Valuation(p); valuation != prime.F || !(Ideal{prime.Basis}).Norm().Equal(p.Pow(prime.F)) {
					t.Errorf("above %v: wrong norm of the uniformizer or of the basis in %+v", p, prime)
				}
				// The idempotent times π^E is the first such multiple that p divides.
				x := prime.Idempotent
				for range prime.E {
					if isDivisible(x, p) {
						t.Errorf("above %v: E = %d is too large", p, prime.E)
					}
					x = k.Mul(x, prime.Uniformizer)
				}
				if !isDivisible(x, p) {
					t.Errorf("above %v: the idempotent does not vanish at the other primes", p)
				}
				exact.AddMul(sum, exact.One, prime.Idempotent)
			}
			if degree != k.Degree || !isDivisible(sum, p) {
				t.Errorf("above %v: degrees add up to %d, and idempotents to 1 + %v", p, degree, sum)
			}
		}
	})
}

func TestLevelIdealByBruteForce(t *testing.T) {
	eachField(t, func(t *testing.T, k *Field, random *rand.Rand) {
		if k.Degree > 4 {
			return
		}
		for range 30 * testkit.Effort() {
			den, factor := exact.New(1+random.Int64N(int64(36/k.Degree))), randomElement(k, random, 2)
			var num []exact.Int
			for range random.IntN(4) {
				x := k.Mul(factor, randomElement(k, random, 3))
				if random.IntN(4) == 0 {
					x = k.Integer(x[0])
				}
				num = append(num, x...)
			}
			clears := func(c Element) bool {
				return !slices.ContainsFunc(slices.Collect(slices.Chunk(num, k.Degree)), func(x Element) bool { return !isDivisible(k.Mul(c, x), den) })
			}
			count, all := int64(0), den.Pow(k.Degree)
			for index := (exact.Int{}); index.Cmp(all) < 0; index = index.Add(exact.One) {
				c, rest := make(Element, k.Degree), index
				for l := range c {
					rest, c[l] = rest.DivMod(den)
				}
				if clears(c) {
					count++
				}
			}
			level := k.LevelIdeal(num, den)
			if !level.Norm().Mul(exact.New(count)).Equal(all) || slices.ContainsFunc(level.Basis, func(c Element) bool { return !clears(c) }) {
				t.Fatalf("level of %v/%v is %v, but %d residues clear it", num, den, level, count)
			}
			var multiples []Element
			for _, g := range k.Generators(level) {
				multiples = append(multiples, k.Multiples(g)...)
			}
			if !slices.EqualFunc(startingForm(multiples, level.Norm().Mul(exact.New(30))), level.Basis, exact.Equal) {
				t.Fatalf("%v does not generate %v", k.Generators(level), level)
			}
		}
	})
}

func TestGeneratorsAreCanonical(t *testing.T) {
	// In Q(√2): (√2) is ramified, and 7 = (7, 3 + √2)·(7, 4 + √2) with N(3 + √2) = 7.
	k := testkit.Must(New(t.Context(), rats("-2 0 1")))
	var got []exact.Int
	for _, p := range exact.Ints(2, 3, 7) {
		for _, prime := range testkit.Must(k.Primes(t.Context(), p)) {
			for _, g := range k.Generators(Ideal{prime.Basis}) {
				got = append(got, k.ToPowers(g)...)
			}
		}
	}
	if want := exact.Ints(0, 1, 3, 0, 3, 1, 7, 0, 4, 1); !exact.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestPrimeCacheIsBounded(t *testing.T) {
	cache, large, computed := newPrimeCache(), []*Prime{{Basis: make([]Element, 64)}}, 0
	get := func(i int64) {
		testkit.Must(cache.Get(primeKey{p: exact.New(i).String()}, func() ([]*Prime, error) {
			computed++
			return large, nil
		}))
	}
	for i := range int64(cachedEntries / (64 * 64)) {
		get(i)
		get(i)
	}
	if get(0); computed != cachedEntries/(64*64)+1 {
		t.Errorf("%d decompositions were computed", computed)
	}
}
