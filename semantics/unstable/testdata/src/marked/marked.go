package marked

import "math"

type Point struct{ X, Y float64 }

//stablefp:check
func Inside(p Point, ring []Point) (in bool) {
	for i, a := range ring {
		b := ring[(i+1)%len(ring)]
		if (a.Y > p.Y) != (b.Y > p.Y) && p.X < a.X+(p.Y-a.Y)*(b.X-a.X)/(b.Y-a.Y) { // want `Inside: unstable comparison changes the result\n.*\n\tat Inside\(Point\{X: `
			in = !in
		}
	}
	return in
}

func Unmarked(x, y float64) bool { return x*y > 1 }

//stablefp:check
func ByForm(x, y float64) bool { return x < y || math.Abs(x-y) == 0 || -x > min(y, 1) }

//stablefp:check
func Clamp(x, y float64) float64 {
	if x*y > 1 { // want `Clamp: unstable comparison\n`
		return 1
	}
	return x * y
}

//stablefp:check
func Underflows(x, y float64) bool {
	return x*y > 0 // want `Underflows: unstable comparison changes the result, on inputs of extreme size`
}

//stablefp:check p=[1, 2] limit=[5, 6]
func FarFromTheLimit(p Point, limit float64) bool { return p.X*p.Y < limit }

//stablefp:check ring.X=[1, 2] ring[].Y=[1, 2]
func FarInALoop(ring []Point) (n int) {
	for _, p := range ring {
		if p.X*p.Y < 5 {
			n++
		}
	}
	return n
}

//stablefp:check *=[1, 2]
func NearTheLimit(x, y float64) bool {
	return x*y < 3 // want `unstable comparison changes the result\n.*\n\tat NearTheLimit\(1\.\d+, 1\.\d+\)`
}

// A range is about the argument, and not about what the variable holds later.
//
//stablefp:check x=[1, 2]
func Reassigned(x float64, others []float64) bool {
	for _, other := range others {
		x = other
	}
	return x*10 < 33 // want `Reassigned: unstable`
}

//stablefp:check
func Accepted(x, y float64) bool {
	//stablefp:accept either answer will do
	first := x*y > 1
	second := x*y > 2 //stablefp:accept
	third := x*y > 3  // want `Accepted: unstable`
	return first != second != third
}

//stablefp:accept
func AcceptedWhole(x, y float64) bool { return x*y > 1 }

func isZero(x float64) bool { return x == 0 }

//stablefp:check
func InCallee(x, y float64) bool {
	return isZero(x*y - 1) // want `InCallee: unstable comparison changes the result\n\tx == 0, in marked.go line \d+, through isZero`
}

//stablefp:check
func Sum(xs []float64) bool {
	sum := 0.0
	for _, x := range xs {
		sum += x
	}
	return sum > 1 // want `Sum: unstable comparison changes the result`
}

//stablefp:check
func Cell(x float64) int {
	return int(x * 10) // want `Cell: unstable comparison changes the result`
}

//stablefp:check
func Loaded(m map[string]Point) bool {
	p := m["a"]
	return p.X*p.Y > 1 // want `(?s)Loaded: unstable comparison\n.*taking as exact: m\["a"\].X, m\["a"\].Y`
}

//stablefp:check
func NotLifted(x float64, shape interface{ Area() float64 }) bool {
	return math.Gamma(x) > 1 || // want `NotLifted: unknown: math.Gamma\(x\) comes from a function of package math that is not lifted`
		shape.Area() > x // want `NotLifted: unknown: shape.Area\(\) comes from a call that is not lifted`
}

//stablefp:check
func Jumps(x float64) {
again:
	if x /= 2; x > 1 { // want `Jumps: unknown: goto is not lifted`
		goto again
	}
}

//stablefp:check z=[0, 1] // want `Typo has no float input z`
func Typo(x float64) bool { return x > 0 }

//stablefp:check x=[1, 0] // want `the range of x needs two finite numbers`
func Reversed(x float64) bool { return x > 0 }
