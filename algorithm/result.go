package algorithm

import "math/big"

// Status says how far a list of mates is proved.
type Status string

// The statuses of a Result.
const (
	// Complete lists are proved to hold every mate.
	Complete Status = "complete"
	// Bounded lists hold every mate within Result.PrimeBound or Result.Level.
	Bounded Status = "bounded"
	// Stopped lists come with an error. Their mates are true; others may exist.
	Stopped Status = "timeout"
)

// Result is the answer of Mates.
type Result struct {
	Status Status
	// AssumesGRH is set when Status rests on the generalized Riemann hypothesis.
	AssumesGRH bool
	// PrimeBound, if not 0, says that the search covered the levels made of the
	// primes up to it, the ramified primes and ExtraPrimes, and no others.
	PrimeBound  uint64
	ExtraPrimes []*big.Int
	// Level, if not 0, says that the search covered the levels that divide it.
	Level uint64

	// OutsideClass says that X is not itself in the class of Options.Entries. An empty
	// list then means that no matrix of the class is conjugate to X.
	OutsideClass bool
	// Unchecked says that Options.CrossCheck found no second method within reach.
	Unchecked bool
	// Proved is, for a Stopped result, what had been proved before the stop; nil if nothing.
	Proved *Partial

	// Conjugators counts the conjugators up to signed permutation of the columns,
	// the identity included, before any filter. It is nil if they were not counted.
	Conjugators    *big.Int
	AllConjugators []*Matrix
	// Mates holds each mate once, simplest first.
	Mates []Mate

	Explanation *Explanation
}

// Partial is what a stopped search has proved. Result.Mates holds every mate that it covers.
type Partial struct {
	// OverField is Complete or Bounded if the search over the field, which is Q under
	// AnyField, came to its end. PrimeBound and ExtraPrimes are then as in a Result.
	OverField   Status
	PrimeBound  uint64
	ExtraPrimes []*big.Int
	// GeneralizedMates, if not nil, is the number of mates over all fields that
	// Options.Generalized would keep.
	GeneralizedMates *int
}

// Mate is one class of matrices cospectral with X, other than the class of X.
type Mate struct {
	Y       *Matrix
	Entries Entries // the narrowest class that fits

	// Q is a simplest orthogonal matrix with QᵀXQ = Y: rational if possible, then
	// of least level norm, then of least block size. It is nil under AnyField.
	Q *Matrix
	// Level is the least positive integer ℓ with ℓQ over O_K.
	Level *big.Int
	// LevelIdeal is the ideal of all such ℓ in O_K.
	LevelIdeal Ideal
	// BlockSize is the number of columns of Q with more than one non-zero entry.
	BlockSize int

	// T is, under AnyField, an invertible rational matrix with XT = TY.
	T *Matrix
	// Radicand is, under AnyField, a square-free d such that X and Y are cospectral
	// over Q(√d): 1 for a rational mate, and nil if no quadratic field suffices.
	Radicand *big.Int
	// RadicandUndecided says that a quadratic field may or may not suffice. Radicand
	// is then 0.
	RadicandUndecided bool
}

// Ideal is a non-zero ideal of O_K.
type Ideal struct {
	Norm       *big.Int
	Generators []Number
}

// Explanation tells how a Result came about.
type Explanation struct {
	Method Method
	// Charpoly is the characteristic polynomial φ, constant term first.
	Charpoly []Number
	// Discriminant is Δ = det φ′(X).
	Discriminant Number
	// Factors and Unfactored multiply to |Δ|, or to the magnitude of its norm if X
	// is not over Z. Unfactored is nil if nothing is left.
	Factors    []PrimePower
	Unfactored *big.Int
	Places     []Place
	// Lattices and Columns count the lattices searched and the candidate columns
	// up to sign, if Counted is set.
	Lattices, Columns int
	Counted           bool
	// States counts the partly built matrices that MethodRows visited.
	States int64
}

// PrimePower is a factor of an integer.
type PrimePower struct {
	Prime    *big.Int
	Exponent int
}

// Place describes the local search at a prime ideal P.
type Place struct {
	Prime                       *big.Int // the rational prime below P
	Ideal                       Ideal
	Ramification, ResidueDegree int
	// Gamma is the approximate square root Γ of φ mod P, constant term first.
	Gamma []Number
	// Exponent is a proved bound E_P on the power of P in a level.
	Exponent int
	// Contractive and Isotropic are, for MethodKrylov, the numbers of vectors up
	// to unit multiples at the exponents e = 1, 2, …, before and after the test modulo P²ᵉ.
	Contractive, Isotropic []int
	// Envelopes is, for MethodLattice, the number of local lattices kept at each
	// maximal ideal of O_K[X] above P.
	Envelopes []int
}
