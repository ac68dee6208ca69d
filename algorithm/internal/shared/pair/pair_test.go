package pair

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/fixture"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
)

func fieldOf(coefficients ...int64) *field.Field {
	return testkit.Must(field.New(context.Background(), exact.Rats(exact.Ints(coefficients...), exact.One)))
}

func pairOf(k *field.Field, x, y *field.Matrix) *Pair {
	ctx := context.Background()
	return testkit.Must(New(ctx, k, x, y, testkit.Must(spectrum.Charpoly(ctx, k, x))))
}

// orthogonal decides a pair with simple eigenvalues.
func orthogonal(ctx context.Context, p *Pair) (*field.Matrix, error) {
	q, decided, err := Decide(ctx, p.k, p.x, p.y, slices.Collect(slices.Chunk(p.phi, p.k.Degree)))
	if err == nil && !decided {
		return nil, errors.New("the pair is undecided")
	}
	return q, err
}

// planted returns X = s²·R for a random R over the ring of 1 and root, and its
// image under the reflection along a vector of norm s.
func planted(k *field.Field, seed uint64, n int, root field.Element) (x, y, q *field.Matrix) {
	random := testkit.Random(seed)
	r := fixture.Matrix(k, testkit.Symmetric(random, n, -2, 2))
	for i := range n {
		exact.AddMul(r.At(i, i), exact.New(random.Int64N(5)), root)
	}
	axis := make([]exact.Int, n*k.Degree)
	axis[0], axis[k.Degree] = exact.One, exact.New(2)
	copy(axis[2*k.Degree:], root)
	inverse, den, err := scalars(k).ratio(context.Background(), k.Integer(exact.One), k.Dot(axis, axis))
	if err != nil {
		panic(err)
	}
	outer := k.NewMatrix(n)
	for i := range n {
		for j := range n {
			k.AddMul(outer.At(i, j), inverse, k.Mul(axis[i*k.Degree:(i+1)*k.Degree], axis[j*k.Degree:(j+1)*k.Degree]))
		}
	}
	outer.Den = den
	q = combine(k.Identity(n), -2, outer)
	r.Num = exact.Scaled(q.Den.Pow(2), r.Num)
	return r, k.Product(q, k.Product(r, q)), q
}

func TestPlantedReflectionsAreFound(t *testing.T) {
	for _, k := range []*field.Field{field.Rationals(), fieldOf(-2, 0, 1), fieldOf(-1, -4, 4, 8), fieldOf(1, 0, -10, 0, 1)} {
		root, _ := k.FromPowers(exact.Ints(0, 1), exact.One)
		for trial := range 8 * testkit.Effort() {
			x, y, reflection := planted(k, uint64(trial), 3+trial%4, root)
			p := pairOf(k, x, y)
			q := testkit.Must(orthogonal(t.Context(), p))
			if q == nil {
				t.Fatalf("degree %d, trial %d: no conjugator", k.Degree, trial)
			}
			if rank(k, q).compare(k, rank(k, reflection)) > 0 {
				t.Errorf("degree %d, trial %d: the planted conjugator is simpler than the one found", k.Degree, trial)
			}
			in := p.Intertwiner()
			if exact.IsZero(in.Num) || !exact.Equal(k.Product(x, in).Num, k.Product(in, y).Num) {
				t.Errorf("degree %d, trial %d: XT ≠ TY", k.Degree, trial)
			}
		}
	}
}

// The first matrix has the eigenvectors e₁ and e₂, the second (1, 1) and (1, −1).
func TestClassAndIntertwinerOfARotationByAnEighth(t *testing.T) {
	k := field.Rationals()
	p := pairOf(k, fixture.Matrix(k, [][]int64{{1, 0}, {0, -1}}), fixture.Matrix(k, [][]int64{{0, 1}, {1, 0}}))
	for _, eigenvalue := range exact.Ints(1, -1) {
		twice := p.class[0].Add(p.class[1].Mul(eigenvalue)).Mul(exact.New(2)).Big()
		if root := new(big.Int).Sqrt(twice); twice.Sign() == 0 || root.Mul(root, root).Cmp(twice) != 0 {
			t.Errorf("the class at %v is not twice a square: %v", eigenvalue, p.class)
		}
	}
	m := p.Intertwiner().Num
	if m[0].IsZero() || m[2].IsZero() || !m[0].Equal(m[1]) || !m[2].Equal(m[3].Neg()) || !exact.GCD(m[0], m[2]).IsOne() {
		t.Errorf("T = %v", m)
	}
	if q := testkit.Must(orthogonal(t.Context(), p)); q != nil {
		t.Errorf("found %v over Q", q)
	}
}

func TestManySignsAndNoCyclicUnitVector(t *testing.T) {
	const n = 30
	k := field.Rationals()
	x, y := k.NewMatrix(n), k.NewMatrix(n)
	for i := range n {
		x.At(i, i)[0], y.At(n-1-i, n-1-i)[0] = exact.New(int64(i)), exact.New(int64(i))
	}
	q := testkit.Must(orthogonal(t.Context(), pairOf(k, x, y)))
	for i := range n {
		if !q.At(i, n-1-i)[0].IsOne() {
			t.Fatalf("Q is not the reversal: %v", q)
		}
	}
}

func TestCancellation(t *testing.T) {
	k := field.Rationals()
	x, y, _ := planted(k, 1, 6, k.Integer(exact.One))
	ctx, cancel := context.WithCancel(t.Context())
	p := pairOf(k, x, y)
	cancel()
	if q, err := orthogonal(ctx, p); q != nil || err == nil {
		t.Errorf("got %v, %v", q, err)
	}
}

// switched returns a random graph and its Godsil–McKay switch on four vertices.
func switched(k *field.Field, n int) (x, y *field.Matrix) {
	random := testkit.Random(uint64(n))
	rows := testkit.Graph(random, n)
	for v := range n {
		pattern := []int{0, 3, 5, 6, 9, 10, 12, 15}[random.IntN(8)]
		for i := range 4 {
			if rows[v][i] = int64(pattern >> i & 1); v < 4 {
				rows[v][i] = 0
			}
			rows[i][v] = rows[v][i]
		}
	}
	q := k.Identity(n)
	q.Num, q.Den = exact.Scaled(exact.New(2), q.Num), exact.New(2)
	for i := range 16 {
		q.At(i/4, i%4)[0] = exact.One.Sub(q.At(i/4, i%4)[0])
	}
	x = fixture.Matrix(k, rows)
	return x, k.Product(q, k.Product(x, q))
}

func BenchmarkSwitchedGraphs(b *testing.B) {
	for _, c := range []struct {
		name string
		k    *field.Field
		n    int
	}{{"Q/20", field.Rationals(), 20}, {"Q/50", field.Rationals(), 50}, {"Q/100", field.Rationals(), 100},
		{"sqrt2/20", fieldOf(-2, 0, 1), 20}, {"sqrt2/50", fieldOf(-2, 0, 1), 50}, {"quartic/20", fieldOf(1, 0, -10, 0, 1), 20}} {
		b.Run(c.name, func(b *testing.B) {
			x, y := switched(c.k, c.n)
			for b.Loop() {
				if testkit.Must(orthogonal(b.Context(), pairOf(c.k, x, y))) == nil {
					b.Fatal("no conjugator")
				}
			}
		})
	}
}
