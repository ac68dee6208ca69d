package lanes

import "golang.org/x/sys/cpu"

var hasVectors = cpu.X86.HasAVX2 && cpu.X86.HasFMA

// Each of these is its portable twin in AVX2, for count > 0.

//go:noescape
func combineVectors(m *Moduli, dst *Residue, factors *[3]Residue, x, y, z *Residue, count int)

//go:noescape
func dotVectors(m *Moduli, sum, x, y *Residue, count int)

//go:noescape
func panelVectors(m *Moduli, sums *[panel]Residue, entries *float64, v *Residue, count int)
