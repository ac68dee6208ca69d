package notation

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/cospec/cospec/internal/exact"
)

// radicals is the basis of the √d for square-free d ≥ 1. Monomial i is √(i+1).
type radicals struct{}

func (radicals) times(i, j int64) (factor, monomial int64, err error) {
	common := gcd(i+1, j+1)
	d, ok := exact.New((i + 1) / common).Mul(exact.New((j + 1) / common)).Int64()
	if !ok {
		return 0, 0, errTooLarge
	}
	return common, d - 1, nil
}

func (radicals) reduce(e element) element { return e }

func (radicals) mean(monomial int64) *big.Rat {
	if monomial == 0 {
		return big.NewRat(1, 1)
	}
	return new(big.Rat)
}

func (radicals) leaf(r *ring, n *node) element {
	c, d, err := squareRoot(n)
	if err != nil {
		return r.fail(err)
	}
	return element{}.addScaled(c, monomial(d-1))
}

func gcd(a, b int64) int64 {
	g, _ := exact.GCD(exact.New(a), exact.New(b)).Int64()
	return g
}

// squareRoot writes the node sqrt(x) as c·√d with d square-free.
func squareRoot(n *node) (c *big.Rat, d int64, err error) {
	if n.op != "sqrt" {
		return nil, 0, fmt.Errorf("%.20q is not a known number", cmp.Or(n.name, n.op))
	}
	x, err := (&powersOf{maxDegree: 1}).coefficients(n.operands[0])
	switch {
	case err != nil || len(x) > 1:
		return nil, 0, errors.New("sqrt takes a rational number; for other fields give the polynomial")
	case len(x) == 0:
		return new(big.Rat), 1, nil
	case x[0].Sign() < 0:
		return nil, 0, fmt.Errorf("it is not totally real: %s is negative", x[0].RatString())
	}
	product := new(big.Int).Mul(x[0].Num(), x[0].Denom())
	if product.BitLen() > 62 {
		return nil, 0, errors.New("a radicand this large needs the polynomial, such as x^2 - d")
	}
	root, d := splitSquare(product.Int64())
	return new(big.Rat).SetFrac(big.NewInt(root), x[0].Denom()), d, nil
}

// splitSquare writes m > 0 as root²·d with d square-free.
func splitSquare(m int64) (root, d int64) {
	root, d = 1, 1
	for p := int64(2); p*p*p <= m; p++ {
		for ; m%(p*p) == 0; m /= p * p {
			root *= p
		}
		if m%p == 0 {
			m, d = m/p, d*p
		}
	}
	// What is left has at most two prime factors.
	if s := new(big.Int).Sqrt(big.NewInt(m)).Int64(); s*s == m {
		return root * s, d
	}
	return root, d * m
}

// withRadicals writes an element over one denominator, such as "(1 + √5)/2".
func withRadicals(e element) string {
	if len(e) == 0 {
		return "0"
	}
	den := new(big.Rat).SetInt(e.denominator())
	var terms []string
	for _, i := range slices.Sorted(maps.Keys(e)) {
		term := new(big.Rat).Mul(e[i], den).RatString()
		if i > 0 {
			if term == "1" || term == "-1" {
				term = strings.TrimSuffix(term, "1")
			}
			term += fmt.Sprint("√", i+1)
		}
		terms = append(terms, term)
	}
	sum := strings.ReplaceAll(strings.Join(terms, " + "), "+ -", "- ")
	switch {
	case den.Num().BitLen() == 1:
		return sum
	case len(terms) > 1:
		sum = "(" + sum + ")"
	}
	return sum + "/" + den.RatString()
}
