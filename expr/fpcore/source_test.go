package fpcore_test

import (
	"fmt"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/stablefp/stablefp/expr/fpcore"
)

// Most of these programs are built only when used, and each must still call the
// definition that stood before it.
func TestProgramsOfALongText(t *testing.T) {
	const count = 1500
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, "(FPCore g (x) (+ x %d))\n(FPCore (y) (* 2 (g y)))\n", i)
	}
	cores, err := fpcore.Parse(strings.NewReader(text.String() + "(FPCore () z)"))
	if err != nil || !strings.Contains(fmt.Sprint(cores[2*count].Err), "line 3001, column 12") {
		t.Fatal(err, cores[2*count].Err)
	}
	var users sync.WaitGroup
	for range 2 {
		users.Add(1)
		go func() {
			defer users.Done()
			for i := range count {
				if got, err := cores[2*i+1].Func.Eval(1); got != float64(2+2*i) {
					t.Errorf("program %d gives %v, %v", 2*i+1, got, err)
					return
				}
			}
		}()
	}
	users.Wait()
}

// The collector lets the heap grow to twice what is held.
func TestMemoryHeld(t *testing.T) {
	if testing.Short() {
		t.Skip("it needs a long text")
	}
	held := func() int {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int(stats.HeapAlloc)
	}
	for _, program := range []string{"(FPCore (x) (+ x 1))\n", "(FPCore()1)", "(FPCore)"} {
		text := strings.Repeat(program, 1<<20/len(program))
		before := held()
		cores, err := fpcore.Parse(strings.NewReader(text))
		if ratio := (held() - before) / len(text); ratio >= 25 || err != nil {
			t.Errorf("%q holds %d times its text: %v", program, ratio, err)
		}
		runtime.KeepAlive(cores)
	}
}
