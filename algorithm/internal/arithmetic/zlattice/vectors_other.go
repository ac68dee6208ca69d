//go:build !amd64

package zlattice

// Without assembly these are never called.
const hasVectors = false

func subtractVectors([]float64, float64, []float64)                          {}
func branchVectors([]float64, []float64, int, []int32, []float64, []float64) {}
func chooseVectors(*choice, *tier, *tier) bool                               { return false }
func reflectVectors([][]float64, int, float64, float64)                      {}
