package neighbours_test

import (
	"context"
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
func problemFor(ctx context.Context, rows [][]int64) *search.Problem {
	k := field.Rationals()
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

func keys(conjugators []*field.Matrix) (all []string) {
	for _, q := range conjugators {
		q = classes.Arrange(field.Rationals(), q)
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

var families = []struct {
	name  string
	count int
	draw  func(*rand.Rand) [][]int64
}{
	{"small entries", 300, func(r *rand.Rand) [][]int64 { return testkit.Symmetric(r, 1+r.IntN(11), -2, 2) }},
	{"uniform", 300, func(r *rand.Rand) [][]int64 { return testkit.Symmetric(r, 2+r.IntN(10), -100, 100) }},
	{"huge entries", 30, func(r *rand.Rand) [][]int64 { return testkit.Symmetric(r, 2+r.IntN(5), -1<<61, 1<<61) }},
	{"graphs", 150, func(r *rand.Rand) [][]int64 { return testkit.Graph(r, 7+r.IntN(5)) }},
	{"repeated modulo 2", 60, func(r *rand.Rand) [][]int64 { return perturbed(r, 1+r.IntN(3), 2<<r.IntN(2)) }},
	{"repeated modulo 3", 60, func(r *rand.Rand) [][]int64 { return perturbed(r, 1+r.IntN(4), 3+6*r.Int64N(2)) }},
	{"repeated modulo more", 60, func(r *rand.Rand) [][]int64 {
		return perturbed(r, 1+r.IntN(2), []int64{5, 7, 13, 25, 29, 64, 125, 149, 841}[r.IntN(9)])
	}},
}

func TestTheWalkAgreesWithTheDescent(t *testing.T) {
	for _, family := range families {
		t.Run(family.name, func(t *testing.T) {
			random, asked, answered := testkit.Random(1), 0, 0
			for range family.count * testkit.Effort() {
				rows := family.draw(random)
				p := problemFor(t.Context(), rows)
				if p == nil {
					continue
				}
				asked++
				found := neighbours.Try(t.Context(), p)
				if found == nil {
					continue
				}
				answered++
				got := keys(found)
				if want := keys(byDescent(t.Context(), p)); !slices.Equal(got, want) {
					t.Fatalf("%v: %d conjugators, want %d", rows, len(got), len(want))
				}
				// Wherever the budget ends, the answer is whole or missing.
				if cut := neighbours.Within(p, random.IntN(200)); cut != nil && !slices.Equal(keys(cut), got) {
					t.Fatalf("%v: %d conjugators on a small budget, want %d", rows, len(cut), len(got))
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
	p := problemFor(t.Context(), [][]int64{{25, 0}, {0, 0}})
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

// BenchmarkSearch times both ways on the problems that the walk answers within a large budget.
func BenchmarkSearch(b *testing.B) {
	const steps = 1 << 18
	for _, family := range families {
		var problems []*search.Problem
		for random := testkit.Random(1); len(problems) < 100; {
			if p := problemFor(b.Context(), family.draw(random)); p != nil && neighbours.Within(p, steps) != nil {
				problems = append(problems, p)
			}
		}
		for name, method := range map[string]func(*search.Problem){
			"walk":    func(p *search.Problem) { neighbours.Within(p, steps) },
			"descent": func(p *search.Problem) { byDescent(b.Context(), p) },
		} {
			b.Run(family.name+"/"+name, func(b *testing.B) {
				for i := 0; b.Loop(); i++ {
					method(problems[i%len(problems)])
				}
			})
		}
	}
}
