package dvr

import (
	"math/bits"
	"math/rand/v2"
	"sync"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/internal/exact"
)

// Completion is O_P/pᴺ for a prime P of a number field. Its monomials are tⁱπʲ, for
// the prime's uniformizer π and a root of unity t, and are the same for every N.
type Completion struct {
	*Ring
	// images[l] is ω_l here. lifts[c] is monomial c here and zero at the other
	// primes above p. Both are nil over Q.
	images []Element
	lifts  []field.Element
}

type completionKey struct {
	prime     *field.Prime
	precision int
}

// A batch meets the same small primes again and again.
var completions = struct {
	sync.Mutex
	known map[completionKey]*Completion
}{known: map[completionKey]*Completion{}}

const maxCompletions = 1024

// Complete returns the completion at a prime, to a precision of at least 2.
func Complete(k *field.Field, prime *field.Prime, precision int) *Completion {
	if k.Degree == 1 {
		return &Completion{Ring: Integers(prime.P, precision)}
	}
	key := completionKey{prime, precision}
	completions.Lock()
	c := completions.known[key]
	completions.Unlock()
	if c == nil {
		c = complete(k, prime, precision)
		completions.Lock()
		if len(completions.known) >= maxCompletions {
			clear(completions.known)
		}
		completions.known[key] = c
		completions.Unlock()
	}
	return c
}

// component computes in εO_K/pᴺ, for the idempotent ε of one prime.
type component struct {
	k        *field.Field
	prime    *field.Prime
	integers *Ring
	one      field.Element
}

func (c component) mul(a, b field.Element) field.Element {
	return exact.Residues(c.k.Mul(a, b), c.integers.Modulus)
}

// monomials returns the tⁱπʲ in the order of a tower's coordinates, and πᴱ.
func (c component) monomials(t field.Element) (all []field.Element, top field.Element) {
	top = c.one
	for range c.prime.E {
		all = append(all, top)
		for range c.prime.F - 1 {
			all = append(all, c.mul(all[len(all)-1], t))
		}
		top = c.mul(top, c.prime.Uniformizer)
	}
	return all, top
}

// rootOfUnity returns one that generates the residue field.
func (c component) rootOfUnity() field.Element {
	e, f := c.prime.E, c.prime.F
	if f == 1 {
		return c.one
	}
	for random := rand.NewPCG(1, 1); ; {
		t := c.mul(c.one, c.integers.Random(c.k.Degree, random))
		all, _ := c.monomials(t)
		for i, m := range all {
			all[i] = c.integers.Reduce(m)
		}
		if c.integers.Residue.Span(all, c.k.Degree).Length() < e*f {
			continue
		}
		// A p-th power takes a congruence modulo πᵛ to one modulo π^min(pv, v+E).
		steps := c.integers.Precision + bits.Len(uint(e))
		return power(c.one, t, c.prime.P.Pow((steps/f+1)*f), c.mul)
	}
}

func complete(k *field.Field, prime *field.Prime, precision int) *Completion {
	ring := Integers(prime.P, precision)
	c := component{k, prime, ring, exact.Residues(prime.Idempotent, ring.Modulus)}
	for digits := 1; digits < precision; digits *= 2 {
		correction := k.Integer(exact.New(3))
		exact.AddMul(correction, exact.New(-2), c.one)
		c.one = c.mul(c.mul(c.one, c.one), correction)
	}
	t := c.rootOfUnity()
	lifts, top := c.monomials(t)
	system := ring.NewSystem(lifts)
	coordinates := func(a field.Element) Element {
		x, _ := system.Solve(a)
		return x
	}
	if f := prime.F; f > 1 {
		ring, _ = ring.Unramified(append(ring.Negated(coordinates(c.mul(lifts[f-1], t))[:f]), exact.One))
	}
	if prime.E > 1 {
		ring = ring.ramified(append(ring.Negated(coordinates(top)), ring.Integer(1)...))
	}
	images := k.Multiples(c.one)
	for l, a := range images {
		images[l] = coordinates(exact.Residues(a, ring.Modulus))
	}
	return &Completion{ring, images, lifts}
}

// Embed returns a vector over O_K as one over the completion.
func (c *Completion) Embed(v []exact.Int) Vector { return c.convert(v, c.images) }

// Globalize returns a vector over O_K that is v here and zero at the other primes
// above p, modulo pᴺ.
func (c *Completion) Globalize(v Vector) []exact.Int { return c.convert(v, c.lifts) }

func (c *Completion) convert(v []exact.Int, rows [][]exact.Int) []exact.Int {
	if rows == nil {
		return exact.Residues(v, c.Modulus)
	}
	from, to := len(rows), len(rows[0])
	out := make([]exact.Int, len(v)/from*to)
	for i, x := range v {
		exact.AddMulMod(out[i/from*to:], x.Mod(c.Modulus), rows[i%from], c.Modulus)
	}
	return out
}

// EmbedMatrix returns the rows of the numerator of m over the completion.
func (c *Completion) EmbedMatrix(m *field.Matrix) []Vector {
	all, rows := c.Embed(m.Num), make([]Vector, m.N)
	for i := range rows {
		rows[i] = all[i*m.N*c.Size : (i+1)*m.N*c.Size]
	}
	return rows
}
