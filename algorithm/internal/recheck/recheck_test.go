package recheck

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cospec/cospec/internal/testkit"
)

var rationals = NewField([]*big.Rat{new(big.Rat), big.NewRat(1, 1)}, nil)

func tabulate(n int, entry func(i, j int) int64) integers {
	m := make(integers, n)
	for at := range n * n {
		m[at/n] = append(m[at/n], entry(at/n, at%n))
	}
	return m
}

func (m integers) plain() *Matrix {
	out := &Matrix{Size: len(m)}
	for at, v := range slices.Concat(m...) {
		out.Entries, out.Values = append(out.Entries, int32(at)), append(out.Values, Number{big.NewRat(v, 1)})
	}
	return out
}

func (m integers) permuted(order []int, signs uint64) integers {
	return tabulate(len(m), func(i, j int) int64 { return m[order[i]][order[j]] * (1 - 2*int64((signs>>i^signs>>j)&1)) })
}

func (m integers) shuffled(random *rand.Rand) matrix {
	return rationals.convert(m.permuted(random.Perm(len(m)), random.Uint64()).plain())
}

// leastForm tries every signed permutation of four indices.
func (m integers) leastForm() string {
	var forms []string
	for code := range 4 * 4 * 4 * 4 {
		order := []int{code & 3, code >> 2 & 3, code >> 4 & 3, code >> 6}
		for signs := uint64(0); signs < 8 && slices.Equal(slices.Sorted(slices.Values(order)), []int{0, 1, 2, 3}); signs++ {
			forms = append(forms, fmt.Sprint(m.permuted(order, signs)))
		}
	}
	return slices.Min(forms)
}

func TestClassesAgreeWithBruteForce(t *testing.T) {
	random, seen, index := testkit.Random(1), newClasses(), map[string]int{}
	for range 400 * testkit.Effort() {
		m := integers(testkit.Symmetric(random, 4, -1, 1))
		for i := range m {
			m[i][i] *= int64(i / 3)
		}
		form := m.leastForm()
		want, known := index[form]
		if !known {
			want, index[form] = -1, len(index)
		}
		if got := seen.add(t.Context(), rationals.convert(m.plain())); got != want {
			t.Fatalf("%v: class %d, want %d", m, got, want)
		}
	}
}

// The rook's graph and Shrikhande's look alike to the colours, and copies of them
// beside isolated vertices have more symmetries than any search could list.
func TestClassesOfVerySymmetricGraphs(t *testing.T) {
	joined := map[byte][]int{'r': {1, 2, 3, 4, 8, 12}, 's': {1, 3, 4, 12, 5, 15}}
	random, seen := testkit.Random(2), newClasses()
	for i, parts := range []string{"rr", "rs", "ss", "sr", "ss"} {
		m := tabulate(48, func(u, v int) int64 {
			if u/16 == v/16 && u < 32 && slices.Contains(joined[parts[u/16]], (u/4-v/4)&3*4+(u-v)&3) {
				return 1
			}
			return 0
		})
		if got, want := seen.add(t.Context(), m.shuffled(random)), []int{-1, -1, -1, 1, 2}[i]; got != want {
			t.Errorf("%s: class %d, want %d", parts, got, want)
		}
	}
}

func TestEntries(t *testing.T) {
	for _, c := range []struct {
		m       integers
		classes []string
	}{
		{integers{{0, -1, 0}, {-1, 0, 1}, {0, 1, 0}}, []string{"signed", "loops", "graph"}},
		{integers{{1, -1, -1}, {-1, 0, 1}, {-1, 1, 0}}, []string{"signed", "loops"}},
		{integers{{1, -1, 1}, {-1, 0, 1}, {1, 1, 0}}, []string{"signed"}},
		{integers{{-1, 0}, {0, 0}}, []string{"signed"}},
		{integers{{0, -1, 1}, {-1, 0, 1}, {1, 1, 0}}, []string{"signed", "graph"}},  // Seidel
		{integers{{2, -1, 1}, {-1, 2, 1}, {1, 1, 2}}, []string{"integer", "graph"}}, // Laplacian
		{integers{{0, 1, 2}, {1, 0, 1}, {2, 1, 0}}, []string{"integer", "graph"}},   // distance
		{integers{{0, 1, -2}, {1, 0, 1}, {-2, 1, 0}}, []string{"integer"}},
		{integers{{0, 1, 3}, {1, 0, 1}, {3, 1, 0}}, []string{"integer"}},
		{integers{{2, 1}, {1, 1}}, []string{"integer"}},
	} {
		for _, class := range []string{"ring", "integer", "signed", "loops", "graph", "other"} {
			if err := checkEntries(rationals.convert(c.m.plain()), class); (err == nil) != slices.Contains(c.classes, class) {
				t.Errorf("%v as %s: %v", c.m, class, err)
			}
		}
	}
}

func TestInvertibility(t *testing.T) {
	const prime = 1<<31 - 1
	for _, c := range []struct {
		m    integers
		want bool
	}{
		{integers{{0, 1, 2}, {1, 0, 3}, {4, -3, 8}}, true},
		{integers{{0, 1, 2}, {1, 0, 3}, {4, -3, 6}}, false},
		{integers{{1, 1}, {1, 1 + prime}}, true},
		{integers{{prime, prime}, {prime, prime}}, false},
	} {
		if got := rationals.convert(c.m.plain()).isInvertible(t.Context()); got != c.want {
			t.Errorf("%v: got %v", c.m, got)
		}
	}
}

// BenchmarkSwitch checks a matrix of size 100 against its switch on four indices.
func BenchmarkSwitch(b *testing.B) {
	const n = 100
	twice := tabulate(n, func(i, j int) (v int64) {
		if i == j {
			v = 2
		}
		if max(i, j) < 4 {
			v = 1 - v
		}
		return v
	})
	r := integers(testkit.Symmetric(testkit.Random(3), n, -1, 1))
	q := rationals.convert(twice.plain())
	switched, y := newProduct(n, q, rationals.convert(r.plain()), q), make(integers, n)
	for i := range y {
		for _, p := range rationals.row(switched, i) {
			y[i] = append(y[i], p.constant().Int64())
		}
	}
	claim := Claim{Y: y.plain(), Q: twice.plain(), Level: big.NewInt(2), BlockSize: 4}
	for _, entry := range claim.Q.Values {
		entry[0].Mul(entry[0], big.NewRat(1, 2))
	}
	x := tabulate(n, func(i, j int) int64 { return 4 * r[i][j] }).plain()
	for b.Loop() {
		if _, err := rationals.Check(b.Context(), x, slices.Values([]Claim{claim})); err != nil {
			b.Fatal(err)
		}
	}
}
