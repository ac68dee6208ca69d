// Package selmer finds the twists of one totally real field: the totally positive numbers
// with even valuations outside a set S of primes, modulo squares. docs/any-field.md has the proofs.
//
// Lemma. Let F hold S and generate the class group modulo squares. The class group of the
// F-integers is then odd, so a number with even valuations outside F is an F-unit times a
// square. In degree n the F-units modulo squares have dimension n + |F|. So that many
// independent ones generate them, and the twists are a kernel over F₂.
//
// There are two ways to those F-units: PARI's class group, and a search of relations modulo 2.
package selmer

import (
	"context"
	"errors"
	"math"

	"github.com/cospec/cospec/algorithm/internal/arithmetic"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

// Field is Q[x]/Polynomial, with its maximal order.
type Field struct {
	Polynomial []exact.Int
	Order      *pari.Order
}

func (f Field) degree() int { return len(f.Polynomial) - 1 }

func (f Field) discriminantBits() float64 { return exact.FromBig(f.Order.Discriminant).Log2() }

// minkowskiBits is log₂ of Minkowski's bound √D·n!/nⁿ.
func (f Field) minkowskiBits() float64 {
	n := float64(f.degree())
	logFactorial, _ := math.Lgamma(n + 1)
	return f.discriminantBits()/2 + logFactorial/math.Ln2 - n*math.Log2(n)
}

// normBits is log₂ of the norms that a search of relations has to factor. By the Gaussian
// heuristic a short vector has entries of D^(1/2n)/√(2πe), and the geometric mean of normal
// deviates is 0.53 of their deviation. Both give 3 bits a degree, less a polynomial factor.
func (f Field) normBits() float64 { return f.discriminantBits()/2 - 2.7*float64(f.degree()) }

// Tuning holds the thresholds. The first decides what rests on GRH. No other changes the group found.
type Tuning struct {
	// CertifiedBits is log₂ of the Minkowski bound up to which a class group is always certified.
	CertifiedBits float64
	// Relations are searched from LeastDegree on, if normBits lies between the other two. In a
	// low degree an ideal has too few short elements to choose from.
	LeastDegree                 int
	LeastNormBits, MostNormBits float64
	// Patience is the number of lattices without a new relation after which PARI takes over.
	Patience int
	// CachedBytes bounds the class groups that a process keeps.
	CachedBytes int
}

// DefaultTuning certifies where that takes up to about 10 ms, and searches relations from
// where BenchmarkGenerators shows them to be quicker up to where their norms leave a word.
func DefaultTuning() Tuning {
	return Tuning{CertifiedBits: 13, LeastDegree: 7, LeastNormBits: 10, MostNormBits: 66, Patience: 1 << 16, CachedBytes: 16 << 20}
}

// IsCheapToCertify reports whether Generators assumes nothing, even unasked.
func (t Tuning) IsCheapToCertify(f Field) bool { return f.minkowskiBits() <= t.CertifiedBits }

func (t Tuning) suitsRelations(f Field, certify bool) bool {
	return !certify && f.degree() >= t.LeastDegree && t.LeastNormBits <= f.normBits() && f.normBits() <= t.MostNormBits
}

// Generators returns a basis of the twists, each from Order.Reduce. It assumes GRH unless
// certify is set. It calls reserve with the bytes of its tables.
func (t Tuning) Generators(ctx context.Context, f Field, s []pari.PrimeIdeal, certify bool, reserve func(int64) error) ([]pari.Number, error) {
	products, err := [][]pari.Number(nil), errStalled
	if t.suitsRelations(f, certify) && !arithmetic.UsesPARI(ctx) {
		products, err = t.byRelations(ctx, f, s, reserve)
	}
	if errors.Is(err, errStalled) {
		products, err = t.byClassGroup(ctx, f, s, certify)
	}
	generators := make([]pari.Number, len(products))
	for i := 0; i < len(products) && err == nil; i++ {
		generators[i], err = f.Order.Reduce(ctx, products[i], s, true)
	}
	return generators, err
}

// Work estimates the operations of Generators, at about a nanosecond each. The formulas are
// fitted to the fields of random and cubic graphs. The order need not be quite maximal.
// The kernels have no say, so that they cannot change the choice of a method.
func (t Tuning) Work(f Field, certify bool) float64 {
	n, size := float64(f.degree()), f.normBits()
	work := 2e4*n*n*n + 4e6*math.Exp2(size/4.5)
	if t.suitsRelations(f, certify) {
		work = 2e4*n*n*n + 5e6*math.Exp2(size/6)
	}
	if certify {
		work += 1e3 * math.Exp2(f.minkowskiBits())
	}
	return work
}
