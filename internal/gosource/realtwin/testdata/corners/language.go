package p

import (
	"errors"
	"fmt"
	"iter"
	"math"
)

type Float interface{ ~float32 | ~float64 }

type Metres float64

func (m Metres) squared() Metres { return m * m }

func excess[T Float](a, c T) T { return a*a - c }

type Pair[T any] struct{ First, Second T }

func (p Pair[T]) swapped() Pair[T] { return Pair[T]{p.Second, p.First} }

func fold[T, U any](xs []T, u U, f func(U, T) U) U {
	for _, x := range xs {
		u = f(u, x)
	}
	return u
}

// want CallsGenerics(A, C) = Tiny, Tiny, 2
//
//stablefp:real
func CallsGenerics(a, c float64) (Metres, float64, float64) {
	p := Pair[float64]{a * a, c}.swapped()
	return excess(Metres(a), Metres(c)), p.Second - p.First, fold([]float64{1, 1e100, 1, -1e100}, 0, func(s, x float64) float64 { return s + x })
}

// want Generic(A, C) = Tiny
// want Generic[Metres](A, C) = Tiny
// want Generic[float32](1+0x1p-15, 1+0x1p-14) = float32(0x1p-30)
//
//stablefp:real
func Generic[T Float](a, c T) T { return excess(a, c) }

// want GenericMean([]int64{1<<60+1, -1<<60}) = 0.5
// want GenericMean([]float32{1e30, 1, -1e30, 1}) = 0.5
// want GenericMean([]uint64{1<<63+1024, 1<<63+1025}) = 0x1p63+2048
//
//stablefp:real
func GenericMean[T int64 | uint64 | float32](xs []T) (mean float64) {
	for _, x := range xs {
		mean += float64(x)
	}
	return mean / float64(len(xs))
}

type Series[T Float] []T

// want Series[float64]{1, 1e100, -1e100}.Total() = 1
//
//stablefp:real
func (s Series[T]) Total() (sum T) {
	for _, x := range s {
		sum += x
	}
	return sum
}

// want (&P{1, 0x1p-30}).Above(1) = Tiny
//
//stablefp:real
func (p *P) Above(r2 float64) float64 { return p.norm2() - r2 }

// want MethodValues(A, C) = Tiny, Tiny, Tiny, Tiny
//
//stablefp:real
func MethodValues(a, c float64) (_, _, _, _ float64) {
	p := P{a * a, 1}
	bound, unbound := p.cross, P.cross
	third := P.cross(p, P{c, 1})
	p.X = 7 // too late for bound
	root := math.Sqrt
	return bound(P{c, 1}), unbound(P{a * a, 1}, P{c, 1}), third, root(a*a*a*a) - c
}

type (
	Labelled struct {
		P
		Name string
	}
	Nested struct {
		Labelled
		*Metres
		Corners [2]P
	}
)

// want Embedded(A, C) = Tiny, Tiny, Tiny, "x", false
//
//stablefp:real
func Embedded(a, c float64) (_, _ float64, _ Metres, _ string, _ bool) {
	m := Metres(a)
	n := Nested{Labelled: Labelled{P{a * a, 1}, "x"}, Metres: &m}
	old := n
	n.Corners[1].Y = n.X - c
	old.Corners[1].Y = 0
	return n.cross(P{c, 1}), n.Corners[1].Y, n.squared() - Metres(c), n.Name, n == old
}

// want Recovered(A, C, nil) = Tiny, "runtime error: index out of range [0] with length 0"
// want Recovered(A, C, []float64{1}) = Tiny, "<nil>"
// not copied: err.Error, a call through an interface
//
//stablefp:real
func Recovered(a, c float64, xs []float64) (d float64, cause string) {
	defer func() {
		cause = text(recover())
		d -= c
	}()
	d = a * a
	return d * xs[0], ""
}

func text(cause any) string {
	if err, ok := cause.(error); ok {
		return err.Error()
	}
	return "<nil>"
}

func both(a, c float64) (float64, float64) { return a * a, c }
func minus(x, y float64) float64           { return x - y }

// want Spread(A, C) = Tiny, Tiny
//
//stablefp:real
func Spread(a, c float64) (float64, float64) {
	var x, y = both(a, c)
	return minus(both(a, c)), math.Max(both(a, c)) - min(x, y)
}

// The arguments of a variadic function are in a slice.
//
// want Variadic(A, C) = 2, 0
// rounds: a * a
//
//stablefp:real
func Variadic(a, c float64) (float64, float64) {
	return Sum([]float64{1, 1e100, 1, -1e100}...), Sum(a*a, -c)
}

// want CommaOK(map[int]float64{1: A}, C) = Tiny, Tiny, Tiny, false
//
//stablefp:real
func CommaOK(m map[int]float64, boxed any) (x, y, z float64, ok bool) {
	ch := make(chan float64, 1)
	ch <- m[1]
	x, ok = m[1]
	c, _ := boxed.(float64)
	x = x*x - c
	y, ok = <-ch
	y = y*y - c
	if z, ok = m[2]; !ok {
		z += x
	}
	return
}

// want Switch(A, C) = "tiny", 3
// same Switch(nan, 0) = "", 2
//
//stablefp:real
func Switch(a, c float64) (name string, n int) {
	switch a*a - c {
	case 0:
		name = "zero"
	case 1, Tiny:
		name = "tiny"
	}
	switch d := a * a; c {
	case d:
	case d - Tiny:
		n++
		fallthrough
	default:
		n += 2
	}
	return name, n
}

// want Select(A, C) = Tiny, C
// rounds: a * a
//
//stablefp:real
func Select(a, c float64) (d, sent float64) {
	in, out := make(chan float64, 1), make(chan float64, 1)
	in <- a
	for range 3 {
		select {
		case x := <-in:
			d = x*x - c
		case out <- a * a:
		default:
		}
	}
	return d, <-out
}

// want TypeSwitch(A) = Tiny
// want TypeSwitch(tall) = Tiny
// want TypeSwitch(1<<60 + 1) = 1
//
//stablefp:real
func TypeSwitch(v any) float64 {
	switch v := v.(type) {
	case float64:
		return v*v - C
	case P:
		return v.norm2() - 1
	case int:
		return float64(v) - 0x1p60
	}
	return 0
}

// want Jumps(0x1p53) = 3, 2
//
//stablefp:real
func Jumps(from float64) (n, m int) {
	x := from
again:
	if x++; x < from+4 && n < 9 {
		n++
		goto again
	}
rows:
	for i := range 5 {
		for {
			if from+float64(i) > from+1 {
				break rows
			}
			m++
			continue rows
		}
	}
	return n, m
}

func squares(xs ...float64) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		for i, x := range xs {
			if !yield(i, x*x) {
				return
			}
		}
	}
}

// want Ranges(A, C) = Tiny, Tiny, Tiny
//
//stablefp:real
func Ranges(a, c float64) (ofArray, ofMap, ofFunc float64) {
	array := [...]float64{a * a, -c}
	for _, x := range array {
		array[1] = 5 // the loop has a copy
		ofArray += x
	}
	for k, v := range map[float64]float64{a: a, c: -1} {
		ofMap += k * v
	}
	for i, x := range squares(1, a, 3) {
		if ofFunc = x - c; i == 1 {
			return
		}
	}
	return 0, 0, 0
}

// want Shadows(A, C) = Tiny
//
//stablefp:real
func Shadows(re, exact float64) (result float64) {
	math, loop, tag, realRun := re*re, 0, exact, 1.0
	for float64 := 0; math > tag && float64 != 1; {
		float64, loop = 1, loop+1
		switch r0, v0 := both(re, exact); r0 - v0 {
		case Tiny:
			result += (r0 - v0) * realRun
		}
	}
	return
}

// want HiddenTypes(1<<60+1, 0.5) = 1<<59+1
//
//stablefp:real
func HiddenTypes(n int, x float32) int {
	int64, uint64 := float64(n), float64(x)
	float64 := int64*uint64 + uint64
	return int(float64)
}

// want LocalTypes(A, C) = Tiny, C
// rounds: s
//
//stablefp:real
func LocalTypes(a, c float64) (float64, float64) {
	type length float64
	type span struct{ lo, hi length }
	s := span{length(c), length(a) * length(a)}
	kept := []span{s}
	return float64(s.hi - s.lo), float64(kept[0].hi)
}

// want Closures(A, C) = Tiny, 1
//
//stablefp:real
func Closures(a, c float64) (float64, float64) {
	var power func(n int) float64
	power = func(n int) float64 {
		if n == 0 {
			return 1
		}
		return a * power(n-1)
	}
	sum := 0.0
	add := func(x float64) { sum += x }
	add(1e100)
	add(1)
	add(-1e100)
	return power(2) - c, sum
}

// want func() float64 { add := Accumulator(1e100); add(1); return add(-1e100) }() = 1
//
//stablefp:real
func Accumulator(sum float64) func(float64) float64 {
	return func(x float64) float64 {
		sum += x
		return sum
	}
}

// want StoredClosure(A, C) = Tiny
// rounds: square - c
// not copied: hooks[0], a function value
//
//stablefp:real
func StoredClosure(a, c float64) float64 {
	square := a * a
	hooks := []func() float64{func() float64 { return square - c }}
	return hooks[0]()
}

var errBeyond = errors.New("beyond the end")

// want Lerp(P{}, tall, 0.1, 10) = tall, errBeyond
//
//stablefp:real
func Lerp(a, b P, x, y float64) (P, error) {
	t := x * y
	if t > 1 {
		return b, errBeyond
	}
	return P{a.X + t*(b.X-a.X), a.Y + t*(b.Y-a.Y)}, nil
}

// want Formatted(A, C) = "true 1.0000000018626451"
// rounds: a * a
// not copied: fmt.Sprint, which has no source here
//
//stablefp:real
func Formatted(a, c float64) string { return fmt.Sprint(a*a > c, a*a) }
