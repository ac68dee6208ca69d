package progress

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"time"
)

// snapshot is the state of a run at one moment. A total of 0 is unknown.
type snapshot struct {
	done, skipped, total int64
	busy                 bool
	elapsed              time.Duration
	stage                stage
	stageElapsed         time.Duration
}

// isSingle reports whether the run is best told as one search, not as a batch.
func (s snapshot) isSingle() bool {
	return s.total-s.skipped-s.done == 1 || s.total == 0 && s.done == 0
}

func (s snapshot) bar() string {
	const width = 20
	done, total := s.skipped+s.done, s.total
	if s.isSingle() {
		done, total = s.stage.done, s.stage.total
	}
	if total <= 0 {
		return ""
	}
	filled := int(width * min(1, max(0, float64(done)/float64(total))))
	return "[" + strings.Repeat("#", filled) + strings.Repeat("-", width-filled) + "] "
}

func (s snapshot) String() string {
	elapsed := ", " + s.elapsed.Round(time.Second).String() + " so far"
	switch {
	case !s.busy && s.done+s.skipped == 0:
		return "waiting for input" + elapsed
	case !s.isSingle():
		return tell("inputs", s.done, s.skipped, s.total, s.elapsed) + elapsed
	case s.stage.done == 0:
		return cmp.Or(s.stage.name, "searching") + elapsed
	}
	return s.stage.describe(s.stageElapsed) + elapsed
}

// describe needs some of the stage to be done.
func (s stage) describe(elapsed time.Duration) string {
	if s.name == estimatedStage && s.total > 0 {
		return estimate(s, elapsed)
	}
	return tell(s.name, s.done, 0, s.total, elapsed)
}

// estimatedStage reports no count, but the share of its work that it takes to be done.
const estimatedStage = "row search"

// estimate gives no more digits than a sampled tree deserves.
func estimate(s stage, elapsed time.Duration) string {
	share := min(float64(s.done)/float64(s.total), 0.99)
	percent := strconv.FormatFloat(significant(100*share, 2), 'f', -1, 64)
	return fmt.Sprintf("%s: an estimated %s%% done, %s left", s.name, percent, roughly(elapsed.Seconds()*(1-share)/share))
}

func significant(x float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	return rounded
}

// roughly writes a time to one digit, in the largest unit of which it has two.
func roughly(seconds float64) string {
	for _, unit := range []struct {
		name    string
		seconds float64
	}{{"years", year}, {"days", 24 * 3600}, {"hours", 3600}, {"minutes", 60}, {"seconds", 1}} {
		if count := seconds / unit.seconds; count >= 2 {
			return fmt.Sprintf("roughly %.0f %s", significant(count, 1), unit.name)
		}
	}
	return "a moment"
}

const year = 365 * 24 * 3600

// tell gives the count, the rate and the time left. Skipped work took no time.
func tell(name string, done, skipped, total int64, elapsed time.Duration) string {
	line := fmt.Sprintf("%s: %d", name, skipped+done)
	if total > 0 {
		line += fmt.Sprintf("/%d", total)
	}
	if done == 0 || elapsed <= 0 {
		return line
	}
	rate := float64(done) / elapsed.Seconds()
	if rate < 10 {
		line += fmt.Sprintf(", %.2g/s", rate)
	} else {
		line += fmt.Sprintf(", %.0f/s", rate)
	}
	if left := float64(total-skipped-done) / rate; left > year {
		line += ", over a year left"
	} else if left > 0 {
		line += fmt.Sprintf(", %s left", time.Duration(left+0.5)*time.Second)
	}
	return line
}
