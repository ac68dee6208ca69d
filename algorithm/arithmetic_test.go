package algorithm_test

import (
	"fmt"
	"reflect"
	"testing"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/internal/testkit"
)

func TestPARIArithmeticGivesTheSameResults(t *testing.T) {
	for _, name := range []string{"rational", "quadratic", "cubic-quartic"} {
		cases := testkit.Cases(t, name)
		for line := 0; line < len(cases); line += max(10/testkit.Effort(), 1) {
			t.Run(fmt.Sprintf("%s:%d", name, line+1), func(t *testing.T) {
				x, o := testkit.Must(algorithm.NewBigMatrix(cases[line].Matrix)), caseOptions(t, cases[line])
				o.AllConjugators = true
				ours := mustMates(t, x, o)
				o.Arithmetic = algorithm.ArithmeticPARI
				if theirs := mustMates(t, x, o); !reflect.DeepEqual(ours, theirs) {
					t.Errorf("PARI gives %+v, not %+v", theirs, ours)
				}
			})
		}
	}
}
