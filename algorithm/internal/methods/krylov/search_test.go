package krylov

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/notation"
	"github.com/cospec/cospec/algorithm/internal/fixture"
	"github.com/cospec/cospec/algorithm/internal/shared/primes"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
)

var fields = map[string]*field.Field{}

func fieldOf(name string) *field.Field {
	if fields[name] == nil {
		fields[name] = testkit.Must(field.New(context.Background(), testkit.Must(notation.ParseField(context.Background(), name, 0)).Polynomial))
	}
	return fields[name]
}

// problemOf searches the primes up to bound, or all of them for 0.
func problemOf(k *field.Field, x *field.Matrix, bound uint64) *search.Problem {
	ctx := context.Background()
	p := &search.Problem{Field: k, X: x, Phi: testkit.Must(spectrum.Charpoly(ctx, k, x))}
	if bound == 0 {
		p.Primes = testkit.Must(primes.All(ctx, k, p.Phi)).Suspects()
	} else {
		p.Primes = testkit.Must(primes.UpTo(ctx, k, p.Phi, bound)).Primes
	}
	return p
}

func problemOfCase(c testkit.Case) *search.Problem {
	k := fieldOf(c.Field)
	x := k.NewMatrix(len(c.Matrix))
	for i, row := range c.Matrix {
		for j, entry := range row {
			x.At(i, j)[0] = exact.FromBig(entry)
		}
	}
	return problemOf(k, x, c.PrimeBound)
}

func conjugate(k *field.Field, x, q *field.Matrix) *field.Matrix {
	return k.Product(q.Transpose(), k.Product(x, q))
}

// checkConjugators requires true conjugators, no two with the same columns up to sign.
func checkConjugators(t *testing.T, p *search.Problem, conjugators []*field.Matrix) {
	t.Helper()
	k, identity := p.Field, p.Field.Identity(p.X.N)
	for i, q := range conjugators {
		if gram := conjugate(k, identity, q); !gram.Den.IsOne() || !exact.Equal(gram.Num, identity.Num) {
			t.Errorf("%v/%v is not orthogonal", q.Num, q.Den)
		}
		if !conjugate(k, p.X, q).Den.IsOne() {
			t.Errorf("%v/%v does not keep X integral", q.Num, q.Den)
		}
		for _, other := range conjugators[:i] {
			if other.Den.Equal(q.Den) && k.Product(other.Transpose(), q).Den.IsOne() {
				t.Errorf("%v/%v is listed twice", q.Num, q.Den)
			}
		}
	}
}

func solve(t *testing.T, p *search.Problem, want int) search.Outcome {
	t.Helper()
	outcome, err := Search(t.Context(), p)
	if err != nil || len(outcome.Conjugators) != want {
		t.Fatalf("X = %v over %v: %d conjugators and error %v, want %d", p.X.Num, p.Field.Polynomial, len(outcome.Conjugators), err, want)
	}
	checkConjugators(t, p, outcome.Conjugators)
	return outcome
}

// smallCases returns the recorded cases of a file up to a size.
func smallCases(t *testing.T, name string, size int) []testkit.Case {
	return slices.DeleteFunc(testkit.Cases(t, name), func(c testkit.Case) bool {
		return len(c.Matrix) > size || name == "rational" && !slices.Contains([]string{"uniform", "signed", "loops"}, c.Kind)
	})
}

func TestRecordedCases(t *testing.T) {
	for name, size := range map[string]int{"rational": 16, "quadratic": 4, "cubic-quartic": 3} {
		for i, c := range smallCases(t, name, size) {
			t.Run(fmt.Sprint(name, i), func(t *testing.T) { solve(t, problemOfCase(c), c.Conjugators) })
		}
	}
}

// Q ↦ Q₀ᵀQ takes the conjugators of X to those of its mate Q₀ᵀXQ₀. A mate over O_K
// also has no Galois symmetry to use.
func TestMatesOverTheRingHaveAsManyConjugators(t *testing.T) {
	tried := 0
	for _, c := range slices.Concat(smallCases(t, "quadratic", 3), smallCases(t, "cubic-quartic", 3)) {
		if c.Mates == c.IntegerMates {
			continue
		}
		p := problemOfCase(c)
		for _, q := range solve(t, p, c.Conjugators).Conjugators {
			if y := conjugate(p.Field, p.X, q); !y.IsRational() {
				solve(t, problemOf(p.Field, y, c.PrimeBound), c.Conjugators)
				tried++
				break
			}
		}
	}
	if tried < 10 {
		t.Errorf("only %d mates over O_K were tried", tried)
	}
}

// The grid, the tables of single ideals, and the sharing of work give what the usual paths give.
func TestEveryPath(t *testing.T) {
	cases := slices.Concat(smallCases(t, "rational", 6), smallCases(t, "quadratic", 3), smallCases(t, "cubic-quartic", 2))
	for _, c := range cases {
		p := problemOfCase(c)
		p.Explain = true
		want := testkit.Must(Search(t.Context(), p))
		for i, change := range []func(*tuning){
			func(u *tuning) { u.smallNorm = 0 },
			func(u *tuning) { u.maxGridPoints = 0 },
			func(u *tuning) {
				u.sharedParents, u.sharedSpaceBits, u.sharedResidues, u.taskResidues, p.Workers = 0, -1, 0, 1, 3
			},
			func(u *tuning) { u.sharedSpaceBits, u.sharedResidues, u.taskResidues, p.Workers = 0, 25, 5, 2 },
		} {
			u := tuned()
			change(&u)
			got := testkit.Must(newSolver(p, u).solve(t.Context()))
			checkConjugators(t, p, got.Conjugators)
			same := slices.EqualFunc(got.Places, want.Places, func(a, b search.Place) bool {
				return slices.Equal(a.Contractive, b.Contractive) && slices.Equal(a.Isotropic, b.Isotropic)
			})
			if !same || len(got.Conjugators) != c.Conjugators || got.Columns != want.Columns {
				t.Errorf("path %d for %v over %s: %d conjugators of %d columns, want %d of %d",
					i, c.Matrix, c.Field, len(got.Conjugators), got.Columns, c.Conjugators, want.Columns)
			}
		}
	}
}

// level31 is the paper's example, which has a conjugator of level 31.
var level31 = [][]int64{{57, 21, 80, 57, 19}, {21, 56, 14, 5, 78}, {80, 14, 82, 71, 43}, {57, 5, 71, 17, 46}, {19, 78, 43, 46, 14}}

func TestExplainsThePapersExample(t *testing.T) {
	k := field.Rationals()
	p := problemOf(k, fixture.Matrix(k, level31), 0)
	p.Primes, p.Explain = exact.Ints(29, 31, 37), true
	outcome := solve(t, p, 2)
	if len(outcome.Places) != 1 || !outcome.Conjugators[1].Den.Equal(exact.New(31)) {
		t.Fatalf("places %v, level %v", outcome.Places, outcome.Conjugators[1].Den)
	}
	at := outcome.Places[0]
	if at.Exponent != 1 || !slices.Equal(at.Isotropic, []int{1, 0}) || len(at.Contractive) != 2 || len(at.Gamma) != 2 || outcome.Columns < 5 {
		t.Errorf("got %+v and %d columns", at, outcome.Columns)
	}
	// Γ(X) kills 31 times the paper's first column.
	w := exact.Ints(19, -6, -4, 8, 22)
	image := k.Apply(p.X, w)
	if exact.AddMul(image, at.Gamma[0][0], w); !divides(exact.New(31), image) {
		t.Errorf("Γ = %v", at.Gamma)
	}
}

// rankOne returns vvᵀ for v = (m, 1). It has Δ = −ℓ² for ℓ = m² + 1, and commutes
// with the reflection along v, whose level is ℓ if m is even.
func rankOne(m int64) *field.Matrix {
	return fixture.Matrix(field.Rationals(), [][]int64{{m * m, m}, {m, 1}})
}

// 1004² + 1 = 1008017 is prime, so there is no other level.
func TestLargeLevel(t *testing.T) {
	if q := solve(t, problemOf(field.Rationals(), rankOne(1004), 0), 2).Conjugators[1]; !q.Den.Equal(exact.New(1008017)) {
		t.Errorf("level %v", q.Den)
	}
}

func TestStopsWithWhatItHas(t *testing.T) {
	k := field.Rationals()
	// ℓ = 2⁴² + 1 = 5·13·29·113·1429·14449 is far too large, but 5 is not.
	p := problemOf(k, rankOne(1<<21), 0)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	p.Progress = func(stage string, _, _ int64) {
		if stage == "residues" {
			cancel()
		}
	}
	outcome, err := Search(ctx, p)
	if !errors.Is(err, context.Canceled) || len(outcome.Conjugators) < 2 {
		t.Errorf("%d conjugators, error %v", len(outcome.Conjugators), err)
	}
	checkConjugators(t, p, outcome.Conjugators)
}

// Under every memory limit the answer is whole or comes with ErrMemory, and the
// meter is left as it was found.
func TestMemoryLimits(t *testing.T) {
	cases := smallCases(t, "quadratic", 4)
	c := slices.MaxFunc(cases, func(a, b testkit.Case) int { return a.Conjugators - b.Conjugators })
	p, stopped := problemOfCase(c), 0
	for limit := int64(1); ; limit += limit/2 + 1 {
		p.Memory = search.NewMeter(limit)
		outcome, err := Search(t.Context(), p)
		checkConjugators(t, p, outcome.Conjugators)
		if p.Memory.Reserve(limit) != nil || p.Memory.Reserve(1) == nil {
			t.Fatalf("limit %d: the meter is not back at zero", limit)
		}
		if err == nil && len(outcome.Conjugators) == c.Conjugators && stopped > 0 {
			return
		}
		if stopped++; !errors.Is(err, search.ErrMemory) || limit > math.MaxInt32 {
			t.Fatalf("limit %d: %d conjugators, error %v", limit, len(outcome.Conjugators), err)
		}
	}
}

func TestRefusesALevelBeyondWords(t *testing.T) {
	k := field.Rationals()
	// m² + 1 is a prime of 61 bits.
	m := int64(1 << 30)
	for !exact.New(m*m + 1).Big().ProbablyPrime(0) {
		m += 2
	}
	p := problemOf(k, rankOne(m), 2)
	p.Primes = exact.Ints(m*m + 1)
	if outcome, err := Search(t.Context(), p); !errors.Is(err, search.ErrMemory) || len(outcome.Conjugators) != 1 {
		t.Errorf("%d conjugators, error %v", len(outcome.Conjugators), err)
	}
}
