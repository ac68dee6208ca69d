package notation

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/cospec/cospec/internal/pattern"
)

// Spectrum is a spectrum as the user wrote it. Whether a matrix can have it is not checked here.
type Spectrum struct {
	// Size is the number of eigenvalues, with their multiplicities.
	Size int
	// Factors stand for all their roots, and may be reducible or equal.
	Factors []Power
	// Eigenvalues are distinct numbers, each with its minimal polynomial.
	Eigenvalues []Power
	// StronglyRegular is n, k, λ and μ, if those were given in place of all but Size.
	StronglyRegular []int64
}

// Power is a part of a Spectrum.
type Power struct {
	Text         string     // of an eigenvalue, as it was written
	Polynomial   []*big.Rat // monic, constant term first
	Multiplicity int
}

const (
	// longestSpectrum has room for the expanded polynomial of a graph on 1000 vertices.
	longestSpectrum = 1 << 20
	// widestCoefficient is in bits, and is above that of any matrix of a graph on 2000 vertices.
	widestCoefficient = 1 << 15
)

var (
	stronglyRegular = pattern.Lazy(`^\{?(?i:srg)\}? *\((.*)\)$`)
	variables       = []string{"x", "X", "t", "T", "y", "z", "λ", "μ"}
)

// ParseSpectrum reads a polynomial, a list of eigenvalues with multiplicities, or
// srg(n,k,λ,μ). More than maxSize eigenvalues are a *DegreeError.
func ParseSpectrum(ctx context.Context, text string, maxSize int) (*Spectrum, error) {
	if len(text) > longestSpectrum {
		return nil, errTooLarge
	}
	text, err := respell(text)
	if err != nil {
		return nil, err
	}
	if found := stronglyRegular().FindStringSubmatch(text); found != nil {
		return parseParameters(found[1], maxSize)
	}
	items, err := splitItems(text)
	if err == nil {
		items, err = withBothSigns(items)
	}
	if err != nil {
		return nil, err
	}
	c := collector{maxSize: maxSize, variable: powersOf{maxDegree: maxSize}}
	for _, it := range items {
		if err := cmp.Or(ctx.Err(), c.addItem(it)); err != nil {
			return nil, err
		}
	}
	if c.Size == 0 {
		return nil, errors.New("it has no eigenvalue")
	}
	if err := c.evaluate(ctx); err != nil {
		return nil, err
	}
	return &c.Spectrum, nil
}

func parseParameters(text string, maxSize int) (*Spectrum, error) {
	var parameters []int64
	for _, word := range splitOutside(text, ",;") {
		x, err := strconv.ParseUint(word, 10, 30)
		if err != nil {
			return nil, fmt.Errorf("%.20q is not a parameter of srg(n,k,λ,μ), a whole number below 10^9", word)
		}
		parameters = append(parameters, int64(x))
	}
	switch {
	case len(parameters) != 4:
		return nil, errors.New("srg takes four parameters, as in srg(10,3,0,1)")
	case parameters[0] == 0:
		return nil, errors.New("it has no eigenvalue")
	case parameters[0] > int64(maxSize):
		return nil, &DegreeError{maxSize}
	}
	return &Spectrum{Size: int(parameters[0]), StronglyRegular: parameters}, nil
}

// collector gathers a Spectrum. Eigenvalues wait until all are known, to be evaluated in one field.
type collector struct {
	Spectrum
	maxSize  int
	variable powersOf
	values   []*node
	written  []Power
}

func (c *collector) addItem(it item) error {
	count, err := strconv.Atoi(it.count)
	if errors.Is(err, strconv.ErrRange) || count > c.maxSize {
		return &DegreeError{c.maxSize}
	} else if err != nil || count < 0 {
		return fmt.Errorf("the multiplicity %.20q is not a whole number", it.count)
	}
	n, err := parseOne(it.text)
	if err != nil {
		return err
	}
	if it.isPolynomial() {
		return c.addProduct(n, count)
	}
	return c.addEigenvalue(n, it.text, count)
}

func (c *collector) grow(by int) error {
	c.Size += by
	if c.Size > c.maxSize {
		return &DegreeError{c.maxSize}
	}
	return nil
}

func (c *collector) addEigenvalue(n *node, text string, count int) error {
	c.values, c.written = append(c.values, n), append(c.written, Power{Text: text, Multiplicity: count})
	if len(c.values) > 2*c.maxSize { // some may have multiplicity 0
		return &DegreeError{c.maxSize}
	}
	return c.grow(count)
}

func hasVariable(n *node) bool {
	return slices.ContainsFunc(leaves([]*node{n}), func(n *node) bool { return n.op == "variable" })
}

// addProduct takes a polynomial apart without multiplying it out.
func (c *collector) addProduct(n *node, count int) error {
	switch {
	case n.op == "*", n.op == "neg", n.op == "+" && len(n.operands) == 1:
		for _, factor := range n.operands {
			if err := c.addProduct(factor, count); err != nil {
				return err
			}
		}
		return nil
	case n.op == "^" && hasVariable(n.operands[0]):
		r := &ring{basis: &powersOf{maxDegree: 1}}
		exponent := r.rational(r.evaluate(n.operands[1]))
		switch {
		case r.err != nil:
			return r.err
		case exponent == nil || !exponent.IsInt() || exponent.Sign() < 0:
			return errors.New("the exponent of a factor must be a whole number")
		case exponent.Num().Cmp(big.NewInt(int64(c.maxSize/max(count, 1)))) > 0:
			return &DegreeError{c.maxSize}
		}
		return c.addProduct(n.operands[0], count*int(exponent.Num().Int64()))
	}
	return c.addFactor(n, count)
}

func (c *collector) addFactor(n *node, count int) error {
	irrational := false
	for _, leaf := range leaves([]*node{n}) {
		if leaf.op != "variable" {
			irrational = true
		} else if !slices.Contains(variables, leaf.name) {
			return fmt.Errorf("%.20q is not known; give a polynomial in x, real eigenvalues such as 3 1^5 -2^4, or srg(n,k,λ,μ)", leaf.name)
		}
	}
	if irrational {
		return c.addLinear(n, count)
	}
	f, err := c.variable.coefficients(n)
	switch {
	case err != nil:
		return err
	case len(f) == 0:
		return errors.New("the polynomial is 0")
	case len(f) == 1 && f[0].RatString() != "1" && f[0].RatString() != "-1":
		return fmt.Errorf("the polynomial has the constant factor %.20s; if that is an eigenvalue, put a comma after it", f[0].RatString())
	case len(f) == 1 || count == 0:
		return nil
	}
	for _, x := range f {
		x.Quo(x, f[len(f)-1])
	}
	c.Factors = append(c.Factors, Power{Polynomial: f, Multiplicity: count})
	return cmp.Or(c.grow(count*(len(f)-1)), checkWidth(f))
}

// addLinear takes a factor such as x − √5.
func (c *collector) addLinear(n *node, count int) error {
	errNotLinear := errors.New("a factor with radicals must have the form (x - a)")
	if n.op != "+" {
		return errNotLinear
	}
	at := slices.IndexFunc(n.operands, hasVariable)
	rest := apply("+", slices.Delete(slices.Clone(n.operands), max(at, 0), at+1)...)
	if at < 0 || hasVariable(rest) {
		return errNotLinear
	}
	f, err := c.variable.coefficients(n.operands[at])
	if err != nil || len(f) != 2 || f[0].Sign() != 0 {
		return errNotLinear
	}
	return c.addEigenvalue(apply("*", rest, &node{op: "number", value: f[1].Inv(f[1].Neg(f[1]))}), "", count)
}

func checkWidth(f []*big.Rat) error {
	if slices.ContainsFunc(f, func(x *big.Rat) bool { return x.Num().BitLen()+x.Denom().BitLen() > widestCoefficient }) {
		return errTooLarge
	}
	return nil
}

// evaluate merges the eigenvalues that are equal, and finds their minimal polynomials.
func (c *collector) evaluate(ctx context.Context) error {
	r, err := ringFor(c.values, min(c.maxSize, highestDegree))
	if err != nil {
		return err
	}
	known := map[string]int{}
	for i, n := range c.values {
		r.work = 0 // the bound is on each eigenvalue
		value, p := r.evaluate(n), c.written[i]
		if err := cmp.Or(r.err, ctx.Err(), checkWidth(slices.Collect(maps.Values(value)))); err != nil {
			return err
		}
		key := fmt.Sprint(r.reduce(value)) // maps are printed by increasing key
		if at, ok := known[key]; ok {
			c.Eigenvalues[at].Multiplicity += p.Multiplicity
			continue
		}
		if p.Multiplicity == 0 {
			continue
		}
		if _, ok := r.basis.(radicals); ok {
			p.Text = withRadicals(value)
		}
		p.Polynomial = r.generator(value).polynomial
		if err := cmp.Or(r.err, checkWidth(p.Polynomial)); err != nil {
			return err
		}
		p.Text = cmp.Or(p.Text, "that is a root of "+PolynomialText(p.Polynomial))
		known[key], c.Eigenvalues = len(c.Eigenvalues), append(c.Eigenvalues, p)
	}
	return nil
}

// ringFor returns a ring in which the expressions can be evaluated.
func ringFor(list []*node, maxDegree int) (*ring, error) {
	r := &ring{basis: radicals{}, fieldDegree: highestDegree, maxDegree: maxDegree}
	if !slices.ContainsFunc(leaves(list), func(n *node) bool { return n.op != "sqrt" && n.op != "variable" }) {
		return r, nil
	}
	roots, err := cyclotomicFor(leaves(list))
	r.basis, r.fieldDegree = roots, roots.degree()
	return r, err
}

// PolynomialText writes a monic polynomial in x as PARI/GP and Sage read it.
func PolynomialText(f []*big.Rat) string {
	var text strings.Builder
	for power, c := range slices.Backward(f) {
		if c.Sign() == 0 {
			continue
		}
		term := new(big.Rat).Abs(c).RatString() + [...]string{"", "*x", "*x^" + strconv.Itoa(power)}[min(power, 2)]
		text.WriteString([...]string{" - ", "", " + "}[c.Sign()+1] + strings.TrimPrefix(term, "1*"))
	}
	return strings.TrimPrefix(text.String(), " + ")
}

// QuadraticRoots writes the roots (−b ± √Δ)/2 with radicals, the lesser first. Δ is positive and no square.
func QuadraticRoots(b, delta int64) []string {
	root, d := splitSquare(delta)
	var texts []string
	for _, sign := range []int64{-1, 1} {
		e := constant(big.NewRat(-b, 2))
		e.add(d-1, big.NewRat(sign*root, 2))
		texts = append(texts, withRadicals(e))
	}
	return texts
}
