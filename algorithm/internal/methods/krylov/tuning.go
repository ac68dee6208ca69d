package krylov

// tuning chooses between paths that give the same conjugators.
type tuning struct {
	// largeKernelBits is the binary logarithm of the number of lines in the kernel of
	// Γ(X) above which 𝒲(1) is not listed in full.
	largeKernelBits float64
	// An ideal of larger norm than smallNorm uses the field's grid if that needs at most
	// maxGridPoints points. Any other has a table of its own.
	smallNorm, maxGridPoints float64
	// Workers share the vectors of Step 2c in batches, and the residues of Step 3 in tasks,
	// of these sizes. Less than one batch, or than taskResidues², stays on one core.
	batchVectors int
	taskResidues int64
}

// tuned holds orders of magnitude, from the cost of each choice.
func tuned() tuning {
	return tuning{
		largeKernelBits: 8,       // the further quadrics cost about as much as a few hundred vectors
		smallNorm:       256,     // a batch meets the ideals below it often enough to keep their tables
		maxGridPoints:   1 << 18, // the grid is then made within seconds, and may be kept for a batch
		batchVectors:    512,     // about a millisecond, far more than it takes to wake the workers
		taskResidues:    512,     // a few microseconds, far more than it takes to draw a ticket
	}
}
