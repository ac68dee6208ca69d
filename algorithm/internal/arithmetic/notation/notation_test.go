package notation

import (
	"context"
	"errors"
	"fmt"
	"math"
	"testing"
)

// checkRoot checks in floating point that the field's polynomial has the degree and the root.
func checkRoot(t *testing.T, text string, degree int, root float64) {
	t.Helper()
	f, err := ParseField(t.Context(), text, 64)
	if err != nil {
		t.Fatal(text, err)
	}
	var value, size float64
	for i, c := range f.Polynomial {
		term, _ := c.Float64()
		term *= math.Pow(root, float64(i))
		value, size = value+term, size+math.Abs(term)
	}
	if len(f.Polynomial)-1 != degree || math.Abs(value) > 1e-12*(size+1) {
		t.Errorf("%s: the polynomial is %v", text, f.Polynomial)
	}
}

func TestRealCyclotomicFields(t *testing.T) {
	for n := int64(5); n <= 130; n++ {
		units := 0
		for k := range n {
			if gcd(k, n) == 1 {
				units++
			}
		}
		if units > 2 {
			checkRoot(t, fmt.Sprintf("Q(zeta%d)+", n), units/2, 2*math.Cos(2*math.Pi/float64(n)))
		}
	}
}

func TestSeveralGenerators(t *testing.T) {
	s, cosine := math.Sqrt, 2*math.Cos(2*math.Pi/7)
	checkRoot(t, "Q(√2,√3,√5,√7,√11,√13)", 64, s(2)+s(3)+s(5)+s(7)+s(11)+s(13))
	checkRoot(t, "Q(√6,√10,√15)", 4, s(6)+s(10))
	checkRoot(t, "Q(√2+√3, √5-√3)", 8, s(2)+2*s(5)-s(3)) // the plain sum has degree 4
	for _, d := range []float64{2, 3, 5, 6, 7, 21} {
		checkRoot(t, fmt.Sprintf("Q(cos(2pi/7), sqrt%v)", d), 6, cosine+s(d))
	}
}

func FuzzParseField(f *testing.F) {
	for _, seed := range []string{"Q", "Q(sqrt2,sqrt3)", "Q(√5)", "Sqrt[5]", "QuadraticField(5)", "Q(1/(sqrt2+sqrt3))", "Q(cos(2pi/7), sqrt5)",
		"Q(zeta7)+", "Q(zeta9^2+zeta9^-2, sin(pi/5))", "b^4-10b^2+1", "8x**3+4x²-4x-1/2", "2.2.5.1", "x^9^9^9", "Q[x]/(x^2=2)", "1/2*a^2 - 3"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if c, err := Number(text); err == nil && len(c) > 0 && c[len(c)-1].Sign() == 0 {
			t.Errorf("the number %v has a leading zero", c)
		}
		field, err := ParseField(t.Context(), text, 16)
		if err != nil {
			return
		}
		degree := len(field.Polynomial) - 1
		if degree < 1 || degree > 16 || field.Polynomial[degree].Sign() == 0 {
			t.Fatalf("the polynomial is %v", field.Polynomial)
		}
		if value, ok := field.Format(field.Polynomial); ok {
			if again, err := ParseField(t.Context(), field.Name, 64); value != "0" || err == nil && len(again.Polynomial) != degree+1 {
				t.Errorf("the polynomial of %s has the value %s and the degree %d", field.Name, value, degree)
			}
		}
	})
}

func TestLargeFieldsObeyTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := ParseField(ctx, "Q(cos(pi/1024))", 0); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
