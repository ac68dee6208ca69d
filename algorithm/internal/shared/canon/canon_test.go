package canon

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/graph/encoding/graph6"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/cospec/cospec/internal/testkit"
)

func build(n int, signed bool, label func(i, j int) int32) Graph {
	g := Graph{N: n, Labels: make([]int32, n*n), Signed: signed}
	for i := range n {
		for j := range i + 1 {
			g.Labels[i*n+j] = label(i, j)
			g.Labels[j*n+i] = g.Labels[i*n+j]
		}
	}
	return g
}

func indicator(b bool) int32 {
	if b {
		return 1
	}
	return 0
}

func shuffled(random *rand.Rand, g Graph) Graph {
	order := make([]Point, g.N)
	for i, v := range random.Perm(g.N) {
		order[i] = NewPoint(v, -indicator(g.Signed)*random.Int32N(2))
	}
	return build(g.N, g.Signed, func(i, j int) int32 { return g.between(order[i], order[j]) })
}

// label returns the canonical key, after checking it against a shuffled copy.
func label(t *testing.T, random *rand.Rand, g Graph) (string, []Automorphism) {
	t.Helper()
	other := shuffled(random, g)
	form, err := Label(t.Context(), g)
	otherForm, otherErr := Label(t.Context(), other)
	if err := errors.Join(err, otherErr); err != nil {
		t.Fatal(err)
	}
	key := g.AppendKey(nil, form.Order)
	if !bytes.Equal(key, other.AppendKey(nil, otherForm.Order)) {
		t.Fatalf("%v and its relabelling %v have different forms", g, other)
	}
	return string(key), form.Generators
}

func identity(n int) []Point {
	points := make([]Point, n)
	for v := range points {
		points[v] = NewPoint(v, 1)
	}
	return points
}

// groupOrder lists the group that the generators generate.
func groupOrder(t *testing.T, g Graph, generators []Automorphism) int {
	t.Helper()
	elements := [][]Point{identity(g.N)}
	own := g.AppendKey(nil, elements[0])
	seen := map[string]bool{fmt.Sprint(elements[0]): true}
	for next := 0; next < len(elements); next++ {
		if !bytes.Equal(own, g.AppendKey(nil, elements[next])) {
			t.Fatalf("%v is no automorphism of %v", elements[next], g)
		}
		for _, a := range generators {
			product := slices.Clone(elements[next])
			for _, m := range a {
				product[m.From] = elements[next][m.To.Vertex()] ^ m.To&1
			}
			if key := fmt.Sprint(product); !seen[key] {
				seen[key], elements = true, append(elements, product)
			}
		}
	}
	return len(elements)
}

func TestGroupAgainstBruteForce(t *testing.T) {
	random := testkit.Random(1)
	for range 400 * testkit.Effort() {
		n, signed, spread := 1+random.IntN(5), random.IntN(2) == 0, 1+random.Int32N(3)
		g := build(n, signed, func(i, j int) int32 {
			return (random.Int32N(spread) - spread/2) * indicator(i != j || random.IntN(4) == 0)
		})
		want, own := 0, g.AppendKey(nil, identity(n))
		for _, permutation := range combin.Permutations(n, n) {
			for signs := range 1 << (n * int(indicator(signed))) {
				order := make([]Point, n)
				for i, v := range permutation {
					order[i] = NewPoint(v, -int32(signs>>i&1))
				}
				want += int(indicator(bytes.Equal(own, g.AppendKey(nil, order))))
			}
		}
		if _, generators := label(t, random, g); groupOrder(t, g, generators) != want {
			t.Fatalf("%v: %v do not generate a group of order %d", g, generators, want)
		}
	}
}

func nauty(t *testing.T, input, program string, arguments ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), "nauty-"+program, arguments...)
	command.Stdin = strings.NewReader(input)
	output, err := command.Output()
	if errors.Is(err, exec.ErrNotFound) {
		t.Skip("nauty is not installed")
	}
	if err != nil {
		t.Fatal(err)
	}
	return string(output)
}

func fromGraph6(text string) Graph {
	g := graph6.Graph(text)
	return build(g.Nodes().Len(), false, func(i, j int) int32 { return indicator(g.HasEdgeBetween(int64(i), int64(j))) })
}

// Regular graphs are the ones that refinement alone cannot tell apart.
func TestAgainstNauty(t *testing.T) {
	random := testkit.Random(2)
	for _, family := range [][]string{{"7"}, {"-d3", "-D3", "14"}, {"-d4", "-D4", "11"}, {"-d2", "-D2", "11"}} {
		graphs := nauty(t, "", "geng", family...)
		seen, orders := map[string]bool{}, map[int]int{}
		for text := range strings.FieldsSeq(graphs) {
			g := fromGraph6(text)
			key, generators := label(t, random, g)
			if seen[key] {
				t.Fatalf("%s has the form of another graph", text)
			}
			seen[key] = true
			orders[groupOrder(t, g, generators)]++
		}
		for line := range strings.Lines(nauty(t, graphs, "countg", "-1", "--a")) {
			var order int
			if _, err := fmt.Sscan(line, &order); err != nil {
				t.Fatal(err)
			}
			want := strings.Count(nauty(t, graphs, "pickg", fmt.Sprint("-a", order)), "\n")
			if orders[order] != want {
				t.Errorf("%v: %d groups of order %d, and nauty has %d", family, orders[order], order, want)
			}
		}
	}
}

// Switching classes of graphs are as many as graphs with even degrees: 54 on 7 vertices.
func TestCountsSwitchingClasses(t *testing.T) {
	random, seen := testkit.Random(3), map[string]bool{}
	for edges := range 1 << 15 {
		key, _ := label(t, random, build(7, true, func(i, j int) int32 {
			return indicator(i != j) * (1 - 2*int32(edges>>(i*(i-1)/2+j)&1))
		}))
		seen[key] = true
	}
	if len(seen) != 54 {
		t.Errorf("%d switching classes, want 54", len(seen))
	}
}

func TestLargeSymmetricGraphs(t *testing.T) {
	random := testkit.Random(4)
	squares := map[int]bool{}
	for i := 1; i < 61; i++ {
		squares[i*i%61] = true
	}
	for _, signed := range []bool{false, true} {
		for _, g := range []Graph{
			build(200, signed, func(_, _ int) int32 { return 0 }),
			build(200, signed, func(_, _ int) int32 { return 1 }),
			build(120, signed, func(i, j int) int32 { return indicator(i/3 == j/3) }),
			build(100, signed, func(i, j int) int32 { return indicator(i/10 == j/10 || i%10 == j%10) }),
			build(128, signed, func(i, j int) int32 { return indicator((i^j)&((i^j)-1) == 0) }),
			build(61, signed, func(i, j int) int32 { return 2*indicator(squares[i-j]) - 1 }),
			// Hexagons and triangles: regular, with vertices of two kinds.
			build(72, signed, func(i, j int) int32 {
				return indicator(i < 36 && i/3 == j/3 && i != j || j >= 36 && i/6 == j/6 && (i-j == 1 || i-j == 5))
			}),
		} {
			for range 3 * testkit.Effort() {
				label(t, random, shuffled(random, g))
			}
		}
	}
}

func TestStopsWithTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Label(ctx, build(3, true, func(_, _ int) int32 { return 1 })); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
