package krylov

// tuning chooses between paths that give the same conjugators.
type tuning struct {
	// largeKernelBits is the binary logarithm of the number of lines in the kernel of
	// Γ(X) above which 𝒲(1) is not listed in full.
	largeKernelBits float64
	// An ideal of larger norm than smallNorm uses the field's grid if that needs at most
	// maxGridPoints points. Any other has a table of its own.
	smallNorm, maxGridPoints float64
	// In Step 2, workers share the lifts of more than sharedParents vectors, and a space of more
	// than 2^sharedSpaceBits candidates.
	sharedParents   int
	sharedSpaceBits float64
	// In Step 3 they share more than sharedResidues residues, in tasks of taskResidues.
	sharedResidues float64
	taskResidues   int64
}

// tuned holds orders of magnitude, from the cost of each choice.
func tuned() tuning {
	return tuning{
		largeKernelBits: 8,       // the further quadrics cost about as much as a few hundred vectors
		smallNorm:       256,     // a batch meets the ideals below it often enough to keep their tables
		maxGridPoints:   1 << 18, // the grid is then made within seconds, and may be kept for a batch
		sharedParents:   8,       // each of these three takes some 100 µs, far more than waking the workers
		sharedSpaceBits: 6,
		sharedResidues:  1 << 15,
		taskResidues:    512, // a few microseconds, far more than it takes to draw a ticket
	}
}
