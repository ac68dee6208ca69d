package notation

import (
	"errors"
	"fmt"
	"math/big"
)

// element is a rational combination of monomials, with no zero coefficient.
// Monomial 0 is the number 1; a basis says what the others are.
type element map[int64]*big.Rat

// basis is a family of monomials closed under products, up to integer factors.
type basis interface {
	// times returns the product of two monomials as factor·monomial.
	times(i, j int64) (factor, monomial int64, err error)
	// reduce returns the one form that all equal elements share.
	reduce(element) element
	// leaf returns the value of a variable or a function.
	leaf(r *ring, n *node) element
}

// maxWork bounds the word operations spent on one text, so that 9^9^9 or
// (x+1)^99999 is refused at once.
const maxWork = 1 << 26

var errTooLarge = errors.New("it is too large to work out")

// ring evaluates expressions. After an error its results mean nothing.
type ring struct {
	basis
	// In a numberField, fieldDegree is a multiple of every element's degree, and
	// an element of degree above maxDegree is an error.
	fieldDegree int64
	maxDegree   int
	work        int
	err         error
	// stopped, if set, gives a reason to end early.
	stopped func() error
}

func (r *ring) fail(err error) element {
	if r.err == nil {
		r.err = err
	}
	return element{}
}

func constant(c *big.Rat) element {
	e := element{}
	e.add(0, c)
	return e
}

func monomial(i int64) element { return element{i: big.NewRat(1, 1)} }

func (e element) add(i int64, c *big.Rat) {
	if old, ok := e[i]; ok {
		c = new(big.Rat).Add(old, c)
	}
	if e[i] = c; c.Sign() == 0 {
		delete(e, i)
	}
}

// addScaled adds c·other to e.
func (e element) addScaled(c *big.Rat, other element) element {
	for i, x := range other {
		e.add(i, new(big.Rat).Mul(c, x))
	}
	return e
}

// cost weighs e so that the product of two costs is about the work of multiplying.
func (e element) cost() (cost int) {
	for _, c := range e {
		cost += 8 + (c.Num().BitLen()+c.Denom().BitLen())/64
	}
	return cost
}

func (r *ring) mul(a, b element) element {
	if r.stopped != nil {
		r.fail(r.stopped())
	}
	if r.work += a.cost() * b.cost(); r.work > maxWork || r.err != nil {
		return r.fail(errTooLarge)
	}
	product := element{}
	for i, x := range a {
		for j, y := range b {
			factor, k, err := r.times(i, j)
			if err != nil {
				return r.fail(err)
			}
			c := new(big.Rat).Mul(x, y)
			if factor != 1 {
				c.Mul(c, big.NewRat(factor, 1))
			}
			product.add(k, c)
		}
	}
	return product
}

// rational returns e if it lies in Q, or nil.
func (r *ring) rational(e element) *big.Rat {
	if e = r.reduce(e); len(e) == 0 {
		return new(big.Rat)
	} else if len(e) > 1 {
		return nil
	}
	return e[0]
}

func (r *ring) evaluate(n *node) element {
	if r.err != nil {
		return element{}
	}
	switch n.op {
	case "number":
		return constant(n.value)
	case "neg":
		return element{}.addScaled(big.NewRat(-1, 1), r.evaluate(n.operands[0]))
	case "+":
		sum := element{}
		for _, operand := range n.operands {
			sum.addScaled(big.NewRat(1, 1), r.evaluate(operand))
		}
		return sum
	case "*":
		product := r.evaluate(n.operands[0])
		for _, operand := range n.operands[1:] {
			product = r.mul(product, r.evaluate(operand))
		}
		return product
	case "inverse":
		return r.inverse(r.evaluate(n.operands[0]))
	case "^":
		return r.power(r.evaluate(n.operands[0]), r.rational(r.evaluate(n.operands[1])))
	}
	return r.leaf(r, n)
}

func (r *ring) power(base element, exponent *big.Rat) element {
	if exponent == nil || !exponent.IsInt() {
		return r.fail(errors.New("an exponent must be an integer; write a square root as sqrt(2)"))
	}
	if exponent.Sign() < 0 {
		base = r.inverse(base)
	}
	power, e := monomial(0), new(big.Int).Abs(exponent.Num())
	for bit := e.BitLen() - 1; bit >= 0 && r.err == nil; bit-- {
		if power = r.mul(power, power); e.Bit(bit) == 1 {
			power = r.mul(power, base)
		}
	}
	return power
}

func (r *ring) inverse(e element) element {
	if c := r.rational(e); c != nil {
		if c.Sign() == 0 {
			return r.fail(errors.New("it divides by zero"))
		}
		return constant(new(big.Rat).Inv(c))
	}
	if _, ok := r.basis.(numberField); !ok {
		return r.fail(errors.New("it divides by the variable, so it is not a polynomial"))
	}
	g := r.generator(e)
	if r.err != nil {
		return element{}
	}
	return element{}.addScaled(new(big.Rat).Quo(big.NewRat(-1, 1), g.polynomial[0]), g.value(g.polynomial[1:]))
}

// powersOf is the basis 1, x, x², … of the polynomials in one variable.
type powersOf struct {
	variable  string // "" until one is met
	maxDegree int
}

// DegreeError reports a degree above the limit.
type DegreeError struct{ Limit int }

func (e *DegreeError) Error() string { return fmt.Sprintf("its degree is above %d", e.Limit) }

func (b *powersOf) times(i, j int64) (factor, monomial int64, err error) {
	if i+j > int64(b.maxDegree) {
		return 0, 0, &DegreeError{b.maxDegree}
	}
	return 1, i + j, nil
}

func (b *powersOf) reduce(e element) element { return e }

func (b *powersOf) leaf(r *ring, n *node) element {
	switch {
	case n.op != "variable":
		return r.fail(fmt.Errorf("%s cannot stand here", n.op))
	case b.variable == "":
		b.variable = n.name
	case b.variable != n.name:
		return r.fail(fmt.Errorf("it has %.20q where the variable is %.20q", n.name, b.variable))
	}
	return monomial(1)
}

// coefficients evaluates a polynomial; constant term first, no trailing zeros.
func (b *powersOf) coefficients(n *node) ([]*big.Rat, error) {
	r := &ring{basis: b}
	value := r.evaluate(n)
	return value.dense(), r.err
}

// dense lists the coefficients of the monomials 0, 1, 2, ….
func (e element) dense() (coefficients []*big.Rat) {
	for power, c := range e {
		for int64(len(coefficients)) <= power {
			coefficients = append(coefficients, new(big.Rat))
		}
		coefficients[power].Set(c)
	}
	return coefficients
}

// highestDegree bounds every degree, whatever limit the caller sets.
const highestDegree = 1 << 12
