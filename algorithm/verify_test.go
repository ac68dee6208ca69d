package algorithm_test

import (
	"errors"
	"math/big"
	"strings"
	"testing"

	"gonum.org/v1/gonum/graph/encoding/graph6"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/internal/testkit"
)

func TestVerifyFindsEachFalseClaim(t *testing.T) {
	x, f := matrixFrom(t, loopsA1), mustField(t, "Q(sqrt2)")
	root := matrixFrom(t, "a").At(0, 0)
	good := algorithm.Mate{Y: matrixFrom(t, loopsA2), Entries: algorithm.EntriesLoops, Level: big.NewInt(2), BlockSize: 4,
		LevelIdeal: algorithm.Ideal{Norm: big.NewInt(2), Generators: []algorithm.Number{root}},
		Q:          matrixFrom(t, "0,0,a/2,-a/2; 0,0,a/2,a/2; a/2,a/2,0,0; -a/2,a/2,0,0"),
		T:          matrixFrom(t, "0,0,1,-1; 0,0,1,1; 1,1,0,0; -1,1,0,0")}
	if err := algorithm.Verify(x, f, []algorithm.Mate{good}); err != nil {
		t.Fatal(err)
	}
	type mate = algorithm.Mate
	identity := matrixFrom(t, "1,0,0,0; 0,1,0,0; 0,0,1,0; 0,0,0,1")
	lopsided := matrixFrom(t, "1,1,0,0; 0,1,1,1; 0,1,0,0; 0,1,0,0")
	for cause, spoil := range map[string]func(*mate){
		"listed twice":             func(*mate) {},
		"Y is no mate":             func(m *mate) { *m = mate{Y: x, Q: identity} },
		"neither Q nor T":          func(m *mate) { m.Q, m.T = nil, nil },
		"size of X":                func(m *mate) { m.Y = nil },
		"Y is not symmetric":       func(m *mate) { m.Y = lopsided },
		"not an algebraic integer": func(m *mate) { m.Y = matrixFrom(t, "a/2,0,0,0; 0,1,1,1; 0,1,0,0; 0,1,0,0") },
		"not orthogonal":           func(m *mate) { m.Q = m.T },
		"QᵀXQ differs from Y":      func(m *mate) { m.Q = identity },
		"block size is 4":          func(m *mate) { m.BlockSize = 0 },
		"that times entry":         func(m *mate) { m.Level = big.NewInt(3) },
		"not 4: a smaller":         func(m *mate) { m.Level = big.NewInt(4) },
		"not 2000006: a smaller":   func(m *mate) { m.Level = big.NewInt(2000006) },
		"not positive":             func(m *mate) { m.Level = big.NewInt(-2) },
		"the norm 8":               func(m *mate) { m.LevelIdeal.Norm = big.NewInt(8) },
		"generator 1":              func(m *mate) { m.LevelIdeal.Generators = []algorithm.Number{identity.At(0, 0)} },
		"not an invertible":        func(m *mate) { m.T = x },
		"XT differs from TY":       func(m *mate) { m.T = identity },
		`not "graph"`:              func(m *mate) { m.Entries = algorithm.EntriesGraph },
		`not "ring"`:               func(m *mate) { m.Entries = algorithm.EntriesRing },
	} {
		bad := good
		spoil(&bad)
		err := algorithm.Verify(x, f, []algorithm.Mate{good, bad})
		if wrong, ok := errors.AsType[*algorithm.VerifyError](err); !ok || wrong.Mate != 2 || !strings.Contains(wrong.Reason, cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
	for _, x := range []*algorithm.Matrix{nil, lopsided, matrixFrom(t, "1/2")} {
		if _, ok := errors.AsType[*algorithm.MatrixError](algorithm.Verify(x, f, nil)); !ok {
			t.Errorf("%v was accepted as X", x)
		}
	}
}

func TestVerifyKnowsTheIntegersOfAField(t *testing.T) {
	for _, c := range []struct {
		field, entry string
		integral     bool
	}{
		{"x^2-5", "(1+a)/2", true}, {"x^2-3", "(1+a)/2", false}, {"x^2-8", "a/2", true}, {"x^2-2", "a^2/2", true},
		{"8x^3+4x^2-4x-1", "a", false}, {"8x^3+4x^2-4x-1", "2a", true}, {"8x^3+4x^2-4x-1", "2a^2", false},
		{"x^4-10x^2+1", "(a^3+a^2-9a-5)/4", true}, {"x^4-10x^2+1", "(a^3-9a)/4", false},
	} {
		if err := algorithm.Verify(matrixFrom(t, c.entry), mustField(t, c.field), nil); (err == nil) != c.integral {
			t.Errorf("%v: got %v", c, err)
		}
	}
}

// The star and its mate have other degrees, so no conjugator fixes the all-ones vector.
func TestVerifyChecksTheGeneralizedSpectrum(t *testing.T) {
	star := testkit.Must(algorithm.FromGraph(graph6.Graph("D?{"), ""))
	over := mustField(t, "Q(sqrt2)")
	for cause, o := range map[string]algorithm.Options{"X + J": {AnyField: true}, "all-ones": {Field: over, Level: 4}} {
		o.Entries = algorithm.EntriesGraph
		mates := mustMates(t, star, o).Mates
		if err := o.Verify(t.Context(), star, mates); err != nil || len(mates) != 1 {
			t.Fatalf("%d mates: %v", len(mates), err)
		}
		o.Generalized = true
		if wrong, ok := errors.AsType[*algorithm.VerifyError](o.Verify(t.Context(), star, mates)); !ok || !strings.Contains(wrong.Reason, cause) {
			t.Errorf("got %v, want %q", wrong, cause)
		}
	}
}
