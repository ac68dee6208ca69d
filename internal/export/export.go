// Package export writes result records for PARI/GP, Sage and LaTeX.
//
// The records must be this program's own, since their numbers are copied into
// code. Their messages quote file names and bad input, so they stay out of code.
package export

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/internal/record"
)

// verdict says in one sentence what a record proves.
func verdict(r *record.Record) string {
	found := fmt.Sprintf("%d mates", len(r.Mates))
	if len(r.Mates) == 1 {
		found = "1 mate"
	}
	switch {
	case amongGraphs(r):
		found += " among " + graphMatrices(r.Settings.GraphMatrix)
	case r.Settings.Entries != "":
		found += " of the kind " + r.Settings.Entries
	}
	if r.Settings.GraphMatrix == string(algorithm.Seidel) {
		found += ", up to switching"
	}
	if r.Settings.Generalized {
		found += " (generalized)"
	}
	switch r.Status {
	case record.Complete:
		found += "; the list is complete"
	case record.Bounded:
		found += "; the list is complete only " + bound(r)
	case record.Timeout:
		found += "; the search was stopped, and others may exist"
		if r.PrimeBound > 0 && !r.Field.IsAny() {
			found += "; the list is complete " + bound(r)
		}
	case record.RepeatedEigenvalue:
		found = "not searched, because of a repeated eigenvalue"
	case record.Error:
		found = "no answer, because of an error"
	}
	if r.Assumes != "" {
		found += ", assuming " + r.Assumes
	}
	return fmt.Sprintf("Input %d: %s.", r.Index, found)
}

func amongGraphs(r *record.Record) bool { return r.Settings.Entries == string(algorithm.EntriesGraph) }

func graphMatrices(kind string) string {
	name, known := map[algorithm.GraphMatrix]string{
		algorithm.Laplacian: "Laplacian", algorithm.Signless: "signless Laplacian", algorithm.Seidel: "Seidel", algorithm.Distance: "distance",
	}[algorithm.GraphMatrix(kind)]
	if !known {
		name = "adjacency"
	}
	return "the " + name + " matrices of graphs"
}

func bound(r *record.Record) string {
	if r.Level > 0 {
		return fmt.Sprintf("for levels that divide %d", r.Level)
	}
	primes := append([]string{fmt.Sprintf("the primes up to %d", r.PrimeBound)}, r.ExtraPrimes...)
	return "for levels made of " + strings.Join(primes, ", ") + " and ramified primes"
}

// hasRoot reports whether the numbers of a record may mention the root a.
func hasRoot(r *record.Record) bool { return r.Field.Polynomial != "a" }

// inputOf returns X, or nil if it has the root a and the field has none. Such an
// input was refused, and its undefined name would stop the whole script.
func inputOf(r *record.Record) record.Matrix {
	mentionsRoot := func(row []string) bool { return strings.Contains(strings.Join(row, ""), "a") }
	if !hasRoot(r) && slices.ContainsFunc(r.Matrix, mentionsRoot) {
		return nil
	}
	return r.Matrix
}

// appendLists sets the lists of matrices, and returns the names that are filed under the record's index.
func appendLists(dst []byte, r *record.Record, appendList func([]byte, string, []record.Matrix) []byte) (_ []byte, kept string) {
	mates, witnesses := matesAndWitnesses(r)
	dst = appendList(appendList(dst, "Y", mates), witnessName(r), witnesses)
	kept = "X, Y, " + witnessName(r)
	if r.Settings.AllConjugators {
		return appendList(dst, "conjugators", r.AllConjugators), kept + ", conjugators"
	}
	return dst, kept
}

// appendGraph6 sets the list graph6 if the mates are graphs. GP and Python read a string as Go quotes it.
func appendGraph6(dst []byte, r *record.Record, end string) []byte {
	if !amongGraphs(r) {
		return dst
	}
	quoted := make([]string, len(r.Mates))
	for i, mate := range r.Mates {
		quoted[i] = strconv.Quote(mate.Graph6)
	}
	return fmt.Appendf(dst, "graph6 = [%s]%s\n", strings.Join(quoted, ", "), end)
}

// witnessName names the matrices that show the mates to be cospectral.
func witnessName(r *record.Record) string {
	if r.Field.IsAny() {
		return "T"
	}
	return "Q"
}

// matesAndWitnesses returns every Y, and beside it its Q or T.
func matesAndWitnesses(r *record.Record) (mates, witnesses []record.Matrix) {
	for _, mate := range r.Mates {
		witness := mate.Q
		if r.Field.IsAny() {
			witness = mate.T
		}
		mates, witnesses = append(mates, mate.Y), append(witnesses, witness)
	}
	return mates, witnesses
}

// joinEntries writes the entries of m with the given separators.
func joinEntries(m record.Matrix, betweenEntries, betweenRows string) string {
	rows := make([]string, len(m))
	for i, row := range m {
		rows[i] = strings.Join(row, betweenEntries)
	}
	return strings.Join(rows, betweenRows)
}
