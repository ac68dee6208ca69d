package planner

import "github.com/cospec/cospec/algorithm/internal/shared/descent"

// Tuning holds the thresholds of the lattice method. Any values give the same conjugators.
// Times are in nanoseconds of the models in estimate.go and divide.go.
type Tuning struct {
	Limits descent.Limits
	// DescentShare is the part of the search's time that the descent may take.
	DescentShare float64
	// Crowding multiplies the estimated numbers of vectors until a trial fails.
	Crowding float64
	// TrialSlack is how many times its estimate a lattice may take.
	TrialSlack float64
	// CosetBits is log₂ of the most cosets to walk. It must not pass 30.
	CosetBits float64
	// From LargeRank over Z, a field of degree 3 or more counts as large.
	LargeRank int
	// SetUp scales the time to prepare each way.
	SetUp [2]float64
	// FirstEffort is the most children of a node at first, over a large field.
	FirstEffort int
	// From ParallelTime for a search, more cores help.
	ParallelTime float64
	// From ManyCandidates for each row of X, the test of pairs prepares a mixer and uses all cores.
	ManyCandidates int
}

// Default returns the thresholds in use.
func Default() Tuning {
	return Tuning{
		Limits:         descent.DefaultLimits(),
		DescentShare:   0.5, // a descent that gains nothing then adds at most half
		Crowding:       1,   // the Gaussian heuristic as it stands
		TrialSlack:     4,   // half the step by which Crowding grows, so one failure passes it
		CosetBits:      30,  // squares of denominators fit a word
		LargeRank:      24,  // below it, an enumeration costs less than LLL on any basis
		SetUp:          [2]float64{1, 1},
		FirstEffort:    64,  // about the time of one reduction at rank 64
		ParallelTime:   2e6, // some 20 times the waking of an idle core
		ManyCandidates: 16,  // the mixer's n⁴ operations are then few beside the pairs' 128n³, up to n = 30
	}
}
