package algorithm_test

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
	"github.com/cospec/cospec/pari"
)

// TestPaperCheck is the paper's own test, on the symmetric 3 by 3 matrices whose
// squares on and above the diagonal sum to at most 25. For each cospectral pair,
// both methods must find the one from the other over the field that the pair
// needs, and over Q only if that is Q. An effort of 10 takes every pair.
func TestPaperCheck(t *testing.T) {
	pairs := smallCospectralPairs()
	total := len(pairs)
	if testkit.Effort() < 10 {
		testkit.Random(1).Shuffle(total, func(i, j int) { pairs[i], pairs[j] = pairs[j], pairs[i] })
		pairs = pairs[:40*testkit.Effort()]
	}
	byDegree := map[int]int{}
	for _, pair := range pairs {
		from, to := pair[0], pair[1]
		needed := fieldOfPair(t, from, to)
		byDegree[needed.Degree()]++
		x := mustMatrix(t, from.rows())
		comparison, err := algorithm.Compare(t.Context(), x, mustMatrix(t, to.rows()), nil)
		if err != nil || comparison.OverField == nil || *comparison.OverField != (needed.Degree() == 1) {
			t.Fatalf("%v and %v need degree %d, but Compare gives %+v, %v", from, to, needed.Degree(), comparison, err)
		}
		for _, f := range []*algorithm.Field{nil, needed} {
			var found []counts
			for _, method := range []algorithm.Method{algorithm.MethodLattice, algorithm.MethodKrylov} {
				result := mustMates(t, x, algorithm.Options{Field: f, Method: method, Prove: true})
				got, want := slices.ContainsFunc(result.Mates, to.isClassOf), f != nil || *comparison.OverField
				if found = append(found, countsOf(result)); got != want || result.Status != algorithm.Complete {
					t.Errorf("%s method over %s, from %v to %v: found %v, status %s", method, f.Polynomial(), from, to, got, result.Status)
				}
			}
			if found[0] != found[1] {
				t.Errorf("the methods differ on %v over %s: %+v", from, f.Polynomial(), found)
			}
		}
	}
	t.Logf("%d of %d ordered pairs; by degree of the field: %v", len(pairs), total, byDegree)
	if byDegree[1] == 0 || byDegree[2] == 0 || byDegree[4] == 0 {
		t.Errorf("the pairs miss a degree: %v", byDegree)
	}
}

// ternary is a 3 by 3 matrix, by rows.
type ternary [9]int64

var ternaryIdentity = ternary{1, 0, 0, 0, 1, 0, 0, 0, 1}

func (m ternary) rows() [][]int64 { return slices.Collect(slices.Chunk(m[:], 3)) }

// class returns the least matrix that a signed permutation makes of m.
func (m ternary) class() ternary {
	least := m
	for _, order := range [][3]int{{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}} {
		for _, sign := range [][3]int64{{1, 1, 1}, {-1, 1, 1}, {1, -1, 1}, {1, 1, -1}} {
			var image ternary
			for at := range image {
				image[at] = sign[at/3] * sign[at%3] * m[3*order[at/3]+order[at%3]]
			}
			if slices.Compare(image[:], least[:]) < 0 {
				least = image
			}
		}
	}
	return least
}

func (m ternary) isClassOf(mate algorithm.Mate) bool {
	var y ternary
	for at := range y {
		var ok bool
		if y[at], ok = mate.Y.At(at/3, at%3).Int64(); !ok {
			return false
		}
	}
	return y.class() == m
}

// wide is a 3 by 3 matrix whose entries may pass a word.
type wide []exact.Int

func (m ternary) wide() wide { return exact.Ints(m[:]...) }

func (m wide) times(other wide) wide {
	product := make(wide, 9)
	for at, x := range m {
		exact.AddMul(product[at-at%3:], x, other[3*(at%3):][:3])
	}
	return product
}

func (m wide) trace() exact.Int { return m[0].Add(m[4]).Add(m[8]) }

// at returns the polynomial with the given coefficients at m, leading term first.
func (m wide) at(coefficients ...exact.Int) wide {
	value := make(wide, 9)
	for _, c := range coefficients {
		value = value.times(m)
		exact.AddMul(value, c, ternaryIdentity.wide())
	}
	return value
}

// charpoly returns a, b, c of x³ + ax² + bx + c.
func (m wide) charpoly() (a, b, c exact.Int) {
	a = m.trace().Neg()
	b = m.at(exact.One, a, exact.Int{}).trace().Div(exact.New(-2))
	return a, b, m.at(exact.One, a, b, exact.Int{})[0].Neg()
}

// derivative returns φ′(m), whose determinant is Δ.
func (m wide) derivative() wide {
	a, b, _ := m.charpoly()
	return m.at(exact.New(3), a.Add(a), b)
}

// weight returns the coefficients of vᵀadj(x − m)v, leading term first. At an
// eigenvalue λ with unit eigenvector u it is φ′(λ)·(uᵀv)².
func (m wide) weight(v []exact.Int) []exact.Int {
	a, b, _ := m.charpoly()
	var coefficients []exact.Int
	for _, form := range []wide{m.at(exact.One), m.at(exact.One, a), m.at(exact.One, a, b)} {
		image := []exact.Int{exact.Dot(v, form[:3]), exact.Dot(v, form[3:6]), exact.Dot(v, form[6:])}
		coefficients = append(coefficients, exact.Dot(v, image))
	}
	return coefficients
}

// smallCospectralPairs returns the ordered pairs of classes with one simple spectrum.
func smallCospectralPairs() [][2]ternary {
	bySpectrum := map[string][]ternary{}
	var pairs [][2]ternary
	var fill func(upper []int64, budget int64)
	fill = func(u []int64, budget int64) {
		if len(u) < 6 {
			for x := int64(-5); x <= 5; x++ {
				if x*x <= budget {
					fill(append(u, x), budget-x*x)
				}
			}
			return
		}
		m := ternary{u[0], u[1], u[2], u[1], u[3], u[4], u[2], u[4], u[5]}
		if m.class() != m {
			return
		}
		if _, _, delta := m.wide().derivative().charpoly(); !delta.IsZero() {
			spectrum := fmt.Sprint(m.wide().charpoly())
			for _, other := range bySpectrum[spectrum] {
				pairs = append(pairs, [2]ternary{m, other}, [2]ternary{other, m})
			}
			bySpectrum[spectrum] = append(bySpectrum[spectrum], m)
		}
	}
	fill(nil, 25)
	return pairs
}

// fieldOfPair returns a field of least degree over which X and Y are cospectral,
// using nothing of the library's searches.
//
// With unit eigenvectors uᵢ of X and vᵢ of Y, the conjugating matrices are the
// Q = Σ ±uᵢvᵢᵀ, four for each determinant. Their values aᵀQb = ±s₁ ± s₂ ± s₃ are the
// roots of t⁴ − 2e₁t² − 8√e₃·t + e₁² − 4e₂, where the e are the symmetric functions of
// the sᵢ². If the roots differ, each generates the same field as the entries of its Q.
// The Δ²sᵢ² are the eigenvalues of an integer polynomial in X.
func fieldOfPair(t *testing.T, from, to ternary) *algorithm.Field {
	t.Helper()
	x, random := from.wide(), testkit.Random(1)
	a, b, delta := x.derivative().charpoly()
	adjugate := x.derivative().at(exact.One, a, b)
	vector := func() []exact.Int { return exact.Ints(random.Int64N(3)-1, random.Int64N(3)-1, random.Int64N(3)-1) }
	for {
		squares := x.at(x.weight(vector())...).times(x.at(to.wide().weight(vector())...)).times(adjugate).times(adjugate)
		if _, _, distinct := squares.derivative().charpoly(); distinct.IsZero() {
			continue
		}
		minusE1, e2, minusE3 := squares.charpoly()
		quartic := []exact.Int{
			minusE1.Mul(minusE1).Sub(exact.New(4).Mul(e2)),
			exact.New(-8).Mul(exact.FromBig(new(big.Int).Sqrt(minusE3.Neg().Big()))).Mul(delta),
			minusE1.Add(minusE1).Mul(delta.Pow(2)), {}, delta.Pow(4),
		}
		factors, err := pari.FactorPolynomial(t.Context(), exact.Bigs(quartic))
		if err != nil {
			t.Fatal(err)
		}
		least := factors[0]
		f, err := algorithm.NewField(t.Context(), exact.Rats(exact.FromBigs(least.Polynomial), exact.One)...)
		if err != nil {
			t.Fatal(err)
		}
		return f
	}
}
