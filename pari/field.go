package pari

import (
	"context"
	"errors"
	"math/big"

	"github.com/cospec/cospec/bridge"
)

// The reasons for which NewField refuses a polynomial.
var (
	ErrConstant       = errors.New("the polynomial is constant")
	ErrReducible      = errors.New("the polynomial is reducible")
	ErrNotTotallyReal = errors.New("the polynomial has roots that are not real")
)

// Field is a totally real number field Q(a) with its ring of integers. Its
// members must not be changed.
type Field struct {
	// Basis is an LLL-reduced integral basis ω₀ = 1, ω₁, …, each element as its
	// coefficients on 1, a, a², …. Another version of PARI may choose another,
	// except in degree 2: there ω₁ grows with a, and its trace is 1 only if that of a
	// is positive, and −1 only if it is not.
	Basis [][]*big.Rat
	// Powers holds 1, a, a², … up to the degree inclusive, each on Basis.
	Powers       [][]*big.Rat
	Discriminant *big.Int
	// Ramified lists the primes that divide Discriminant, in increasing order.
	Ramified []*big.Int

	// nf is PARI's structure for a monic integer polynomial in y, whose root is
	// scale·a with scale > 0.
	nf, scale bridge.Value
}

// NewField returns the field of a root a of the polynomial, which need not be
// monic. The ring of integers is proved to be the maximal order.
func NewField(ctx context.Context, polynomial []*big.Rat) (*Field, error) {
	f := bridge.Polynomial(bridge.Y, values(polynomial, bridge.Rat)...)
	if f.Len() < 2 {
		return nil, ErrConstant
	}
	monic, err := bridge.Call(ctx, `f->my(L,T=poltomonic(f/content(f)*sign(pollead(f)),&L),ok=polisirreducible(T));`+
		`[T,L,ok,ok&&polsturm(T)==poldegree(T)]`, f)
	switch {
	case err != nil:
		return nil, err
	case !toBool(monic.At(2)):
		return nil, ErrReducible
	case !toBool(monic.At(3)):
		return nil, ErrNotTotallyReal
	}
	basis, candidates, err := maximalOrder(ctx, monic.At(0))
	if err != nil {
		return nil, err
	}
	reduce := bridge.Function(gpRoughlyReduced)
	if basis.Len() == 2 {
		reduce = gpQuadraticBasis
	}
	if basis, err = bridge.Call(ctx, reduce, monic.At(0), basis); err != nil {
		return nil, err
	}
	made, err := bridge.Call(ctx, `(T,B,L)->my(K=nfinit([T,B]),r=#B);`+
		`[K,K.disc,[Vecrev(subst(w,'y,L*'y),r)|w<-K.zk],vector(r+1,i,nfalgtobasis(K,('y/L)^(i-1)%T))]`, monic.At(0), basis, monic.At(1))
	if err != nil {
		return nil, err
	}
	k := &Field{nf: made.At(0), scale: monic.At(1), Discriminant: made.At(1).Int(),
		Basis: toRatColumns(made.At(2)), Powers: toRatColumns(made.At(3))}
	for _, p := range candidates {
		if new(big.Int).Mod(k.Discriminant, p).Sign() == 0 {
			k.Ramified = append(k.Ramified, p)
		}
	}
	return k, nil
}

// maximalOrder returns an integral basis for a monic polynomial, and a list of
// primes that holds the ramified ones.
//
// The polynomial's discriminant may be far too large to factor. So PARI first
// makes an order O that is maximal at the small primes, treating the other parts
// of the discriminant as if they were prime; that nearly always removes them
// from the index. Only disc O is factored. Since disc O = [O_K : O]²·disc K, O is
// maximal at every p whose square does not divide disc O. If large primes remain,
// the sum of O and an order that is maximal at them is maximal everywhere.
func maximalOrder(ctx context.Context, monic bridge.Value) (basis bridge.Value, primes []*big.Int, err error) {
	const smallPrimes = 1 << 16
	order, err := bridge.Call(ctx, `(T,b)->my(D,B=nfbasis([T,b],&D));[B,D]`, monic, smallValue(smallPrimes))
	if err != nil {
		return basis, nil, err
	}
	factors, err := FactorInteger(ctx, order.At(1).Int())
	if err != nil {
		return basis, nil, err
	}
	var doubtful []*big.Int
	for _, f := range factors {
		primes = append(primes, f.Prime)
		if f.Exponent > 1 && f.Prime.Cmp(big.NewInt(smallPrimes)) > 0 {
			doubtful = append(doubtful, f.Prime)
		}
	}
	if len(doubtful) == 0 {
		return order.At(0), primes, nil
	}
	basis, err = bridge.Call(ctx, `(T,B,P)->my(M=Mat([Colrev(w,#B)|w<-concat(B,nfbasis([T,P]))]),d=denominator(M));`+
		`[Polrev(c,'y)/d|c<-Vec(mathnf(d*M))]`, monic, order.At(0), vectorValue(doubtful))
	return basis, primes, err
}

// gpQuadraticBasis returns 1 and the ω₁ that Field promises. That is reduced, so nfinit keeps it.
const gpQuadraticBasis = `(T, basis) ->
	my(w = basis[2] * sign(pollead(basis[2])), t = trace(Mod(w, T)));
	[1, w - if (polcoef(T, 1) < 0, floor(t / 2), ceil(t / 2))]`

// gpRoughlyReduced returns another basis of the same order that also starts with 1. Where
// denominators are long, LLL on rounded embeddings takes under a third of the time that nfinit
// would spend on the exact trace form. Rounding can only make the reduction worse.
const gpRoughlyReduced = `(T, basis) ->
	my(r = #basis, onPowers = Mat([Colrev(w, r) | w <- basis]), size = exponent(denominator(onPowers)));
	if(size < 128, return(basis));
	localbitprec(128 + size + r * exponent(polsym(T, 2)[3]));
	my(rootPowers = Mat([powers(z, r - 1)~ | z <- polrootsreal(T)])~, lost);
	my(reduced = basis * qflll(round(rootPowers * onPowers << 40, &lost)));
	if(#reduced == r && reduced[1] == 1, reduced, basis)`

// Degree returns the degree over Q.
func (k *Field) Degree() int { return len(k.Basis) }

// Product returns ω_i·ω_j.
func (k *Field) Product(i, j int) []*big.Int {
	const multiplicationTable = 8
	return toInts(k.nf.At(multiplicationTable).At(i*k.Degree() + j))
}

// HermiteBasis returns the integral basis h₀ = 1, h₁, … that is in Hermite
// normal form on the powers of a, and so depends on the polynomial alone: first
// each h_i on Basis, then each ω_i on h.
func (k *Field) HermiteBasis(ctx context.Context) (onBasis, inverse [][]*big.Int, err error) {
	both, err := bridge.Call(ctx, `K->my(r=#K.zk,M=Mat([Colrev(w,r)|w<-K.zk]),d=denominator(M),H=mathnfmodid(d*M,d));`+
		`[[nfalgtobasis(K,Polrev(h,'y))/d|h<-Vec(H)],matsolve(H,d*M)]`, k.nf)
	if err != nil {
		return nil, nil, err
	}
	return toColumns(both.At(0)), toColumns(both.At(1)), nil
}

// Automorphisms returns σ(ω₀), σ(ω₁), … for each automorphism σ, in no particular order.
func (k *Field) Automorphisms(ctx context.Context) ([][][]*big.Int, error) {
	// The matrix of σ takes the powers of the root to the powers of its image.
	return call(ctx, func(v bridge.Value) [][][]*big.Int { return toSlice(v, toColumns) },
		`K->my(r=#K.zk,M=Mat([Colrev(w,r)|w<-K.zk]),d=denominator(M),U=matid(r));M*=d;`+
			`apply(s->my(t=nfalgtobasis(K,s),S=Mat([nfalgtobasis(K,nfeltmul(K,t,e))|e<-Vec(U)]),v=U[,1]);`+
			`Mat(vector(r,i,if(i>1,v=S*v);v))*M/d,nfgaloisconj(K))`, k.nf)
}

// Embeddings returns the values of ω₀, ω₁, … at each real root a, in increasing
// order of the roots, with a relative error below 2⁻⁶⁴.
func (k *Field) Embeddings(ctx context.Context) ([][]*big.Rat, error) {
	// A value is at least t^−r if t bounds all conjugates, since the norm is at
	// least 1. Evaluation loses the bits of the coefficients and of the powers of
	// the root. The precision covers both.
	return call(ctx, toRatColumns, `K->my(e,r=#K.zk,t=vecmax([trace(Mod(w,K.pol)^2)|w<-K.zk]),`+
		`b=128+max(0,exponent(K.zk))+r*(exponent(t)+exponent(polsym(K.pol,2)[3]+1)+2));localbitprec(b);`+
		`[[round(subst(w,'y,z)*2^b,&e)/2^b|w<-K.zk]|z<-polrootsreal(K.pol)]`, k.nf)
}
