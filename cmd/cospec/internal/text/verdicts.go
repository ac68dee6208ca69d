package text

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/internal/printable"
)

// AppendCertificate writes Δ, the verdict, and what stands in the way of one.
func AppendCertificate(dst []byte, place string, isGraph bool, o *algorithm.Options, c *algorithm.Certificate) []byte {
	f := o.Field
	dst = fmt.Appendf(dst, "%s: ", printable.Text(place))
	if len(c.Discriminant.Coefficients()) == 0 {
		return append(dst, "undecided: Δ = 0, so an eigenvalue is repeated; "+PastRepeated(isGraph, o)+".\n"...)
	}
	if c.NoMates {
		dst = fmt.Appendf(dst, "no mates over %s%s, proved: no prime can divide a level.\n", fieldName(f), upToSwitching(o.GraphMatrix))
	} else {
		dst = fmt.Appendf(dst, "undecided over %s: a level may be divisible by %s; cospec mates decides.\n", fieldName(f), obstacles(c))
	}
	return fmt.Appendf(dst, "  Δ = %s\n", f.Format(c.Discriminant))
}

// PastRepeated names the commands that go on where certify meets a repeated eigenvalue.
func PastRepeated(isGraph bool, o *algorithm.Options) string {
	if isGraph {
		return "try " + DSCommand(o) + ", or cospec mates --level 2"
	}
	return "try cospec mates --level 2"
}

func obstacles(c *algorithm.Certificate) string {
	var parts []string
	if len(c.Primes) > 0 {
		parts = append(parts, join(c.Primes, (*big.Int).String))
	}
	if c.Unfactored != nil {
		parts = append(parts, "a prime in the unfactored cofactor "+c.Unfactored.String())
	}
	return strings.Join(parts, " or ")
}

// AppendComparison writes the three answers about two matrices, and Q if there is one.
func AppendComparison(dst []byte, f *algorithm.Field, anyField bool, kind algorithm.GraphMatrix, c *algorithm.Comparison) []byte {
	name, overField := fieldName(f), "cannot tell"
	if anyField {
		name = "some field"
	}
	if c.OverField != nil {
		overField = yesOrNo(*c.OverField)
	}
	equivalent := "Equivalent by a signed permutation"
	if kind == algorithm.Seidel {
		equivalent += " (isomorphic up to switching)"
	}
	dst = fmt.Appendf(dst, "%s: %s\nCospectral: %s\nCospectral over %s: %s\n",
		equivalent, yesOrNo(c.Equivalent), yesOrNo(c.Cospectral), name, overField)
	if c.Note != "" {
		dst = fmt.Appendf(dst, "Note: %s\n", c.Note)
	}
	if c.Q != nil {
		dst = appendMatrix(append(dst, "QᵀAQ = B for\n"...), f, "Q", c.Q)
	}
	return dst
}

func yesOrNo(answer bool) string {
	if answer {
		return "yes"
	}
	return "no"
}
