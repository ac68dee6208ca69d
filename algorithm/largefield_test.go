package algorithm

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/classes"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
)

// These tests are a second opinion where only the lattice method reaches.

// extension is a field with some subfields, and the images of their generators.
type extension struct {
	*Field
	subfields map[*Field]Number
}

// dyadic returns the field of a = 2cos(π/2d), of degree d. Then a² − 2 is 2cos(π/d).
func dyadic(t *testing.T, degree int) extension {
	t.Helper()
	e := extension{subfields: map[*Field]Number{}}
	polynomial, generator := "a", "a"
	var tower []*Field
	for d := 2; d <= degree; d *= 2 {
		polynomial = "(" + polynomial + ")^2 - 2"
		tower = append(tower, testkit.Must(NewField(t.Context(), testkit.Must(ParseNumber(polynomial)).Coefficients()...)))
	}
	e.Field = tower[len(tower)-1]
	for _, k := range slices.Backward(tower[:len(tower)-1]) {
		generator = "(" + generator + ")^2 - 2"
		e.subfields[k] = testkit.Must(ParseNumber(generator))
	}
	return e
}

func multiquadratic(t *testing.T, name string, subfields ...string) extension {
	t.Helper()
	e := extension{testkit.Must(ParseField(t.Context(), name, 0)), map[*Field]Number{}}
	for _, name := range subfields {
		k := testkit.Must(ParseField(t.Context(), name, 0))
		e.subfields[k] = testkit.Must(e.ParseNumber(k.Format(NewNumber(new(big.Rat), big.NewRat(1, 1)))))
	}
	return e
}

// substituted returns a matrix, written in some generator, over k at an image of that.
func substituted(k *field.Field, m *Matrix, image field.Element) *field.Matrix {
	out := k.NewMatrix(m.n)
	for at, entry := range slices.Collect(slices.Chunk(m.num, m.terms)) {
		value := k.Integer(exact.Int{})
		for _, c := range slices.Backward(entry) {
			value = k.Mul(value, image)
			value[0] = value[0].Add(c)
		}
		copy(out.Num[at*k.Degree:], value)
	}
	out.Den = exact.LowestTerms(out.Num, m.den)
	return out
}

func (e extension) element(x Number) field.Element {
	a, _ := e.k.FromPowers(x.num, x.den)
	return a
}

func (e extension) holds(all *Result, q *field.Matrix) bool {
	_, found := slices.BinarySearchFunc(all.AllConjugators, e.fromInner(classes.Arrange(e.k, q)), compareMatrices)
	return found
}

func largeFields(t *testing.T) []extension {
	t.Helper()
	fields := []extension{dyadic(t, 16), multiquadratic(t, "Q(sqrt2,sqrt3,sqrt5,sqrt7)", "Q(sqrt2,sqrt3,sqrt5)", "Q(sqrt6,sqrt35)", "Q(sqrt7)")}
	if testkit.Effort() >= 10 {
		fields = append(fields, dyadic(t, 32))
	}
	return fields
}

// simpleSamples returns integer matrices with simple eigenvalues.
func simpleSamples(t *testing.T, seed uint64, count, size int, bound int64) (samples []*Matrix) {
	t.Helper()
	for random := testkit.Random(seed); len(samples) < count; {
		x := testkit.Must(NewMatrix(testkit.Symmetric(random, size, -bound, bound)))
		if _, err := Mates(t.Context(), x, Options{PrimeBound: 1}); err == nil {
			samples = append(samples, x)
		}
	}
	return samples
}

func TestConjugatorsHoldThoseOfSubfieldsAndTheirOwnConjugates(t *testing.T) {
	for _, e := range largeFields(t) {
		inherited, own := 0, 0
		for _, x := range simpleSamples(t, 1, 6*testkit.Effort(), 3, 3) {
			o := Options{Field: e.Field, PrimeBound: 10000, AllConjugators: true}
			all := testkit.Must(Mates(t.Context(), x, o))
			for k, image := range e.subfields {
				o.Field, o.Method = k, map[bool]Method{true: MethodKrylov, false: MethodAuto}[k.Degree() == 2]
				for _, q := range testkit.Must(Mates(t.Context(), x, o)).AllConjugators[1:] {
					if inherited++; !e.holds(all, substituted(e.k, q, e.element(image))) {
						t.Fatalf("%v over %s lacks %v over %s", x, e.Name(), q, k.Name())
					}
				}
			}
			a := e.element(NewNumber(new(big.Rat), big.NewRat(1, 1)))
			for _, sigma := range testkit.Must(e.k.Automorphisms(t.Context())) {
				for _, q := range all.AllConjugators[1:min(len(all.AllConjugators), 8*testkit.Effort())] {
					if own++; !e.holds(all, substituted(e.k, q, field.Entrywise(sigma, a))) {
						t.Fatalf("%v over %s lacks a conjugate of %v", x, e.Name(), q)
					}
				}
			}
		}
		if inherited == 0 || own == 0 {
			t.Errorf("%s: %d and %d conjugators were tried", e.Name(), inherited, own)
		}
	}
}

// A rotation by θ = π/2d has 2cos θ = a, and 2sin θ = 2cos((d − 1)θ), which is a polynomial
// in a. It keeps a matrix integral whose block is diag(c, c + 4), with even entries beside it.
func TestAPlantedRotationOfFullDegreeIsFound(t *testing.T) {
	e := dyadic(t, map[bool]int{false: 16, true: 32}[testkit.Effort() >= 10])
	cosine := e.element(NewNumber(new(big.Rat), big.NewRat(1, 1)))
	before, sine := e.k.Integer(exact.New(2)), cosine
	for range e.Degree() - 2 {
		next := e.k.Mul(sine, cosine)
		exact.AddMul(next, exact.New(-1), before)
		before, sine = sine, next
	}
	random := testkit.Random(2)
	for range 2 * testkit.Effort() {
		c, u, v := random.Int64N(5), 2+2*random.Int64N(2), 2*random.Int64N(3)
		x := testkit.Must(NewMatrix([][]int64{{c, 0, u}, {0, c + 4, v}, {u, v, c + 5 + 2*random.Int64N(3)}}))
		q := e.k.NewMatrix(3)
		q.Den, q.At(2, 2)[0] = exact.New(2), exact.New(2)
		copy(q.At(0, 0), cosine)
		copy(q.At(1, 1), cosine)
		copy(q.At(1, 0), sine)
		copy(q.At(0, 1), exact.Scaled(exact.New(-1), sine))
		if all := testkit.Must(Mates(t.Context(), x, Options{Field: e.Field, PrimeBound: 2, AllConjugators: true})); !e.holds(all, q) {
			t.Errorf("%v: the rotation is not among %v conjugators", x, all.Conjugators)
		}
	}
}

// The search in rank n gives the mates and the conjugators of the search over the field.
func TestIntegerMatesAgreeWithAndWithoutTheCount(t *testing.T) {
	fields := []*Field{testkit.Must(ParseField(t.Context(), "Q(sqrt2)", 0)), testkit.Must(ParseField(t.Context(), "x^3 - x^2 - 2*x + 1", 0))}
	for _, e := range largeFields(t) {
		fields = append(fields, e.Field)
	}
	for _, f := range fields {
		irrational := 0
		// Over Q(√2), diag(1, −1) has the mate with ones off the diagonal.
		planted := testkit.Must(NewMatrix([][]int64{{1, 0, 0}, {0, -1, 0}, {0, 0, 4}}))
		for i, x := range append([]*Matrix{planted}, simpleSamples(t, 3, testkit.Effort()*max(10, 80/f.Degree()), 3+2/f.Degree(), 2)...) {
			o := Options{Field: f, Entries: EntriesInteger, PrimeBound: []uint64{10000, 2, 0}[i%3]}
			if i%6 == 5 {
				o.Level = 4
			}
			want := testkit.Must(Mates(t.Context(), x, o))
			o.NoCount, o.CrossCheck = true, f.Degree() <= 3
			got := testkit.Must(Mates(t.Context(), x, o))
			if want.Conjugators = nil; fmt.Sprint(got) != fmt.Sprint(want) {
				t.Fatalf("%v over %s, %+v: got %v, want %v", x, f.Name(), o, got, want)
			}
			for _, m := range got.Mates {
				if strings.Contains(m.Q.String(), "a") {
					irrational++
				}
			}
		}
		if irrational == 0 && f.Degree()%2 == 0 {
			t.Errorf("%s: no mate needed the field", f.Name())
		}
	}
}
