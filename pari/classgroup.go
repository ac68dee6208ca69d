package pari

import (
	"context"
	"math/big"

	"github.com/cospec/cospec/bridge"
)

// Order is the maximal order of a totally real field Q[x]/f. Its elements and
// ideals are handed out as opaque values, for use with the same Order.
type Order struct {
	// Discriminant is the field's.
	Discriminant *big.Int

	nf bridge.Value
}

// Number is an element of the field of an Order, which matters only up to squares.
type Number struct {
	// value is the product of factors.
	value, factors bridge.Value
}

// PrimeIdeal is a prime ideal of an Order.
type PrimeIdeal struct {
	ResidueDegree int

	value bridge.Value
}

func numbersValue(numbers []Number) bridge.Value {
	return bridge.Vector(values(numbers, func(a Number) bridge.Value { return a.value })...)
}

func idealsValue(ideals []PrimeIdeal) bridge.Value {
	return bridge.Vector(values(ideals, func(p PrimeIdeal) bridge.Value { return p.value })...)
}

func toBits(v bridge.Value) [][]bool {
	return toSlice(v, func(row bridge.Value) []bool { return toSlice(row, toBool) })
}

// NewOrder takes a monic irreducible f, and every prime whose square divides its
// discriminant.
func NewOrder(ctx context.Context, f, primes []*big.Int) (*Order, error) {
	return call(ctx, func(v bridge.Value) *Order { return &Order{v.At(1).Int(), v.At(0)} },
		`(f,P)->my(K=nfinit([f,P]));[K,K.disc]`, polynomialValue(f), vectorValue(primes))
}

// PrimesContaining returns the prime ideals that hold the prime p and g(x).
func (o *Order) PrimesContaining(ctx context.Context, p *big.Int, g []*big.Int) ([]PrimeIdeal, error) {
	return call(ctx, func(v bridge.Value) []PrimeIdeal {
		return toSlice(v, func(p bridge.Value) PrimeIdeal { return PrimeIdeal{toSmall(p.At(0)), p.At(1)} })
	}, `(K,p,g)->[[P.f,P]|P<-idealprimedec(K,p),nfeltval(K,g%K.pol,P)>0]`, o.nf, bridge.Int(p), polynomialValue(g))
}

// Signs returns, for each number and then for g(x), where it is negative among the
// real embeddings.
func (o *Order) Signs(ctx context.Context, numbers []Number, g []*big.Int) ([][]bool, error) {
	return call(ctx, toBits, `(K,A,g)->[[s<0|s<-nfeltsign(K,a)]|a<-concat(A,[g%K.pol])]`,
		o.nf, numbersValue(numbers), polynomialValue(g))
}

// SquareClasses returns each number's coordinates in the completion at a prime
// modulo squares, a vector space over F₂. The first is the valuation's parity.
func (o *Order) SquareClasses(ctx context.Context, numbers []Number, p PrimeIdeal) ([][]bool, error) {
	// A unit is a square if it is one modulo 4P.
	return call(ctx, toBits, `(K,A,P)->my(u,M=if(P.p==2,idealstar(K,idealpow(K,P,1+2*P.e)),nfmodprinit(K,P)));`+
		`[concat(nfeltval(K,a,P,&u)%2,if(P.p==2,Vec(ideallog(K,u,M))[1..#[c|c<-M.cyc,c%2==0]]%2,!issquare(nfmodpr(K,u,M))))|a<-A]`,
		o.nf, numbersValue(numbers), p.value)
}

// TraceLattice returns a Gram matrix and the matrix of x, on an LLL-reduced basis,
// for the largest ideal on which the form Tr(δuv/g(x)) is integral. Here δ is the
// product of the numbers, up to a square. The form must be positive definite, and
// δ/g(x) times the different must have even valuations outside the given primes.
func (o *Order) TraceLattice(ctx context.Context, numbers []Number, g []*big.Int, primes []PrimeIdeal) (gram, x [][]*big.Int, err error) {
	form, err := o.form(ctx, numbers, g)
	if err != nil {
		return nil, nil, err
	}
	ideal, err := bridge.Call(ctx, `(K,c,S)->my(H,J=idealmul(K,c,K.diff));if(#S,J=idealdiv(K,J,idealfactorback(K,S,[idealval(K,J,P)%2|P<-S])));`+
		`if(!idealispower(K,idealhnf(K,J),2,&H),error("no square"));idealinv(K,H)`, o.nf, form, idealsValue(primes))
	if err != nil {
		return nil, nil, err
	}
	return o.onIdeal(ctx, form, ideal, 1)
}

// LocalTraceLattice is a quicker TraceLattice that is right only at one rational prime
// p, where the form is scaled by the square of a unit.
func (o *Order) LocalTraceLattice(ctx context.Context, numbers []Number, g []*big.Int, p *big.Int) (gram, x [][]*big.Int, err error) {
	form, err := o.form(ctx, numbers, g)
	if err != nil {
		return nil, nil, err
	}
	ideal, err := bridge.Call(ctx, `(K,c,p)->my(S=idealprimedec(K,p));idealhnf(K,idealfactorback(K,S,[-((nfeltval(K,c,P)+idealval(K,K.diff,P))\2)|P<-S]))`,
		o.nf, form, bridge.Int(p))
	if err != nil {
		return nil, nil, err
	}
	return o.onIdeal(ctx, form, ideal, 0)
}

// form returns δ/g(x); factors that the numbers share cancel in pairs.
func (o *Order) form(ctx context.Context, numbers []Number, g []*big.Int) (bridge.Value, error) {
	return bridge.Call(ctx, `(K,A,g)->my(F=matreduce(concat([[1],concat(A)])));nfeltdiv(K,nffactorback(K,F[,1],F[,2]%2),g%K.pol)`,
		o.nf, bridge.Vector(append(values(numbers, func(a Number) bridge.Value { return a.factors }), bridge.Vector())...), polynomialValue(g))
}

func (o *Order) onIdeal(ctx context.Context, form, ideal bridge.Value, reduce int) (gram, x [][]*big.Int, err error) {
	both, err := bridge.Call(ctx, `(K,c,B,r)->my(m=a->Mat([nfalgtobasis(K,nfeltmul(K,a,b))|b<-Vec(B)]),G=B~*K[5][4]*m(c),U=if(r,qflllgram(G),1));`+
		`[if(r,U~*G*U,G)*denominator(G)^2,matsolve(B*U,m('x%K.pol)*U)~]`, o.nf, form, ideal, smallValue(reduce))
	if err != nil {
		return nil, nil, err
	}
	return toColumns(both.At(0)), toColumns(both.At(1)), nil
}

// ClassGroup is the class group and the units of an Order.
type ClassGroup struct {
	// TwoRank is the dimension of the class group modulo squares.
	TwoRank int

	bnf bridge.Value
}

// ClassGroup assumes the generalized Riemann hypothesis unless it is certified.
func (o *Order) ClassGroup(ctx context.Context, certify bool) (*ClassGroup, error) {
	proof := 0
	if certify {
		proof = 1
	}
	return call(ctx, func(v bridge.Value) *ClassGroup { return &ClassGroup{toSmall(v.At(1)), v.At(0)} },
		`(K,c)->my(B=bnfinit(K,1));if(c&&bnfcertify(B)!=1,error("not certified"));[B,#[d|d<-B.cyc,d%2==0]]`, o.nf, smallValue(proof))
}

// Classes returns the ideals' coordinates in the class group modulo squares.
func (c *ClassGroup) Classes(ctx context.Context, ideals []PrimeIdeal) ([][]bool, error) {
	return call(ctx, toBits, `(B,S,r)->[Vec(bnfisprincipal(B,P,0))[1..r]%2|P<-S]`, c.bnf, idealsValue(ideals), smallValue(c.TwoRank))
}

// Units returns generators of the S-units, each changed by a square to a number of
// moderate size.
func (c *ClassGroup) Units(ctx context.Context, s []PrimeIdeal) ([]Number, error) {
	return call(ctx, func(v bridge.Value) []Number {
		return toSlice(v, func(a bridge.Value) Number { return Number{a.At(0), a.At(1)} })
	}, `(B,S)->[[nfalgtobasis(B,nffactorback(B,concat(F,1),vector(#F+1,i,1))),F]|`+
		`F<-[if(type(u)=="t_MAT",[a[1]|a<-Vec(u~),a[2]%2],[u])|u<-bnfunits(B,S)[1]]]`, c.bnf, idealsValue(s))
}
