package neighbours_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/arithmetic"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/fixture"
	"github.com/cospec/cospec/algorithm/internal/methods/lattice"
	"github.com/cospec/cospec/algorithm/internal/methods/neighbours"
	"github.com/cospec/cospec/algorithm/internal/shared/classes"
	"github.com/cospec/cospec/algorithm/internal/shared/planner"
	"github.com/cospec/cospec/algorithm/internal/shared/primes"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
)

// problemFor returns nil for a repeated eigenvalue.
func problemFor(ctx context.Context, k *field.Field, rows [][]int64) *search.Problem {
	p := &search.Problem{Field: k, X: fixture.Matrix(k, rows)}
	if p.Phi = testkit.Must(spectrum.Charpoly(ctx, k, p.X)); !testkit.Must(spectrum.IsSquareFree(ctx, k, p.Phi)) {
		return nil
	}
	p.Primes = testkit.Must(primes.UpTo(ctx, k, p.Phi, 200)).Primes
	return p
}

func byDescent(ctx context.Context, p *search.Problem) []*field.Matrix {
	return testkit.Must(lattice.SearchWith(ctx, p, planner.Default())).Conjugators
}

func keys(k *field.Field, conjugators []*field.Matrix) (all []string) {
	for _, q := range conjugators {
		q = classes.Arrange(k, q)
		all = append(all, string(q.Den.Append(exact.AppendKey(nil, q.Num))))
	}
	slices.Sort(all)
	return all
}

// perturbed returns two copies of a block, plus a multiple of a small matrix. Modulo that factor
// every eigenvalue is repeated, so there are sites of each degree.
func perturbed(random *rand.Rand, half int, factor int64) [][]int64 {
	block, rows := testkit.Symmetric(random, half, -3, 3), testkit.Symmetric(random, 2*half, -2, 2)
	for i, row := range rows {
		for j := range row {
			if row[j] *= factor; i/half == j/half {
				row[j] += block[i%half][j%half]
			}
		}
	}
	return rows
}

// A family draws matrices of size up to n.
var families = []struct {
	name  string
	count int
	draw  func(r *rand.Rand, n int) [][]int64
}{
	{"small entries", 30, func(r *rand.Rand, n int) [][]int64 { return testkit.Symmetric(r, 1+r.IntN(n), -2, 2) }},
	{"uniform", 30, func(r *rand.Rand, n int) [][]int64 { return testkit.Symmetric(r, 1+r.IntN(n), -100, 100) }},
	{"huge entries", 5, func(r *rand.Rand, _ int) [][]int64 { return testkit.Symmetric(r, 2+r.IntN(3), -1<<61, 1<<61) }},
	{"graphs", 10, func(r *rand.Rand, n int) [][]int64 { return testkit.Graph(r, 5+r.IntN(n/2)) }},
	{"repeated modulo 2", 10, func(r *rand.Rand, n int) [][]int64 { return perturbed(r, 1+r.IntN(2+n/24), 2<<r.IntN(2)) }},
	{"repeated modulo 3", 10, func(r *rand.Rand, n int) [][]int64 { return perturbed(r, 1+r.IntN(n/6), 3+6*r.Int64N(2)) }},
	{"repeated modulo more", 10, func(r *rand.Rand, _ int) [][]int64 {
		return perturbed(r, 1+r.IntN(2), []int64{5, 7, 13, 25, 29, 64, 125, 149, 841}[r.IntN(9)])
	}},
}

// In these fields 2, 3 and 5 are each split, inert and ramified. The last has the largest discriminant allowed.
var radicands = []int64{2, 3, 5, 7, 13, 17, 19, 4093}

func TestTheWalkAgreesWithTheDescent(t *testing.T) {
	fields := slices.Repeat([]*field.Field{field.Rationals()}, 4)
	for _, d := range radicands {
		fields = append(fields, fixture.Field(t, -d, 0, 1))
	}
	for _, family := range families {
		t.Run(family.name, func(t *testing.T) {
			random, asked, answered := testkit.Random(1), 0, 0
			for i := range family.count * len(fields) * testkit.Effort() {
				k := fields[i%len(fields)]
				rows := family.draw(random, 24/k.Degree)
				p := problemFor(t.Context(), k, rows)
				if p == nil {
					continue
				}
				asked++
				found := neighbours.Try(t.Context(), p)
				if found == nil {
					continue
				}
				answered++
				got := keys(k, found)
				if want := keys(k, byDescent(t.Context(), p)); !slices.Equal(got, want) {
					t.Fatalf("%v over %v: %d conjugators, want %d", rows, k.Polynomial, len(got), len(want))
				}
				// Wherever the budget ends, the answer is whole or missing.
				if cut := neighbours.Within(p, random.IntN(400)); cut != nil && !slices.Equal(keys(k, cut), got) {
					t.Fatalf("%v over %v: %d conjugators on a small budget, want %d", rows, k.Polynomial, len(cut), len(got))
				}
			}
			if 2*answered < asked {
				t.Errorf("the walk answered only %d of %d", answered, asked)
			}
		})
	}
}

func TestWhatIsLeftToTheDescent(t *testing.T) {
	// The reflection with rows (3, 4)/5 and (4, −3)/5 conjugates this matrix.
	p := problemFor(t.Context(), field.Rationals(), [][]int64{{25, 0}, {0, 0}})
	if found := neighbours.Try(t.Context(), p); len(found) != 3 {
		t.Fatalf("%d conjugators, want the identity and those of 3 + 4i and 3 − 4i", len(found))
	}
	explained, cramped, huge := *p, *p, *p
	explained.Explain, cramped.Memory, huge.Primes = true, search.NewMeter(100), []exact.Int{exact.New(2).Pow(89).Sub(exact.One)}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	for name, found := range map[string][]*field.Matrix{
		"an explanation":    neighbours.Try(t.Context(), &explained),
		"too little memory": neighbours.Try(t.Context(), &cramped),
		"a large prime":     neighbours.Try(t.Context(), &huge),
		"PARI's arithmetic": neighbours.Try(arithmetic.WithPARI(t.Context()), p),
		"an ended context":  neighbours.Try(stopped, p),
	} {
		if found != nil {
			t.Errorf("the walk took on %s", name)
		}
	}
}

// BenchmarkSearch times the lattice method with and without the walk, on the same problems.
func BenchmarkSearch(b *testing.B) {
	for _, c := range []struct {
		radicand int64
		sizes    []int
	}{{1, []int{5, 10, 16, 24}}, {2, []int{4, 8, 12}}, {17, []int{4, 8, 12}}} {
		k := field.Rationals()
		if c.radicand > 1 {
			k = fixture.Field(b, -c.radicand, 0, 1)
		}
		for _, n := range c.sizes {
			for _, kind := range []string{"uniform", "graph"} {
				var problems []*search.Problem
				for random := testkit.Random(1); len(problems) < 100; {
					rows := testkit.Symmetric(random, n, -100, 100)
					if kind == "graph" {
						rows = testkit.Graph(random, n)
					}
					if p := problemFor(b.Context(), k, rows); p != nil {
						problems = append(problems, p)
					}
				}
				run := func(name string, method func(*search.Problem)) {
					b.Run(fmt.Sprintf("sqrt%d/%s-%d/%s", c.radicand, kind, n, name), func(b *testing.B) {
						for i := 0; b.Loop(); i++ {
							method(problems[i%len(problems)])
						}
					})
				}
				run("walk", func(p *search.Problem) { testkit.Must(lattice.Search(b.Context(), p)) })
				run("descent", func(p *search.Problem) { byDescent(b.Context(), p) })
			}
		}
	}
}
