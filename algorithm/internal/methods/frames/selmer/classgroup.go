package selmer

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/shared/primes"
	"github.com/cospec/cospec/pari"
)

// byClassGroup returns the twists as products of F-units from PARI, where F is S and a few
// generators of the class group.
func (t Tuning) byClassGroup(ctx context.Context, f Field, s []pari.PrimeIdeal, certify bool) ([][]pari.Number, error) {
	group, err := knownFields.classGroup(ctx, f, certify, t.CachedBytes)
	if err != nil {
		return nil, err
	}
	extra, err := classGenerators(ctx, f.Order, group, s)
	if err != nil {
		return nil, err
	}
	all := slices.Concat(s, extra)
	units, err := group.Units(ctx, all)
	if err != nil {
		return nil, err
	}
	obstacles, err := signsOf(ctx, f, units)
	if err != nil {
		return nil, err
	}
	if certify {
		if err := checkUnits(ctx, f, units, obstacles, all); err != nil {
			return nil, err
		}
	}
	for _, ideal := range extra {
		local, err := f.Order.SquareClasses(ctx, units, ideal)
		if err != nil {
			return nil, err
		}
		for i, class := range local {
			obstacles[i] = append(obstacles[i], class[0])
		}
	}
	var products [][]pari.Number
	for _, exponents := range kernel(obstacles) {
		products = append(products, chosen(units, exponents))
	}
	return products, nil
}

func signsOf(ctx context.Context, f Field, numbers []pari.Number) ([][]bool, error) {
	signs, err := f.Order.Signs(ctx, numbers, []*big.Int{big.NewInt(1)})
	return signs[:min(len(signs), len(numbers))], err
}

// primesBeside visits the ideals above each odd prime that lies below none of the given
// ones, until visit has had enough.
func primesBeside(ctx context.Context, order *pari.Order, given []pari.PrimeIdeal, visit func([]pari.PrimeIdeal) (enough bool, err error)) error {
	for word := range primes.Odd(ctx, math.MaxUint32) {
		p := new(big.Int).SetUint64(word)
		if slices.ContainsFunc(given, func(ideal pari.PrimeIdeal) bool { return ideal.P.Cmp(p) == 0 }) {
			continue
		}
		ideals, err := order.PrimesContaining(ctx, p, nil)
		if err != nil {
			return err
		}
		if enough, err := visit(ideals); enough || err != nil {
			return err
		}
	}
	return cmp.Or(ctx.Err(), errUnproved)
}

// classGenerators returns primes outside S that generate the class group modulo squares.
func classGenerators(ctx context.Context, order *pari.Order, group *pari.ClassGroup, s []pari.PrimeIdeal) (generators []pari.PrimeIdeal, err error) {
	if group.TwoRank == 0 {
		return nil, nil
	}
	span := newEchelon(group.TwoRank, group.TwoRank)
	err = primesBeside(ctx, order, s, func(ideals []pari.PrimeIdeal) (bool, error) {
		coordinates, err := group.Classes(ctx, ideals)
		for i, class := range coordinates {
			if span.add(span.rowOf(class)) {
				generators = append(generators, ideals[i])
			}
		}
		return span.rank == group.TwoRank, err
	})
	return generators, err
}

var errUnproved = errors.New("the units of a class group could not be certified")

// checkUnits proves that the units generate all F-units modulo squares: there are n + |F| of
// them, and their signs and their square classes at some primes tell all products apart.
func checkUnits(ctx context.Context, f Field, units []pari.Number, signs [][]bool, all []pari.PrimeIdeal) error {
	if len(units) != f.degree()+len(all) {
		return errUnproved
	}
	// By Chebotarev each prime halves the kernel with a chance of at least a half.
	tries, characters := 100+10*len(units), newEchelon(len(units), len(units))
	addColumns := func(classes [][]bool) {
		for j := range classes[0] {
			column := make([]bool, len(units))
			for i, class := range classes {
				column[i] = class[j]
			}
			characters.add(characters.rowOf(column))
		}
	}
	addPrimes := func(ideals []pari.PrimeIdeal) (bool, error) {
		for _, ideal := range ideals {
			if characters.rank == len(units) {
				break
			}
			classes, err := f.Order.SquareClasses(ctx, units, ideal)
			if tries--; err != nil || tries == 0 {
				return false, cmp.Or(err, errUnproved)
			}
			addColumns(classes)
		}
		return characters.rank == len(units), nil
	}
	addColumns(signs)
	odd := slices.DeleteFunc(slices.Clone(all), func(ideal pari.PrimeIdeal) bool { return ideal.P.Bit(0) == 0 })
	if enough, err := addPrimes(odd); enough || err != nil {
		return err
	}
	return primesBeside(ctx, f.Order, all, addPrimes)
}
