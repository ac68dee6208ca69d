package report

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/internal/record"
)

// Classes lists the kinds of entries that are counted, the widest first.
var Classes = [...]algorithm.Entries{
	algorithm.EntriesRing, algorithm.EntriesInteger, algorithm.EntriesSigned, algorithm.EntriesLoops, algorithm.EntriesGraph,
}

// Positions in Classes.
const (
	ring = iota
	integer
	signed
	loops
	graph
)

// A tally counts the records of one question and size. A record that was stopped
// adds nothing but itself, so that a later try can take its place.
type tally struct {
	complete, bounded, timeouts, repeated, errors int64
	assumingGRH                                   int64
	// all counts every mate, and strict those with no rational conjugator.
	all, strict [len(Classes)]sums
	// doubtful counts the matrices with no strict mate, but with one whose field is undecided.
	doubtful       [len(Classes)]int64
	undecidedMates int64
}

// sums are exact, so they do not depend on the order of the records.
type sums struct {
	matrices, mates int64
	// blocks and levels add up over the mates that have a conjugator.
	blocks int64
	levels big.Int
}

func (t *tally) forget(earlier outcome) {
	switch earlier {
	case failed:
		t.errors--
	case unsearched:
		t.repeated--
	case stopped:
		t.timeouts--
	case unseen, settled:
	}
}

func (t *tally) add(r *record.Record) error {
	switch r.Status {
	case record.Complete:
		t.complete++
	case record.Bounded:
		t.bounded++
	case record.Timeout:
		t.timeouts++
	case record.RepeatedEigenvalue:
		t.repeated++
	case record.Error:
		t.errors++
	}
	if !r.Status.Conclusive() {
		return nil
	}
	if r.Assumes == record.GRH {
		t.assumingGRH++
	}
	return t.addMates(r)
}

func (t *tally) addMates(r *record.Record) error {
	var counted, countedStrictly, undecided [len(Classes)]bool
	for i, mate := range r.Mates {
		narrowest := slices.Index(Classes[:], algorithm.Entries(mate.Entries))
		if narrowest < 0 {
			return fmt.Errorf("mate %d has the unknown kind of entries %q", i+1, mate.Entries)
		}
		level := new(big.Int)
		if _, ok := level.SetString(mate.Level, 10); !r.Field.IsAny() && (!ok || level.Sign() <= 0) {
			return fmt.Errorf("mate %d has the level %q, which is not a positive integer", i+1, mate.Level)
		} else if !ok {
			level.SetInt64(0)
		}
		nested := narrowest
		if narrowest == graph {
			nested = narrowestNested(mate.Y)
		}
		strict := isStrict(mate)
		if mate.RadicandUndecided {
			t.undecidedMates++
		}
		for class := range Classes {
			if class > nested && class != narrowest {
				continue
			}
			t.all[class].add(mate.BlockSize, level, &counted[class])
			if strict {
				t.strict[class].add(mate.BlockSize, level, &countedStrictly[class])
			}
			undecided[class] = undecided[class] || mate.RadicandUndecided
		}
	}
	for class := range Classes {
		if undecided[class] && !countedStrictly[class] {
			t.doubtful[class]++
		}
	}
	return nil
}

func (s *sums) add(blockSize int, level *big.Int, matrixCounted *bool) {
	if !*matrixCounted {
		s.matrices++
		*matrixCounted = true
	}
	s.mates++
	s.blocks += int64(blockSize)
	s.levels.Add(&s.levels, level)
}

// isStrict reports whether it is proved that no rational conjugator gives the mate.
// Unless a record says that it is undecided, it shows one whenever there is one.
func isStrict(mate record.Mate) bool {
	if mate.Q == nil {
		return mate.Radicand != "1" && !mate.RadicandUndecided
	}
	return slices.ContainsFunc(mate.Q, func(row []string) bool {
		return slices.ContainsFunc(row, func(entry string) bool { return strings.Contains(entry, "a") })
	})
}

// narrowestNested places an integer matrix among integer, signed and loops. The
// label "graph" does not say: a Laplacian has larger entries, a Seidel matrix signs.
func narrowestNested(y record.Matrix) int {
	for _, row := range y {
		if slices.ContainsFunc(row, func(entry string) bool { return entry != "0" && entry != "1" && entry != "-1" }) {
			return integer
		}
	}
	// Within a component, one sign forces the others that make every entry 0 or 1.
	reached, flipped := make([]bool, len(y)), make([]bool, len(y))
	var balances func(i int) bool
	balances = func(i int) bool {
		reached[i] = true
		for j, entry := range y[i] {
			if entry == "0" {
				continue
			}
			forced := flipped[i] != (entry == "-1")
			if !reached[j] {
				if flipped[j] = forced; !balances(j) {
					return false
				}
			} else if flipped[j] != forced {
				return false
			}
		}
		return true
	}
	for i := range y {
		if !reached[i] && !balances(i) {
			return signed
		}
	}
	return loops
}
