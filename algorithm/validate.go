package algorithm

import (
	"fmt"
	"slices"
)

// Validate returns an *OptionError if an option is unknown, or two exclude each other.
func (o Options) Validate() error {
	var reason string
	switch {
	case !slices.Contains([]Method{"", MethodAuto, MethodLattice, MethodKrylov}, o.Method) && integerMethodNamed(o.Method) == nil:
		reason = fmt.Sprintf("unknown method %q: choose auto, lattice, krylov, rows or frames", o.Method)
	case !slices.Contains([]Arithmetic{"", ArithmeticAuto, ArithmeticPARI}, o.Arithmetic):
		reason = fmt.Sprintf("unknown arithmetic %q: choose auto or pari", o.Arithmetic)
	case !slices.Contains([]Entries{"", EntriesRing, EntriesInteger, EntriesSigned, EntriesLoops, EntriesGraph}, o.Entries):
		reason = fmt.Sprintf("unknown class of entries %q: choose ring, integer, signed, loops or graph", o.Entries)
	case !slices.Contains([]GraphMatrix{"", Adjacency, Laplacian, Signless, Seidel, Distance}, o.GraphMatrix):
		reason = fmt.Sprintf("unknown graph matrix %q: choose adjacency, laplacian, signless, seidel or distance", o.GraphMatrix)
	case o.Workers < 0 || o.MaxMemory < 0:
		reason = "the number of workers and the memory limit cannot be negative"
	case o.PrimeBound != 0 && o.Prove:
		reason = "a prime bound limits the search and a proof lifts all limits: choose one"
	case o.PrimeBound != 0 && o.Level != 0:
		reason = "a level already fixes the primes, so it takes no prime bound"
	case o.NoCount && o.AllConjugators:
		reason = "a list of all conjugators counts them: it cannot be combined with leaving out the count"
	case !o.AnyField && integerMethodNamed(o.Method) != nil:
		reason = fmt.Sprintf("the method %s finds the integer mates over any field, and takes no given field", o.Method)
	case o.AnyField && o.anyFieldConflict() != "":
		reason = "a search over any field cannot be combined with " + o.anyFieldConflict()
	default:
		return nil
	}
	return &OptionError{reason}
}

func (o Options) anyFieldConflict() string {
	switch {
	case o.Field.Degree() > 1:
		return "a given field"
	case o.PrimeBound != 0:
		return "a prime bound: it needs every prime"
	case o.Level != 0:
		return "a level, which belongs to a given field"
	case o.AllConjugators:
		return "a list of conjugators, which belongs to a given field"
	case o.Method == MethodKrylov:
		return "the Krylov method, which needs a given field"
	}
	return ""
}
