package algorithm

// Options choose what Mates looks for. The zero value finds every mate over Q,
// searching the primes up to 10⁴ and those that a small fixed effort finds.
type Options struct {
	// Field is the field of the conjugators; nil is Q.
	Field *Field
	// AnyField asks for every integer mate, over whatever field, in place of Field.
	AnyField bool
	// NoGRH certifies the class groups that AnyField uses.
	NoGRH bool

	Method Method
	// CrossCheck runs two methods wherever two apply; a difference is a *CrossCheckError.
	CrossCheck bool
	// Arithmetic says whose kernels compute. The mates do not depend on it.
	Arithmetic Arithmetic

	// PrimeBound, if not 0, searches exactly the primes up to it and the ramified ones.
	PrimeBound uint64
	// Prove factors as far as a complete answer needs.
	Prove bool
	// Level, if not 0, keeps to conjugators whose level divides it, and admits
	// repeated eigenvalues.
	Level uint64

	// Entries keeps the mates whose entries lie in that class.
	Entries Entries
	// GraphMatrix is the kind of matrix that EntriesGraph looks for.
	GraphMatrix GraphMatrix
	// Generalized keeps the conjugators that fix the all-ones vector.
	Generalized bool

	// NoCount leaves Result.Conjugators nil, so that the search may skip the
	// conjugators that Entries or Generalized would drop.
	NoCount bool
	// AllConjugators fills Result.AllConjugators.
	AllConjugators bool
	// Explain fills Result.Explanation.
	Explain bool

	// Workers is the number of cores that one hard search may use; 0 is 1. The
	// result does not depend on it.
	Workers int
	// MaxMemory, if not 0, bounds the bytes that the search keeps.
	MaxMemory int64
	// Progress, if set, hears how much of a long stage is done; total is 0 when
	// unknown. It may be called from several goroutines at once.
	Progress func(stage string, done, total int64)
}

// Method names a search. The empty Method is MethodAuto.
type Method string

// The methods.
const (
	MethodAuto    Method = "auto"
	MethodLattice Method = "lattice"
	MethodKrylov  Method = "krylov" // the paper's Algorithm 1
	MethodRows    Method = "rows"   // the row search, under AnyField
	// MethodLevel is no option: an Explanation names it when Options.Level met a
	// repeated eigenvalue, which neither method takes.
	MethodLevel Method = "level"
	// MethodFrames is the search of twists for tight frames, under AnyField.
	MethodFrames Method = "frames"
	// MethodTwists is another name of MethodFrames.
	MethodTwists Method = "twists"
)

func (m Method) isAuto() bool { return m == "" || m == MethodAuto }

// Arithmetic names a set of kernels. The empty Arithmetic is ArithmeticAuto.
type Arithmetic string

// The sets of kernels.
const (
	// ArithmeticAuto takes the faster routine, PARI's or our own.
	ArithmeticAuto Arithmetic = "auto"
	// ArithmeticPARI leaves every characteristic polynomial, discriminant,
	// factorization, lattice reduction and enumeration to PARI.
	ArithmeticPARI Arithmetic = "pari"
)

// Entries names a class of matrices, each within the one before, except that
// EntriesGraph depends on a GraphMatrix. The empty Entries is EntriesRing.
type Entries string

// The classes of entries. A matrix belongs to one if some choice of signs puts it there.
const (
	EntriesRing    Entries = "ring"    // O_K
	EntriesInteger Entries = "integer" // Z
	EntriesSigned  Entries = "signed"  // −1, 0 and 1
	EntriesLoops   Entries = "loops"   // 0 and 1
	EntriesGraph   Entries = "graph"   // the GraphMatrix of a simple graph
)

// GraphMatrix names a matrix of a graph. The empty GraphMatrix is Adjacency.
type GraphMatrix string

// The matrices of a graph with adjacency matrix A and degree matrix D.
const (
	Adjacency GraphMatrix = "adjacency" // A
	Laplacian GraphMatrix = "laplacian" // D − A
	Signless  GraphMatrix = "signless"  // D + A
	Seidel    GraphMatrix = "seidel"    // J − I − 2A
	Distance  GraphMatrix = "distance"  // of a connected graph
)
