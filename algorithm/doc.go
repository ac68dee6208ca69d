// Package algorithm finds the cospectral mates of a symmetric matrix over a totally
// real number field K, or proves that there are none.
//
// X is symmetric, with entries in Z or in the ring of integers O_K. A conjugator is an
// orthogonal Q over K with QᵀXQ over O_K, up to signed permutation of its columns; the
// identity is one. A mate is a class of Y = QᵀXQ under signed permutations, other than
// the class of X. The level of Q is the least positive integer ℓ with ℓQ over O_K.
//
// [Mates] searches, [Certify] tests a sufficient condition for there to be no mate,
// [Compare] decides one pair, and [Verify] rechecks a list of mates. A nil *[Field] is Q.
//
// For gonum's graphs, [DS] says whether one is determined by its spectrum, [Realize] finds
// all with a given spectrum, and [Group] sorts a list of them by spectrum.
//
// All arithmetic is exact, and a result does not depend on the number of workers or on
// the version of PARI. Every function is safe for concurrent use, and the slow ones
// stop when their context ends. The package does no I/O beyond talking to PARI, which
// runs in child processes; see [Release].
//
// The theory is that of A. Van Werde, "Finding all cospectral mates over a number field".
package algorithm
