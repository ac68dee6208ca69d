package text

import (
	"fmt"
	"time"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/internal/printable"
)

// Search is one search for mates, and how it ended.
type Search struct {
	// Place is the file and line of the input X, and IsGraph says that it was read as a graph.
	Place   string
	X       *algorithm.Matrix
	IsGraph bool
	// Vertices are the input's own names for its rows, or nil.
	Vertices []string
	Options  *algorithm.Options
	Result   *algorithm.Result
	// Stopped says why a search was cut short, and Outlook how far it had come.
	Stopped, Outlook string
	// Elapsed is shown if it is not 0.
	Elapsed time.Duration
}

// Append writes the verdict in one sentence, and then the mates.
func (s Search) Append(dst []byte) []byte {
	dst = append(dst, printable.Text(s.Place)+": "+s.verdict()+".\n"...)
	for _, fact := range s.proved() {
		dst = append(dst, "  Proved: "+fact+".\n"...)
	}
	dst = s.appendTime(dst)
	brief := len(dst)
	for i, mate := range s.Result.Mates {
		dst = s.appendMate(dst, i+1, mate)
	}
	for i, q := range s.Result.AllConjugators {
		dst = appendMatrix(fmt.Appendf(dst, "\nConjugator %d\n", i+1), s.Options.Field, "Q", q)
	}
	return s.appendClose(dst, brief)
}

func (s Search) appendTime(dst []byte) []byte {
	if s.Elapsed == 0 {
		return dst
	}
	return fmt.Appendf(dst, "  Time: %v\n", s.Elapsed)
}

// appendClose adds the explanation, and a blank line after an answer that has grown past brief.
func (s Search) appendClose(dst []byte, brief int) []byte {
	if s.Result.Explanation != nil {
		dst = appendExplanation(dst, s.Options.Field, s.Result.Explanation)
	}
	if len(dst) > brief {
		dst = append(dst, '\n')
	}
	return dst
}

func (s Search) appendMate(dst []byte, number int, m algorithm.Mate) []byte {
	f := s.Options.Field
	dst = fmt.Appendf(dst, "\nMate %d: ", number)
	switch {
	case m.Q != nil && f.Degree() > 1:
		dst = fmt.Appendf(dst, "level %v, level ideal %s of norm %v, block size %d", m.Level, ideal(f, m.LevelIdeal), m.LevelIdeal.Norm, m.BlockSize)
	case m.Q != nil:
		dst = fmt.Appendf(dst, "level %v, block size %d", m.Level, m.BlockSize)
	case m.RadicandUndecided:
		dst = append(dst, "whether Q or a quadratic field suffices is not decided"...)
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
