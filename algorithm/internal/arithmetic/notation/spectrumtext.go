package notation

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"github.com/cospec/cospec/internal/pattern"
)

// This file cuts the text of a spectrum into items, each an expression for parseList.

// rewrites bring LaTeX, Unicode and the output of algebra systems to one spelling, in this order.
var rewrites = []struct {
	pattern func() *regexp.Regexp
	by      string
}{
	{pattern.Lazy(`\\\\|\\cr\b`), "⏎"},
	{pattern.Lazy(`\\(?:left|right|[bB]igg?[lr]?|displaystyle|operatorname|mathrm|text|rm)\b|\\[\[\]()!]|\$`), ""},
	{pattern.Lazy(`\\q?quad|\\[,;: ]|[~\s\pZ]`), " "},
	{pattern.Lazy(`\\(?:begin\{array\}\{[lcr| ]*\}|(?:begin|end)\{(?:array|[pbB]?matrix|smallmatrix)\})`), " "},
	{pattern.Lazy(`\\([{}])`), "$1"},
	{pattern.Lazy(`[−–]`), "-"},
	{pattern.Lazy(`\*\*`), "^"},
	{pattern.Lazy(` *(?:\\cdot|\\times|[·×⋅]) *`), "*"},
	{pattern.Lazy(`\\pm|\+/-`), "±"},
	{pattern.Lazy(`\\?lambda|\\\[Lambda\]|\\mu`), "λ"},
	{pattern.Lazy(`\\pi|\bPi\b`), "π"},
	{pattern.Lazy(`(?:√|\\?[sS]qrt) *`), "sqrt"},
	{pattern.Lazy(`\\(cos|sin|zeta) *`), "$1"},
	{pattern.Lazy(`(\d+)\^[({]1/2[)}]`), "sqrt($1)"},
	{pattern.Lazy(`\\[td]?frac *(\d) *(\d)`), "($1/$2)"},
	{pattern.Lazy(`^ *(?:\{?\pL[\pL_]*\}?(?:_\{\pL+\})? *(?:\([^()]*\))? *:?=)? *(.*?) *(?:==? *0)? *[.;]? *$`), "$1"},
}

var (
	raisedDigits = pattern.Lazy(`⁽?[⁰¹²³⁴⁵⁶⁷⁸⁹]+⁾?`)
	fraction     = pattern.Lazy(`\\[td]?frac *\{`)
	functionName = pattern.Lazy(`(?i)sqrt|cos|sin|zeta|pi|π|ζ`)
	rounded      = pattern.Lazy(`\d*\.(?:\d*[1-9]\d*\??|\d*\?|\.)`)
	// multiplicity is 4, (4), {4}, {(4)}, [4] or the like.
	multiplicity = pattern.Lazy(`^\^ *(?:(\d+)|[({\[] *(\d+) *[)}\]]|\{ *[(\[] *(\d+) *[)\]] *\})`)
)

func respell(text string) (string, error) {
	for _, r := range rewrites {
		text = r.pattern().ReplaceAllString(text, r.by)
	}
	text = raisedDigits().ReplaceAllStringFunc(text, func(raised string) string {
		return "^(" + strings.TrimPrefix(normalize(strings.Trim(raised, "⁽⁾")), "^") + ")"
	})
	if found := rounded().FindString(text); found != "" {
		return "", fmt.Errorf("%.20q is not exact; write such a number as sqrt5 or (1+sqrt5)/2, or give the polynomial", found)
	}
	for range maxDepth {
		if !fraction().MatchString(text) {
			return text, nil
		}
		text = withoutFractions(text)
	}
	return "", errors.New(`\frac needs two parts in braces`)
}

// withoutFractions rewrites the outermost \frac{a}{b} as ({a}/{b}).
func withoutFractions(text string) string {
	var plain strings.Builder
	for {
		at := fraction().FindStringIndex(text)
		if at == nil {
			return plain.String() + text
		}
		above, rest := cutBracketed(text[at[1]-1:])
		below, rest := cutBracketed(strings.TrimLeft(rest, " "))
		if above == "" || below == "" {
			return plain.String() + text
		}
		plain.WriteString(text[:at[0]] + "(" + above + "/" + below + ")")
		text = rest
	}
}

func nesting(c rune) int {
	switch c {
	case '(', '[', '{', '<':
		return 1
	case ')', ']', '}', '>':
		return -1
	}
	return 0
}

// cutBracketed splits off a leading group in brackets, or else nothing.
func cutBracketed(text string) (group, rest string) {
	depth := 0
	for i, c := range text {
		if i == 0 && nesting(c) != 1 {
			break
		}
		depth += nesting(c)
		if depth == 0 {
			return text[:i+1], text[i+1:]
		}
	}
	return "", text
}

// unwrap removes one pair of brackets from around the whole text, and reports whether there was one.
func unwrap(text string) (string, bool) {
	text = strings.TrimSpace(text)
	group, rest := cutBracketed(text)
	if group == "" || rest != "" {
		return text, false
	}
	return strings.TrimSpace(group[1 : len(group)-1]), true
}

// indexOutside finds the first of some characters outside all brackets, or returns the length.
func indexOutside(text, characters string) int {
	depth := 0
	for i, c := range text {
		if depth == 0 && strings.ContainsRune(characters, c) {
			return i
		}
		depth += nesting(c)
	}
	return len(text)
}

func splitOutside(text, separators string) (parts []string) {
	for {
		at := indexOutside(text, separators)
		parts = append(parts, strings.TrimSpace(text[:at]))
		if at == len(text) {
			return parts
		}
		text = text[at+1:]
	}
}

// item is an eigenvalue or a polynomial, with a multiplicity in digits.
type item struct{ text, count string }

func (it item) isPolynomial() bool {
	return strings.ContainsFunc(functionName().ReplaceAllString(it.text, ""), unicode.IsLetter)
}

// splitItems reads respelt text.
func splitItems(text string) (items []item, err error) {
	text, _ = unwrap(text)
	if above, below, ok := strings.Cut(strings.TrimRight(text, "⏎ "), "⏎"); ok {
		return tableItems(above, below)
	}
	parts := splitOutside(text, ",;")
	for _, part := range parts {
		inner, wrapped := unwrap(part)
		pair, entry := splitOutside(inner, ","), splitOutside(part, ":")
		switch whole := (item{part, "1"}); {
		case part == "":
			return nil, errors.New("an eigenvalue is missing")
		case wrapped && len(pair) == 2:
			items = append(items, item{pair[0], pair[1]})
		case len(entry) == 2:
			items = append(items, item{entry[0], entry[1]})
		case whole.isPolynomial():
			items = append(items, whole)
		default:
			if items, err = appendEigenvalues(items, part, len(parts) == 1); err != nil {
				return nil, err
			}
		}
	}
	return items, nil
}

// tableItems reads eigenvalues above their multiplicities, as LaTeX sets a matrix.
func tableItems(above, below string) (items []item, err error) {
	values, counts := strings.Split(above, "&"), strings.Split(below, "&")
	if len(values) != len(counts) {
		return nil, fmt.Errorf("the table has %d eigenvalues above %d multiplicities", len(values), len(counts))
	}
	for i, value := range values {
		items = append(items, item{strings.TrimSpace(value), strings.TrimSpace(counts[i])})
	}
	return items, nil
}

var (
	// looseSign could join two terms, or begin the next eigenvalue.
	looseSign = pattern.Lazy(`^[-+±*/] `)
	// clingingSign is a loose sign in a list with commas, where terms may stand apart.
	clingingSign = pattern.Lazy(`^ +[-+][^ ]`)
)

// appendEigenvalues reads a run of eigenvalues. Outside brackets ^ gives a multiplicity,
// and ends its eigenvalue. So does a space, if spaced is set.
func appendEigenvalues(items []item, text string, spaced bool) ([]item, error) {
	for ended := true; text != ""; text = strings.TrimLeft(text, " ") {
		if !ended && looseSign().MatchString(text) {
			return nil, ambiguousSign(text)
		}
		end := len(text) - len(strings.TrimLeft(text, "+-± "))
		for {
			end += indexOutside(text[end:], "^ ")
			if end == len(text) || text[end] == '^' || spaced {
				break
			}
			if clingingSign().MatchString(text[end:]) {
				return nil, ambiguousSign(text[end+1:])
			}
			end++
		}
		it := item{strings.TrimSpace(text[:end]), "1"}
		text = strings.TrimLeft(text[end:], " ")
		ended = strings.HasPrefix(text, "^")
		if ended {
			found := multiplicity().FindStringSubmatch(text)
			if found == nil || it.text == "" || strings.HasPrefix(text[len(found[0]):], "^") {
				return nil, fmt.Errorf("expected an eigenvalue, ^ and a whole number at %.20q", it.text+text)
			}
			it.count, text = strings.Join(found[1:], ""), text[len(found[0]):]
			if !spaced && looseSign().MatchString(strings.TrimLeft(text, " ")) || spaced && joinsSum(text) {
				return nil, ambiguousSign(strings.TrimLeft(text, " "))
			}
		}
		items = append(items, it)
	}
	return items, nil
}

// joinsSum reports whether the text after a power reads as the rest of a sum, as in 2^2+1.
func joinsSum(text string) bool {
	return strings.HasPrefix(text, "+") || strings.HasPrefix(text, " + ")
}

func ambiguousSign(text string) error {
	return fmt.Errorf("it is not clear whether a new eigenvalue begins at %.20q; put commas between eigenvalues, and sums in brackets", text)
}

// withBothSigns writes an item with ± as its two values.
func withBothSigns(items []item) (all []item, err error) {
	for _, it := range items {
		if !it.isPolynomial() {
			it.text = strings.ReplaceAll(it.text, "+-", "±")
		}
		switch signs := strings.Count(it.text, "±"); {
		case signs == 0:
			all = append(all, it)
		case signs == 1 && !it.isPolynomial():
			all = append(all, item{strings.Replace(it.text, "±", "+", 1), it.count}, item{strings.Replace(it.text, "±", "-", 1), it.count})
		default:
			return nil, fmt.Errorf("%.30q has a ± that is not clear; write out both signs", it.text)
		}
	}
	return all, nil
}
