package neighbours_test

import (
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/fixture"
	"github.com/cospec/cospec/algorithm/internal/methods/lattice"
	"github.com/cospec/cospec/algorithm/internal/methods/neighbours"
	"github.com/cospec/cospec/internal/testkit"
)

// ample is a budget that leaves only the limits of the words.
const ample = 1 << 20

// The rotation by (a + bi)/c, in lowest terms, conjugates diag(N², 0) if c divides N. So there are 2e + 1
// choices for each pᵉ in N with p ≡ 1 modulo 4.
func TestTheLimitsInAPlane(t *testing.T) {
	for name, c := range map[string]struct {
		n         int64
		want      int
		byTheWalk bool
	}{
		"the deepest lattice":     {3125, 11, true},
		"a deeper one":            {3125 * 5, 13, false},
		"the largest prime":       {149, 3, true},
		"its square":              {149 * 149, 5, false},
		"a larger prime":          {157, 3, false},
		"a glued lattice":         {3125 * 17 * 17, 55, true},
		"a larger glued lattice":  {3125 * 13 * 29, 99, false},
		"the limit at once":       {3125 * 5 * 13, 39, false},
		"the limit at last":       {5 * 13 * 13 * 13, 21, false},
		"deep sites with nothing": {1 << 10 * 243, 1, true},
	} {
		p := problemFor(t.Context(), field.Rationals(), [][]int64{{c.n * c.n, 0}, {0, 0}})
		if found := neighbours.Within(p, ample); (found != nil) != c.byTheWalk || found != nil && len(found) != c.want {
			t.Errorf("%s: the walk found %d conjugators, want %+v", name, len(found), c)
		}
		if found := testkit.Must(lattice.Search(t.Context(), p)).Conjugators; len(found) != c.want {
			t.Errorf("%s: %d conjugators, want %d", name, len(found), c.want)
		}
	}
}

// Over a field of large discriminant, the numbers in these planes come near every bound or pass it.
func TestDeepLatticesOverAField(t *testing.T) {
	answered := 0
	for _, d := range []int64{2, 1023, 4089, 4093} {
		k := fixture.Field(t, -d, 0, 1)
		for _, n := range []int64{1 << 13, 1 << 14, 6561, 3125 * 13 * 13, 3125 * 17 * 17, 125 * 41 * 149} {
			rows := [][]int64{{n * n, 0}, {0, 0}}
			p := problemFor(t.Context(), k, rows)
			found := neighbours.Within(p, ample)
			if found == nil {
				continue
			}
			answered++
			if got, want := keys(k, found), keys(k, byDescent(t.Context(), p)); !slices.Equal(got, want) {
				t.Errorf("%v over %v: %d conjugators, want %d", rows, k.Polynomial, len(got), len(want))
			}
		}
	}
	if answered < 12 {
		t.Errorf("the walk answered only %d of 24", answered)
	}
}

// Modulo 3 the matrix has a site of degree 2. Over the field, the walk must look for ω in its residue field.
func TestEveryBudgetGivesAllOrNothing(t *testing.T) {
	const enough = 600
	for _, k := range []*field.Field{field.Rationals(), fixture.Field(t, -2, 0, 1)} {
		p := problemFor(t.Context(), k, [][]int64{{0, 1, 0, 0}, {1, 1, 0, 9}, {0, 0, 9, 1}, {0, 9, 1, 1}})
		want := keys(k, byDescent(t.Context(), p))
		if len(want) < 2 || neighbours.Within(p, 0) != nil || neighbours.Within(p, enough) == nil {
			t.Fatalf("over %v: the budgets up to %d do not span a search for %d conjugators", k.Polynomial, enough, len(want))
		}
		for steps := range enough + 1 {
			if found := neighbours.Within(p, steps); found != nil && !slices.Equal(keys(k, found), want) {
				t.Fatalf("over %v: %d conjugators in %d steps, want %d", k.Polynomial, len(found), steps, len(want))
			}
		}
	}
}
