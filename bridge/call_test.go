package bridge

import (
	"context"
	"errors"
	"math/big"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

const endless = `()->while(1,)`

func small(x int64) Value { return Int(big.NewInt(x)) }

func mustCall(tb testing.TB, f Function, arguments ...Value) Value {
	tb.Helper()
	result, err := Call(tb.Context(), f, arguments...)
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

func checkStillWorks(t *testing.T) {
	t.Helper()
	if got := mustCall(t, `(a,b)->a*b`, small(6), small(-7)).Int().Int64(); got != -42 {
		t.Fatalf("6·−7 = %d", got)
	}
}

// nextWorker returns the worker that the next call will use.
func nextWorker(t *testing.T) *worker {
	t.Helper()
	w, err := workers.take(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	workers.put(w)
	return w
}

func TestIntegersKeepTheirValue(t *testing.T) {
	for _, e := range []int64{0, 1, 39, 40, 41, 81, 1000, 1000000} {
		want := new(big.Int).Exp(big.NewInt(-3), big.NewInt(e), nil)
		if got := mustCall(t, `e->(-3)^e`, small(e)).Int(); got.Cmp(want) != 0 {
			t.Errorf("(−3)^%d comes back wrong", e)
		}
		if mustCall(t, `(e,x)->x-(-3)^e`, small(e), Int(want)).Int().Sign() != 0 {
			t.Errorf("(−3)^%d arrives wrong", e)
		}
	}
}

func TestArguments(t *testing.T) {
	zero, half := small(0), Rat(big.NewRat(-1, 2))
	for want, v := range map[Function]Value{
		`v->v===-1/2`:           half,
		`v->v===2`:              Rat(big.NewRat(4, 2)),
		`v->v===[]`:             Vector(),
		`v->v===[0,[0]~]`:       Vector(zero, Column(zero)),
		`v->v===[1;-1/2]`:       Matrix(Column(small(1), half)),
		`v->v===Pol(0)`:         Polynomial(X, zero, zero),
		`v->v===Pol([-'y/2,0])`: Polynomial(X, zero, Polynomial(Y, zero, half), Polynomial(Y)),
		`v->v[1]=5;v==[5]`:      Vector(zero),
	} {
		if mustCall(t, want, v).Int().Sign() == 0 {
			t.Errorf("%s is false", want)
		}
	}
}

func TestResults(t *testing.T) {
	v := mustCall(t, `()->[-3/4,[1,2;3,4],5*'x^2+1,[]]`)
	if v.Len() != 4 || v.At(0).Rat().String() != "-3/4" || v.At(1).At(1).At(0).Int().Int64() != 2 ||
		v.At(2).Len() != 3 || v.At(2).At(2).Int().Int64() != 5 || v.At(3).Len() != 0 {
		t.Errorf("read wrongly: %x", v.words)
	}
	for _, f := range []Function{`()->List()`, `()->'z+1`} {
		if _, err := Call(t.Context(), f); err == nil {
			t.Errorf("the result of %s left its worker", f)
		}
	}
}

func TestStructuresOutliveTheirWorker(t *testing.T) {
	bnf := mustCall(t, `()->bnfinit('y^2-79,1)`)
	Release()
	if got := mustCall(t, `K->K.no*10+bnfcertify(K)`, bnf).Int().Int64(); got != 31 {
		t.Errorf("class number and certificate of Q(√79) give %d, want 31", got)
	}
}

func TestCallsDoNotDependOnEachOther(t *testing.T) {
	if a, b := mustCall(t, `()->random(2^99)`).Int(), mustCall(t, `()->random(2^99)`).Int(); a.Cmp(b) != 0 {
		t.Error("the random state carries over")
	}
}

func TestErrorsKeepTheWorker(t *testing.T) {
	w := nextWorker(t)
	for f, want := range map[Function]string{
		`()->1/0`: "e_INV", `()->nfinit(3)`: "e_TYPE", `()->system("true")`: "e_MISC",
	} {
		_, err := Call(t.Context(), f)
		if got, ok := errors.AsType[*Error](err); !ok || got.Name != want {
			t.Errorf("%s: got %v, want %s", f, err, want)
		}
	}
	checkStillWorks(t)
	if nextWorker(t) != w {
		t.Error("an error cost the worker")
	}
}

func TestRunawayRecursionUnderTheLargestStack(t *testing.T) {
	var usual syscall.Rlimit
	if err := syscall.Getrlimit(syscall.RLIMIT_STACK, &usual); err != nil {
		t.Fatal(err)
	}
	if err := syscall.Setrlimit(syscall.RLIMIT_STACK, &syscall.Rlimit{Cur: usual.Max, Max: usual.Max}); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = syscall.Setrlimit(syscall.RLIMIT_STACK, &usual) })
	Release()
	_, err := Call(WithMemoryLimit(t.Context(), 256<<20), `()->my(f=n->self()(n+1)+1);f(0)`)
	if err == nil || !strings.Contains(err.Error(), "deep recursion") {
		t.Errorf("got %v", err)
	}
}

func TestMemoryLimit(t *testing.T) {
	limited := WithMemoryLimit(t.Context(), 2<<20)
	const onStack, onHeap = `()->#vector(10^6,i,i)`, `()->my(L=List(),v=[1..10^4]);for(i=1,10^4,listput(~L,v));while(1,)`
	for _, f := range []Function{onStack, onHeap} {
		if _, err := Call(limited, f); !errors.Is(err, ErrMemory) {
			t.Errorf("%s: got %v, want ErrMemory", f, err)
		}
	}
	if got := mustCall(t, onStack).Int().Int64(); got != 1e6 {
		t.Errorf("without the limit: %d", got)
	}
	if _, err := Call(WithMemoryLimit(t.Context(), 1), `v->v+1`, small(1)); err != nil {
		t.Errorf("a tiny call under a tiny limit: %v", err)
	}
}

func TestLargeWorkerIsReplaced(t *testing.T) {
	w := nextWorker(t)
	mustCall(t, `()->#vector(4*10^6,i,i)`)
	if w.process.ProcessState == nil {
		t.Error("a worker with a stack of 128 MB was kept")
	}
	checkStillWorks(t)
}

func TestCancellation(t *testing.T) {
	w := nextWorker(t)
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	for range 2 {
		if _, err := Call(ctx, endless); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("got %v", err)
		}
	}
	if w.process.ProcessState == nil && nextWorker(t) != w {
		t.Error("the cancelled worker was not waited for")
	}
	checkStillWorks(t)
}

func TestRacingCancellations(t *testing.T) {
	var group sync.WaitGroup
	for g := range 4 {
		group.Go(func() {
			for i := range int64(200) {
				timeout := time.Hour
				if i%20 == 0 {
					timeout = time.Duration(i+int64(g)) * time.Microsecond
				}
				ctx, cancel := context.WithTimeout(t.Context(), timeout)
				got, err := Call(ctx, `n->sum(i=1,n,2*i-1)`, small(i))
				cancel()
				if err == nil && got.Int().Int64() != i*i || err != nil && !errors.Is(err, context.DeadlineExceeded) {
					t.Errorf("call %d: %x, %v", i, got.words, err)
				}
			}
		})
	}
	group.Wait()
	if len(workers.busy) != 0 {
		t.Errorf("%d places in the pool were lost", len(workers.busy))
	}
}

func TestCrashCostsOneCall(t *testing.T) {
	w := nextWorker(t)
	time.AfterFunc(20*time.Millisecond, func() { _ = w.process.Process.Kill() })
	_, err := Call(t.Context(), endless)
	if crash, ok := errors.AsType[*CrashError](err); !ok || !strings.Contains(crash.Reason, "killed") {
		t.Errorf("got %v", err)
	}
	checkStillWorks(t)

	if _, err = Call(t.Context(), `x->(`); err == nil || !strings.Contains(err.Error(), "syntax error") {
		t.Errorf("a crash is not explained: %v", err)
	}
	checkStillWorks(t)
}

func TestWorkersIgnoreSignalsToTheJob(t *testing.T) {
	w := nextWorker(t)
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		if err := w.process.Process.Signal(signal); err != nil {
			t.Fatal(err)
		}
		mustCall(t, `()->for(i=1,10^6,)`)
	}
}

func TestBusyWorkerEndsWithItsParent(t *testing.T) {
	w, err := startWorker(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if err := w.send(message{number: noMemoryLimit, text: endless, words: Vector().words}); err != nil {
		t.Fatal(err)
	}
	closeAll(w.pipes...) // as the system does when the parent dies
	if err := w.process.Wait(); err != nil {
		t.Error(err)
	}
}

func TestVersions(t *testing.T) {
	name, version, err := Backend(t.Context())
	reported := mustCall(t, `()->version()[2]`).Int()
	if err != nil || name != backendName || !strings.HasPrefix(version, "2."+reported.String()+".") {
		t.Errorf("got %s, %s, %v", name, version, err)
	}
	for code, known := range map[uint]bool{0x020d04: false, 0x020f02: true, 0x021001: false, 0x021102: true, 0x021300: false, 0x030f00: false} {
		if _, err := knownVersion(code); (err == nil) != known {
			t.Errorf("version %06x: %v", code, err)
		}
	}
}

func BenchmarkCall(b *testing.B) {
	x := small(1)
	for b.Loop() {
		mustCall(b, `x->x+1`, x)
	}
}

func BenchmarkStartWorker(b *testing.B) {
	for b.Loop() {
		Release()
		mustCall(b, `()->1`)
	}
}
