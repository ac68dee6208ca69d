package text

import (
	"fmt"
	"strings"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/invariant"
	"github.com/cospec/cospec/internal/graphs"
	"github.com/cospec/cospec/internal/printable"
)

// Realization is an answer of cospec realize.
type Realization struct {
	Spectrum *algorithm.Spectrum
	*algorithm.Realization
	// Stopped says why the list is not complete, and Outlook how far the search had come.
	Stopped, Outlook string
}

// Verdict is one sentence without its full stop.
func (r Realization) Verdict() string {
	spectrum, upTo := "this spectrum", ", up to isomorphism"
	if r.GraphMatrix != algorithm.Adjacency {
		spectrum = "this " + matrixNames[r.GraphMatrix] + " spectrum"
	}
	if r.GraphMatrix == algorithm.Seidel {
		upTo += " and switching"
	}
	found, have := Count(len(r.Graph6), "graph"), " have "
	if len(r.Graph6) == 1 {
		have = " has "
	}
	shard := fmt.Sprintf("hard %d/%d", r.Shard.Index, r.Shard.Count)
	switch complete := r.Status == algorithm.Complete; {
	case r.Reason != "":
		return "No graph has " + spectrum + ": " + r.Reason
	case r.Shard.Count > 0 && complete:
		return "S" + shard + " is complete, and holds " + found + " with " + spectrum + "; other shards may hold more, or the same"
	case r.Shard.Count > 0:
		return "Inconclusive, " + r.Stopped + ": s" + shard + " holds " + found + " with " + spectrum + " so far"
	case complete && len(r.Graph6) == 0:
		return "No graph has " + spectrum + ": an exhaustive search finds none"
	case complete:
		return "Exactly " + found + have + spectrum + upTo
	case len(r.Graph6) == 0:
		return "Inconclusive, " + r.Stopped + ": a graph may or may not have " + spectrum
	}
	return "Inconclusive, " + r.Stopped + ": at least " + found + have + spectrum + upTo
}

// Advice tells how far a stopped search came, and how shards are merged.
func (r Realization) Advice() (sentences []string) {
	if r.Status != algorithm.Complete && r.Tasks > 0 {
		sentences = append(sentences, fmt.Sprintf("%d of %s are finished; a search with --out FILE.json goes on under --resume",
			len(r.Finished), Count(r.Tasks, "task")))
	}
	if r.Shard.Count > 0 && r.Reason == "" {
		sentences = append(sentences, "To merge the shards, give their --format json outputs to cospec realize --merge, or their --format graph6 outputs to sort -u")
	}
	return sentences
}

// Append writes the verdict, the spectrum, and each graph with what tells it from the first.
func (r Realization) Append(dst []byte) []byte {
	dst = fmt.Appendf(dst, "%s.\n  Spectrum: %s\n  Vertices: %d\n", printable.Text(r.Verdict()), printable.Text(r.Spectrum.String()), r.Spectrum.Size())
	dst = appendOutlook(dst, r.Outlook)
	for _, sentence := range r.Advice() {
		dst = append(dst, "  "+sentence+".\n"...)
	}
	switching := r.GraphMatrix == algorithm.Seidel
	var first *invariant.Graph
	for i, graph6 := range r.Graph6 {
		adjacency := graphs.FromGraph6(graph6)
		dst = appendEdges(fmt.Appendf(dst, "\nGraph %d: %s\n", i+1, graph6), adjacency, nil)
		g := invariant.New(adjacency, switching)
		if !switching {
			degrees, components := g.Shape()
			dst = fmt.Appendf(dst, "  Degrees: %s\n  Components: %s\n", degrees, components)
		}
		if i == 0 {
			first = g
			continue
		}
		for _, d := range invariant.Differences(g, first) {
			if d.Name != "Degrees" && d.Name != "Components" {
				dst = fmt.Appendf(dst, "  %s: %s; graph 1 has %s\n", d.Name, d.First, d.Second)
			}
		}
	}
	return dst
}

// UnfinishedShards words why a merge is not complete.
func UnfinishedShards(shards []algorithm.Shard) string {
	const mostNamed = 12
	if shards[0].Count == 0 {
		return "as the search has not finished"
	}
	var names []string
	for _, s := range shards[:min(len(shards), mostNamed)] {
		names = append(names, fmt.Sprint(s.Index))
	}
	if len(shards) > mostNamed {
		names = append(names, "…")
	}
	return fmt.Sprintf("with %d of %d shards missing or unfinished (%s)", len(shards), shards[0].Count, strings.Join(names, ", "))
}
