package read

import (
	"errors"
	"fmt"
	"iter"
	"math/big"
	"strconv"
	"strings"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/internal/pattern"
)

var (
	decimal = pattern.Lazy(`^([-+]?) ?(\d*)(\.\d*)?(?:(?:[eE]|\*\^)([-+]?\d+))?$`)
	// Arithmetic on integers stops at a quotient or a power, so that a date or a
	// range is not taken for a difference.
	quotientOrPower = pattern.Lazy(`^[-+]?\d+(?:/|\^|\*\*| (?:/|\^|\*\*) )\d+$`)
	// polmod is how PARI/GP prints an element of a number field.
	polmod  = pattern.Lazy(`^Mod\(([^,]*),[^,]*a[^,]*\)$`)
	radical = pattern.Lazy(`√|(?i:sqrt)`)
	// startsEntry matches the other entries, and what programs write for a missing or failed value.
	startsEntry = pattern.Lazy(`^(?:√|(?i:\\?sqrt)|Mod\(|\([-\d√]|#[A-Z/]{3}|(?i:nan|n/?a|inf|infinity|null|none)$)`)

	errNotInteger = errors.New("is not an integer")
)

// smallInteger reads the usual entry quickly.
func smallInteger(text string, maxDigits int) (int64, bool) {
	if len(text) > min(wordDigits, maxDigits) {
		return 0, false
	}
	v, err := strconv.ParseInt(strings.TrimSuffix(text, ".0"), 10, 64)
	return v, err == nil
}

// parseEntry reads an integer in any exact spelling, or a polynomial in a. An
// error continues a sentence that starts with the entry.
func (o Options) parseEntry(text string) (algorithm.Number, error) {
	if len(text) > o.longestEntry() {
		return algorithm.Number{}, errDigits(o.MaxDigits)
	}
	if digits := strings.TrimPrefix(text, "-"); isDigits(digits) && len(digits) <= o.MaxDigits {
		v, _ := new(big.Int).SetString(text, 10)
		return algorithm.NewNumber(new(big.Rat).SetInt(v)), nil
	}
	if strings.Contains(text, "  ") || strings.Contains(text, "\t") {
		text = strings.Join(strings.Fields(text), " ")
	}
	if m := decimal().FindStringSubmatch(text); m != nil && m[2]+strings.TrimPrefix(m[3], ".") != "" {
		v, err := parseDecimal(m[1], m[2], m[3], m[4], o.MaxDigits)
		if err != nil {
			return algorithm.Number{}, err
		}
		return algorithm.NewNumber(new(big.Rat).SetInt(v)), nil
	}
	if m := polmod().FindStringSubmatch(text); m != nil {
		return o.parseExpression(m[1])
	}
	switch {
	case text == "":
		return algorithm.Number{}, errors.New("is empty")
	case isEllipsis(text):
		return algorithm.Number{}, errors.New("stands for entries that were left out; print or save the matrix in full")
	case quotientOrPower().MatchString(text), isInA(text), radical().MatchString(text):
		return o.parseExpression(text)
	}
	return algorithm.Number{}, errors.New("is not an integer or a polynomial in a")
}

func isEllipsis(text string) bool {
	return text == ".." || strings.Contains(text, "...") || strings.ContainsAny(text, "…⋮⋯⋱") || strings.HasSuffix(text, "dots")
}

// isInA reports whether text has the characters of a polynomial in a.
func isInA(text string) bool {
	return strings.Contains(text, "a") && !strings.Contains(text, "aa") && strings.Trim(text, "a0123456789+-*/^(){} ") == ""
}

func errDigits(maxDigits int) error {
	return fmt.Errorf("has more than %d digits; raise the limit with --max-digits", maxDigits)
}

func (o Options) parseExpression(text string) (algorithm.Number, error) {
	maxDigits := o.MaxDigits
	if longestDigits(text) > maxDigits {
		return algorithm.Number{}, errDigits(maxDigits)
	}
	x, err := o.Field.ParseNumber(text)
	if err != nil {
		return x, fmt.Errorf("cannot be read: %w", errors.Unwrap(err))
	}
	coefficients := x.Coefficients()
	for _, c := range coefficients {
		if max(len(new(big.Int).Abs(c.Num()).String()), len(c.Denom().String())) > maxDigits {
			return x, errDigits(maxDigits)
		}
	}
	// Whether an irrational entry is integral depends on the field; the library checks it.
	if len(coefficients) == 1 && !coefficients[0].IsInt() {
		return x, errNotInteger
	}
	return x, nil
}

const (
	// shortFloatDigits is how many digits spreadsheets and %g keep when they round.
	shortFloatDigits = 6
	// exactFloatBits bounds the integers that a float64 holds exactly.
	exactFloatBits = 53
)

// parseDecimal returns sign·whole.fraction·10^exponent, where fraction keeps its point.
func parseDecimal(sign, whole, fraction, exponent string, maxDigits int) (*big.Int, error) {
	written := strings.TrimLeft(whole+strings.TrimPrefix(fraction, "."), "0")
	digits := strings.TrimRight(written, "0")
	if digits == "" {
		return new(big.Int), nil
	}
	// Out of range, ParseInt returns the nearest value, which is refused below.
	power, _ := strconv.ParseInt(exponent, 10, 40)
	unwritten := power - int64(max(len(fraction)-1, 0))
	zeros := unwritten + int64(len(written)-len(digits))
	switch {
	case zeros < 0:
		return nil, errNotInteger
	case int64(len(digits))+zeros > int64(maxDigits):
		return nil, errDigits(maxDigits)
	}
	v, _ := new(big.Int).SetString(sign+digits+strings.Repeat("0", int(zeros)), 10)
	isFloat := fraction != "" || exponent != "" && len(digits) > 1
	if isFloat && (v.BitLen() > exactFloatBits || unwritten > 0 && len(digits) >= shortFloatDigits-1) {
		return nil, errors.New("is a float that may have been rounded; write the integer in full")
	}
	return v, nil
}

// isEntry reports whether text is meant as an entry, good or bad, and not as a word.
func isEntry(text string) bool {
	rest := strings.TrimLeft(text, "+-. ")
	return rest != "" && isDigit(rest[0]) || isInA(text) || text != "" && isEllipsis(text) ||
		startsEntry().MatchString(opening(rest))
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isDigits(text string) bool {
	for i := range len(text) {
		if !isDigit(text[i]) {
			return false
		}
	}
	return text != ""
}

// isSigns reports whether text is a row of +, - and 0, with or without spaces.
func isSigns(text string) bool {
	return strings.Trim(text, "0+- \t") == "" && strings.ContainsAny(text, "+-") &&
		(!strings.ContainsAny(text, " \t") || !strings.Contains(text, "-0") && !strings.Contains(text, "+0"))
}

// entries splits at white space, but keeps "a^2 - 1" whole: as in MATLAB, an
// operator joins its neighbours unless it touches only the one on its right.
func entries(text string) iter.Seq[string] {
	if isSigns(text) {
		return strings.FieldsSeq(text)
	}
	return func(yield func(string) bool) {
		for rest := skipBlanks(text); rest != ""; {
			end := entryEnd(rest)
			if !yield(rest[:end]) {
				return
			}
			rest = skipBlanks(rest[end:])
		}
	}
}

func entryEnd(text string) int {
	depth := 0
	for end := 0; end < len(text); end++ {
		switch text[end] {
		case '(':
			depth++
		case ')':
			depth--
		case ' ', '\t':
			next := skipBlanks(text[end:])
			if next == "" || depth <= 0 && !isOperator(text[end-1]) && !startsWithInfix(next) {
				return end
			}
			end = len(text) - len(next) - 1
		}
	}
	return len(text)
}

func isOperator(c byte) bool { return c == '+' || c == '-' || c == '*' || c == '/' || c == '^' }

func startsWithInfix(text string) bool {
	isSign := text[0] == '+' || text[0] == '-'
	return isOperator(text[0]) && (!isSign || len(text) == 1 || text[1] == ' ' || text[1] == '\t')
}

func skipBlanks(text string) string {
	for text != "" && (text[0] == ' ' || text[0] == '\t') {
		text = text[1:]
	}
	return text
}
