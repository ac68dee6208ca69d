package recheck

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math/big"
	"slices"
)

// Claim is what a result says of one mate. A nil or empty member claims nothing,
// but Y and one of Q and T are needed.
type Claim struct {
	Y, Q, T *Matrix
	Entries string
	// Generalized claims that a conjugator fixes the all-ones vector.
	Generalized bool
	// Level comes with BlockSize.
	Level      *big.Int
	BlockSize  int
	LevelNorm  *big.Int
	Generators []Number
}

// Check returns the first false claim, counted from 1, and what is wrong with
// it; 0 stands for X itself. Its answer means nothing once the context has ended.
func (f *Field) Check(ctx context.Context, x *Matrix, claims iter.Seq[Claim]) (mate int, err error) {
	source := f.convert(x)
	if err := f.checkSymmetricIntegral("X", source); err != nil {
		return 0, err
	}
	seen := newClasses()
	for c := range claims {
		if mate++; mate == 1 {
			seen.add(ctx, source)
		}
		y, err := f.checkClaim(ctx, source, c)
		if err != nil || ctx.Err() != nil {
			return mate, err
		}
		if same := seen.add(ctx, y); same == 0 {
			return mate, errors.New("a signed permutation takes X to Y, so Y is no mate")
		} else if same > 0 {
			return mate, fmt.Errorf("a signed permutation takes mate %d to it, so it is listed twice", same)
		}
	}
	return 0, nil
}

// Bytes bounds the memory that Check needs for so many claims, apart from the values.
func Bytes(size, claims int) int64 {
	// Each class keeps an index and a weight for each entry. One claim needs the indices of
	// Y, Q and Qᵀ or T, two supports, and a table of words.
	const kept, working = 4 + 8, 3*4 + 2*8 + 8
	return int64(size) * int64(size) * (kept*int64(claims+1) + working)
}

func (f *Field) checkSymmetricIntegral(name string, m matrix) error {
	for i := range m.n {
		for j := i + 1; j < m.n; j++ {
			if !m.at(i, j).equal(m.at(j, i)) {
				return fmt.Errorf("%s is not symmetric at entry %v", name, place{i + 1, j + 1})
			}
		}
	}
	if at, found := f.findNonIntegral(m, polynomial{big.NewInt(1)}, big.NewInt(1)); found {
		return fmt.Errorf("entry %v of %s is not an algebraic integer", at, name)
	}
	return nil
}

func (f *Field) checkClaim(ctx context.Context, x matrix, c Claim) (y matrix, err error) {
	n := x.n
	if c.Q == nil && c.T == nil {
		return y, errors.New("it has neither Q nor T")
	}
	if c.Y == nil || c.Y.Size != n || c.Q != nil && c.Q.Size != n || c.T != nil && c.T.Size != n {
		return y, fmt.Errorf("its matrices do not all have the size of X, which is %d", n)
	}
	y = f.convert(c.Y)
	if err := f.checkSymmetricIntegral("Y", y); err != nil {
		return y, err
	}
	if c.Q != nil {
		if err := f.checkConjugator(ctx, x, y, c); err != nil {
			return y, err
		}
	}
	if c.T != nil {
		t := f.convert(c.T)
		if !t.isRational() || !t.isInvertible(ctx) {
			return y, errors.New("its T is not an invertible rational matrix")
		}
		if at, found := f.difference(ctx, newProduct(n, x, t), newProduct(n, t, y)); found {
			return y, fmt.Errorf("the product XT differs from TY at entry %v", at)
		}
	}
	if c.Generalized {
		if err := f.checkOnes(ctx, x, y, c.Q); err != nil {
			return y, err
		}
	}
	return y, checkEntries(y, c.Entries)
}

func (f *Field) checkConjugator(ctx context.Context, x, y matrix, c Claim) error {
	q, n := f.convert(c.Q), x.n
	transposed := q.transposed()
	if at, found := f.difference(ctx, newProduct(n, transposed, q), newProduct(n)); found {
		return fmt.Errorf("its Q is not orthogonal: QᵀQ differs from the identity at entry %v", at)
	}
	if at, found := f.difference(ctx, newProduct(n, transposed, x, q), newProduct(n, y)); found {
		return fmt.Errorf("the product QᵀXQ differs from Y at entry %v", at)
	}
	if size := blockSize(q); size != c.BlockSize && (c.BlockSize != 0 || c.Level != nil) {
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

// checkOnes checks that Q fixes the all-ones vector. With no Q it checks that 1ᵀXᵏ1 = 1ᵀYᵏ1
// for k < n, which for cospectral X and Y says that some real Q does.
func (f *Field) checkOnes(ctx context.Context, x, y matrix, conjugator *Matrix) error {
	ones := slices.Repeat([]polynomial{{big.NewInt(1)}}, x.n)
	if conjugator != nil {
		q := f.convert(conjugator)
		if slices.ContainsFunc(f.apply(q, ones), func(p polynomial) bool { return !p.equal(polynomial{q.den}) }) {
			return errors.New("q does not fix the all-ones vector, as --generalized asked")
		}
		return nil
	}
	u, v := ones, ones
	for k := 1; k < x.n && ctx.Err() == nil; k++ {
		u, v = f.apply(x, u), f.apply(y, v)
		if !sum(u).times(power(y.den, k)).equal(sum(v).times(power(x.den, k))) {
			return fmt.Errorf("the sums X + J and Y + J are not cospectral: the entries of Xᵏ and Yᵏ have different sums at k = %d", k)
		}
	}
	return nil
}

// apply returns the numerators of m·v.
func (f *Field) apply(m matrix, v []polynomial) []polynomial {
	image := make([]polynomial, m.n)
	var scratch big.Int
	for i := range image {
		for j, p := range v {
			image[i] = image[i].addProduct(m.at(i, j), p, &scratch)
		}
		image[i] = f.reduce(image[i])
	}
	return image
}

func sum(v []polynomial) (total polynomial) {
	for _, p := range v {
		total = total.addProduct(p, polynomial{big.NewInt(1)}, new(big.Int))
	}
	return total.trimmed()
}

func blockSize(q matrix) (size int) {
	for j := range q.n {
		support := 0
		for i := range q.n {
			support += min(len(q.at(i, j)), 1)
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
	_, least := q.find(func(p polynomial) bool {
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
	generators, den := f.inB(c.Generators)
	for i, g := range generators {
		if _, found := f.findNonIntegral(q, g, den); found || !f.isIntegral(g, den) {
			return fmt.Errorf("generator %d does not lie in the level ideal", i+1)
		}
	}
	return nil
}
