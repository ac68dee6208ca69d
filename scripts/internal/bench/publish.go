package main

import (
	"fmt"
	"os"
	"slices"
	"strings"
)

// publish prints a row, and under -update also puts it into the page.
func publish(section, key, figures string) error {
	if fmt.Println(key + figures); *update == "" {
		return nil
	}
	page, err := os.ReadFile(*update)
	if err != nil {
		return err
	}
	text, err := withRow(string(page), section, key, figures)
	if err != nil {
		return fmt.Errorf("%s: %w", *update, err)
	}
	return os.WriteFile(*update, []byte(text), 0o600)
}

// withRow replaces the row that starts with key in the first table under a heading, or adds it.
func withRow(page, heading, key, figures string) (string, error) {
	lines := strings.Split(page, "\n")
	at := slices.IndexFunc(lines, func(line string) bool { return strings.HasSuffix(line, "# "+heading) }) + 1
	for at > 0 && at < len(lines) && !strings.HasPrefix(lines[at], "|") && !strings.HasPrefix(lines[at], "#") {
		at++
	}
	if at == 0 || at == len(lines) || lines[at][0] != '|' {
		return "", fmt.Errorf("no table under the heading %q", heading)
	}
	for ; at < len(lines) && strings.HasPrefix(lines[at], "|"); at++ {
		if strings.HasPrefix(lines[at], key) {
			lines = slices.Delete(lines, at, at+1)
			break
		}
	}
	return strings.Join(slices.Insert(lines, at, key+figures), "\n"), nil
}
