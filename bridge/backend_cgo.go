//go:build cgo

package bridge

/*
#cgo LDFLAGS: -lpari
#include <stdint.h>
#include <string.h>
#include <pari/pari.h>

#define SYMBOL(s) if (!strcmp(name, #s)) return (uintptr_t)&s;

static uintptr_t bridge_lookup(const char *name) {
	SYMBOL(paricfg_version_code)
	SYMBOL(pari_init_opts)
	SYMBOL(paristack_setsize)
	SYMBOL(gp_read_str)
	SYMBOL(gclone)
	SYMBOL(closure_callgen2)
	SYMBOL(get_avma)
	SYMBOL(set_avma)
	return 0;
}

static uintptr_t bridge_call(uintptr_t f, uintptr_t a, uintptr_t b, uintptr_t c) {
	return ((uintptr_t (*)(uintptr_t, uintptr_t, uintptr_t))f)(a, b, c);
}
*/
import "C"

import "unsafe"

const backendName = "cgo"

// openLibrary returns a function that finds a symbol of libpari, or gives 0.
func openLibrary() (lookup func(name string) uintptr, err error) {
	return func(name string) uintptr {
		return uintptr(C.bridge_lookup((*C.char)(unsafe.Pointer(unsafe.StringData(name + "\x00")))))
	}, nil
}

// invoke calls a C function of up to three word-size arguments.
func invoke(function, a, b, c uintptr) uintptr {
	return uintptr(C.bridge_call(C.uintptr_t(function), C.uintptr_t(a), C.uintptr_t(b), C.uintptr_t(c)))
}
