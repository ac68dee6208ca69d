package text

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/cospec/cospec/algorithm"
)

// This file words what a search has proved. No sentence may claim more than its Result.

func (s Search) verdict() string {
	r, o, subject := s.Result, s.Options, s.subject()
	mates := Count(len(r.Mates), "mate")
	scope := " over " + fieldName(o.Field)
	if o.AnyField {
		mates, scope = Count(len(r.Mates), "integer mate"), " over all fields"
	}
	scope += s.filters()
	if r.Status == algorithm.Bounded {
		scope += " within the bound"
	}
	scope += s.upToSwitching()

	switch {
	case r.Status == algorithm.Stopped && len(r.Mates) == 0:
		return fmt.Sprintf("inconclusive, %s: %s may have mates%s, though none was found so far", s.Stopped, subject, scope)
	case r.Status == algorithm.Stopped:
		return fmt.Sprintf("inconclusive, %s: %s has at least %s%s, and others may exist", s.Stopped, subject, mates, scope)
	case r.Status == algorithm.Bounded:
		return subject + " has " + s.orNone(mates, "") + scope + s.conjugators() + ": " + s.bound()
	case o.AnyField && len(r.Mates) == 0 && r.OutsideClass:
		return "no " + s.member() + " has this " + s.plainSpectrum() + s.assumption() + "; " + subject + " is not one itself"
	case o.AnyField && len(r.Mates) == 0:
		return subject + " is determined by its " + s.plainSpectrum() + " among " + s.class() + s.upToSwitching() + s.assumption()
	}
	return subject + " has " + s.orNone(mates, "exactly ") + scope + "; the search is complete" + s.assumption() + s.conjugators()
}

// member names one matrix of the class.
func (s Search) member() string {
	return strings.NewReplacer("the ", "", "matrices of graphs", "matrix of a graph", "matrices", "matrix", "graphs", "graph").Replace(s.class())
}

// plainSpectrum leaves the kind of matrix to the subject.
func (s Search) plainSpectrum() string {
	if s.Options.Generalized {
		return "generalized spectrum"
	}
	return "spectrum"
}

// upToSwitching is due wherever Seidel matrices are counted: signs make no other mate.
func (s Search) upToSwitching() string { return upToSwitching(s.Options.GraphMatrix) }

func upToSwitching(kind algorithm.GraphMatrix) string {
	if kind == algorithm.Seidel {
		return ", up to switching"
	}
	return ""
}

// proved lists what a stopped search has proved nonetheless.
func (s Search) proved() (facts []string) {
	p := s.Result.Proved
	if p == nil {
		return nil
	}
	over := "it has no mate over " + fieldName(s.Options.Field) + s.filters()
	if s.hasMateOverField() {
		over += " but those listed"
	}
	switch p.OverField {
	case algorithm.Complete:
		facts = append(facts, over+s.upToSwitching())
	case algorithm.Bounded:
		facts = append(facts, over+" within the bound"+s.upToSwitching()+": "+s.primesSearched(p.PrimeBound, p.ExtraPrimes))
	}
	if p.GeneralizedMates != nil {
		facts = append(facts, s.generalizedVerdict(*p.GeneralizedMates))
	}
	return facts
}

// hasMateOverField reports whether a listed mate is, or may be, one over the field, which is Q under AnyField.
func (s Search) hasMateOverField() bool {
	return slices.ContainsFunc(s.Result.Mates, func(m algorithm.Mate) bool {
		return m.Q != nil || m.Radicand != nil && m.Radicand.BitLen() <= 1
	})
}

func (s Search) generalizedVerdict(mates int) string {
	spectrum := s.spectrumName(true)
	switch {
	case mates > 0:
		return fmt.Sprintf("its %s is shared by exactly %d of the mates listed, and by no other%s", spectrum, mates, s.upToSwitching())
	case s.Result.OutsideClass:
		return "no " + s.member() + " has its " + spectrum
	}
	return "it is determined by its " + spectrum + " among " + s.class() + s.upToSwitching()
}

func (s Search) orNone(mates, exactly string) string {
	if len(s.Result.Mates) == 0 {
		return "no mates"
	}
	return exactly + mates
}

func (s Search) filters() string {
	var words string
	if entries := s.Options.Entries; entries != "" && entries != algorithm.EntriesRing {
		words = " among " + s.class()
	}
	if s.Options.Generalized {
		words += " by a Q that fixes the all-ones vector"
	}
	return words
}

// class names the matrices that the options keep.
func (s Search) class() string {
	switch kind := cmp.Or(s.Options.GraphMatrix, algorithm.Adjacency); {
	case s.Options.Entries == algorithm.EntriesGraph && kind == algorithm.Adjacency:
		return "graphs"
	case s.Options.Entries == algorithm.EntriesGraph:
		return "the " + matrixNames[kind] + " matrices of graphs"
	case s.Options.Entries == algorithm.EntriesLoops:
		return "matrices with entries 0 and 1"
	case s.Options.Entries == algorithm.EntriesSigned:
		return "matrices with entries -1, 0 and 1"
	}
	return "symmetric integer matrices"
}

var matrixNames = map[algorithm.GraphMatrix]string{
	algorithm.Adjacency: "adjacency",
	algorithm.Laplacian: "Laplacian",
	algorithm.Signless:  "signless Laplacian",
	algorithm.Seidel:    "Seidel",
	algorithm.Distance:  "distance",
}

// subject names the input.
func (s Search) subject() string {
	kind := cmp.Or(s.Options.GraphMatrix, algorithm.Adjacency)
	switch {
	case !s.IsGraph:
		return "the matrix"
	case kind == algorithm.Adjacency:
		return graphName(s.X, kind)
	}
	return "the " + matrixNames[kind] + " matrix of " + graphName(s.X, kind)
}

func (s Search) bound() string {
	r := s.Result
	if r.PrimeBound == 0 {
		return "only levels that divide " + strconv.FormatUint(r.Level, 10) + " were searched"
	}
	return s.primesSearched(r.PrimeBound, r.ExtraPrimes) + "; --prove searches all"
}

func (s Search) primesSearched(bound uint64, extra []*big.Int) string {
	words := "only primes up to " + strconv.FormatUint(bound, 10)
	if len(extra) > 0 {
		words += " and " + join(extra, (*big.Int).String)
	}
	if s.Options.Field.Degree() > 1 {
		words += " and the ramified ones"
	}
	return words + " were searched"
}

func (s Search) assumption() string {
	if s.Result.AssumesGRH {
		return ", assuming GRH"
	}
	return ""
}

func (s Search) conjugators() string {
	switch c := s.Result.Conjugators; {
	case c == nil:
		return ""
	case c.BitLen() == 1:
		return " (1 conjugator)"
	default:
		return " (" + c.String() + " conjugators)"
	}
}
