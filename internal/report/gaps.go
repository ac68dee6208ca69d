package report

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
)

// Gap describes the records that one run lacks.
type Gap struct {
	Run string
	// Missing counts the indices below End that have no record.
	Missing, End int64
	// Where names their shards, or the first of them.
	Where string
}

func (g Gap) String() string {
	return fmt.Sprintf("missing %d of %d records %s: %s", g.Missing, g.End, g.Run, g.Where)
}

const (
	mostShardsGuessed = 10_000
	mostListed        = 12
)

// A run is the records that share one sequence of indices.
type run struct {
	label string
	seen  *ledger
}

// runs divides a survey into runs. Sizes that share no index came from one input
// of mixed sizes; otherwise each size was a run of its own.
func (s *survey) runs() []run {
	sizes := slices.Sorted(maps.Keys(s.seen))
	all, disjoint := newLedger(), true
	for _, size := range sizes {
		disjoint = all.include(s.seen[size]) && disjoint
	}
	if disjoint && len(sizes) > 1 || slices.Equal(sizes, []int{0}) {
		return []run{{"", all}}
	}
	var runs []run
	for _, size := range sizes {
		if size == 0 {
			continue
		}
		if unread := s.seen[0]; unread != nil {
			s.seen[size].include(unread)
		}
		runs = append(runs, run{fmt.Sprintf(", size %d", size), s.seen[size]})
	}
	return runs
}

func (r run) gap(o Options) Gap {
	// A run in N shards is taken to have at least N inputs.
	gap := Gap{Run: r.label, End: o.Count}
	if o.Count == 0 {
		gap.End = o.Shards
	}
	present := int64(0)
	for index := range r.seen.indices() {
		present++
		gap.End = max(gap.End, min(index, math.MaxInt64-1)+1)
	}
	if gap.Missing = gap.End - present; gap.Missing == 0 {
		return gap
	}
	shards := o.Shards
	if shards == 0 {
		shards = r.guessShards(gap.End)
	}
	if shards > 0 {
		lacking := r.lackingShards(shards, gap.End)
		// A guess explains nothing if each shard lacks only one record.
		if o.Shards > 0 || shards > 1 && int64(len(lacking)) < gap.Missing {
			gap.Where = list(lacking)
			return gap
		}
	}
	gap.Where = "index " + list(r.missingRanges(gap.End))
	return gap
}

// guessShards returns the least N such that each residue class modulo N is present
// up to some point and missing from there on, as killed or lost shards leave it; or 0.
func (r run) guessShards(end int64) int64 {
	hole := int64(-1) // the missing index that refuted the last guess, which refutes most
guesses:
	for shards := int64(1); shards <= min(end/2, mostShardsGuessed); shards++ {
		if hole >= 0 && hole < end-shards && r.seen.has(hole+shards) {
			continue
		}
		for index := range r.seen.indices() {
			if index >= shards && !r.seen.has(index-shards) {
				hole = index - shards
				continue guesses
			}
		}
		return shards
	}
	return 0
}

func (r run) lackingShards(shards, end int64) (lacking []string) {
	present := make([]int64, min(shards, end))
	for index := range r.seen.indices() {
		present[index%shards]++
	}
	for shard, found := range present {
		switch expected := (end-1-int64(shard))/shards + 1; {
		case found == 0:
			lacking = append(lacking, fmt.Sprintf("all of shard %d/%d", shard, shards))
		case found < expected:
			lacking = append(lacking, fmt.Sprintf("%d of shard %d/%d", expected-found, shard, shards))
		}
	}
	return lacking
}

// missingRanges returns the first stretches of missing indices: enough for list.
func (r run) missingRanges(end int64) (ranges []string) {
	next := int64(0)
	reach := func(index int64) {
		if index == next+1 {
			ranges = append(ranges, fmt.Sprint(next))
		} else if index > next {
			ranges = append(ranges, fmt.Sprintf("%d to %d", next, index-1))
		}
		next = min(index, math.MaxInt64-2) + 1
	}
	for index := range r.seen.indices() {
		if reach(index); len(ranges) > mostListed {
			return ranges
		}
	}
	reach(end)
	return ranges
}

func list(items []string) string {
	if len(items) > mostListed {
		return strings.Join(items[:mostListed], ", ") + " and more"
	}
	return strings.Join(items, ", ")
}
