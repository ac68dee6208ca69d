package read

import "strings"

// declaredGraph is a graph in a format that declares each vertex, before or after its edges.
type declaredGraph struct {
	*graph
	labels map[string]string // of the declared vertices; a label may be empty
}

func (r *Reader) newDeclaredGraph(start int) *declaredGraph {
	return &declaredGraph{r.newGraph(start), map[string]string{}}
}

func (g *declaredGraph) addNode(line int, id, label string) {
	if _, again := g.labels[id]; again || id == "" {
		g.failAt(line, "this vertex has no id of its own: %q", id)
	}
	if i := g.vertex(line, id); g.fault == nil {
		g.rank[i], g.labels[g.names[i]] = len(g.labels), strings.Clone(label[:min(len(label), longestName)])
	}
}

func (g *declaredGraph) addLink(line int, from, to, weight string) {
	if from == "" || to == "" {
		g.failAt(line, "this edge lacks its source or its target")
	}
	g.joinOnce(line, from, to, g.weightOf(line, weight))
}

func (g *declaredGraph) result() (parsed, *fault) {
	for _, name := range g.names {
		if _, declared := g.labels[name]; !declared {
			g.failAt(g.start, "the vertex %.40q of an edge is not declared", name)
		}
	}
	p, f := g.graph.result()
	for i, name := range p.vertices {
		if label := g.labels[name]; label != "" {
			p.vertices[i] = label
		}
	}
	return p, f
}
