package notation

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/cospec/cospec/internal/pattern"
)

// Field is a field Q(a) as the user described it. Whether the polynomial is
// irreducible and totally real is not checked here.
type Field struct {
	// Polynomial has the root a; constant term first.
	Polynomial []*big.Rat
	// Name is such as "Q(√2, √3)" or "Q(a), a = 2cos(2π/7)", or "" if the
	// polynomial says it best.
	Name string
	// root is a on the basis of radicals, if the field was named by them.
	root        *generator
	radicalsInA func() map[int64]element
}

// Format writes a polynomial in a with radicals, and reports whether it could.
func (f *Field) Format(coefficients []*big.Rat) (string, bool) {
	if f.root == nil || len(coefficients) > len(f.root.powers) {
		return "", false
	}
	return withRadicals(f.root.value(coefficients)), true
}

var (
	rationalNames = pattern.Lazy(`^(?:Q|QQ|(?i:rationals|rationals\(\)|rational ?field(?:\(\))?))$`)
	lmfdbLabel    = pattern.Lazy(`^(\d+)\.(\d+)\.(\d+)\.(\d+)$`)
	// Sage and Magma let the user name the root; it is a here all the same.
	constructor  = pattern.Lazy(`^(?:\w+\.?<\w+> *:?= *)?(?i:(QuadraticField|NumberField|nfinit))\((.*?)(?:, *(?:names? *= *)?['"]\w+['"])? *\);?$`)
	realSubfield = pattern.Lazy(`^QQ? *\( *zeta_? *\(?(\d+)\)? *\) *\^?(?:\+|\(\+\))$`)
	quotient     = pattern.Lazy(`^QQ? *\(\pL\) *(?:/ *\((.*)\)|,(.*))$`)
	adjoined     = pattern.Lazy(`^QQ? *(?:\((.*)\)|((?i:sqrt).*))$`)
)

// ParseField reads the name or the polynomial of a field. A degree above
// maxDegree, if that is not 0, is a *DegreeError.
func ParseField(ctx context.Context, text string, maxDegree int) (*Field, error) {
	if maxDegree <= 0 || maxDegree > highestDegree {
		maxDegree = highestDegree
	}
	text = normalize(text)
	// Every name has one of these, so a plain polynomial need not wait for the patterns to compile.
	if !strings.ContainsAny(text, "QqNn.") {
		return fromExpressions(ctx, text, maxDegree)
	}
	if rationalNames().MatchString(text) {
		text = "x"
	} else if m := lmfdbLabel().FindStringSubmatch(text); m != nil {
		return fromLabel(ctx, m[1:], maxDegree)
	} else if m := constructor().FindStringSubmatch(text); m != nil {
		if text = m[2]; strings.EqualFold(m[1], "QuadraticField") {
			text = "sqrt(" + text + ")"
		}
	} else if m := realSubfield().FindStringSubmatch(text); m != nil {
		text = "2cos(2pi/" + m[1] + ")"
	} else if m := quotient().FindStringSubmatch(text); m != nil {
		text = m[1] + m[2]
	} else if m := adjoined().FindStringSubmatch(text); m != nil {
		return fromGenerators(ctx, m[1]+m[2], maxDegree)
	}
	return fromExpressions(ctx, text, maxDegree)
}

// fromExpressions reads a polynomial, or a list of generators.
func fromExpressions(ctx context.Context, text string, maxDegree int) (*Field, error) {
	list, err := parseList(text)
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(leaves(list), func(n *node) bool { return n.op == "variable" }) {
		return fromPolynomial(list, maxDegree)
	}
	if len(leaves(list)) == 0 {
		return nil, errors.New("it has no variable; give a polynomial such as x^2 - 2, or a name such as Q(sqrt2)")
	}
	return fromGenerators(ctx, text, maxDegree)
}

// leaves lists the variables and functions of expressions, without those inside a function.
func leaves(list []*node) (found []*node) {
	for _, n := range list {
		if n.op == "variable" || slices.Contains(functions, n.op) {
			found = append(found, n)
		} else {
			found = append(found, leaves(n.operands)...)
		}
	}
	return found
}

func fromPolynomial(list []*node, maxDegree int) (*Field, error) {
	if len(list) > 1 {
		return nil, errors.New("give one polynomial, not a list")
	}
	polynomials := &powersOf{maxDegree: maxDegree}
	coefficients, err := polynomials.coefficients(list[0])
	if err != nil {
		return nil, err
	}
	if len(coefficients) < 2 {
		return nil, errors.New("the polynomial is constant")
	}
	// "reals", "Z" and "x2 - 2" are linear polynomials, but nobody means Q by them.
	name := []rune(polynomials.variable)
	if len(coefficients) == 2 && (len(name) > 1 || unicode.IsUpper(name[0]) && name[0] != 'X' && name[0] != 'T') {
		return nil, fmt.Errorf("%.20q is not a known name; give Q, a name such as Q(sqrt2), or a polynomial such as x^2 - 2", polynomials.variable)
	}
	return &Field{Polynomial: coefficients}, nil
}

// fromLabel reads degree, real places, discriminant and index. The root is the one that the LMFDB uses.
func fromLabel(ctx context.Context, parts []string, maxDegree int) (*Field, error) {
	switch {
	case strings.Join(parts, ".") == "1.1.1.1":
		return ParseField(ctx, "Q", maxDegree)
	case parts[0] != parts[1]:
		return nil, errors.New("the field with this LMFDB label is not totally real; give the polynomial of one that is")
	case parts[0] != "2":
		return nil, errors.New("only quadratic LMFDB labels are known; give the defining polynomial from the field's page")
	}
	disc, err := strconv.ParseInt(parts[2], 10, 60)
	if err != nil {
		return nil, errors.New("the discriminant is too large; give the polynomial")
	}
	_, d := splitSquare(max(disc, 1))
	if d == 1 || discriminant(d) != disc || parts[3] != "1" {
		return nil, errors.New("no quadratic field has this LMFDB label; give the polynomial")
	}
	if d == disc {
		return fromGenerators(ctx, fmt.Sprintf("(1 + sqrt%d)/2", d), maxDegree)
	}
	return fromGenerators(ctx, fmt.Sprint("sqrt", d), maxDegree)
}

func fromGenerators(ctx context.Context, text string, maxDegree int) (*Field, error) {
	list, err := parseList(text)
	if err != nil {
		return nil, err
	}
	r := &ring{basis: radicals{}, fieldDegree: highestDegree, maxDegree: maxDegree, stopped: ctx.Err}
	if slices.ContainsFunc(leaves(list), func(n *node) bool { return n.op != "sqrt" && n.op != "variable" }) {
		roots, err := cyclotomicFor(leaves(list))
		if err != nil {
			return nil, err
		}
		r.basis, r.fieldDegree = roots, roots.degree()
	}
	elements := make([]element, len(list))
	for i, n := range list {
		elements[i] = r.evaluate(n)
	}
	a := r.primitive(elements)
	if r.err != nil {
		return nil, r.err
	}
	f := &Field{Polynomial: a.polynomial}
	switch roots, ok := r.basis.(rootsOfUnity); {
	case a.degree() == 1:
	case !ok:
		f.root, f.Name, f.radicalsInA = &a, radicalName(elements), sync.OnceValue(a.solveForRadicals)
	case roots.asCosine(a.powers[1]) != "":
		f.Name = "Q(a), a = " + roots.asCosine(a.powers[1])
	}
	return f, nil
}

// radicalName names a field by the radicals in its generators. They lie in it,
// because an automorphism that fixes a sum of distinct radicals fixes each.
func radicalName(elements []element) string {
	var monomials []int64
	for _, e := range elements {
		for i := range e {
			monomials = append(monomials, i)
		}
	}
	slices.Sort(monomials)
	var names []string
	for _, i := range slices.Compact(monomials) {
		if i > 0 {
			names = append(names, withRadicals(monomial(i)))
		}
	}
	return "Q(" + strings.Join(names, ", ") + ")"
}
