//go:build !linux

package limits

func preferHugePages(*byte, uintptr) {}
