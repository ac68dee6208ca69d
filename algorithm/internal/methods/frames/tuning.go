package frames

import (
	"github.com/cospec/cospec/algorithm/internal/methods/frames/selmer"
	"github.com/cospec/cospec/algorithm/internal/shared/descent"
)

// tuning holds the thresholds. The first three decide what is out of reach.
// The others only divide the work, and never change the classes found.
type tuning struct {
	// discriminantBits bounds the estimate of Δ that is worth computing, and restBits the
	// part of Δ left by the fixed effort: PARI takes days to factor 400 bits.
	discriminantBits float64
	restBits         int
	// fieldBits bounds a field's discriminant: bnfinit takes minutes at 220 bits, and
	// twice as long for every 10 more. The relations end sooner.
	fieldBits int
	// probeWork is what Estimate may spend on one twist: random trees on 36 vertices need up to a
	// tenth of that. probeBits is its restBits, which PARI factors in a few hundredths of a second.
	probeWork float64
	probeBits int
	// cachedBlocks bounds the envelopes that one factor keeps, of about 20 kB each.
	cachedBlocks int

	// siftSplits is the number of splits after which a site gives a twist the benefit of
	// the doubt. A verdict seldom takes over a few dozen.
	siftSplits int
	// descentShare is the part of the estimated time for a twist that its descent may take.
	descentShare float64
	// probes is the number of directions by which the search for frames branches, beyond
	// a basis. Each costs about a hundredth of the test of a pair.
	probes int
	// usesSides takes a bipartite graph one side at a time.
	usesSides bool
	// Over takes fields from leastDegree on, and up to rowsPerDegree rows for each degree. Elsewhere
	// the lattice method over the field is done before PARI has set up the order of a factor.
	leastDegree, rowsPerDegree int

	limits descent.Limits
	selmer selmer.Tuning
}

func defaultTuning() tuning {
	return tuning{
		discriminantBits: 16000,
		restBits:         400,
		fieldBits:        300,
		probeWork:        2e8,
		probeBits:        130,
		cachedBlocks:     1 << 10,
		siftSplits:       256,
		descentShare:     0.5,
		probes:           32,
		usesSides:        true,
		leastDegree:      4,
		rowsPerDegree:    4,
		limits:           descent.DefaultLimits(),
		selmer:           selmer.DefaultTuning(),
	}
}
