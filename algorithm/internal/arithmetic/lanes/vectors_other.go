//go:build !amd64

package lanes

// Without assembly these are never called.
const hasVectors = false

func combineVectors(*Moduli, *Residue, *[3]Residue, *Residue, *Residue, *Residue, int) {}
func dotVectors(*Moduli, *Residue, *Residue, *Residue, int)                            {}
func panelVectors(*Moduli, *[panel]Residue, *float64, *Residue, int)                   {}
