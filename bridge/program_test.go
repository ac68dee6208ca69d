package bridge

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cospec/cospec/internal/testkit"
)

func TestIdleWorkerThatWasKilledIsReplaced(t *testing.T) {
	// With no pause, some of the requests reach the pipe before the worker is gone.
	for range 5 {
		if err := nextWorker(t).process.Process.Kill(); err != nil {
			t.Fatal(err)
		}
		checkStillWorks(t)
	}
	if len(workers.busy) != 0 {
		t.Errorf("%d places in the pool were lost", len(workers.busy))
	}
}

func TestNamedWorkerProgram(t *testing.T) {
	t.Cleanup(func() { SetWorkerProgram("") })
	for name, want := range map[string]string{"true": "is not a PARI worker", filepath.Join(t.TempDir(), "absent"): "no such file"} {
		SetWorkerProgram(name)
		if _, err := Call(t.Context(), `()->1`); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", name, err)
		}
	}
	SetWorkerProgram(os.Args[0])
	checkStillWorks(t)
	if path := nextWorker(t).process.Path; path != os.Args[0] {
		t.Errorf("the worker runs %s", path)
	}
}

func TestStartThroughTheLoader(t *testing.T) {
	loaders, _ := filepath.Glob("/lib*/ld-linux*.so*")
	if len(loaders) == 0 {
		t.Skip("there is no glibc loader")
	}
	output, err := exec.CommandContext(t.Context(), loaders[len(loaders)-1], "--library-path", t.TempDir(),
		os.Args[0], "-test.run", "^TestVersions$", "-test.v").CombinedOutput()
	if err != nil || !strings.Contains(string(output), "--- PASS: TestVersions") {
		t.Errorf("%v: %s", err, output)
	}
}

func TestInsideAPythonHost(t *testing.T) {
	if _, err := exec.LookPath("python3"); err != nil || backendName != "cgo" || testkit.Effort() == 1 {
		t.Skip("this builds a shared library: it needs cgo, python3 and a COSPEC_TEST_EFFORT above 1")
	}
	library := filepath.Join(t.TempDir(), "guest.so")
	if output, err := exec.CommandContext(t.Context(), "go", "build", "-buildmode=c-shared", "-o", library, "./testdata/guest").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	for named, want := range map[string]string{"": ErrNoWorkerProgram.Error(), os.Args[0]: "42"} {
		host := exec.CommandContext(t.Context(), "python3", "-c", "import ctypes, sys; ctypes.CDLL(sys.argv[1]).Multiply()", library)
		host.Env = append(os.Environ(), programVariable+"="+named)
		if output, err := host.CombinedOutput(); err != nil || !strings.HasSuffix(string(output), want+"\n") {
			t.Errorf("with the worker %q: %v: %s", named, err, output)
		}
	}
}
