package outfile

import (
	"errors"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/cospec/cospec/internal/testkit"
)

func TestALockWaitsForAWriterThatIsEnding(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	first, second := testkit.Must(openLocked(path)), testkit.Must(os.Open(path))
	t.Cleanup(func() { _ = second.Close() })
	if err := lock(second, 0); !errors.Is(err, syscall.EWOULDBLOCK) {
		t.Fatalf("beside a writer, got %v", err)
	}
	time.AfterFunc(20*time.Millisecond, func() { _ = first.Close() })
	if err := lock(second, time.Minute); err != nil {
		t.Errorf("after the writer ended, got %v", err)
	}
}
