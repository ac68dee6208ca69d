package draw

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/cospec/cospec/internal/graphs"
	"github.com/cospec/cospec/internal/record"
)

const (
	assumingGRH = "Assuming the generalized Riemann hypothesis."
	unfinished  = "The search was not finished, so there may be others."
)

var spectrumNames = map[graphs.Kind]string{
	graphs.Laplacian: "Laplacian spectrum", graphs.Signless: "signless Laplacian spectrum",
	graphs.Seidel: "Seidel spectrum", graphs.Distance: "distance spectrum",
}

var entriesNames = map[string]string{
	"integer": "with integer entries", "signed": "with entries −1, 0 and 1", "loops": "with entries 0 and 1", "graph": "among graphs",
}

func spectrumName(kind graphs.Kind) string { return cmp.Or(spectrumNames[kind], "spectrum") }

func upToSwitching(kind graphs.Kind) string {
	if kind == graphs.Seidel {
		return ", up to switching"
	}
	return ""
}

func capital(text string) string { return strings.ToUpper(text[:1]) + text[1:] }

// counted writes a number of things with its verb, as in "2 graphs have".
func counted(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}

// titleOf says what a record proves; isGraph, whether its matrix is that of a simple graph.
func titleOf(r *record.Record, isGraph bool) string {
	switch {
	case r.Status == record.RepeatedEigenvalue:
		return "Not searched, since an eigenvalue is repeated"
	case r.Status == record.Error:
		return "No answer"
	case isGraph && r.Field.IsAny() && r.Settings.Entries == "graph" && r.Status != record.Bounded:
		return graphTitle(r)
	}
	one, many := "mate", "mates"
	if r.Settings.Generalized {
		one, many = "generalized mate", "generalized mates"
	}
	scope, entries := " over "+cmp.Or(r.Field.Name, "Q"), entriesNames[r.Settings.Entries]
	if r.Field.IsAny() {
		scope, entries = " over any field", cmp.Or(entries, entriesNames["integer"])
	}
	if entries != "" {
		scope += ", " + entries
	}
	scope += upToSwitching(graphs.Kind(r.Settings.GraphMatrix))
	switch n := len(r.Mates); {
	case r.Status == record.Complete && n == 0:
		return "No " + one + scope
	case r.Status == record.Complete:
		return "Exactly " + counted(n, one, many) + scope
	case n == 0:
		return "No " + one + " found" + scope
	default:
		return "At least " + counted(n, one, many) + scope
	}
}

// graphTitle answers whether a graph is determined by its spectrum.
func graphTitle(r *record.Record) string {
	kind := graphs.Kind(r.Settings.GraphMatrix)
	name := spectrumName(kind) + upToSwitching(kind)
	if r.Settings.Generalized {
		name = "generalized " + name
	}
	others := counted(len(r.Mates), "other graph has", "other graphs have") + " the same " + name
	switch complete := r.Status == record.Complete; {
	case complete && len(r.Mates) == 0:
		return "This graph is determined by its " + name
	case complete:
		return "Exactly " + others
	case len(r.Mates) == 0:
		return "Undecided: no other graph was found with the same " + name
	default:
		return "At least " + others
	}
}

// reservation says what the title of a record rests on, or leaves open.
func reservation(r *record.Record) string {
	switch {
	case r.Status == record.Timeout:
		return unfinished
	case r.Status == record.Bounded && r.Level != 0:
		return fmt.Sprintf("Only levels that divide %d were searched, so there may be others.", r.Level)
	case r.Status == record.Bounded:
		return fmt.Sprintf("The search covered the primes up to %d, so there may be others.", r.PrimeBound)
	case r.Assumes == record.GRH:
		return assumingGRH
	}
	return ""
}

// withShown adds to a subtitle how many of a long list are drawn.
func withShown(subtitle string, total int) string {
	if total <= mostShown {
		return subtitle
	}
	return strings.TrimSpace(fmt.Sprintf("%s The first %d are shown.", subtitle, mostShown))
}
