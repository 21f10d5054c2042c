package p

import (
	"math"
	"sort"
	"unsafe"
)

// The arguments of a deferred call are found at the defer statement.
//
// same func() (got float64) { DeferSpread(2, func(x, _ float64) { got = x }); return }() = 4
// rounds: both(x, x)
// not copied: report, a function value
//
//stablefp:real
func DeferSpread(x float64, report func(x, y float64)) {
	defer report(both(x, x))
	x = 3
}

// So are those of a go statement.
//
// same GoSpread(2) = 4
// rounds: both(x, x)
//
//stablefp:real
func GoSpread(x float64) float64 {
	out := make(chan float64)
	send := func(xs ...float64) { out <- xs[0] }
	go send(both(x, x))
	x = 3
	return <-out
}

func swallow() { _ = recover() }

// Only a function that is itself deferred can recover.
//
// same RecoverByName(2) = 4
//
//stablefp:real
func RecoverByName(x float64) (square float64) {
	defer swallow()
	square = x * x
	panic("stop")
}

// same RecoverByValue(2) = 4
// not copied: handler, a function value
//
//stablefp:real
func RecoverByValue(x float64) (square float64) {
	handler := swallow
	defer handler()
	square = x * x
	panic("stop")
}

func guarded(handler func(), x float64) (square float64) {
	defer handler()
	square = x * x
	panic("stop")
}

// same RecoverByCaller(swallow, 2) = 4
// not copied: handler, a function value
// not copied: handler, a function value
//
//stablefp:real
func RecoverByCaller(handler func(), x float64) float64 {
	if handler == nil {
		handler = func() { x *= 2 }
	}
	return guarded(handler, x)
}

type guard struct{ scale float64 }

func (g guard) rescue() {
	if g.scale*2 > 0 {
		_ = recover()
	}
}

// same RecoverByInterface(guard{1}, 2) = 4
// not copied: g.rescue, a call through an interface
//
//stablefp:real
func RecoverByInterface(g interface{ rescue() }, x float64) (square float64) {
	defer g.rescue()
	square = x * x
	panic("stop")
}

// A variable whose size is asked for must keep its type.
//
// same Size(2) = 8, 2, 4
// rounds: x * x
//
//stablefp:real
func Size(x float64) (uintptr, int, float64) {
	square := x * x
	pair := [...]float64{1: square * 1}
	var other [len(pair)]bool
	return unsafe.Sizeof(square), len(other), pair[1]
}

type Curve func(float64) float64

func (f Curve) minus(c float64) Curve { return func(x float64) float64 { return f(x) - c } }

func orSquare(f Curve) Curve {
	if f == nil {
		return func(x float64) float64 { return x * x }
	}
	return f
}

// want FuncTypes(nil, A, C) = Tiny, Tiny
// not copied: f, a function value
//
//stablefp:real
func FuncTypes(f Curve, a, c float64) (float64, float64) {
	return orSquare(f).minus(c)(a), orSquare(nil)(a) - c
}

// want SortThroughVariable([]P{tall, unit}) = []P{unit, tall}
// not copied: s, a call through an interface
// not copied: s, a call through an interface, unless that holds byNorm or *byNorm
//
//stablefp:real
func SortThroughVariable(ps []P) []P {
	var s sort.Interface = byNorm(ps)
	sort.Sort(s)
	return ps
}

// want EachTurn(A, C) = Tiny
//
//stablefp:real
func EachTurn(a, c float64) float64 {
	var first func() float64
	for x := a * a; x < 3; x++ {
		if first == nil {
			first = func() float64 { return x }
		}
	}
	return first() - c
}

// want Swaps([]int{1, 0, 2}, 1) = true, []int{0, 1, 2}, 1
//
//stablefp:real
func Swaps(ns []int, x float64) (bool, []int, int) {
	i := 0
	i, ns[i], ns[ns[i]] = 1, ns[1], ns[0]
	return inDoubt(x / 49), ns, i
}

// want EffectInHeader(make(chan int, 9), 1) = true, 3
//
//stablefp:real
func EffectInHeader(ch chan int, x float64) (bool, int) {
	send := func() bool { ch <- 1; return false }
	if x < 0 {
	} else if send() {
	}
	switch {
	case x < 0, send():
	}
	for i := 0; i < 1; ch <- 1 {
		i++
	}
	return inDoubt(x / 49), len(ch)
}

type stack struct {
	v []float64
	n int
}

func (s *stack) pop() float64 { s.n--; return s.v[s.n] }

// same AddPopped(1) = []float64{1, 110, 100}
// rounds: s.v[s.n - 1]
//
//stablefp:real
func AddPopped(first float64) []float64 {
	s := &stack{[]float64{first, 10, 100}, 3}
	s.v[s.n-1] += s.pop()
	return s.v
}

// same Overflows32(1e30, 1e30) = true
// same Overflows32(1e10, 1e10) = false
//
//stablefp:real
func Overflows32(x, y float32) bool { return math.IsInf(float64(x*y), 0) }

// same Overflows(math.MaxFloat64, 1) = false
// same Overflows(math.MaxFloat64, 0x1p970) = true
//
//stablefp:real
func Overflows(x, y float64) bool { return math.IsInf(x+y, 0) }

// want ZeroTimesHuge(math.MaxFloat64, 0x1p970, 0) = 0.0
//
//stablefp:real
func ZeroTimesHuge(a, b, zero float64) float64 { return (a + b/2 + b/2 + b) * zero }

// Compensated is Kahan's and Neumaier's sums of n roots. Mpmath gives the values.
//
// same Compensated(3000) = [2]float64{109516.91824765876, 109516.91824765876}
//
//stablefp:real
func Compensated(n int) [2]float64 {
	var first, lost, second, missing float64
	for i := range n {
		x := math.Sqrt(float64(i))
		y := x - lost
		t := first + y
		first, lost = t, (t-first)-y
		y = x + missing
		t = second + y
		second, missing = t, (second-t)+y
	}
	return [2]float64{first, second}
}

// same CopyInIndex([]float64{1, 2, 3}, []int{1, 2, 3}) = []int{2, 3, 3}
// rounds: s[copy(k, k[1:])]
//
//stablefp:real
func CopyInIndex(s []float64, k []int) []int {
	s[copy(k, k[1:])] += s[0] * s[1]
	return k
}
