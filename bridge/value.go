package bridge

import (
	"fmt"
	"math/big"
)

// Value is an immutable PARI object in Go's memory. It may be passed to any
// later call. The zero Value is not valid, and a method panics if the object
// has another type than it asks for.
type Value struct {
	// The words are laid out as PARI lays out a GEN, except that each component
	// follows its parent, a pointer is the distance from the parent's first word,
	// and an integer always has its least significant limb first.
	words []big.Word
}

// PARI's types, from parigen.h.
const (
	typeInt      = 1
	typeReal     = 2
	typeIntMod   = 3
	typeFraction = 4
	typeComplex  = 6
	typePolMod   = 9
	typePol      = 10
	typeVector   = 17
	typeColumn   = 18
	typeMatrix   = 19
	typeString   = 21
	typeSmallVec = 22
	typeInfinity = 25
)

// The fields of PARI's two code words.
const (
	typeShift     = 57
	lengthMask    = 1<<56 - 1
	signShift     = 62
	variableShift = 46
	variableMask  = 1<<16 - 1
)

func header(typ, length int) big.Word { return big.Word(typ)<<typeShift | big.Word(length) }
func typeOf(w big.Word) int           { return int(w >> typeShift) }
func lengthOf(w big.Word) int         { return int(w & lengthMask) }

// firstComponent returns the index of the first pointer in an object of the
// given type: 0 if it has none, and −1 if a Value cannot hold that type.
func firstComponent(typ int) int {
	switch typ {
	case typeInt, typeReal, typeString, typeSmallVec:
		return 0
	case typeIntMod, typeFraction, typeComplex, typePolMod, typeVector, typeColumn, typeMatrix, typeInfinity:
		return 1
	case typePol:
		return 2
	}
	return -1
}

// Int returns an integer.
func Int(x *big.Int) Value {
	length := 2 + len(x.Bits())
	words := make([]big.Word, 2, length)
	words[0], words[1] = header(typeInt, length), big.Word(x.Sign())<<signShift|big.Word(length)
	return Value{append(words, x.Bits()...)}
}

// Rat returns a rational number.
func Rat(x *big.Rat) Value {
	if x.IsInt() {
		return Int(x.Num())
	}
	return compose(typeFraction, []Value{Int(x.Num()), Int(x.Denom())})
}

// Vector returns a row vector.
func Vector(items ...Value) Value { return compose(typeVector, items) }

// Column returns a column vector.
func Column(items ...Value) Value { return compose(typeColumn, items) }

// Matrix returns the matrix with the given columns, which are results of Column
// of one length.
func Matrix(columns ...Value) Value { return compose(typeMatrix, columns) }

// Variable is one of the two variables that mean the same in every worker.
type Variable int

// The coefficients of a polynomial in X may be polynomials in Y.
const (
	X Variable = iota // GP's 'x
	Y                 // GP's 'y
)

// Polynomial returns the polynomial with the given coefficients, constant term first.
func Polynomial(v Variable, coefficients ...Value) Value {
	for len(coefficients) > 0 && coefficients[len(coefficients)-1].isZero() {
		coefficients = coefficients[:len(coefficients)-1]
	}
	p := compose(typePol, coefficients)
	p.words[1] = big.Word(min(len(coefficients), 1))<<signShift | big.Word(v)<<variableShift
	return p
}

func (v Value) isZero() bool {
	return (v.typ() == typeInt || v.typ() == typePol) && v.words[1]>>signShift == 0
}

func compose(typ int, items []Value) Value {
	first := firstComponent(typ)
	size := first + len(items)
	for _, item := range items {
		size += len(item.words)
	}
	words := make([]big.Word, first+len(items), size)
	words[0] = header(typ, len(words))
	for i, item := range items {
		words[first+i] = big.Word(len(words))
		words = append(words, item.words...)
	}
	return Value{words}
}

func (v Value) typ() int { return typeOf(v.words[0]) }

// IsRational reports whether v is an integer or a fraction.
func (v Value) IsRational() bool { return v.typ() == typeInt || v.typ() == typeFraction }

// Int returns the integer v.
func (v Value) Int() *big.Int {
	if v.typ() != typeInt {
		panic(fmt.Sprintf("bridge: an object of type %d is not an integer", v.typ()))
	}
	x := new(big.Int).SetBits(append([]big.Word(nil), v.words[2:]...))
	if int64(v.words[1]) < 0 {
		x.Neg(x)
	}
	return x
}

// Rat returns the integer or fraction v.
func (v Value) Rat() *big.Rat {
	if v.typ() == typeFraction {
		return new(big.Rat).SetFrac(v.At(0).Int(), v.At(1).Int())
	}
	return new(big.Rat).SetInt(v.Int())
}

// Len returns the number of entries of a vector, columns of a matrix, or
// coefficients of a polynomial.
func (v Value) Len() int {
	first := firstComponent(v.typ())
	if first <= 0 {
		panic(fmt.Sprintf("bridge: an object of type %d has no components", v.typ()))
	}
	return lengthOf(v.words[0]) - first
}

// At returns one of the components that Len counts, from 0.
func (v Value) At(i int) Value {
	first := firstComponent(v.typ())
	offsets := v.words[first : first+v.Len()]
	if i == len(offsets)-1 {
		return Value{v.words[offsets[i]:]}
	}
	return Value{v.words[offsets[i]:offsets[i+1]]}
}
