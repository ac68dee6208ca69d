package algorithm_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/cospec/cospec/algorithm"
)

var spellings = map[string][]string{
	"(x - 3)*(x - 1)^5*(x + 2)^4": {
		"(x-3)(x-1)^5(x+2)^4", "3 1^5 -2^4", "-2^4 3 1^5", "srg(10,3,0,1)", "SRG(10, 3, 0, 1)", "3, 1^5, (-2)^4", "3¹ 1⁵ (−2)⁴", "3 1 1 1 1 1 -2 -2 -2 -2",
		`\{3^{(1)}, 1^{(5)}, (-2)^{(4)}\}`, `$(\lambda-3)(\lambda-1)^{5}(\lambda+2)^{4}$`, "{3: 1, 1: 5, -2: 4}", "[(3, 1), (1, 5), (-2, 4)]",
		`\begin{pmatrix} 3 & 1 & -2 \\ 1 & 5 & 4 \end{pmatrix}`, "(t - 3)*(t - 1)**5*(t + 2)**4",
		"x^10 - 15*x^8 + 75*x^6 - 24*x^5 - 165*x^4 + 120*x^3 + 120*x^2 - 160*x + 48",
	},
	"(x - 3)*(x - 1)^5*x^4*(x + 2)^4*(x^2 - 5)^3": {"3 sqrt5^3 1^5 0^4 -2^4 -sqrt5^3", "3, ±√5^3, 1^5, 0^4, (-2)^4", "(x-3)(x-sqrt5)^3(x+sqrt5)^3(x-1)^5x^4(x+2)^4"},
	"(x - 2)*(x^2 + x - 1)^2":                     {"srg(5,2,0,1)", "2, ((-1+sqrt5)/2)^2, ((-1-sqrt5)/2)^2", `2, \left(\frac{-1\pm\sqrt{5}}{2}\right)^2`, "2 2cos(2pi/5)^2 2cos(4pi/5)^2"},
	"(x - 2)*x^3*(x + 2)":                         {"x^5 - 4x^3", "-x^5 + 4x^3", "±2, 0^3", "2 sqrt4^0 0^3 -sqrt4"},
}

func TestSpellingsOfASpectrum(t *testing.T) {
	for want, texts := range spellings {
		for _, text := range append(texts, want) {
			s, err := algorithm.ParseSpectrum(t.Context(), text, "", 0)
			if err != nil {
				t.Errorf("%s: %v", text, err)
				continue
			}
			again, err := algorithm.ParseSpectrum(t.Context(), s.String(), "", 0)
			if err != nil || s.Polynomial() != want || again.Polynomial() != want {
				t.Errorf("%s: got %s, written as %v (%v), want %s", text, s.Polynomial(), s, err, want)
			}
		}
	}
}

func TestUnreadableSpectra(t *testing.T) {
	for text, want := range map[string]string{
		"":                 "missing",
		"1,,2":             "missing",
		"1.414 -1.414":     "not exact",
		"3 - 1":            "not clear",
		"2^2+1":            "not clear",
		"3(x-1)":           "constant factor",
		"(x-1)^-1":         "whole number",
		"1^x":              "",
		"(x-1":             "",
		"srg(10,3,0)":      "four parameters",
		"srg(10,3,-1,1)":   "not a parameter",
		`system("true")`:   "not known",
		"0^1001":           "more than 1000",
		"x^999999999999":   "more than 1000",
		"srg(3250,57,0,1)": "more than 1000",
	} {
		_, err := algorithm.ParseSpectrum(t.Context(), text, "", 0)
		if bad, ok := errors.AsType[*algorithm.SpectrumError](err); !ok || !strings.Contains(bad.Reason, want) || bad.TooLarge != (want == "more than 1000") {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzParseSpectrum(f *testing.F) {
	for _, texts := range spellings {
		for _, text := range texts {
			f.Add(text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		s, err := algorithm.ParseSpectrum(t.Context(), text, "", 24)
		if err != nil || s.Polynomial() == "" {
			if err != nil && !errors.As(err, new(*algorithm.SpectrumError)) {
				t.Fatalf("%q: %v", text, err)
			}
			return
		}
		// Long coefficients may be refused in a polynomial.
		if again, err := algorithm.ParseSpectrum(t.Context(), s.Polynomial(), "", 24); err == nil && (again.Polynomial() != s.Polynomial() || again.Size() != s.Size()) {
			t.Fatalf("%q is %s of size %d, which reads as %s", text, s.Polynomial(), s.Size(), again.Polynomial())
		}
	})
}
