// Package bridge runs functions of libpari. It knows no mathematics.
//
// PARI runs in worker processes, each with one PARI thread. A worker is the
// running program started again: this package's init function recognizes it and
// never returns, so main does not run there. Workers start on demand, are kept
// for later calls, and end with their parent. Cancelling a call kills its
// worker, so nothing leaks, and a crash inside libpari fails that call alone.
//
// Inside a C or Python host there is no such program to start again, and every
// call fails with ErrNoWorkerProgram until SetWorkerProgram names one.
//
// With cgo, libpari is linked into the program. Without it, a worker loads the
// system's library, or the one that the variable COSPEC_LIBPARI names. PARI
// 2.15 and 2.17 are supported, on 64-bit Unix systems.
package bridge
