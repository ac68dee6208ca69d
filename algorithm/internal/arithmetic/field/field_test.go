package field

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
	"github.com/cospec/cospec/pari"
)

// Discriminants and automorphisms are from gp's nfdisc and nfgaloisconj.
var knownFields = []struct {
	name, polynomial, discriminant string
	automorphisms                  int
}{
	{"Q", "0 1", "1", 1},
	{"sqrt2", "-2 0 1", "8", 2},
	{"sqrt5", "-5 0 1", "5", 2},
	{"class number 3", "-79 0 1", "316", 2},
	{"not monic", "1 0 -8", "8", 2},
	{"rational coefficients", "-1/9 1/2 3/7", "777", 2},
	{"large square in the discriminant", "-1000039000207000297 0 1", "1000033", 2},
	{"table beyond words", "-170141183460469231731687303715884105727 0 1", "680564733841876926926749214863536422908", 2},
	{"not Galois", "1 -3 -1 1", "148", 1},
	{"no power basis", "8 -10 -1 1", "961", 3},
	{"cos(2pi/7)", "-1 -4 4 8", "49", 3},
	{"sqrt2 and sqrt3", "1 0 -10 0 1", "2304", 4},
	{"partly Galois", "1 1 -3 -1 1", "725", 2},
	{"sqrt2, sqrt3 and sqrt5", "576 0 -960 0 352 0 -40 0 1", "3317760000", 8},
	{"2cos(pi/32)", "2 0 -64 0 336 0 -672 0 660 0 -352 0 104 0 -16 0 1", "604462909807314587353088", 16},
}

func rats(text string) []*big.Rat {
	var out []*big.Rat
	for word := range strings.FieldsSeq(text) {
		x, _ := new(big.Rat).SetString(word)
		out = append(out, x)
	}
	return out
}

func eachField(t *testing.T, test func(t *testing.T, k *Field, random *rand.Rand)) {
	t.Helper()
	for i, known := range knownFields {
		t.Run(known.name, func(t *testing.T) {
			test(t, testkit.Must(New(t.Context(), rats(known.polynomial))), testkit.Random(uint64(i)))
		})
	}
}

// randomElement has coordinates of up to the given number of bits, often extreme.
func randomElement(k *Field, random *rand.Rand, bits int) Element {
	x, extreme, bound := make(Element, k.Degree), random.IntN(4), exact.New(2).Pow(bits)
	for l := range x {
		for range bits/60 + 1 {
			x[l] = x[l].Mul(exact.New(1 << 60)).Add(exact.New(random.Int64()))
		}
		if x[l] = x[l].Mod(bound); extreme < 2 {
			x[l] = bound.Sub(exact.One)
		}
		if extreme > 0 && random.IntN(2) == 0 {
			x[l] = x[l].Neg()
		}
	}
	return x
}

// plainProduct multiplies two elements as polynomials in a, modulo its polynomial.
func plainProduct(k *Field, a, b Element) []*big.Rat {
	r, product := k.Degree, exact.Rats(make([]exact.Int, 2*k.Degree), exact.One)
	for i, x := range exact.Rats(k.ToPowers(a), k.PowerDen) {
		for j, y := range exact.Rats(k.ToPowers(b), k.PowerDen) {
			product[i+j].Add(product[i+j], new(big.Rat).Mul(x, y))
		}
	}
	for i := r - 1; i >= 0; i-- {
		q := new(big.Rat).Quo(product[i+r], k.Polynomial[r])
		for j, c := range k.Polynomial {
			product[i+j].Sub(product[i+j], new(big.Rat).Mul(q, c))
		}
	}
	return product[:r]
}

func TestKnownFields(t *testing.T) {
	for _, known := range knownFields {
		k := testkit.Must(New(t.Context(), rats(known.polynomial)))
		if got := k.Discriminant.String(); got != known.discriminant {
			t.Errorf("%s: discriminant %s, want %s", known.name, got, known.discriminant)
		}
		rest := k.Discriminant
		for _, p := range k.Ramified {
			var e int
			if e, rest = rest.Valuation(p); e == 0 {
				t.Errorf("%s: %v is not ramified", known.name, p)
			}
		}
		if !rest.IsOne() {
			t.Errorf("%s: ramified primes %v leave %v", known.name, k.Ramified, rest)
		}
		if got := len(testkit.Must(k.Automorphisms(t.Context()))); got != known.automorphisms {
			t.Errorf("%s: %d automorphisms, want %d", known.name, got, known.automorphisms)
		}
	}
}

func TestRefusedPolynomials(t *testing.T) {
	for text, want := range map[string]error{
		"": pari.ErrConstant, "3 0": pari.ErrConstant, "-4 0 1": pari.ErrReducible, "0 0 1": pari.ErrReducible,
		"4 0 -4 0 1": pari.ErrReducible, "1 0 1": pari.ErrNotTotallyReal, "-2 0 0 1": pari.ErrNotTotallyReal,
	} {
		if _, err := New(t.Context(), rats(text)); !errors.Is(err, want) {
			t.Errorf("%q: got %v, want %v", text, err, want)
		}
	}
	if testkit.Must(New(t.Context(), rats("3 2 0"))) != Rationals() {
		t.Error("degree 1 does not give Q")
	}
}

func TestSharedBetweenGoroutines(t *testing.T) {
	eachField(t, func(t *testing.T, k *Field, _ *rand.Rand) {
		var group sync.WaitGroup
		for range 3 {
			group.Go(func() {
				if nf := testkit.Must(k.PARI(t.Context())); nf.Degree() != k.Degree || nf.Discriminant.Cmp(k.Discriminant.Big()) != 0 {
					t.Errorf("PARI has the degree %d and the discriminant %v", nf.Degree(), nf.Discriminant)
				}
				if len(testkit.Must(k.Primes(t.Context(), exact.New(2)))) == 0 || len(testkit.Must(k.Embeddings(t.Context()))) != k.Degree {
					t.Error("primes or embeddings are missing")
				}
			})
		}
		group.Wait()
	})
}

func TestAddMulAtEveryWidth(t *testing.T) {
	eachField(t, func(t *testing.T, k *Field, random *rand.Rand) {
		for range 150 * testkit.Effort() {
			// Half of the trials lie at the edge of one or two words.
			bitsA, bitsB := 1+random.IntN(66), 1+random.IntN(66)
			if random.IntN(2) == 0 {
				bitsB = max(1, 62+64*random.IntN(2)+random.IntN(4)-k.table.growth-bitsA)
			}
			a, b, start := randomElement(k, random, bitsA), randomElement(k, random, bitsB), randomElement(k, random, 63)
			sum := slices.Clone(start)
			k.AddMul(sum, a, b)
			exact.AddMul(sum, exact.New(-1), start)
			want, den := k.FromPowers(exact.FromRats(plainProduct(k, a, b)))
			if !den.IsOne() || !exact.Equal(sum, want) || !exact.Equal(combine(b, k.Multiples(a)), want) {
				t.Fatalf("%v·%v = %v, want %v/%v", a, b, sum, want, den)
			}
		}
	})
}

func TestDotAndItsFingerprint(t *testing.T) {
	eachField(t, func(t *testing.T, k *Field, random *rand.Rand) {
		for range 60 * testkit.Effort() {
			// The sum over the entries lies at the edge of a word, or anywhere.
			bitsU, bitsV := 1+random.IntN(40), 1+random.IntN(90)
			if random.IntN(2) == 0 {
				bitsV = max(1, 58+random.IntN(6)-k.table.growth-bitsU)
			}
			a, b, count := randomElement(k, random, bitsU), randomElement(k, random, bitsV), 1+random.IntN(9)
			u, v := slices.Repeat(a, count), slices.Repeat(b, count)
			want := exact.Scaled(exact.New(int64(count)), combine(b, k.Multiples(a)))
			if got := k.Dot(u, v); !exact.Equal(got, want) {
				t.Fatalf("%d·%v·%v = %v, want %v", count, a, b, got, want)
			}
			fingerprint := func(u, v []exact.Int) (sum uint64) {
				for i, word := range k.Fingerprint(v) {
					sum += word * exact.Wrapped(u)[i]
				}
				return sum
			}
			if got := fingerprint(u, v); got != fingerprint(want, k.Integer(exact.One)) || got == 0 && !exact.IsZero(want) && bitsV < 20 {
				t.Fatalf("%d·%v·%v has the fingerprint %d", count, a, b, got)
			}
			if fingerprint(slices.Concat(a, b), slices.Concat(b, exact.Scaled(exact.New(-1), a))) != 0 {
				t.Fatalf("orthogonal vectors from %v and %v have a fingerprint", a, b)
			}
		}
	})
}

func TestFromPowersOfAnyDegree(t *testing.T) {
	eachField(t, func(t *testing.T, k *Field, random *rand.Rand) {
		x := randomElement(k, random, 8)
		x[0] = exact.One
		polynomial, _ := exact.FromRats(k.Polynomial)
		num := append(k.ToPowers(x), make([]exact.Int, 2*k.Degree+1)...)
		for shift := range 2 * k.Degree {
			exact.AddMul(num[shift:], exact.New(random.Int64N(9)), polynomial)
		}
		if got, den := k.FromPowers(num, k.PowerDen.Mul(exact.New(6))); !exact.Equal(got, x) || !den.Equal(exact.New(6)) {
			t.Errorf("got %v/%v, want %v/6", got, den, x)
		}
	})
}

func TestEmbeddingsGiveTracesAndNorms(t *testing.T) {
	eachField(t, func(t *testing.T, k *Field, random *rand.Rand) {
		embeddings := testkit.Must(k.Embeddings(t.Context()))
		for i := range k.Degree {
			for j := range k.Degree {
				var trace, size float64
				for _, values := range embeddings {
					trace, size = trace+values[i]*values[j], size+math.Abs(values[i]*values[j])
				}
				if math.Abs(trace-k.TraceForm[i][j].Float64()) > size*1e-14 {
					t.Errorf("Tr(ω%d·ω%d) = %v, but the embeddings give %v", i, j, k.TraceForm[i][j], trace)
				}
			}
		}
		for range 20 {
			x, norm := randomElement(k, random, 2), 1.0
			x[0] = exact.Int{}
			for _, values := range embeddings {
				value := 0.0
				for l, c := range x {
					value += c.Float64() * values[l]
				}
				norm *= value
			}
			if got := k.Norm(x); math.Abs(got.Float64()-norm) > 1e-6*math.Abs(norm) {
				t.Errorf("N(%v) = %v, but the embeddings give %v", x, got, norm)
			}
		}
	})
}

func TestAutomorphismsRespectProducts(t *testing.T) {
	eachField(t, func(t *testing.T, k *Field, random *rand.Rand) {
		a, b := randomElement(k, random, 20), randomElement(k, random, 20)
		a[k.Degree-1] = exact.New(random.Int64())
		for s, images := range testkit.Must(k.Automorphisms(t.Context())) {
			if !exact.Equal(combine(k.Mul(a, b), images), k.Mul(combine(a, images), combine(b, images))) {
				t.Errorf("automorphism %d is not multiplicative", s)
			}
			if s == 0 && !exact.Equal(combine(a, images), a) {
				t.Error("the identity is not first")
			}
		}
	})
}

func TestPolynomials(t *testing.T) {
	eachField(t, func(t *testing.T, k *Field, random *rand.Rand) {
		a, one := randomElement(k, random, 5), k.Integer(exact.One)
		a[0] = exact.New(7)
		// x² + ax has the discriminant a², and x·(x + a)² the repeated factor x + a.
		zero, square := k.Integer(exact.Int{}), k.Mul(a, a)
		if got := testkit.Must(k.PolynomialDiscriminant(t.Context(), []Element{zero, a, one})); !exact.Equal(got, square) {
			t.Errorf("discriminant %v, want %v", got, square)
		}
		for _, c := range []struct{ phi, want []Element }{
			{[]Element{zero, square, exact.Scaled(exact.New(2), a), one}, []Element{a, one}},
			{[]Element{zero, zero, zero, a, one}, []Element{zero, one}},
			{[]Element{zero, a, one}, []Element{one}},
		} {
			if got := testkit.Must(k.RepeatedFactor(t.Context(), c.phi)); !slices.EqualFunc(got, c.want, exact.Equal) {
				t.Errorf("repeated factor of %v is %v, want %v", c.phi, got, c.want)
			}
		}
	})
}

func TestHasNorm(t *testing.T) {
	random, mersenne := testkit.Random(7), exact.New(1<<61-1)
	for _, r := range []int{2, 4, 8} {
		k := testkit.Must(New(t.Context(), cosineField(r)))
		for _, scale := range []exact.Int{exact.One, mersenne} {
			a := exact.Scaled(scale, randomElement(k, random, 10))
			norm := k.Norm(a).Abs()
			if !k.hasNorm(a, norm) || k.hasNorm(a, norm.Add(exact.One)) || k.hasNorm(a, norm.Add(mersenne)) {
				t.Errorf("%v has the norm ±%v", a, norm)
			}
		}
	}
}

// In each of these fields, the elements within the bound have coordinates of at most 4.
func TestShortElementsByBruteForce(t *testing.T) {
	const reach = 4
	eachField(t, func(t *testing.T, k *Field, _ *rand.Rand) {
		if k.Degree > 3 {
			return
		}
		bound, width := exact.New(int64(9*k.Degree)), 2*reach+1
		var got, want []Element
		for code := range int(math.Pow(float64(width), float64(k.Degree))) {
			x := make(Element, k.Degree)
			for l := range x {
				x[l], code = exact.New(int64(code%width-reach)), code/width
			}
			if exact.LeadingSign(x) > 0 && exact.Dot(k.Mul(x, x), k.TraceForm[0]).Cmp(bound) <= 0 {
				want = append(want, x)
			}
		}
		err := k.ShortElements(t.Context(), exact.Identity(k.Degree), bound, func(x Element) error {
			got = append(got, exact.UpToSign(slices.Clone(x)))
			return nil
		})
		slices.SortFunc(got, exact.Compare)
		slices.SortFunc(want, exact.Compare)
		if err != nil || !slices.EqualFunc(got, want, exact.Equal) {
			t.Errorf("got %v (%v), want %v", got, err, want)
		}
	})
}
