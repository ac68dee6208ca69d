package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/cospec/cospec/cmd/cospec/internal/exit"
	"github.com/cospec/cospec/internal/testkit"
)

// TestMain puts this binary on the PATH under the name cospec.
func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"cospec": main}) }

// TestScripts runs testdata/script, each script beside a copy of testdata/matrices.
// Some need nauty and gp, which scripts/test installs.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 filepath.Join("testdata", "script"),
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Vars = append(env.Vars, inheritedSettings()...)
			env.Setenv("SCRIPTS", testkit.Must(filepath.Abs(filepath.Join("..", "..", "scripts"))))
			return os.CopyFS(env.WorkDir, os.DirFS(filepath.Join("testdata", "matrices")))
		},
		Condition: func(name string) (bool, error) {
			if name != "exhaustive" {
				return false, fmt.Errorf("unknown condition %q", name)
			}
			return testkit.Effort() >= 10, nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": execWithStatus},
	})
}

// inheritedSettings are the variables that a command under test needs.
func inheritedSettings() []string {
	return []string{
		"COSPEC_LIBPARI=" + os.Getenv("COSPEC_LIBPARI"),
		"LD_LIBRARY_PATH=" + os.Getenv("LD_LIBRARY_PATH"),
		"GORACE=atexit_sleep_ms=0",
	}
}

// execWithStatus is the script command "status N PROGRAM ARGS...": exec, with the exit status N.
func execWithStatus(ts *testscript.TestScript, _ bool, args []string) {
	want, err := strconv.Atoi(args[0])
	ts.Check(err)
	if got := exitCode(ts.Exec(args[1], args[2:]...)); got != want {
		ts.Fatalf("exit status %d, want %d", got, want)
	}
}

func exitCode(err error) int {
	var exited *exec.ExitError
	switch {
	case err == nil:
		return 0
	case errors.As(err, &exited):
		return exited.ExitCode()
	}
	return -1
}

// command runs a program in dir, out of reach of the user's own settings.
func command(t *testing.T, dir, program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir, cmd.Env = dir, append(inheritedSettings(), "PATH="+os.Getenv("PATH"))
	return cmd
}

// example is a command of a console block, with the standard output shown below it.
type example struct{ command, output string }

func consoleExamples(page string) []example {
	var examples []example
	inside := false
	for line := range strings.Lines(page) {
		last := len(examples) - 1
		switch {
		case strings.HasPrefix(line, "```"):
			inside = strings.TrimSpace(line) == "```console"
		case !inside:
		case strings.HasPrefix(line, "$ "):
			examples = append(examples, example{command: line[2:]})
		case strings.HasSuffix(examples[last].command, "\\\n"), strings.HasSuffix(examples[last].command, "|\n"):
			examples[last].command += line
		default:
			examples[last].output += line
		}
	}
	return examples
}

// TestDocumentedExamples runs the console blocks of the README and of every page.
// Those of a page share a folder, beside a copy of examples/.
func TestDocumentedExamples(t *testing.T) {
	root := filepath.Join("..", "..")
	pages, err := fs.Glob(os.DirFS(root), "docs/*.md")
	if err != nil || len(pages) == 0 {
		t.Fatal("no pages: ", err)
	}
	for _, name := range append(pages, "README.md") {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			page, err := os.ReadFile(filepath.Join(root, name))
			if err != nil {
				t.Fatal(err)
			}
			dir := t.TempDir()
			if err := os.CopyFS(filepath.Join(dir, "examples"), os.DirFS(filepath.Join(root, "examples"))); err != nil {
				t.Fatal(err)
			}
			examples := consoleExamples(string(page))
			if len(examples) == 0 && slices.Contains([]string{"README.md", "docs/usage.md", "docs/records.md"}, name) {
				t.Fatal("the page has no console example")
			}
			for _, e := range examples {
				var messages strings.Builder
				cmd := command(t, dir, "sh", "-c", e.command)
				cmd.Stderr = &messages
				output, err := cmd.Output()
				if !slices.Contains([]int{0, int(exit.Inconclusive)}, exitCode(err)) || strings.TrimRight(string(output), "\n") != strings.TrimRight(e.output, "\n") {
					t.Errorf("$ %s%s%s(%v)\nThe page shows:\n%s", e.command, output, &messages, err, e.output)
				}
			}
		})
	}
}
