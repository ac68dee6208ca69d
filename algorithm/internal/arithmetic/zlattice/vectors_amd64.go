package zlattice

import "golang.org/x/sys/cpu"

var hasVectors = cpu.X86.HasAVX2 && cpu.X86.HasFMA

// Each of these is its plain twin in AVX2.

//go:noescape
func subtractVectors(dst []float64, x float64, src []float64)

//go:noescape
func branchVectors(dst, src []float64, stride int, parents []int32, x, mu []float64)

//go:noescape
func chooseVectors(c *choice, from, to *tier) (hasMore bool)

//go:noescape
func reflectVectors(rows [][]float64, at int, c, s float64)
