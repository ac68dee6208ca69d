package progress

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestLines(t *testing.T) {
	for want, s := range map[string]snapshot{
		"[#####---------------] inputs: 250/1000, 25/s, 30s left, 10s so far": {done: 250, total: 1000},
		"[##########----------] inputs: 500/1000, 10/s, 50s left, 10s so far": {done: 100, skipped: 400, total: 1000},
		"inputs: 5, 0.5/s, 10s so far":                                        {done: 5},
		"searching, 10s so far":                                               {busy: true, total: 1},
		"[--------------------] row search: an estimated 0.012% done, roughly 20 hours left, 10s so far": {
			busy: true, total: 1, stage: stage{name: "row search", done: 123, total: 1e6}, stageElapsed: 10 * time.Second},
		"[###################-] row search: an estimated 99% done, a moment left, 10s so far": {
			busy: true, total: 1, stage: stage{name: "row search", done: 999, total: 1000}, stageElapsed: 10 * time.Second},
		"waiting for input, 10s so far": {},
		"[###############-----] lattices: 6/8, 3/s, 1s left, 10s so far": {
			busy: true, total: 1, stage: stage{name: "lattices", done: 6, total: 8}, stageElapsed: 2 * time.Second},
	} {
		s.elapsed = 10 * time.Second
		if got := s.bar() + s.String(); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestALogGetsRarePlainLines(t *testing.T) {
	for quiet, want := range map[bool]int{false: 10, true: 0} { // at 30s, 1m, 2m, 4m, 8m, 16m, and every 10m
		synctest.Test(t, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "log")
			log, err := os.Create(path)
			if err != nil {
				t.Fatal(err)
			}
			m := Start(log, quiet, func() int64 { return 100 })
			m.Read()
			m.Done()
			time.Sleep(time.Hour)
			m.Stop()
			text, _ := os.ReadFile(path)
			if got := strings.Count(string(text), "cospec: inputs: 1/100"); got != want || strings.ContainsAny(string(text), "\r\x1b") || log.Close() != nil {
				t.Errorf("quiet %v: %d lines in an hour, want %d:\n%s", quiet, got, want, text)
			}
		})
	}
}

func TestTheBarFitsAndMakesWay(t *testing.T) {
	var screen strings.Builder
	m := &Meter{out: &screen}
	m.draw(snapshot{busy: true, done: 1, total: 20}, 6)
	m.Aside(func() { screen.WriteString("answer\n") })
	m.Hint("once")
	m.Hint("twice")
	if got, want := screen.String(), "\r[#---\x1b[K\r\x1b[Kanswer\ncospec: once\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestTheOutlookIsThatOfAnUnfinishedStage(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var own, shown Tracker
		ctx, cancel := context.WithCancel(t.Context())
		report := own.Until(ctx, shown.Stage)
		for _, c := range []struct {
			stage       string
			done, total int64
			want        string
		}{
			{"row search", 0, 0, ""},
			{"row search", 10, 1000, "row search: an estimated 1% done, roughly 3 hours left"},
			{"twists", 7, 0, ""},
			{"lattices", 120, 120, ""},
			{"twists", 60, 120, "twists: 60/120, 1/s, 1m0s left"},
		} {
			report(c.stage, c.done, c.total)
			time.Sleep(time.Minute)
			if got := own.Outlook(); got != c.want || shown.Outlook() != got {
				t.Errorf("got %q, want %q", got, c.want)
			}
		}
		cancel()
		if report("tidying", 1, 2); !strings.HasPrefix(own.Outlook(), "twists") {
			t.Errorf("after the stop: got %q", own.Outlook())
		}
	})
}
