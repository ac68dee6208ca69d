// Package text writes answers for a mathematician to read.
package text

import (
	"fmt"
	"math/big"
	"os"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/internal/printable"
)

// Complain writes a message, which may quote input, to standard error.
func Complain(message string) { _, _ = fmt.Fprintln(os.Stderr, "cospec:", printable.Text(message)) }

// Count writes "1 mate" or "2 mates".
func Count[T int | int64](n T, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return strconv.FormatInt(int64(n), 10) + " " + noun + "s"
}

// fieldName can stand in the middle of a sentence.
func fieldName(f *algorithm.Field) string {
	return strings.Replace(f.Name(), "Q(a), ", "Q(a) with ", 1)
}

func join[T any](list []T, write func(T) string) string {
	words := make([]string, len(list))
	for i, x := range list {
		words[i] = write(x)
	}
	return strings.Join(words, ", ")
}

func ideal(f *algorithm.Field, i algorithm.Ideal) string {
	return "(" + join(i.Generators, f.Format) + ")"
}

// appendMatrix writes "name = 1/d ×" and then the rows of d·m, aligned.
func appendMatrix(dst []byte, f *algorithm.Field, name string, m *algorithm.Matrix) []byte {
	n, common := m.Size(), big.NewInt(1)
	cells := make([]string, n*n)
	for at := range cells {
		cells[at] = f.Format(m.At(at/n, at%n))
		includeDenominators(common, cells[at])
	}
	dst = fmt.Appendf(dst, "  %s =", name)
	if common.BitLen() > 1 {
		dst = fmt.Appendf(dst, " 1/%v ×", common)
		for at := range cells {
			cells[at] = f.Format(scaled(m.At(at/n, at%n), common))
		}
	}
	dst = append(dst, '\n')

	widths := make([]int, n)
	for at, cell := range cells {
		widths[at%n] = max(widths[at%n], utf8.RuneCountInString(cell))
	}
	for i := range n {
		dst = append(dst, "    ["...)
		for j, width := range widths {
			if j > 0 {
				width += 2
			}
			dst = fmt.Appendf(dst, "%*s", width, cells[i*n+j])
		}
		dst = append(dst, "]\n"...)
	}
	return dst
}

// includeDenominators makes common a multiple of the denominators in a formatted
// number. They are read off the text because they depend on the notation: over
// Q(√2, √3), √2 has none, though it is (a³ − 9a)/2.
func includeDenominators(common *big.Int, number string) {
	for _, rest, found := strings.Cut(number, "/"); found; _, rest, found = strings.Cut(rest, "/") {
		digits := rest[:len(rest)-len(strings.TrimLeft(rest, "0123456789"))]
		if d, ok := new(big.Int).SetString(digits, 10); ok {
			common.Mul(common, d.Quo(d, new(big.Int).GCD(nil, nil, common, d)))
		}
	}
}

func scaled(x algorithm.Number, factor *big.Int) algorithm.Number {
	coefficients := x.Coefficients()
	for _, c := range coefficients {
		c.Mul(c, new(big.Rat).SetInt(factor))
	}
	return algorithm.NewNumber(coefficients...)
}
