package realize

import (
	"fmt"
	"math"
	"math/big"

	"github.com/cospec/cospec/algorithm/internal/shared/eigenvalues"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/graphs"
)

// Obstacle returns a reason why no graph has the spectrum, or "" if it knows of none.
// Every condition is decided exactly; docs/realize.md has their proofs.
func (q *Question) Obstacle() string {
	if q.Flaw != "" {
		return q.Flaw
	}
	for _, f := range q.Spectrum {
		if len(f.Roots) < f.Degree() {
			return fmt.Sprintf("%s has roots that are not real, but all eigenvalues of a symmetric matrix are real", short(f.Text()))
		}
	}
	t := trial{Spectrum: q.Spectrum, kind: q.Kind, n: int64(q.Size), sums: q.Spectrum.PowerSums(2)}
	// The first two of each list bound the eigenvalues, and with them the work of the rest.
	conditions := []func() string{t.zeroTrace, t.edges, t.oddCoefficients, t.closedWalks, t.perron, t.radius, t.regular}
	switch q.Kind {
	case graphs.Laplacian:
		conditions = []func() string{t.degreeSum, t.degreeSquares, t.semidefinite, t.spanningTrees, t.regular}
	case graphs.Signless:
		conditions = []func() string{t.degreeSum, t.degreeSquares, t.semidefinite, t.regular}
	case graphs.Seidel:
		conditions = []func() string{t.zeroTrace, t.seidelSquares, t.seidelParity}
	case graphs.Distance:
		conditions = []func() string{t.zeroTrace, t.distanceSquares, t.oddCoefficients, t.perron, t.distanceRadius}
	}
	for _, condition := range conditions {
		if reason := condition(); reason != "" {
			return reason
		}
	}
	return ""
}

// trial is a real spectrum under test. Each condition returns why it fails, or "", and
// may rely on those before it.
type trial struct {
	eigenvalues.Spectrum
	kind graphs.Kind
	n    int64
	sums []exact.Int // Σλ⁰, Σλ and Σλ²
}

func within(x exact.Int, low, high int64) bool {
	value, ok := x.Int64()
	return ok && low <= value && value <= high
}

// sum returns Σλᵏ, once it is known to be small.
func (t trial) sum(k int) int64 {
	value, _ := t.sums[k].Int64()
	return value
}

func (t trial) count(at int64) (below, equal, above int) { return t.Count(big.NewRat(at, 1)) }

func (t trial) zeroTrace() string {
	if !t.sums[1].IsZero() {
		return fmt.Sprintf("the trace is wrong: the eigenvalues add up to %s, but the matrix has 0 on its diagonal", short(t.sums[1]))
	}
	return ""
}

func (t trial) edges() string {
	if most := t.n * (t.n - 1); !within(t.sums[2], 0, most) {
		return fmt.Sprintf("the squares of the eigenvalues add up to %s, but that is twice the number of edges, at most %d", short(t.sums[2]), most)
	}
	return ""
}

// A term of a principal minor of odd size k is a permutation without fixed points, which
// has a cycle of length 3 or more. Its inverse is another permutation with the same term.
func (t trial) oddCoefficients() string {
	phi := t.Expand()
	for power := len(phi) - 2; power >= 0; power -= 2 {
		if phi[power].ModWord(2) == 1 {
			return fmt.Sprintf("the coefficient of x^%d is %s, but that of x^(n − k) is even for odd k, since cycles can be walked both ways",
				power, short(phi[power]))
		}
	}
	return ""
}

func (t trial) closedWalks() string {
	const longest = 31 // beyond it the largest eigenvalue dominates, and perron decides
	walks := t.PowerSums(longest)
	for k := 3; k <= longest; k += 2 {
		if walks[k].Sign() < 0 {
			return fmt.Sprintf("Σλ^%d is %s, but it counts the closed walks of length %[1]d", k, short(walks[k]))
		}
		// A closed walk goes on to a longer one along an edge and back.
		if walks[k].Cmp(walks[k-2]) < 0 {
			return fmt.Sprintf("there would be %s closed walks of length %d, but %s of length %d, each of which extends to one",
				short(walks[k]), k, short(walks[k-2]), k-2)
		}
	}
	// Σλ⁴ = 2Σd² − Σd + 8·(4-cycles), and nΣd² ≥ (Σd)².
	degrees := t.sums[2]
	if walks[4].Add(degrees).Mul(exact.New(t.n)).Cmp(degrees.Pow(2).Mul(exact.New(2))) < 0 {
		return fmt.Sprintf("Σλ^4 is %s, but %d edges on %d vertices make more closed walks of length 4", short(walks[4]), t.sum(2)/2, t.n)
	}
	return ""
}

// perron finds a point between the largest eigenvalue and minus the least, and tests it exactly.
func (t trial) perron() string {
	all := t.Eigenvalues()
	largest, least := all[0], all[len(all)-1]
	between := new(big.Rat).SetFloat64(math.Round((largest.Value-least.Value)*(1<<29)) / (1 << 30))
	if largest.Value >= -least.Value {
		return ""
	}
	_, _, above := t.Count(between)
	below, _, _ := t.Count(between.Neg(between))
	if above == 0 && below > 0 {
		return fmt.Sprintf("the least eigenvalue %v is larger in size than the largest, %v, which a matrix without negative entries does not allow (Perron–Frobenius)", least, largest)
	}
	return ""
}

// The all-ones vector has the Rayleigh quotient Σd/n.
func (t trial) radius() string {
	mean := big.NewRat(t.sum(2), t.n)
	if _, at, above := t.Count(mean); at+above == 0 {
		return fmt.Sprintf("the largest eigenvalue %v is below the mean degree Σλ²/n = %s", t.Eigenvalues()[0], mean.RatString())
	}
	return ""
}

func (t trial) degreeSum() string {
	if most := t.n * (t.n - 1); !within(t.sums[1], 0, most) || t.sum(1)%2 != 0 {
		return fmt.Sprintf("the trace is wrong: the eigenvalues add up to %s, but the degrees add up to an even number from 0 to %d", short(t.sums[1]), most)
	}
	return ""
}

// Σλ² = Σd² + Σd. With a given sum, Σd² is least when the degrees differ by at most 1.
func (t trial) degreeSquares() string {
	total := t.sum(1)
	low, higher := total/t.n, total%t.n
	squares, least, most := t.sums[2].Sub(t.sums[1]), t.n*low*low+higher*(2*low+1), total*(t.n-1)
	if !within(squares, least, most) {
		return fmt.Sprintf("the squares of the degrees would add up to Σλ² − Σλ = %s, but for %d degrees with the sum %d they give from %d to %d",
			short(squares), t.n, total, least, most)
	}
	return ""
}

// xᵀMx is the sum of (xᵢ ∓ xⱼ)² over the edges, which is largest for the complete graph.
func (t trial) semidefinite() string {
	most := t.n
	if t.kind == graphs.Signless {
		most = 2*t.n - 2
	}
	if below, _, _ := t.count(0); below > 0 {
		return "an eigenvalue is negative, but the matrix is positive semidefinite"
	}
	if _, _, above := t.count(most); above > 0 {
		return fmt.Sprintf("the eigenvalue %v is above %d, the largest of the complete graph", t.Eigenvalues()[0], most)
	}
	return ""
}

func (t trial) spanningTrees() string {
	phi := t.Expand()
	switch product := phi[1].Abs(); {
	case !phi[0].IsZero():
		return "0 is not an eigenvalue, but the rows of a Laplacian add up to 0"
	case product.ModWord(uint64(t.n)) != 0:
		return fmt.Sprintf("the graph would have %s/%d spanning trees (Kirchhoff), which is not a whole number", short(product), t.n)
	}
	return ""
}

func (t trial) seidelSquares() string {
	if want := t.n * (t.n - 1); !within(t.sums[2], want, want) {
		return fmt.Sprintf("the squares of the eigenvalues add up to %s, but those of a Seidel matrix's entries add up to n(n − 1) = %d", short(t.sums[2]), want)
	}
	return ""
}

// A Seidel matrix is J − I modulo 2.
func (t trial) seidelParity() string {
	complete := eigenvalues.Spectrum{
		{Polynomial: exact.Ints(1-t.n, 1), Multiplicity: 1}, {Polynomial: exact.Ints(1, 1), Multiplicity: int(t.n - 1)},
	}.Expand()
	for power, c := range t.Expand() {
		if c.ModWord(2) != complete[power].ModWord(2) {
			return fmt.Sprintf("the coefficient of x^%d is %s, but modulo 2 the polynomial of a Seidel matrix is that of J − I", power, short(c))
		}
	}
	return ""
}

// The k-th nearest other vertex is at a distance from 1 to k.
func (t trial) distanceSquares() string {
	least := t.n * (t.n - 1)
	most := exact.New(least).Mul(exact.New(t.n * (2*t.n - 1))).Div(exact.New(6))
	if t.sums[2].Cmp(exact.New(least)) < 0 || t.sums[2].Cmp(most) > 0 {
		return fmt.Sprintf("the squares of the eigenvalues add up to %s, but those of the distances add up to at least %d and at most %v", short(t.sums[2]), least, most)
	}
	return ""
}

// The all-ones vector has a Rayleigh quotient of n − 1 or more.
func (t trial) distanceRadius() string {
	if _, at, above := t.count(t.n - 1); at+above == 0 {
		return fmt.Sprintf("the largest eigenvalue %v is below %d, though the distances from each vertex add up to at least that", t.Eigenvalues()[0], t.n-1)
	}
	return ""
}
