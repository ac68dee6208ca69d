package field

import (
	"fmt"
	"math/big"
	"reflect"
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/arithmetic"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
	"github.com/cospec/cospec/pari"
)

// describe prints all of a field that does not depend on a choice.
func describe(t *testing.T, k *Field, primes []exact.Int) string {
	t.Helper()
	square, den := k.FromPowers(exact.Ints(1, 2, 3, 4, 5), exact.One)
	text := fmt.Sprint(k.Polynomial, k.Discriminant, k.Ramified, k.TraceForm, k.PowerDen, k.powers.basis, square, den,
		k.hermite, k.onHermite, testkit.Must(k.Automorphisms(t.Context())), testkit.Must(k.Embeddings(t.Context())))
	for _, p := range primes {
		for _, prime := range testkit.Must(k.Primes(t.Context(), p)) {
			valuation, _ := k.Norm(prime.Uniformizer).Valuation(p)
			text += fmt.Sprintln(prime.P, prime.E, prime.F, prime.Basis, prime.Idempotent, valuation)
		}
	}
	return text
}

func TestQuadraticFieldsArePARIs(t *testing.T) {
	random, primes := testkit.Random(1), append(exact.Ints(2, 3, 5, 7, 17), exact.New(2).Pow(89).Sub(exact.One))
	for range 50 * testkit.Effort() {
		size, den := int64(1)<<(2+random.IntN(11)), 1+random.Int64N(3)
		polynomial := []*big.Rat{big.NewRat(random.Int64N(2*size)-size, den), big.NewRat(random.Int64N(2*size)-size, 1), big.NewRat(1+random.Int64N(9), 1)}
		if random.IntN(2) == 0 {
			polynomial[2].Neg(polynomial[2])
		}
		ours := newQuadratic(polynomial)
		theirs, err := newByPARI(t.Context(), polynomial)
		if (ours == nil) != (err != nil) {
			t.Fatalf("%v: we made %v, and PARI says %v", polynomial, ours, err)
		}
		if err != nil {
			continue
		}
		all := slices.Concat(primes, theirs.Ramified)
		if got, want := describe(t, ours, all), describe(t, theirs, all); got != want {
			t.Fatalf("got %s, want %s", got, want)
		}
		if ours.pari.value.Load() != nil {
			t.Fatalf("%v: PARI was called", polynomial)
		}
		// Ours are in the cache by now, and must not be handed out.
		got := testkit.Must(ours.Primes(arithmetic.WithPARI(t.Context()), primes[3]))
		if want := testkit.Must(theirs.Primes(t.Context(), primes[3])); !reflect.DeepEqual(got, want) || ours.pari.value.Load() == nil {
			t.Fatalf("%v: the ideals above 7 are not PARI's", polynomial)
		}
	}
}

// BenchmarkQuadratic sets up a field and decomposes ten primes, by the clock. The second
// polynomial is the dearest for trial division.
func BenchmarkQuadratic(b *testing.B) {
	for _, text := range []string{"-5 0 1", "-67108859 0 1"} {
		for _, who := range []string{"ours", "PARI", "PARI started anew"} {
			b.Run(text+"/"+who, func(b *testing.B) {
				for b.Loop() {
					var k *Field
					if who == "ours" {
						k = newQuadratic(rats(text))
					} else {
						k = testkit.Must(newByPARI(b.Context(), rats(text)))
					}
					for _, p := range exact.Ints(2, 3, 5, 7, 11, 13, 17, 19, 23, 29) {
						testkit.Must(k.Primes(b.Context(), p))
					}
					if who == "PARI started anew" {
						pari.Release()
					}
				}
			})
		}
	}
}
