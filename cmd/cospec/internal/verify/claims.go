package verify

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/internal/record"
)

// checkClaims holds a record with true mates to what it says about them.
func checkClaims(r *record.Record, mates []algorithm.Mate) error {
	if c := r.Conjugators; c != nil && r.Status.Conclusive() && c.Cmp(big.NewInt(int64(len(mates)))) <= 0 {
		return fmt.Errorf("%v conjugators are too few for the identity and %d mates", c, len(mates))
	}
	if g := r.GeneralizedMates; g != nil && (*g < 0 || *g > len(mates)) {
		return fmt.Errorf("it counts %d generalized mates, and lists %d mates", *g, len(mates))
	}
	level := new(big.Int).SetUint64(r.Settings.Level)
	kind := cmp.Or(algorithm.GraphMatrix(r.Settings.GraphMatrix), algorithm.Adjacency)
	for i, mate := range mates {
		switch {
		case mate.Level != nil && new(big.Int).Mod(level, mate.Level).Sign() != 0:
			return fmt.Errorf("mate %d: its level %v does not divide %v, as --level asked", i+1, mate.Level, level)
		case r.Mates[i].Graph6 != "" && !writesGraph(r.Mates[i].Graph6, mate.Y, kind):
			return fmt.Errorf("mate %d: y is not the %s matrix of the graph in graph6", i+1, kind)
		case r.Settings.Entries == string(algorithm.EntriesGraph) && !record.IsGraph(mate.Y, kind):
			return fmt.Errorf("mate %d: y is not the %s matrix of a graph, as --entries asked", i+1, kind)
		case narrowness(mate.Entries) < narrowness(algorithm.Entries(r.Settings.Entries)):
			return fmt.Errorf("mate %d: its entries are %q, where --entries asked for %q", i+1, mate.Entries, r.Settings.Entries)
		}
	}
	return nil
}

func writesGraph(graph6 string, y *algorithm.Matrix, kind algorithm.GraphMatrix) bool {
	return record.IsGraph(y, kind) && record.Graph6(y, kind) == graph6
}

// narrowness orders the classes that --entries keeps. The matrix of a graph can be any integer matrix.
func narrowness(entries algorithm.Entries) int {
	return slices.Index([]algorithm.Entries{algorithm.EntriesInteger, algorithm.EntriesSigned, algorithm.EntriesLoops, algorithm.EntriesGraph}, entries)
}
