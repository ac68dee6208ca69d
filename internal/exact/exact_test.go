package exact

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/cospec/cospec/internal/testkit"
)

// nearBoundary draws numbers around the powers of 2 where a fast path ends.
func nearBoundary(random *rand.Rand) *big.Int {
	sizes := []uint{0, 1, 30, 31, 32, 61, 62, 63, 64, 130}
	x := new(big.Int).Lsh(big.NewInt(1), sizes[random.IntN(len(sizes))])
	x.Add(x, big.NewInt(random.Int64N(5)-2))
	if random.IntN(2) == 0 {
		x.Neg(x)
	}
	return x
}

func TestArithmeticAgreesWithMathBig(t *testing.T) {
	random := testkit.Random(1)
	for range 20000 * testkit.Effort() {
		x, y, z := nearBoundary(random), nearBoundary(random), nearBoundary(random)
		a, b, c := FromBig(x), FromBig(y), FromBig(z)
		check := func(name string, got Int, want *big.Int) {
			if _, word := got.Int64(); got.Big().Cmp(want) != 0 || word != (want.BitLen() < 64) {
				t.Fatalf("%s of %v, %v, %v: got %v, want %v", name, x, y, z, got, want)
			}
		}
		product := new(big.Int).Mul(x, y)
		sum := new(big.Int).Add(product, z)
		check("Add", a.Add(b), new(big.Int).Add(x, y))
		check("Sub", a.Sub(b), new(big.Int).Sub(x, y))
		check("Mul", a.Mul(b), product)
		check("Pow", a.Pow(3), new(big.Int).Exp(x, big.NewInt(3), nil))
		check("Cmp", New(int64(a.Cmp(b))), big.NewInt(int64(x.Cmp(y))))
		check("Dot", Dot([]Int{a, c}, []Int{b, One}), sum)
		row := []Int{c}
		AddMul(row, a, []Int{b})
		check("AddMul", row[0], sum)
		g, s, u := Bezout(a, b)
		check("GCD", GCD(a, b), new(big.Int).GCD(nil, nil, x, y))
		check("Bezout", s.Mul(a).Add(u.Mul(b)), g.Big())
		check("Bezout's divisor", g, GCD(a, b).Big())
		if same := string(AppendPacked(nil, []Int{a, b})) == string(AppendPacked(nil, []Int{b, a})); same != a.Equal(b) {
			t.Fatalf("the keys of %v and %v", x, y)
		}
		if c.IsZero() {
			continue
		}
		check("Div", a.Div(c), new(big.Int).Div(x, z))
		check("Mod", a.Mod(c), new(big.Int).Mod(x, z))
		m := c.Abs()
		a, b = a.Mod(m), b.Mod(m)
		check("AddMod", AddMod(a, b, m), new(big.Int).Mod(new(big.Int).Add(x, y), z))
		check("SubMod", SubMod(a, b, m), new(big.Int).Mod(new(big.Int).Sub(x, y), z))
		check("DotMod", DotMod([]Int{a, a, a}, []Int{b, b, b}, m), new(big.Int).Mod(new(big.Int).Mul(product, big.NewInt(3)), z))
		row[0] = a
		AddMulMod(row, a, []Int{b}, m)
		check("AddMulMod", row[0], new(big.Int).Mod(new(big.Int).Add(product, x), z))
	}
}

func TestValuation(t *testing.T) {
	for _, p := range append(Ints(2, 3, 1<<31-1), New(2).Pow(89).Sub(One)) {
		for e := range 70 {
			if v, rest := p.Pow(e).Mul(New(-35)).Valuation(p); v != e || !rest.Equal(New(-35)) {
				t.Errorf("-35·%v^%d: got %d and %v", p, e, v, rest)
			}
		}
	}
}

// From eight words on, and below a modulus of 2⁶³, the remainder is found by folding.
func TestModWordOfLongNumbers(t *testing.T) {
	random := testkit.Random(2)
	for trial := range 500 * testkit.Effort() {
		x := new(big.Int).Exp(nearBoundary(random), big.NewInt(int64(trial%12)), nil)
		m := max(random.Uint64()>>(trial%64), 1)
		if got, want := FromBig(x).ModWord(m), new(big.Int).Mod(x, new(big.Int).SetUint64(m)); got != want.Uint64() {
			t.Fatalf("%v mod %d: got %d, want %v", x, m, got, want)
		}
	}
}
