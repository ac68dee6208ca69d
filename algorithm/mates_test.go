package algorithm_test

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/internal/testkit"
)

var (
	exampleA1 = [][]int64{{0, 0, 0, 0}, {0, 0, 1, 1}, {0, 1, 1, 0}, {0, 1, 0, 1}}
	exampleA2 = [][]int64{{1, 0, 0, 0}, {0, 1, 1, 1}, {0, 1, 0, 0}, {0, 1, 0, 0}}
	example2  = [][]int64{{57, 21, 80, 57, 19}, {21, 56, 14, 5, 78}, {80, 14, 82, 71, 43}, {57, 5, 71, 17, 46}, {19, 78, 43, 46, 14}}
)

func forBothMethods(t *testing.T, test func(*testing.T, algorithm.Method)) {
	for _, method := range []algorithm.Method{algorithm.MethodLattice, algorithm.MethodKrylov} {
		t.Run(string(method), func(t *testing.T) { test(t, method) })
	}
}

// hasMate reports whether y is equivalent to one of the mates.
func hasMate(t *testing.T, result *algorithm.Result, y *algorithm.Matrix, f *algorithm.Field) bool {
	t.Helper()
	return slices.ContainsFunc(result.Mates, func(mate algorithm.Mate) bool { return equivalent(t, mate.Y, y, f) })
}

func equivalent(t *testing.T, x, y *algorithm.Matrix, f *algorithm.Field) bool {
	t.Helper()
	c, err := algorithm.Compare(t.Context(), x, y, f)
	if err != nil {
		t.Fatal(err)
	}
	return c.Equivalent
}

func TestThePapersExamples(t *testing.T) {
	forBothMethods(t, func(t *testing.T, method algorithm.Method) {
		result := mustMates(t, mustMatrix(t, example2), algorithm.Options{Method: method, Prove: true})
		if result.Status != algorithm.Complete || len(result.Mates) != 1 || result.Mates[0].Level.Int64() != 31 {
			t.Errorf("Example 2: got %+v, want one mate of level 31", result)
		}
		for name, want := range map[string][2]int{"Q": {2, 0}, "Q(sqrt2)": {6, 2}, "Q(sqrt2,sqrt3)": {10, 6}} {
			f := mustField(t, name)
			result := mustMates(t, mustMatrix(t, exampleA1), algorithm.Options{Method: method, Field: f})
			if got := countsOf(result); result.Status != algorithm.Complete || got.conjugators != want[0] || got.mates != want[1] {
				t.Errorf("A1 over %s: %s with %+v, want %v", name, result.Status, got, want)
			}
			if hasMate(t, result, mustMatrix(t, exampleA2), f) != (name != "Q") {
				t.Errorf("A1 over %s: wrong about A2", name)
			}
		}
	})
}

func TestBothMethodsGiveOneResult(t *testing.T) {
	for _, name := range []string{"rational", "quadratic", "cubic-quartic"} {
		for i, c := range testkit.Cases(t, name) {
			// Algorithm 1 lists the residues modulo a level, so a large one takes half a minute.
			slow := len(c.Matrix) > 9 || name != "rational" && len(c.Matrix) > 4 || c.Kind == "large-level" && c.Conjugators > 8
			if testkit.Effort() < 10 && (i%3 != 0 || slow) {
				continue
			}
			x, err := algorithm.NewBigMatrix(c.Matrix)
			if err != nil {
				t.Fatal(err)
			}
			o := caseOptions(t, c)
			o.AllConjugators = true
			byLattice := mustMates(t, x, o)
			o.Method, o.CrossCheck, o.Workers = algorithm.MethodKrylov, true, 1
			if byKrylov := mustMates(t, x, o); !reflect.DeepEqual(byLattice, byKrylov) {
				t.Errorf("%s:%d: the results differ", name, i+1)
			}
			if err := algorithm.Verify(x, o.Field, byLattice.Mates); err != nil || len(byLattice.AllConjugators) != c.Conjugators {
				t.Errorf("%s:%d: %d conjugators listed, %v", name, i+1, len(byLattice.AllConjugators), err)
			}
		}
	}
}

// This matrix is diag(0, 25·40009²) turned by a rotation of level 5, so its other
// conjugators need the prime 40009 ≡ 1 mod 4.
func TestStatusSaysWhatIsProved(t *testing.T) {
	const d = 40009 * 40009
	x := mustMatrix(t, [][]int64{{9 * d, 12 * d}, {12 * d, 16 * d}})
	complete, bounded := mustMates(t, x, algorithm.Options{}), mustMates(t, x, algorithm.Options{PrimeBound: 10000})
	if complete.Status != algorithm.Complete || bounded.Status != algorithm.Bounded || bounded.PrimeBound != 10000 {
		t.Errorf("got %s and %s up to %d", complete.Status, bounded.Status, bounded.PrimeBound)
	}
	// A conjugator is a Gaussian integer of norm 5²·40009², or of norm 5², up to units.
	if countsOf(complete).conjugators != 9 || countsOf(bounded).conjugators != 3 {
		t.Errorf("got %+v and %+v, want 9 and 3 conjugators", countsOf(complete), countsOf(bounded))
	}
	large := mustMates(t, mustMatrix(t, testkit.Symmetric(testkit.Random(1), 12, -100, 100)), algorithm.Options{})
	if large.Status != algorithm.Bounded || large.PrimeBound != 10000 {
		t.Errorf("a Δ of 300 digits: %s up to %d", large.Status, large.PrimeBound)
	}
}

func TestAStoppedProofKeepsItsMates(t *testing.T) {
	x := mustMatrix(t, planted(testkit.Random(1), 12, 50).x)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	result, err := algorithm.Mates(ctx, x, algorithm.Options{Prove: true, Progress: func(stage string, _, _ int64) {
		if strings.HasPrefix(stage, "factoring") {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) || result.Status != algorithm.Stopped || len(result.Mates) == 0 || result.Conjugators != nil {
		t.Fatalf("got %+v and %v", result, err)
	}
	bounded := mustMates(t, x, algorithm.Options{})
	if p := result.Proved; p == nil || p.OverField != algorithm.Bounded || p.PrimeBound != bounded.PrimeBound || !reflect.DeepEqual(result.Mates, bounded.Mates) {
		t.Errorf("got %+v with %+v, want the claim of %+v", result, p, bounded)
	}
	if err := algorithm.Verify(x, nil, result.Mates); err != nil {
		t.Error(err)
	}
}

func TestRefusals(t *testing.T) {
	sqrt2 := mustField(t, "Q(sqrt2)")
	for _, c := range []struct {
		matrix  string
		options algorithm.Options
		want    string
	}{
		{"1, 2; 3, 4", algorithm.Options{}, "*algorithm.MatrixError the matrix is not symmetric: entry (1,2) is 2 but entry (2,1) is 3"},
		{"1, 1/2; 1/2, 4", algorithm.Options{}, "*algorithm.MatrixError entry (1,2) is 1/2, which is not an integer"},
		{"a, 1; 1, 4", algorithm.Options{}, "*algorithm.MatrixError entry (1,1) is a, but over Q there is no a"},
		{"1, 0; 0, a/2", algorithm.Options{Field: sqrt2}, "entry (2,2) is 1/2*a, which is not an algebraic integer"},
		{"0, 1, 1; 1, 0, 1; 1, 1, 0", algorithm.Options{}, "*algorithm.RepeatedEigenvalueError repeated eigenvalue: the characteristic polynomial is divisible by the square of x + 1"},
		{"a, 0; 0, a", algorithm.Options{Field: sqrt2}, "square of x + (-a)"},
		{"1", algorithm.Options{Method: "fast"}, "*algorithm.OptionError unknown method"},
		{"1", algorithm.Options{AnyField: true, Level: 2}, "*algorithm.OptionError a search over any field cannot"},
	} {
		result, err := algorithm.Mates(t.Context(), matrixFrom(t, c.matrix), c.options)
		if got := fmt.Sprintf("%T %v", err, err); result != nil || !strings.Contains(got, c.want) {
			t.Errorf("%s: got %q, want %q", c.matrix, got, c.want)
		}
	}
}

// The discriminants are from PARI/GP, with the sign of det φ′(X).
func TestCertify(t *testing.T) {
	for _, c := range []struct{ matrix, field, want string }{
		{"0, 1; 1, 1", "Q", "-5 true [] <nil>"},
		{"0, 1; 1, 1", "Q(sqrt5)", "-5 false [5] <nil>"},
		{"0, 1; 1, 1", "Q(sqrt2)", "-5 true [] <nil>"},
		{"0, 0; 0, 6", "Q", "-36 false [2 3] <nil>"},
		{"1, 0; 0, 1", "Q", "0 false [] <nil>"},
		{"7", "Q", "1 true [] <nil>"},
		// The norms are 41, and 49 from the square of one prime ideal.
		{"0, 1; 1, a + 1", "Q(sqrt2)", "-2*a - 7 true [] <nil>"},
		{"0, 0; 0, a + 3", "Q(sqrt2)", "-6*a - 11 false [7] <nil>"},
	} {
		found, err := algorithm.Certify(t.Context(), matrixFrom(t, c.matrix), algorithm.Options{Field: mustField(t, c.field)})
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(found.Discriminant, found.NoMates, found.Primes, found.Unfactored); got != c.want {
			t.Errorf("%s over %s: got %s, want %s", c.matrix, c.field, got, c.want)
		}
	}
	found, err := algorithm.Certify(t.Context(), mustMatrix(t, testkit.Symmetric(testkit.Random(1), 12, -100, 100)), algorithm.Options{})
	if err != nil || found.NoMates || found.Unfactored == nil {
		t.Errorf("a Δ of 300 digits: got %+v (%v)", found, err)
	}
}
