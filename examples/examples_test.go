package examples

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func run(t *testing.T, folder, input string, arguments ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), "go", append([]string{"run"}, arguments...)...)
	command.Dir, command.Stdin, command.Stderr = folder, strings.NewReader(input), t.Output()
	command.Env = append(os.Environ(), "GOWORK=off")
	output, err := command.Output()
	if err != nil {
		t.Fatal(err)
	}
	return string(output)
}

func contents(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestMatesFromAnotherModule(t *testing.T) {
	const module = "github.com/cospec/cospec"
	root, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	// Requiring what cospec requires keeps the build off the network.
	requirements := strings.Replace(contents(t, "../go.mod"), module, "example.com/user", 1) +
		fmt.Sprintf("\nrequire %[1]s v0.0.0\nreplace %[1]s => %[2]q\n", module, root)
	program, folder := contents(t, "mates/main.go"), t.TempDir()
	for name, text := range map[string]string{"go.mod": requirements, "go.sum": contents(t, "../go.sum"), "main.go": program} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if got := run(t, folder, "", "."); !strings.HasPrefix(got, "complete Y = [[0, 1], [1, 0]] Q = ") || strings.Count(got, "\n") != 1 {
		t.Errorf("got %q", got)
	}
	if _, main, found := strings.Cut(program, "func main"); !found || !strings.Contains(contents(t, "../docs/library.md"), main) {
		t.Error("docs/library.md shows another program")
	}
}

func TestGraphs(t *testing.T) {
	if _, err := exec.LookPath("nauty-geng"); err != nil {
		t.Skip("nauty is not installed")
	}
	graphs, err := exec.CommandContext(t.Context(), "nauty-geng", "-q", "7").Output()
	if err != nil {
		t.Fatal(err)
	}
	if lines := slices.Collect(strings.Lines(run(t, ".", string(graphs), "./graphs"))); len(lines) != 110 {
		t.Errorf("%d graphs on 7 vertices have a mate, want 110", len(lines))
	}
}
