package planner

import "github.com/cospec/cospec/algorithm/internal/shared/descent"

// Tuning holds the thresholds of the lattice method. Any values give the same conjugators.
// Times are in nanoseconds of the model in estimate.go.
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
	// TowerRank is the rank over Z from which a basis follows the subfields.
	TowerRank int
	// BoxSetUp scales the time to prepare a search in boxes, and BoxFavour divides a boxed plan's.
	BoxSetUp, BoxFavour float64
	// From ParallelTime for a plan more cores help, and from ConjugateTime for a lattice its conjugates do.
	ParallelTime, ConjugateTime float64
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
		TowerRank:      24,  // below it, an enumeration costs less than LLL on any basis
		BoxSetUp:       1,
		BoxFavour:      4,   // a sample stands beside estimates that may be TrialSlack too hopeful
		ParallelTime:   2e6, // some 20 times the waking of an idle core
		ConjugateTime:  3e6, // a Hermite form for each of 16 automorphisms, at rank 48
		ManyCandidates: 16,  // the mixer's n⁴ operations are then few beside the pairs' 128n³, up to n = 30
	}
}
