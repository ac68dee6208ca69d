//go:build !cgo && linux

package bridge

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestUnusableLibrary(t *testing.T) {
	Release()
	for path, want := range map[string]string{
		filepath.Join(t.TempDir(), "missing.so"): "cannot load the library that COSPEC_LIBPARI names",
		"libm.so.6":                              "not libpari",
	} {
		t.Setenv("COSPEC_LIBPARI", path)
		if _, err := Call(t.Context(), `()->1`); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", path, err, want)
		}
	}
}
