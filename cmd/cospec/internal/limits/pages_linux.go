package limits

import "syscall"

// preferHugePages is advice, which a system without such pages refuses at no cost.
func preferHugePages(memory []byte) { _ = syscall.Madvise(memory, syscall.MADV_HUGEPAGE) }
