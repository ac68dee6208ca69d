// Package invariant finds counts by which a reader can tell two graphs apart.
// Nothing is proved by them: the graphs are known to differ.
package invariant

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Graph is a simple graph, or its switching class, with the invariants computed so far.
type Graph struct {
	neighbours []set
	invariants []invariant
	values     map[string]string
}

// invariant is a named function of a graph. All plain ones that differ are told,
// and only if none does the first other one.
type invariant struct {
	name  string
	plain bool
	of    func(g *Graph) string
}

var ofGraphs = []invariant{
	{"Degrees", true, func(g *Graph) string { return g.atVertices(func(v int) int { return g.neighbours[v].size() }) }},
	{"Components", true, (*Graph).components},
	{"Triangles", false, func(g *Graph) string { return g.total(3, g.triangles) }},
	{"Largest distance", false, func(g *Graph) string { return strconv.Itoa(len(g.pairsByDistance())) }},
	{"Cliques of size 4", false, func(g *Graph) string { return g.total(4, g.tetrahedra) }},
	{"Pairs at distance 1, 2, …", false, func(g *Graph) string { return list(g.pairsByDistance(), " ") }},
	{"Triangles at each vertex", false, func(g *Graph) string { return g.atVertices(g.triangles) }},
	{"Sums of the neighbours' degrees", false, func(g *Graph) string { return g.atVertices(g.walksOfTwo) }},
	{"Common neighbours of each pair", false, (*Graph).commonNeighbours},
	{"Cliques of size 4 at each vertex", false, func(g *Graph) string { return g.atVertices(g.tetrahedra) }},
}

// Switching keeps the triples with an odd number of edges. Those through v are the
// edges of the graph in which v is switched off from its neighbours.
var ofSwitchingClasses = []invariant{
	{"Odd triples at each vertex", false, func(g *Graph) string {
		return g.atVertices(func(v int) int { return g.isolated(v).cliques(2) })
	}},
	{"Sets of 4 with all triples odd, at each vertex", false, func(g *Graph) string {
		return g.atVertices(func(v int) int { return g.isolated(v).cliques(3) })
	}},
	{"Sets of 5 with all triples odd, at each vertex", false, func(g *Graph) string {
		return g.atVertices(func(v int) int { return g.isolated(v).cliques(4) })
	}},
}

// New returns the graph with that adjacency matrix, or its switching class.
func New(adjacency [][]int64, switching bool) *Graph {
	g := &Graph{neighbours: make([]set, len(adjacency)), invariants: ofGraphs, values: map[string]string{}}
	if switching {
		g.invariants = ofSwitchingClasses
	}
	for i, row := range adjacency {
		g.neighbours[i] = setOf(len(row), func(j int) bool { return row[j] != 0 })
	}
	return g
}

// Shape returns the degrees and the components, as Differences writes them.
func (g *Graph) Shape() (degrees, components string) {
	return g.value(ofGraphs[0]), g.value(ofGraphs[1])
}

// Difference is an invariant with its values at two graphs. In a list, 2^4 is four times 2.
type Difference struct{ Name, First, Second string }

// Differences returns the degrees and the components if they differ, or else one
// other invariant that does, or nothing.
func Differences(first, second *Graph) []Difference {
	var found []Difference
	for _, i := range first.invariants {
		if !i.plain && len(found) > 0 {
			break
		}
		if a, b := first.value(i), second.value(i); a != b {
			found = append(found, Difference{i.name, a, b})
		}
	}
	return found
}

func (g *Graph) value(i invariant) string {
	if _, known := g.values[i.name]; !known {
		g.values[i.name] = i.of(g)
	}
	return g.values[i.name]
}

// atVertices writes the multiset of f's values.
func (g *Graph) atVertices(f func(v int) int) string {
	times := map[int]int{}
	for v := range g.neighbours {
		times[f(v)]++
	}
	return multiset(times)
}

// total counts the subgraphs on k vertices, of which f gives the number at a vertex.
func (g *Graph) total(k int, f func(v int) int) string {
	sum := 0
	for v := range g.neighbours {
		sum += f(v)
	}
	return strconv.Itoa(sum / k)
}

func (g *Graph) triangles(v int) int  { return g.cliquesIn(g.neighbours[v], 2) }
func (g *Graph) tetrahedra(v int) int { return g.cliquesIn(g.neighbours[v], 3) }

func (g *Graph) cliques(k int) int {
	return g.cliquesIn(setOf(len(g.neighbours), func(int) bool { return true }), k)
}

func (g *Graph) cliquesIn(vertices set, k int) (count int) {
	if k == 1 {
		return vertices.size()
	}
	later := slices.Clone(vertices)
	for v := range vertices.members {
		later.remove(v)
		count += g.cliquesIn(later.and(g.neighbours[v]), k-1)
	}
	return count
}

func (g *Graph) walksOfTwo(v int) (count int) {
	for u := range g.neighbours[v].members {
		count += g.neighbours[u].size()
	}
	return count
}

func (g *Graph) commonNeighbours() string {
	times := map[int]int{}
	for v, around := range g.neighbours {
		for _, other := range g.neighbours[:v] {
			times[around.and(other).size()]++
		}
	}
	return multiset(times)
}

// layers returns the vertices at the distances 0, 1, … from v.
func (g *Graph) layers(v int) [][]int {
	unseen := setOf(len(g.neighbours), func(u int) bool { return u != v })
	var layers [][]int
	for layer := []int{v}; len(layer) > 0; {
		layers, layer = append(layers, layer), nil
		for _, u := range layers[len(layers)-1] {
			for w := range g.neighbours[u].and(unseen).members {
				unseen.remove(w)
				layer = append(layer, w)
			}
		}
	}
	return layers
}

func (g *Graph) pairsByDistance() []int {
	var pairs []int
	for v := range g.neighbours {
		for d, layer := range g.layers(v)[1:] {
			if d == len(pairs) {
				pairs = append(pairs, 0)
			}
			pairs[d] += len(layer)
		}
	}
	for d := range pairs {
		pairs[d] /= 2
	}
	return pairs
}

func (g *Graph) components() string {
	var sizes []int
	seen := make([]bool, len(g.neighbours))
	for v := range seen {
		if seen[v] {
			continue
		}
		component := slices.Concat(g.layers(v)...)
		for _, u := range component {
			seen[u] = true
		}
		sizes = append(sizes, len(component))
	}
	if len(sizes) == 1 {
		return "1"
	}
	slices.SortFunc(sizes, descending)
	return strconv.Itoa(len(sizes)) + ", on " + list(sizes, " + ") + " vertices"
}

// isolated returns the graph switched at the neighbours of v.
func (g *Graph) isolated(v int) *Graph {
	around, switched := g.neighbours[v], &Graph{neighbours: make([]set, len(g.neighbours))}
	for i, row := range g.neighbours {
		switched.neighbours[i] = setOf(len(g.neighbours), func(j int) bool { return row.has(j) != (around.has(i) != around.has(j)) })
	}
	return switched
}

func descending(a, b int) int { return cmp.Compare(b, a) }

func list(numbers []int, separator string) string {
	words := make([]string, len(numbers))
	for i, x := range numbers {
		words[i] = strconv.Itoa(x)
	}
	return strings.Join(words, separator)
}

func multiset(times map[int]int) string {
	var words []string
	for _, x := range slices.SortedFunc(maps.Keys(times), descending) {
		word := strconv.Itoa(x)
		if times[x] > 1 {
			word += "^" + strconv.Itoa(times[x])
		}
		words = append(words, word)
	}
	return strings.Join(words, " ")
}
