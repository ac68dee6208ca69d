package text

import (
	"cmp"
	"fmt"
	"math/big"
	"strconv"
	"time"

	"github.com/cospec/cospec/algorithm"
)

// Search is one search for mates, and how it ended.
type Search struct {
	// Place is the file and line of the input; Subject names it, as "the matrix".
	Place, Subject string
	Options        *algorithm.Options
	Result         *algorithm.Result
	// Stopped says why a search was cut short.
	Stopped string
	// Elapsed is shown if it is not 0.
	Elapsed time.Duration
}

// Append writes the verdict in one sentence, and then the mates.
func (s Search) Append(dst []byte) []byte {
	dst = append(dst, Printable(s.Place)+": "+s.verdict()+".\n"...)
	if s.Elapsed != 0 {
		dst = fmt.Appendf(dst, "  Time: %v\n", s.Elapsed)
	}
	brief := len(dst)
	for i, mate := range s.Result.Mates {
		dst = s.appendMate(dst, i+1, mate)
	}
	for i, q := range s.Result.AllConjugators {
		dst = appendMatrix(fmt.Appendf(dst, "\nConjugator %d\n", i+1), s.Options.Field, "Q", q)
	}
	if s.Result.Explanation != nil {
		dst = appendExplanation(dst, s.Options.Field, s.Result.Explanation)
	}
	if len(dst) > brief {
		dst = append(dst, '\n')
	}
	return dst
}

func (s Search) verdict() string {
	r := s.Result
	mates := Count(len(r.Mates), "mate")
	scope := " over " + fieldName(s.Options.Field)
	if s.Options.AnyField {
		mates, scope = Count(len(r.Mates), "integer mate"), " over all fields"
	}
	scope += s.filters()

	switch {
	case r.Status == algorithm.Stopped && len(r.Mates) == 0:
		return fmt.Sprintf("inconclusive, %s: %s may have mates%s, though none was found so far", s.Stopped, s.Subject, scope)
	case r.Status == algorithm.Stopped:
		return fmt.Sprintf("inconclusive, %s: %s has at least %s%s, and others may exist", s.Stopped, s.Subject, mates, scope)
	case r.Status == algorithm.Bounded:
		return s.Subject + " has " + s.orNone(mates, "") + scope + " within the bound" + s.conjugators() + ": " + s.bound()
	case s.Options.AnyField && len(r.Mates) == 0 && !s.Options.Generalized:
		return s.Subject + " is determined by its spectrum among " + s.class() + s.assumption()
	}
	return s.Subject + " has " + s.orNone(mates, "exactly ") + scope + "; the search is complete" + s.assumption() + s.conjugators()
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

// GraphSubject names a matrix of the graph with the given graph6 string, which may be empty.
func GraphSubject(kind algorithm.GraphMatrix, graph6 string) string {
	subject := "the graph"
	if graph6 != "" {
		subject += " " + graph6
	}
	if kind != algorithm.Adjacency {
		subject = "the " + matrixNames[kind] + " matrix of " + subject
	}
	return subject
}

func (s Search) bound() string {
	r := s.Result
	if r.PrimeBound == 0 {
		return "only levels that divide " + strconv.FormatUint(r.Level, 10) + " were searched"
	}
	words := "only primes up to " + strconv.FormatUint(r.PrimeBound, 10)
	if len(r.ExtraPrimes) > 0 {
		words += " and " + join(r.ExtraPrimes, (*big.Int).String)
	}
	if s.Options.Field.Degree() > 1 {
		words += " and the ramified ones"
	}
	return words + " were searched; --prove searches all"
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

func (s Search) appendMate(dst []byte, number int, m algorithm.Mate) []byte {
	f := s.Options.Field
	dst = fmt.Appendf(dst, "\nMate %d: ", number)
	switch {
	case m.Q != nil && f.Degree() > 1:
		dst = fmt.Appendf(dst, "level %v, level ideal %s of norm %v, block size %d", m.Level, ideal(f, m.LevelIdeal), m.LevelIdeal.Norm, m.BlockSize)
	case m.Q != nil:
		dst = fmt.Appendf(dst, "level %v, block size %d", m.Level, m.BlockSize)
	case m.Radicand == nil:
		dst = append(dst, "not cospectral over Q or any quadratic field"...)
	case m.Radicand.BitLen() == 1:
		dst = append(dst, "cospectral over Q"...)
	default:
		dst = fmt.Appendf(dst, "cospectral over Q(√%v), not over Q", m.Radicand)
	}
	dst = fmt.Appendf(dst, ", %s\n", entryNames[m.Entries])
	if m.Q == nil {
		return appendMatrix(appendMatrix(dst, f, "Y = T⁻¹XT", m.Y), f, "T", m.T)
	}
	return appendMatrix(appendMatrix(dst, f, "Y = QᵀXQ", m.Y), f, "Q", m.Q)
}

var entryNames = map[algorithm.Entries]string{
	algorithm.EntriesRing:    "entries in O_K",
	algorithm.EntriesInteger: "integer entries",
	algorithm.EntriesSigned:  "entries -1, 0 and 1",
	algorithm.EntriesLoops:   "entries 0 and 1",
	algorithm.EntriesGraph:   "a graph",
}
