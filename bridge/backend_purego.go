//go:build !cgo

package bridge

import (
	"fmt"
	"os"

	"github.com/ebitengine/purego"
)

const backendName = "purego"

// libraryNames are the names of PARI 2.17 and 2.15 in their usual builds.
var libraryNames = []string{
	"libpari-gmp-tls.so.9", "libpari-gmp.so.9", "libpari-tls.so.9", "libpari.so.9",
	"libpari-gmp-tls.so.8", "libpari-gmp.so.8", "libpari-tls.so.8", "libpari.so.8",
	"libpari-gmp-tls.dylib", "libpari-gmp.dylib", "libpari.dylib",
}

// openLibrary returns a function that finds a symbol of libpari, or gives 0.
func openLibrary() (lookup func(name string) uintptr, err error) {
	handle, err := loadLibrary()
	return func(name string) uintptr {
		address, _ := purego.Dlsym(handle, name)
		return address
	}, err
}

func loadLibrary() (uintptr, error) {
	if path := os.Getenv("COSPEC_LIBPARI"); path != "" {
		handle, err := purego.Dlopen(path, purego.RTLD_NOW)
		if err != nil {
			return 0, fmt.Errorf("cannot load the library that COSPEC_LIBPARI names: %w", err)
		}
		return handle, nil
	}
	var err error
	for _, name := range libraryNames {
		handle, failure := purego.Dlopen(name, purego.RTLD_NOW)
		if failure == nil {
			return handle, nil
		}
		if err == nil {
			err = failure
		}
	}
	return 0, fmt.Errorf("cannot find libpari: install PARI 2.15 or 2.17 (on Debian and Ubuntu, the package "+
		"libpari-dev), or set COSPEC_LIBPARI to the path of the library (%w)", err)
}

// invoke calls a C function of up to three word-size arguments.
func invoke(function, a, b, c uintptr) uintptr {
	result, _, _ := purego.SyscallN(function, a, b, c)
	return result
}
