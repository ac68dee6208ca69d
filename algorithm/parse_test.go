package algorithm_test

import (
	"errors"
	"math/big"
	"strings"
	"testing"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/internal/testkit"
)

func TestParseField(t *testing.T) {
	for _, c := range []struct {
		polynomial, name string
		spellings        []string
	}{
		{"a", "Q", []string{"Q", "QQ", " rationals ", "ℚ", "Rationals()", "x", "2t-3", "1.1.1.1", "Q(sqrt4)", "Q(cos(pi/3))", "Q(zeta4)+"}},
		{"a^2 - 2", "Q(√2)", []string{"Q(sqrt2)", "Q(sqrt(2))", "sqrt 2", "QQ[sqrt(2)]", `\mathbb{Q}(\sqrt{2})`, "2.2.8.1", "Q(1/sqrt2)",
			"Q(sqrt2, sqrt8)", "K.<r> = QuadraticField(2, 'r')"}},
		{"a^2 - 5", "Q(√5)", []string{"Q(√5)", "Qsqrt5", "Q√5", "Sqrt[5]", "QuadraticField(5)"}},
		{"a^2 - a - 1", "Q(√5)", []string{"2.2.5.1", "Q((1+sqrt5)/2)"}},
		{"a^2 - 3", "Q(√3)", []string{"2.2.12.1"}},
		{"a^4 - 10*a^2 + 1", "Q(√2, √3)", []string{"Q(sqrt2,sqrt3)", "Q(sqrt2+sqrt3)", "Q(√2, √3)"}},
		{"a^8 - 40*a^6 + 352*a^4 - 960*a^2 + 576", "Q(√2, √3, √5)", []string{"Q(sqrt2,sqrt3,sqrt5)"}},
		{"a^3 + a^2 - 2*a - 1", "Q(a), a = 2cos(2π/7)", []string{"Q(cos(2pi/7))", "Q(zeta7)+", "Q(zeta_7)^+", "Q(ζ₇)⁺", "Q(2*cos(2*Pi/7))",
			"Cos[2 Pi/7]", "Q(zeta7+zeta7^6)"}},
		{"a^4 - 4*a^2 + 2", "Q(a), a = 2cos(π/8)", []string{"Q(cos(pi/8))", "Q(zeta16)+", "Q(sin(3pi/8))", "Q(cos(pi/8), sqrt2)"}},
		{"a^2 + a - 1", "Q(a), a = 2cos(2π/5)", []string{"Q(cos(2pi/5), sqrt5)"}},
		{"a^4 - 10*a^2 + 1", "Q(a), a^4 - 10*a^2 + 1 = 0", []string{"b^4-10b^2+1", "x**4 - 10*x**2 + 1", "θ⁴ − 10θ² + 1", "(y^2-5)^2 = 24",
			"$.1^4 - 10*$.1^2 + 1", "NumberField(x^4-10*x^2+1, 'a')", "Q[x]/(x^4-10x^2+1)", "Q(a), a^4 - 10*a^2 + 1 = 0", "x^{4} - 10 x^{2} + 1"}},
		{"8*a^3 + 4*a^2 - 4*a - 1", "Q(a), 8*a^3 + 4*a^2 - 4*a - 1 = 0", []string{"8x^3+4x^2-4x-1"}},
		{"1/2*a^2 - 3/4", "Q(a), 1/2*a^2 - 3/4 = 0", []string{"x^2/2 - 3/4", "1/2x^2 - 0.75"}},
		{"a^3 + a^2 - 2*a - 1", "", []string{"Q(zeta7 + 1/zeta7)"}},
		// PARI/GP: polresultant(y^3 + y^2 - 2*y - 1, (x - y)^2 - 2, y)
		{"a^6 + 2*a^5 - 9*a^4 - 14*a^3 + 10*a^2 + 8*a + 1", "", []string{"Q(sqrt2, cos(2pi/7))"}},
	} {
		for _, text := range c.spellings {
			f, err := algorithm.ParseField(t.Context(), text, 64)
			if err != nil {
				t.Errorf("%s: %v", text, err)
			} else if f.Polynomial() != c.polynomial || c.name != "" && f.Name() != c.name {
				t.Errorf("%s: got %s, named %s", text, f.Polynomial(), f.Name())
			}
		}
	}
}

func TestParseFieldRefuses(t *testing.T) {
	for text, cause := range map[string]string{
		"": "expected a number", "x^2 -": "at the end", "x^2 - 2y": `"y"`, "5": "no variable", "x - x": "constant",
		"reals": "not a known name", "R": "not a known name", "x2-2": "not a known name", "Q(i)": "not a known number",
		"x^2-4": "reducible", "x^3-2": "totally real", "Q(sqrt(-1))": "totally real", "Q(zeta7)": "totally real", "2.0.4.1": "totally real",
		"3.3.49.1": "polynomial", "2.2.7.1": "no quadratic field", "2.2.20.1": "no quadratic field",
		"Q(sqrt(2+sqrt2))": "give the polynomial", "Q(cos(1))": "multiple of pi", "1/x": "not a polynomial", "x^2/0": "zero", "x^(1/2)": "exponent",
		`system("ls")`: "not known", "x^2-9^9^9": "too large", "Q(zeta99999999)+": "give the polynomial", "x^2 2": "expected an operator",
		strings.Repeat("(", 1e5): "too deeply",
	} {
		_, err := algorithm.ParseField(t.Context(), text, 64)
		if _, ok := errors.AsType[*algorithm.FieldError](err); !ok || !strings.Contains(err.Error(), cause) {
			t.Errorf("%.20s: got %v, want %q", text, err, cause)
		}
	}
	for _, text := range []string{"x^65-2", "x^999999999999", "Q(cos(2pi/131))", "Q(√2,√3,√5,√7,√11,√13,√17)"} {
		_, err := algorithm.ParseField(t.Context(), text, 64)
		if limit, ok := errors.AsType[*algorithm.LimitError](err); !ok || limit.Limit != 64 {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

func TestFormat(t *testing.T) {
	for _, c := range [][3]string{
		{"Q(sqrt2)", "-a/2", "-√2/2"}, {"Q(sqrt2)", "3 - 2a", "3 - 2√2"}, {"Q(sqrt2)", "a^2 - 2", "0"}, {"Q(sqrt8)", "a", "2√2"},
		{"2.2.5.1", "a", "(1 + √5)/2"}, {"Q(sqrt2,sqrt3)", "(a^3 - 9a)/2", "√2"}, {"Q(sqrt2,sqrt3)", "a^2", "5 + 2√6"},
		{"x^2-2", "a/2", "1/2*a"}, {"Q", "-2/6", "-1/3"},
	} {
		x, err := algorithm.ParseNumber(c[1])
		if got := mustField(t, c[0]).Format(x); err != nil || got != c[2] {
			t.Errorf("%v: got %s, %v", c, got, err)
		}
	}
}

func TestRadicalsReadBack(t *testing.T) {
	random := testkit.Random(2)
	for _, name := range []string{"Q(sqrt8)", "2.2.5.1", "Q(sqrt6,sqrt10)", "Q(sqrt2,sqrt3,sqrt5)"} {
		f := mustField(t, name)
		coefficients := make([]*big.Rat, f.Degree())
		for range 10 * testkit.Effort() {
			for i := range coefficients {
				coefficients[i] = big.NewRat(random.Int64N(7)-3, 1+random.Int64N(3))
			}
			want := algorithm.NewNumber(coefficients...)
			if x, err := f.ParseNumber(f.Format(want)); err != nil || x.String() != want.String() {
				t.Fatalf("%s in %s: got %v, %v", f.Format(want), name, x, err)
			}
		}
		if x, err := f.ParseNumber("sqrt(7)"); err == nil {
			t.Errorf("√7 is %v in %s", x, name)
		}
	}
}

func TestNumbersReadBack(t *testing.T) {
	random := testkit.Random(1)
	for range 300 * testkit.Effort() {
		coefficients := make([]*big.Rat, random.IntN(6))
		for i := range coefficients {
			coefficients[i] = big.NewRat(random.Int64N(7)-3, 1+random.Int64N(3))
		}
		text := algorithm.NewNumber(coefficients...).String()
		if x, err := algorithm.ParseNumber(text); err != nil || x.String() != text {
			t.Fatalf("%s: got %v, %v", text, x, err)
		}
	}
	for _, text := range []string{"", "b", "1 2", "a = 1", "1, 2", "sqrt(2)", "1/a", "a^99999"} {
		if x, err := algorithm.ParseNumber(text); err == nil {
			t.Errorf("%q read as %v", text, x)
		}
	}
}
