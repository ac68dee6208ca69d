package krylov

// maxWordLevelBits keeps 2ℓ² in a word.
const maxWordLevelBits = 31

// wordSieve decides Step 3b over Q exactly, in machine words, so that the general
// search runs only for the few residues that have a lift. At a large level that is six
// times as fast.
type wordSieve struct {
	ell  int64
	gaps []int64
}

// hasLift reports whether some V ≡ w mod ℓ has VᵀV = ℓ².
//
// The closest vector to an entry leaves its centred residue c, so ℓ²τ = c². The only
// other lift of size at most ℓ has size ℓ − |c|, and costs ℓ(ℓ − 2|c|) more.
func (s wordSieve) hasLift(w []int64) bool {
	left, gaps := s.ell*s.ell, s.gaps[:len(w)]
	for i, x := range w {
		c := min(x, s.ell-x)
		if left -= c * c; left < 0 {
			return false
		}
		gaps[i] = s.ell * (s.ell - 2*c)
	}
	return isSubsetSum(gaps, left)
}

// isSubsetSum recurses at most four deep, as an entry that spends its gap has size
// at least ℓ/2.
func isSubsetSum(gaps []int64, sum int64) bool {
	if sum == 0 {
		return true
	}
	for i, gap := range gaps {
		if gap <= sum && isSubsetSum(gaps[i+1:], sum-gap) {
			return true
		}
	}
	return false
}
