package bridge

import (
	"bytes"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"unsafe"
)

// This file moves objects between Values and PARI's memory, inside a worker.

// wordsAt returns the n words at an address that the garbage collector does not move.
func wordsAt(address uintptr, n int) []big.Word {
	return unsafe.Slice(*(**big.Word)(unsafe.Pointer(&address)), n)
}

// objectAt returns the words of the GEN at an address, without its components.
func objectAt(address uintptr) []big.Word {
	start := wordsAt(address, 1)[0]
	if typeOf(start) == typeInt {
		// An integer may use fewer words than it has.
		return wordsAt(address, lengthOf(wordsAt(address, 2)[1]))
	}
	return wordsAt(address, lengthOf(start))
}

// stringAt returns the text of the PARI string at an address.
func stringAt(address uintptr) string {
	text, _, _ := bytes.Cut(bytesOf(objectAt(address)[1:]), []byte{0})
	return string(text)
}

// link turns the words of a Value, in place, into a GEN. PARI accepts arguments
// that lie outside its stack, so building them cannot overflow it.
func (m *machine) link(words []big.Word) uintptr {
	typ, length := typeOf(words[0]), lengthOf(words[0])
	if typ == typeInt && m.highLimbFirst {
		slices.Reverse(words[2:length])
	}
	if first := firstComponent(typ); first > 0 {
		for i := first; i < length; i++ {
			words[i] = big.Word(m.link(words[words[i]:]))
		}
	}
	return uintptr(unsafe.Pointer(&words[0]))
}

// flatten appends the GEN at an address to out, as the words of a Value.
func (m *machine) flatten(out []big.Word, address uintptr) ([]big.Word, error) {
	object := objectAt(address)
	typ, start := typeOf(object[0]), len(out)
	first := firstComponent(typ)
	if first < 0 {
		return nil, fmt.Errorf("a result of type %d cannot leave its worker", typ)
	}
	if typ == typePol && Variable(object[1]>>variableShift&variableMask) > Y {
		return nil, errors.New("a polynomial in another variable than x and y cannot leave its worker")
	}
	out = append(out, object...)
	out[start] = header(typ, len(object))
	if typ == typeInt && m.highLimbFirst {
		slices.Reverse(out[start+2:])
	}
	for i := first; first > 0 && i < len(object); i++ {
		out[start+i] = big.Word(len(out) - start)
		var err error
		if out, err = m.flatten(out, uintptr(object[i])); err != nil {
			return nil, err
		}
	}
	return out, nil
}
