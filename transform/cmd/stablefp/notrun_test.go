package main

import (
	"fmt"
	"strings"
	"testing"
)

// The lifter does not run a twin, a function with goto, or one that is deferred or called
// back. It goes by a summary of the text.
const calleesNotRun = `package p

import ("errors"; "fmt"; "maps"; "slices"; "strconv"; "sync"; "unsafe")

type P struct {
	X    float64
	Next *P
}

func (p *P) self() *P { return p }
func (p *P) triple()  { p.X *= 3 }

type Size float64

func (s Size) String() string { if s*3 < 1 { return "small" }; return "large" }

type Share float64

func (s Share) String() string { return fmt.Sprintf("%d thirds (%g)", int(s*3), float64(s)) }

type Plain float64

func (p Plain) String() string { return fmt.Sprintf("%g", float64(p)) }

type Q struct{ Y float64 }
type Cell struct{ V any }
type Node struct{ X float64 }

func (n *Node) String() string { if n.X < 1 { return "low" }; return "high" }

type Fault struct{ At *Q }

func (*Fault) Error() string { return "fault" }

type Excess struct{ By float64 }

func (Excess) Error() string { return "excess" }

func distinct(x float64) int { goto end; end: return len(map[float64]bool{x * 3: true, 1: true}) }
func evict(m map[any]int, k any) { goto end; end: delete(m, k) }
func isOne(x float64) bool { goto end; end: return Cell{x * 3} == Cell{1.0} }
func pairs(x float64) int { goto end; end: m := map[[2]any]bool{{0, 1.0}: true}; m[[2]any{0, x * 3}] = true; return len(m) }
func as[T any](err error) T         { return any(err).(T) }
func bits(f *float64) *uint64       { return (*uint64)(unsafe.Pointer(f)) }
func putBits(f *float64, x float64) { goto end; end: y := x * 3; *bits(f) = *bits(&y) }
func anyLow(set map[*P]bool) bool   { goto end; end: for p := range set { return p.X < 1 }; return false }

var (
	errNone = errors.New("none")
	live    = map[*P]bool{}
	mu      sync.Mutex
	table []*P
	g     float64
	one   P
	pair  [2]float64
	calls int
)

func slot() *P          { goto end; end: return table[0] }
func counted() *P       { goto end; end: calls++; return table[0] }
func address() *float64 { goto end; end: return &g }
func method() *P        { goto end; end: return one.self() }
func sliced() []float64 { goto end; end: return pair[:] }
func put(x float64)     { goto end; end: p := table[0]; p.X = x * 3 }
func link(p *P)         { goto end; end: p.Next = table[0] }
func below() bool       { goto end; end: return g < 1 }

func boxed(v any) bool            { goto end; end: return v.(*P).X < 1 }
func same(a, b fmt.Stringer) bool { goto end; end: return a == b }
func whole[T int | int8](x float64) T { goto end; end: return T(x) }
func note(p *P)                   { if p.X < 1 { calls++ } }
func small(_ int, x float64) bool { return x < 1 }
func large(_ int, x float64) bool { return x > 1 }
func say(a ...any)                { fmt.Println(a...) }
func show(p Plain)                { fmt.Println(p) }

func last(s []int) []int               { if len(s) == 1 { return s }; return last(s[1:]) }
func spawn(set map[*P]bool, x float64) { goto end; end: set[&P{X: x * 3}] = true }
func enrol(x float64)                  { goto end; end: live[&P{X: x * 3}] = true }
func blame(_ *P, q *Q) error           { goto end; end: return &Fault{q} }
func rebind(s []float64, x float64)    { goto end; end: t := make([]float64, 1); t = s; t[0] = x * 3 }

//stablefp:exact
func Count(qs []Q, x float64) (int, error) {
	mu.Lock()
	defer mu.Unlock()
	if len(qs) == 0 { return 0, errNone }
	var over []*Q
	seen := map[*Q]bool{}
	for i := range qs { if q := &qs[i]; q.Y > x*3 { over, seen[q] = append(over, q), true } }
	return len(over), nil
}

//stablefp:exact
func Label(x float64) string { return strconv.FormatFloat(x*3, 'f', 20, 64) }
//stablefp:exact
func BelowAt(int) bool { return g < 1 }
//stablefp:exact
func Low(p *P, x float64) (bool, error) { if p == nil { panic("nil") }; return p.X*3 < x, nil }

//stablefp:exact
func Nearer(a, b *P, x float64) *P { if a.X+b.X < x { return b }; return a }
//stablefp:exact
func Below() bool                  { return g < 1 }
//stablefp:exact
func Set(x float64)                { g = x * 3 }
//stablefp:exact
func Scale(p *P, x float64)        { if x < 5 { p.X = x * 3 } }
`

// At x = 1.0/3, x*3 < 1 holds only in the reals. Each unsafe body makes that test, by way of such a callee.
func TestCalleesThatAreNotRunHideNoRounding(t *testing.T) {
	const safe, unsafe = true, false
	u := newUser(t)
	bodies := []struct {
		isSafe bool
		text   string
	}{
		{unsafe, "slot().X = x * 3; return table[0].X < 1"},
		{unsafe, "slot().X = x * 3; return a.X < 1"},
		{unsafe, "counted().X = x * 3; return table[0].X < 1"},
		{unsafe, "*address() = x * 3; return g < 1"},
		{unsafe, "method().X = x * 3; return one.X < 1"},
		{unsafe, "sliced()[0] = x * 3; return pair[0] < 1"},
		{unsafe, "put(x); return table[0].X < 1"},
		{unsafe, "put(x); return a.X < 1"},
		{unsafe, "p := &P{}; link(p); p.Next.X = x * 3; return table[0].X < 1"},
		{unsafe, "g = x * 3; return below()"},
		{unsafe, "*f = x * 3; return below()"},
		{unsafe, "g = x * 3; return BelowExact()"},
		{unsafe, "SetExact(x); return g < 1"},
		{unsafe, "ScaleExact(a, x); return a.X < 1"},
		{unsafe, "NearerExact(a, a, x).X = x * 3; return a.X < 1"},
		{unsafe, "defer ScaleExact(a, 0); a.X = x * 3; return false"},
		{unsafe, "defer note(a); *f = x * 3; return false"},
		{unsafe, "a.X = x * 3; return boxed(v)"},
		{unsafe, "return same(Size(x*3), Size(1))"},
		{unsafe, "return whole[int](x*3) == 0"},
		{unsafe, "return LabelExact(x)[0] == '0'"},
		{unsafe, "c := make(chan float64); go func(c chan<- float64) { c <- x * 3 }(c); return <-c < 1"},
		{unsafe, "out := []float64{0}; go func(y float64) { out[0] = y }(x * 3); return out[0] < 1"},
		{unsafe, "m := map[int]float64{0: x * 3}; maps.DeleteFunc(m, small); return len(m) == 0"},
		{unsafe, "g = x * 3; return slices.ContainsFunc([]int{0}, BelowAtExact)"},
		{unsafe, "new(sync.Once).Do(a.triple); return a.X < 1"},
		{unsafe, "sync.OnceValue(func() *P { return &one })().X = x * 3; return one.X < 1"},
		{unsafe, "fmt.Println([]Size{Size(x)}); return false"},
		{unsafe, "say(Size(x)); return false"},
		{unsafe, "fmt.Println(Share(x)); return false"},
		{unsafe, "s := []int{0, 0}; last(s)[0] = 1; if s[1] == 1 { return x*3 < 1 }; return false"},
		{unsafe, "set := map[*P]bool{}; spawn(set, x); for p := range set { return p.X < 1 }; return false"},
		{unsafe, "enrol(x); for p := range live { return p.X < 1 }; return false"},
		{unsafe, "q := &Q{}; blame(a, q).(*Fault).At.Y = x * 3; return q.Y < 1"},
		{unsafe, "s := []float64{0}; rebind(s, x); return s[0] < 1"},
		{unsafe, "m, drop := map[int]float64{0: x * 3}, small; if v != nil { drop = large }; maps.DeleteFunc(m, drop); return len(m) == 0"},
		{unsafe, "once := sync.OnceValue(below); *f = x * 3; return once()"},
		{unsafe, "set := map[*P]bool{}; set[&P{X: x * 3}] = true; return anyLow(set)"},
		{unsafe, "q, set := &Q{}, map[*Q]bool{}; set[q] = true; for k := range set { k.Y = x * 3 }; return q.Y < 1"},
		{unsafe, "var e Excess; return errors.As(Excess{x * 3}, &e) && e.By < 1"},
		{unsafe, "q := &Q{}; as[*Fault](blame(nil, q)).At.Y = x * 3; return q.Y < 1"},
		{unsafe, "y := new(float64); putBits(y, x); return *y < 1"},
		{unsafe, "q := &Q{}; *(*float64)(unsafe.Pointer(uintptr(unsafe.Pointer(q)))) = x * 3; return q.Y < 1"},
		{unsafe, "return distinct(x) == 2"},
		{unsafe, "return isOne(x)"},
		{unsafe, "set := map[*Node]bool{}; set[&Node{x * 3}] = true; fmt.Println(set); return false"},
		{unsafe, "set := map[*Node]bool{}; set[&Node{x * 3}] = true; say(set); return false"},
		{unsafe, "return pairs(x) == 2"},
		{unsafe, "m := map[any]int{1.0: 1}; evict(m, x*3); return len(m) == 1"},

		{safe, "score := map[*P]float64{}; score[a] = x * 3; score[a] = x * 2; return a.X < 1"},
		{safe, "slot().X = x; return table[0].X < 1"},
		{safe, "a.X = x * 3; return below()"}, // no field is g
		{safe, "LowExact(a, x); low, _ := LowExact(a, 2); return low && a.X < 1"},
		{safe, "out := []float64{0}; go func(y float64) { out[0] = y }(x); return out[0] < 1"},
		{safe, "g = x; return BelowExact()"},
		{safe, "ScaleExact(a, x); return x < 1"},
		{safe, "NearerExact(a, a, x).X = 1; return x < 1"},
		{safe, "qs := []Q{{x}}; n, _ := CountExact(qs, x); return n > 0 && qs[0].Y < 1"},
		{safe, "defer show(Plain(x * 3)); return x < 1"},
	}
	source := calleesNotRun
	for i, body := range bodies {
		source += fmt.Sprintf("\n//stablefp:check\nfunc F%d(a *P, f *float64, v any, x float64) bool { %s }\n", i, body.text)
	}
	u.write("p/p.go", source)
	findings := u.expect("check -strict ./p", statusFound)
	for i, body := range bodies {
		if isReported := strings.Contains(findings, fmt.Sprintf(": F%d: ", i)); isReported == body.isSafe {
			t.Errorf("%s: reported is %v", body.text, isReported)
		}
	}
}

func TestAllSeesOneCalleeRoundWhatAnotherCompares(t *testing.T) {
	u := newUser(t)
	u.write("p/p.go", `package p

func triple(p *float64)   { *p *= 3 }
func low(p *float64) bool { return *p < 1 }

func Both(p *float64) bool { triple(p); return low(p) }
`)
	u.expect("check -all ./p", statusFound, "Both: unstable")
}

// If lifting followed each state into the next, it would run out of work, and write no loop out.
func TestStatesThatReturnStatesCostLittle(t *testing.T) {
	u := newUser(t)
	source := "package p\n\ntype state func(int) state\n\nvar now state\n"
	for _, name := range []string{"a", "b", "c", "d"} {
		source += "\nfunc " + name + "() state { return func(n int) state { switch n { case 0: return a(); case 1: return b(); case 2: return c() }; return d() } }\n"
	}
	u.write("p/p.go", source+`
//stablefp:check
func F(x float64) bool { now = a(); sum := 0.0; for range 20 { sum += x }; return sum < 7 }
`)
	u.expect("check ./p", statusFound, "F: unstable")
}
