// Package notation reads numbers, polynomials and names of fields as people and
// computer algebra systems write them, and writes numbers with radicals.
package notation

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// maxDepth bounds the nesting of an expression, and so the stack.
const maxDepth = 200

// node is an expression: a number, a variable, or an operator or function with operands.
type node struct {
	op       string // "number", "variable", "+", "*", "neg", "inverse", "^", or one of functions
	value    *big.Rat
	name     string
	operands []*node
}

var functions = []string{"sqrt", "cos", "sin", "zeta"}

func apply(op string, operands ...*node) *node { return &node{op: op, operands: operands} }

var spellings = strings.NewReplacer(
	"−", "-", "–", "-", "**", "^", "·", "*", "×", "*", `\cdot`, "*", "==", "=",
	"√", " sqrt", "π", " pi ", "ζ", " zeta", "ℚ", "Q", `\mathbb{Q}`, "Q", `\mathbf{Q}`, "Q", `\Q`, "Q",
	`\left`, "", `\right`, "", `\(`, "", `\)`, "", `\`, " ", "$.1", "x", "$", "", "⁺", "+",
	"₀", "0", "₁", "1", "₂", "2", "₃", "3", "₄", "4", "₅", "5", "₆", "6", "₇", "7", "₈", "8", "₉", "9",
	"[", "(", "]", ")", "{", "(", "}", ")")

var superscripts = []rune("⁰¹²³⁴⁵⁶⁷⁸⁹")

// normalize rewrites text with one spelling for each symbol.
func normalize(text string) string {
	var plain strings.Builder
	raised := false
	for _, c := range spellings.Replace(text) {
		digit := slices.Index(superscripts, c)
		if digit >= 0 {
			if !raised {
				plain.WriteByte('^')
			}
			c = '0' + rune(digit)
		} else if unicode.IsSpace(c) {
			c = ' '
		}
		raised = digit >= 0
		plain.WriteRune(c)
	}
	return strings.TrimSpace(plain.String())
}

// parser descends through normalized text. After an error it has no text left.
type parser struct {
	rest  string
	depth int
	err   error
}

// parseList reads expressions between commas. An equation is the difference of its sides.
func parseList(text string) ([]*node, error) {
	p := &parser{rest: text}
	var list []*node
	for more := true; more; more = p.take(",") {
		n := p.sum()
		if p.take("=") {
			n = apply("+", n, apply("neg", p.sum()))
		}
		list = append(list, n)
	}
	if p.peek() != endOfText {
		p.expected("an operator")
	}
	return list, p.err
}

const endOfText = -1

func (p *parser) peek() rune {
	if p.rest = strings.TrimLeft(p.rest, " "); p.rest == "" {
		return endOfText
	}
	c, _ := utf8.DecodeRuneInString(p.rest)
	return c
}

func (p *parser) take(symbol string) (found bool) {
	p.peek()
	p.rest, found = strings.CutPrefix(p.rest, symbol)
	return found
}

func (p *parser) takeWhile(belongs func(rune) bool) string {
	text := p.rest
	p.rest = strings.TrimLeftFunc(text, belongs)
	return text[:len(text)-len(p.rest)]
}

func (p *parser) fail(err error) *node {
	if p.err == nil {
		p.err = err
	}
	p.rest = ""
	return &node{}
}

func (p *parser) expected(what string) *node {
	if p.peek() == endOfText {
		return p.fail(fmt.Errorf("expected %s at the end", what))
	}
	return p.fail(fmt.Errorf("expected %s at %.20q", what, p.rest))
}

func (p *parser) sum() *node {
	sum := apply("+", p.product())
	for p.peek() == '+' || p.peek() == '-' {
		sum.operands = append(sum.operands, p.product())
	}
	return sum
}

func (p *parser) product() *node {
	product := apply("*", p.signed())
	for {
		switch {
		case p.take("/"):
			product.operands = append(product.operands, apply("inverse", p.signed()))
		case p.take("*"), p.peek() == '(', unicode.IsLetter(p.peek()):
			product.operands = append(product.operands, p.signed())
		default:
			return product
		}
	}
}

func (p *parser) signed() *node {
	if p.depth++; p.depth > maxDepth {
		return p.fail(errors.New("it is nested too deeply"))
	}
	defer func() { p.depth-- }()
	switch {
	case p.take("-"):
		return apply("neg", p.signed())
	case p.take("+"):
		return p.signed()
	}
	base := p.atom()
	if p.take("^") {
		return apply("^", base, p.signed())
	}
	return base
}

func isDigit(c rune) bool { return '0' <= c && c <= '9' }

func (p *parser) atom() *node {
	switch c := p.peek(); {
	case p.take("("):
		inner := p.sum()
		if !p.take(")") {
			return p.expected("a closing bracket")
		}
		return inner
	case isDigit(c):
		digits := p.takeWhile(func(c rune) bool { return isDigit(c) || c == '.' })
		value, ok := new(big.Rat).SetString(digits)
		if !ok {
			return p.fail(fmt.Errorf("%.20q is not a number", digits))
		}
		return &node{op: "number", value: value}
	case unicode.IsLetter(c):
		return p.word()
	}
	return p.expected("a number or a variable")
}

// word reads a variable, or a function with its argument: sqrt2, sqrt(2), zeta_7.
func (p *parser) word() *node {
	name := p.takeWhile(unicode.IsLetter)
	if lower := strings.ToLower(name); slices.Contains(functions, lower) {
		p.take("_")
		if isDigit(p.peek()) || p.peek() == '(' {
			return apply(lower, p.atom())
		}
		if lower != "zeta" {
			return p.expected("the argument of " + lower)
		}
	}
	name += p.takeWhile(func(c rune) bool { return isDigit(c) || c == '_' || unicode.IsLetter(c) })
	if len(name) > 2 && strings.HasPrefix(p.rest, "(") {
		return p.fail(fmt.Errorf("the function %.20q is not known", name))
	}
	return &node{op: "variable", name: name}
}
