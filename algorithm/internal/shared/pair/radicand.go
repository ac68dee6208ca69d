package pair

import (
	"context"
	"math/big"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/word"
	"github.com/cospec/cospec/algorithm/internal/shared/primes"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

// leastRadicand returns the least square-free d > 0 such that each pair of forms is
// isometric over F(√d); nil if there is none, and 0 if that is undecided.
//
// Lemma. The forms are definite, so by Hasse and Minkowski they are isometric over F(√d)
// exactly when their class c is a square there and their Hasse invariants agree at
// every prime. The first says that c or cd is a square in F. A quadratic extension of a
// completion kills every Hilbert symbol, so the second says that d is no square in any
// completion of F at which the invariants differ.
func leastRadicand(ctx context.Context, forms []*formPair) (*big.Int, error) {
	twisted := slices.DeleteFunc(slices.Clone(forms), func(f *formPair) bool { return f.root != nil })
	if len(twisted) == 0 {
		obstructions, whole, err := allObstructions(ctx, forms)
		if err != nil || !whole {
			return new(big.Int), err
		}
		return leastUnobstructed(ctx, obstructions)
	}
	for _, insist := range []bool{false, true} {
		candidates, all, err := squaringRadicands(ctx, twisted, insist)
		if err != nil || all && len(candidates) == 0 {
			return nil, err
		} else if len(candidates) == 0 {
			continue
		}
		obstructions, whole, err := allObstructions(ctx, forms)
		if err != nil || !whole {
			return new(big.Int), err
		}
		at := slices.IndexFunc(candidates, func(d exact.Int) bool { return !isObstructed(obstructions, d.Big()) })
		// A candidate that is missing has a prime beyond the bound of trial division.
		if at >= 0 && (all || candidates[at].Cmp(exact.New(primes.DefaultBound)) <= 0) {
			return candidates[at].Big(), nil
		} else if all {
			return nil, nil
		}
	}
	return new(big.Int), nil
}

// allObstructions returns those of every pair, and whether they are known to be all.
func allObstructions(ctx context.Context, forms []*formPair) (all []pari.Obstruction, whole bool, err error) {
	for _, f := range forms {
		own, whole, err := f.obstructions(ctx)
		if err != nil || !whole {
			return nil, false, err
		}
		all = append(all, own...)
	}
	return all, true, nil
}

// These only set how many exact tests and how much factoring are spent.
const (
	spareCharacters    = 10
	refutingCharacters = 60
)

// squaringRadicands returns, in increasing order, the square-free d that make cd a
// square for each of some classes c that are none, and whether these are known to be all.
// With insist it factors all that is within reach.
//
// Lemma. Such a d is a product of primes that are bad for every factor: at any other, c
// has even valuation and F is unramified. And at each place, d has the character of c.
func squaringRadicands(ctx context.Context, twisted []*formPair, insist bool) (found []exact.Int, whole bool, err error) {
	// The factor of least degree has the smallest resultants.
	least := slices.MinFunc(twisted, func(a, b *formPair) int { return a.degree() - b.degree() })
	bad, whole, err := least.badPrimes(ctx, insist)
	if err != nil {
		return nil, false, err
	}
	if !whole {
		if refuted, err := disagree(ctx, twisted); refuted || err != nil {
			return nil, true, err
		}
	}
	found, err = radicandsAmong(ctx, twisted, bad)
	// Two such d differ by a square of F. So in a field of odd degree there is just one.
	return found, whole || len(found) > 0 && least.degree()%2 == 1, err
}

// disagree reports whether the classes have both characters above one prime, which
// leaves no d and needs no factoring.
func disagree(ctx context.Context, twisted []*formPair) (bool, error) {
	seen := map[character]bool{}
	for _, f := range twisted {
		characters, err := f.characters(ctx, refutingCharacters)
		if err != nil {
			return false, err
		}
		for _, c := range characters {
			if seen[character{c.prime, !c.nonSquare}] {
				return true, nil
			}
			seen[c] = true
		}
	}
	return false, nil
}

// f2 carries the linear algebra on square classes.
var f2 = dvr.Integers(exact.New(2), 1)

func bit(set bool) exact.Int {
	if set {
		return exact.One
	}
	return exact.Int{}
}

// radicandsAmong returns the products of the given primes that make every class a square.
func radicandsAmong(ctx context.Context, twisted []*formPair, bad []exact.Int) ([]exact.Int, error) {
	if len(bad) == 0 {
		return nil, nil
	}
	// symbols[i] says at which places bad[i] is no square, and target where the classes are none.
	symbols, target := make([]dvr.Vector, len(bad)), dvr.Vector(nil)
	for _, f := range twisted {
		characters, err := f.characters(ctx, 2*len(bad)+spareCharacters)
		if err != nil {
			return nil, err
		}
		for _, c := range characters {
			if slices.ContainsFunc(bad, exact.FromUint64(c.prime).Equal) {
				continue
			}
			for i, p := range bad {
				symbols[i] = append(symbols[i], bit(word.Jacobi(p.ModWord(c.prime), c.prime) < 0))
			}
			target = append(target, bit(c.nonSquare))
		}
	}
	var found []exact.Int
	for _, d := range solvingProducts(bad, symbols, target) {
		if ok, err := squaresAll(ctx, twisted, d); err != nil {
			return nil, err
		} else if ok {
			found = append(found, d)
		}
	}
	return found, nil
}

// solvingProducts returns, in increasing order, the products of primes whose symbols
// add up to the target.
func solvingProducts(factors []exact.Int, symbols []dvr.Vector, target dvr.Vector) (products []exact.Int) {
	system := f2.NewSystem(symbols)
	exponents, solvable := system.Solve(target)
	if !solvable {
		return nil
	}
	rows := append(system.Kernel().Basis(), exponents)
	for choice := range f2.Vectors(len(rows) - 1) {
		d := exact.One
		for i, e := range f2.Combine(append(slices.Clip(choice), exact.One), rows) {
			if e.IsOne() {
				d = d.Mul(factors[i])
			}
		}
		products = append(products, d)
	}
	slices.SortFunc(products, exact.Int.Cmp)
	return products
}

func squaresAll(ctx context.Context, twisted []*formPair, d exact.Int) (bool, error) {
	for _, f := range twisted {
		if root, err := f.squareRoot(ctx, exact.Scaled(d, f.class)); root == nil {
			return false, err
		}
	}
	return true, nil
}

// isObstructed reports whether d is a square in one of the completions.
func isObstructed(obstructions []pari.Obstruction, d *big.Int) bool {
	return slices.ContainsFunc(obstructions, func(o pari.Obstruction) bool {
		return slices.ContainsFunc(o.Squares, func(c *big.Int) bool { return isLocalSquare(new(big.Int).Mul(c, d), o.Prime) })
	})
}

// isLocalSquare reports whether a > 0 is a square in Q_p.
func isLocalSquare(a, p *big.Int) bool {
	valuation, unit := exact.FromBig(a).Valuation(exact.FromBig(p))
	if p.Bit(0) == 0 {
		return valuation%2 == 0 && unit.ModWord(8) == 1
	}
	return valuation%2 == 0 && big.Jacobi(unit.Big(), p) > 0
}

// leastUnobstructed returns the least d > 0 that is a square in none of the completions,
// which is square-free. There is one unless the completions above some p take up every
// class of Q_p. In one of even degree every unit may be a square, and d then a multiple of p.
func leastUnobstructed(ctx context.Context, obstructions []pari.Obstruction) (*big.Int, error) {
	step := big.NewInt(1)
	for _, o := range obstructions {
		units, multiples := freeClasses(obstructions, o.Prime)
		if !units && !multiples {
			return nil, nil
		}
		if !units && new(big.Int).Rem(step, o.Prime).Sign() != 0 {
			step.Mul(step, o.Prime)
		}
	}
	d := new(big.Int).Set(step)
	for isObstructed(obstructions, d) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		d.Add(d, step)
	}
	return d, nil
}

// freeClasses reports whether some unit of Q_p, and whether p times some unit, is a
// square in none of the completions above p.
func freeClasses(obstructions []pari.Obstruction, p *big.Int) (units, multiples bool) {
	taken := [2]map[string]bool{{}, {}}
	for _, o := range obstructions {
		for i := 0; o.Prime.Cmp(p) == 0 && i < len(o.Squares); i++ {
			valuation, _ := exact.FromBig(o.Squares[i]).Valuation(exact.FromBig(p))
			taken[valuation][o.Squares[i].String()] = true
		}
	}
	classes := 2
	if p.Bit(0) == 0 {
		classes = 4
	}
	return len(taken[0]) < classes, len(taken[1]) < classes
}
