package text

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/invariant"
	"github.com/cospec/cospec/internal/printable"
	"github.com/cospec/cospec/internal/record"
)

// AppendGraphs writes the answer of cospec ds: the verdict in one sentence, the
// spectrum unless that is empty, and each mate with what tells it from the input.
func (s Search) AppendGraphs(dst []byte, spectrum string) []byte {
	kind, mates := s.Options.GraphMatrix, s.Result.Mates
	dst = append(dst, printable.Text(s.Place)+": "+s.verdictOnGraph()+".\n"...)
	for _, fact := range s.proved() {
		dst = append(dst, "  Proved: "+fact+".\n"...)
	}
	dst = appendOutlook(dst, s.Outlook)
	if spectrum != "" {
		dst = append(dst, "  Spectrum: "+spectrum+"\n"...)
	}
	dst = s.appendTime(dst)
	brief := len(dst)
	if len(mates) > 0 {
		input := invariant.New(record.Adjacency(s.X, kind), kind == algorithm.Seidel)
		for i, mate := range mates {
			adjacency := record.Adjacency(mate.Y, kind)
			dst = fmt.Appendf(dst, "\nMate %d: %s\n", i+1, record.Graph6(mate.Y, kind))
			dst = appendEdges(dst, adjacency, s.Vertices)
			dst = appendDifferences(dst, invariant.New(adjacency, kind == algorithm.Seidel), input)
		}
	}
	return s.appendClose(dst, brief)
}

func appendOutlook(dst []byte, outlook string) []byte {
	if outlook == "" {
		return dst
	}
	return append(dst, "  Stopped at "+outlook+".\n"...)
}

func (s Search) verdictOnGraph() string {
	r, subject, spectrum := s.Result, graphName(s.X, s.Options.GraphMatrix), s.spectrumName(s.Options.Generalized)
	others := Count(len(r.Mates), "other graph") + " has it"
	if len(r.Mates) > 1 {
		others = Count(len(r.Mates), "other graph") + " have it"
	}
	switch upTo := s.upToSwitching(); {
	case r.Status == algorithm.Complete && len(r.Mates) == 0:
		return subject + " is determined by its " + spectrum + upTo + s.assumption()
	case r.Status == algorithm.Complete:
		return subject + " is not determined by its " + spectrum + ": exactly " + others + upTo + s.assumption()
	case len(r.Mates) == 0:
		return "inconclusive, " + s.Stopped + ": " + subject + " may or may not be determined by its " + spectrum + upTo
	default:
		return subject + " is not determined by its " + spectrum + ": at least " + others + upTo +
			"; the list is inconclusive, " + s.Stopped
	}
}

// spectrumName is "spectrum", "generalized Laplacian spectrum" or the like.
func (s Search) spectrumName(generalized bool) string {
	name := "spectrum"
	if kind := cmp.Or(s.Options.GraphMatrix, algorithm.Adjacency); kind != algorithm.Adjacency {
		name = matrixNames[kind] + " " + name
	}
	if generalized {
		name = "generalized " + name
	}
	return name
}

// graphName gives the graph6 string too, where that is short.
func graphName(m *algorithm.Matrix, kind algorithm.GraphMatrix) string {
	const longestNamed = 20 // vertices, for a graph6 string of 33 characters
	if m.Size() > longestNamed {
		return "the graph"
	}
	return "the graph " + record.Graph6(m, kind)
}

// vertexName counts from 0, as graph6 does, if there are no names.
func vertexName(names []string, v int) string {
	switch {
	case names == nil:
		return strconv.Itoa(v)
	case names[v] == "" || strings.ContainsAny(names[v], `- "`) || printable.Line(names[v]) != names[v]:
		return strconv.Quote(names[v])
	}
	return names[v]
}

// appendEdges writes the edges on indented lines.
func appendEdges(dst []byte, adjacency [][]int64, names []string) []byte {
	const label, width = "  Edges:", 100
	line := len(dst)
	dst = append(dst, label...)
	for i, row := range adjacency {
		for j := i + 1; j < len(row); j++ {
			if row[j] == 0 {
				continue
			}
			edge := " " + vertexName(names, i) + "-" + vertexName(names, j)
			if len(dst)-line+len(edge) > width {
				line = len(dst) + 1
				dst = append(dst, "\n"+strings.Repeat(" ", len(label))...)
			}
			dst = append(dst, edge...)
		}
	}
	if len(dst)-line == len(label) {
		dst = append(dst, " none"...)
	}
	return append(dst, '\n')
}

func appendDifferences(dst []byte, mate, input *invariant.Graph) []byte {
	differences := invariant.Differences(mate, input)
	if len(differences) == 0 {
		return append(dst, "  No simple count tells it from the input, but their canonical forms differ.\n"...)
	}
	for _, d := range differences {
		dst = fmt.Appendf(dst, "  %s: %s; the input has %s\n", d.Name, d.First, d.Second)
	}
	return dst
}

// DSCommand returns the command that asks about a graph what the options ask over one field.
func DSCommand(o *algorithm.Options) string {
	command := "cospec ds"
	if kind := cmp.Or(o.GraphMatrix, algorithm.Adjacency); kind != algorithm.Adjacency {
		command += " --matrix " + string(kind)
	}
	if o.Generalized {
		command += " --generalized"
	}
	return command
}

// WhyNoGraph says what keeps m from being that kind of matrix of a simple graph.
func WhyNoGraph(m *algorithm.Matrix, kind algorithm.GraphMatrix) string {
	if kind != algorithm.Adjacency {
		return "not a simple graph: neither its adjacency matrix nor its " + matrixNames[kind] + " matrix"
	}
	for i := range m.Size() {
		for j := range i + 1 {
			if x, ok := m.At(i, j).Int64(); !ok || x != 0 && (x != 1 || i == j) {
				return fmt.Sprintf("not a simple graph: entry (%d, %d) is %.40s, where an adjacency matrix has %s",
					j+1, i+1, m.At(i, j), map[bool]string{true: "0", false: "0 or 1"}[i == j])
			}
		}
	}
	return "not a simple graph"
}
