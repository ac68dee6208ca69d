package recheck

import (
	"errors"
	"fmt"
	"math/big"
)

// Claim is what a result says of one mate. A nil or empty member claims nothing,
// but Y and one of Q and T are needed.
type Claim struct {
	Y, Q, T Matrix
	Entries string
	// Level comes with BlockSize.
	Level      *big.Int
	BlockSize  int
	LevelNorm  *big.Int
	Generators []Number
}

// Check returns the first false claim, counted from 1, and what is wrong with
// it; 0 stands for X itself.
func (f *Field) Check(x Matrix, claims []Claim) (mate int, err error) {
	source := f.convert(x)
	if err := f.checkSymmetricIntegral("X", source); err != nil || len(claims) == 0 {
		return 0, err
	}
	seen := newClasses()
	seen.add(source)
	for i, c := range claims {
		y := f.convert(c.Y)
		if err := f.checkClaim(source, y, c); err != nil {
			return i + 1, err
		}
		if same := seen.add(y); same == 0 {
			return i + 1, errors.New("a signed permutation takes X to Y, so Y is no mate")
		} else if same > 0 {
			return i + 1, fmt.Errorf("a signed permutation takes mate %d to it, so it is listed twice", same)
		}
	}
	return 0, nil
}

func (f *Field) checkSymmetricIntegral(name string, m matrix) error {
	if at, found := m.differsFrom(m.transposed()); found {
		return fmt.Errorf("%s is not symmetric at entry %v", name, at)
	}
	if at, found := f.findNonIntegral(m, polynomial{big.NewInt(1)}, big.NewInt(1)); found {
		return fmt.Errorf("entry %v of %s is not an algebraic integer", at, name)
	}
	return nil
}

func (f *Field) checkClaim(x, y matrix, c Claim) error {
	n := len(x.rows)
	if c.Q == nil && c.T == nil {
		return errors.New("it has neither Q nor T")
	}
	if len(c.Y) != n || c.Q != nil && len(c.Q) != n || c.T != nil && len(c.T) != n {
		return fmt.Errorf("its matrices do not all have the size of X, which is %d", n)
	}
	if err := f.checkSymmetricIntegral("Y", y); err != nil {
		return err
	}
	if c.Q != nil {
		if err := f.checkConjugator(x, y, c); err != nil {
			return err
		}
	}
	if c.T != nil {
		t := f.convert(c.T)
		if !t.isRational() || !t.isInvertible() {
			return errors.New("its T is not an invertible rational matrix")
		}
		if at, found := f.product(x, t).differsFrom(f.product(t, y)); found {
			return fmt.Errorf("the product XT differs from TY at entry %v", at)
		}
	}
	return checkEntries(y, c.Entries)
}

func (f *Field) checkConjugator(x, y matrix, c Claim) error {
	q := f.convert(c.Q)
	transposed := q.transposed()
	if at, found := f.product(transposed, q).differsFrom(identity(len(q.rows))); found {
		return fmt.Errorf("its Q is not orthogonal: QᵀQ differs from the identity at entry %v", at)
	}
	// X is symmetric, so XQ = (QᵀX)ᵀ, and both products skip the zeros of Q.
	if at, found := f.product(transposed, f.product(transposed, x).transposed()).differsFrom(y); found {
		return fmt.Errorf("the product QᵀXQ differs from Y at entry %v", at)
	}
	if size := blockSize(transposed); size != c.BlockSize && (c.BlockSize != 0 || c.Level != nil) {
		return fmt.Errorf("the block size is %d, not %d", size, c.BlockSize)
	}
	if c.Level == nil {
		return nil
	}
	if err := f.checkLevel(q, c.Level); err != nil {
		return err
	}
	return f.checkLevelIdeal(q, c)
}

func blockSize(columns matrix) (size int) {
	for _, column := range columns.rows {
		support := 0
		for _, p := range column {
			support += min(len(p), 1)
		}
		if support > 1 {
			size++
		}
	}
	return size
}

// checkLevel checks that ℓ is the least positive integer with ℓQ integral,
// without factoring it.
//
// If ℓ/p would do, p divides all lower coefficients of the characteristic
// polynomial of every entry of ℓQ. Conversely such an entry lies in every prime
// above p, so p divides it unless p ramifies. The ramified p are tried one by one.
func (f *Field) checkLevel(q matrix, level *big.Int) error {
	if level.Sign() <= 0 {
		return fmt.Errorf("the level %v is not positive", level)
	}
	if at, found := f.findNonIntegral(q, polynomial{level}, big.NewInt(1)); found {
		return fmt.Errorf("the level is not %v: that times entry %v of Q is not an algebraic integer", level, at)
	}
	notLeast := fmt.Errorf("the level is not %v: a smaller multiple of Q is integral", level)
	common := level
	for _, p := range f.ramified {
		if !divides(p, level) {
			continue
		}
		if _, found := f.findNonIntegral(q, polynomial{level}, p); !found {
			return notLeast
		}
		for divides(p, common) {
			common = new(big.Int).Quo(common, p)
		}
	}
	_, least := q.find(func(_, _ int, p polynomial) bool {
		if len(p) > 0 && !isOne(common) {
			p, den := lowestTerms(p.times(level), q.den)
			for k, c := range f.characteristic(p)[1:] {
				common = gcd(common, new(big.Int).Quo(c, power(den, k+1)))
			}
		}
		return isOne(common)
	})
	if !least {
		return notLeast
	}
	return nil
}

// checkLevelIdeal checks what needs no integral basis: that the generators lie in
// the level ideal, and that its norm is a multiple of ℓ and divides ℓ^degree.
func (f *Field) checkLevelIdeal(q matrix, c Claim) error {
	if norm := c.LevelNorm; norm != nil && (norm.Sign() <= 0 || !divides(c.Level, norm) || !divides(norm, power(c.Level, len(f.modulus)-1))) {
		return fmt.Errorf("the level ideal of a matrix of level %v cannot have the norm %v", c.Level, norm)
	}
	generators := f.convert([][]Number{c.Generators})
	for i, g := range generators.rows[0] {
		if _, found := f.findNonIntegral(q, g, generators.den); found || !f.isIntegral(g, generators.den) {
			return fmt.Errorf("generator %d does not lie in the level ideal", i+1)
		}
	}
	return nil
}
