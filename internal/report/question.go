package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/internal/record"
)

// A question is the part of a record's field and settings that can change its mates.
type question struct {
	polynomial         string
	anyField           bool
	primeBound, level  uint64
	prove, generalized bool
	entries            algorithm.Entries
	matrix             algorithm.GraphMatrix
}

func questionOf(r *record.Record) question {
	return question{
		polynomial:  r.Field.Polynomial,
		anyField:    r.Field.IsAny(),
		primeBound:  r.Settings.PrimeBound,
		level:       r.Settings.Level,
		prove:       r.Settings.Prove,
		generalized: r.Settings.Generalized,
		entries:     cmp.Or(algorithm.Entries(r.Settings.Entries), algorithm.EntriesRing),
		matrix:      cmp.Or(algorithm.GraphMatrix(r.Settings.GraphMatrix), algorithm.Adjacency),
	}
}

// questions lists the questions asked, the shortest polynomial first.
func (c *Census) questions() []question {
	return slices.SortedFunc(maps.Keys(c.surveys), func(p, q question) int {
		return cmp.Or(cmp.Compare(len(p.polynomial), len(q.polynomial)), cmp.Compare(fmt.Sprint(p), fmt.Sprint(q)))
	})
}

func (q question) overQ() bool { return q.polynomial == "a" && !q.anyField }

// counts reports whether the records hold every mate of a class, and the class
// is not a second name for the integers.
func (q question) counts(class algorithm.Entries) bool {
	switch {
	case class == algorithm.EntriesRing && q.polynomial == "a":
		return false
	case class == algorithm.EntriesGraph && q.matrix != algorithm.Adjacency:
		return q.entries != algorithm.EntriesSigned && q.entries != algorithm.EntriesLoops
	}
	return slices.Index(Classes[:], class) >= slices.Index(Classes[:], q.entries)
}

// field names the field.
func (q question) field(name string) string {
	switch {
	case q.anyField:
		return "any field"
	case q.overQ():
		return "Q"
	}
	return cmp.Or(name, "Q[a]/("+q.polynomial+")")
}

// limits lists, each after a comma, the settings that narrow or widen the search.
func (q question) limits() (text string) {
	if q.matrix != algorithm.Adjacency {
		text += fmt.Sprintf(", %s matrix", q.matrix)
	}
	if q.generalized {
		text += ", generalized"
	}
	if q.primeBound > 0 {
		text += fmt.Sprintf(", primes up to %d", q.primeBound)
	}
	if q.prove {
		text += ", all primes"
	}
	if q.level > 0 {
		text += fmt.Sprintf(", level dividing %d", q.level)
	}
	if q.entries != algorithm.EntriesRing {
		text += fmt.Sprintf(", searched for %s entries", q.entries)
	}
	return text
}

func (q question) describe(fieldName string) string {
	return "over " + q.field(fieldName) + q.limits()
}
