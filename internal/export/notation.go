package export

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/internal/record"
)

// A notation writes the numbers of one field in LaTeX.
type notation struct {
	root         string // stands for a
	introduction string // a sentence that names the field
}

func newNotation(f record.Field) notation {
	radicand, isRadical := strings.CutPrefix(f.Polynomial, "a^2 - ")
	switch {
	case f.IsAny():
		return notation{"a", "Conjugators over every field were allowed."}
	case f.Polynomial == "a":
		return notation{"a", `The field is $\mathbf{Q}$.`}
	case isRadical && strings.Trim(radicand, "0123456789") == "":
		root := `\sqrt{` + radicand + `}`
		return notation{root, `The field is $\mathbf{Q}(` + root + `)$.`}
	}
	n := notation{root: "a"}
	n.introduction = `The field is $\mathbf{Q}(a)$, where $` + n.number(coefficients(f.Polynomial), big.NewRat(1, 1)) + ` = 0$.`
	return n
}

// coefficients reads back a number that this program wrote, constant term first.
func coefficients(text string) []*big.Rat {
	number, err := algorithm.ParseNumber(text)
	if err != nil {
		panic(err)
	}
	return number.Coefficients()
}

// matrix writes m with the common denominator of its coefficients in front.
func (n notation) matrix(m record.Matrix) string {
	scale, numbers := big.NewRat(1, 1), map[string][]*big.Rat{}
	for _, entry := range slices.Concat(m...) {
		if _, known := numbers[entry]; known {
			continue
		}
		numbers[entry] = coefficients(entry)
		for _, c := range numbers[entry] {
			scale.Mul(scale, new(big.Rat).SetInt(new(big.Rat).Mul(scale, c).Denom()))
		}
	}
	scaled := make(record.Matrix, len(m))
	for i, row := range m {
		for _, entry := range row {
			scaled[i] = append(scaled[i], n.number(numbers[entry], scale))
		}
	}
	factor := ""
	if denominator := scale.RatString(); denominator != "1" {
		factor = `\frac{1}{` + denominator + `}`
	}
	return fmt.Sprintf("%s\\left(\\begin{array}{*{%d}{r}}\n  %s\n\\end{array}\\right)", factor, len(m), joinEntries(scaled, " & ", " \\\\\n  "))
}

// number writes scale times the polynomial with the given coefficients.
func (n notation) number(coefficients []*big.Rat, scale *big.Rat) string {
	if len(coefficients) == 0 {
		return "0"
	}
	var sum strings.Builder
	for power, c := range slices.Backward(coefficients) {
		switch {
		case c.Sign() == 0:
			continue
		case c.Sign() < 0:
			sum.WriteByte('-')
		case sum.Len() > 0:
			sum.WriteByte('+')
		}
		magnitude := new(big.Rat).Abs(c)
		if magnitude.Mul(magnitude, scale); !magnitude.IsInt() {
			fmt.Fprintf(&sum, `\frac{%s}{%s}`, magnitude.Num(), magnitude.Denom())
		} else if digits := magnitude.RatString(); digits != "1" || power == 0 {
			sum.WriteString(digits)
		}
		if power > 0 {
			sum.WriteString(n.root)
		}
		if power > 1 {
			fmt.Fprintf(&sum, "^{%d}", power)
		}
	}
	return sum.String()
}
