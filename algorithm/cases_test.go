package algorithm_test

import (
	"fmt"
	"testing"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/internal/testkit"
)

// caseOptions returns the options under which a case was counted.
func caseOptions(t *testing.T, c testkit.Case) algorithm.Options {
	t.Helper()
	o := algorithm.Options{PrimeBound: c.PrimeBound, Prove: c.PrimeBound == 0, AnyField: c.Field == "any", Workers: 2}
	if !o.AnyField {
		o.Field = mustField(t, c.Field)
	}
	return o
}

func TestCases(t *testing.T) {
	for _, name := range []string{"rational", "quadratic", "cubic-quartic", "large-matrices", "many-lattices", "large-fields", "any-field", "repeated"} {
		for line, c := range testkit.Cases(t, name) {
			t.Run(fmt.Sprintf("%s:%d", name, line+1), func(t *testing.T) {
				x, err := algorithm.NewBigMatrix(c.Matrix)
				if err != nil {
					t.Fatal(err)
				}
				o := caseOptions(t, c)
				result := mustMates(t, x, o)
				if want := map[bool]algorithm.Status{true: algorithm.Complete, false: algorithm.Bounded}[o.Prove]; result.Status != want {
					t.Errorf("status %s, want %s", result.Status, want)
				}
				got, want := countsOf(result), counts{c.Conjugators, c.Mates, c.IntegerMates}
				if o.AnyField {
					want.integerMates = c.Mates
				}
				if got != want {
					t.Errorf("got %+v, want %+v", got, want)
				}
			})
		}
	}
}
