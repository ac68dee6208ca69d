package limits

import (
	"syscall"
	"unsafe"
)

// preferHugePages advises the system on the pages from start on. That changes no contents,
// so it does no harm where the heap ends sooner, or the advice is refused.
func preferHugePages(start *byte, bytes uintptr) {
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, uintptr(unsafe.Pointer(start))&^uintptr(syscall.Getpagesize()-1), bytes, syscall.MADV_HUGEPAGE)
}
