package p

import (
	"cmp"
	"container/heap"
	"math"
	"slices"
	"sort"
	"strconv"

	"example.com/p/shape"
)

type byNorm []P

func (s byNorm) Len() int           { return len(s) }
func (s byNorm) Swap(i, j int)      { s[i], s[j] = s[j], s[i] }
func (s byNorm) Less(i, j int) bool { return s[i].norm2() < s[j].norm2() }
func (s *byNorm) Push(p any)        { *s = append(*s, p.(P)) }

func (s *byNorm) Pop() any {
	last := (*s)[len(*s)-1]
	*s = (*s)[:len(*s)-1]
	return last
}

// want SortSlice([]P{tall, unit}) = []P{unit, tall}, 1
//
//stablefp:real
func SortSlice(ps []P) ([]P, int) {
	sort.Slice(ps, func(i, j int) bool { return ps[i].norm2() < ps[j].norm2() })
	return ps, sort.Search(len(ps), func(i int) bool { return ps[i].norm2() > 1 })
}

// want SortInterface([]P{tall, unit}) = []P{unit, tall}
//
//stablefp:real
func SortInterface(ps []P) []P {
	sort.Sort(byNorm(ps))
	return ps
}

// want SortReversed([]P{unit, tall}) = []P{tall, unit}
//
//stablefp:real
func SortReversed(ps []P) []P {
	sort.Stable(sort.Reverse(byNorm(ps)))
	return ps
}

func compareNorms(p, q P) int {
	if p.norm2() < q.norm2() {
		return -1
	}
	return 1
}

// want SortFunc([]P{tall, unit}) = []P{unit, tall}
//
//stablefp:real
func SortFunc(ps []P) []P {
	slices.SortFunc(ps, compareNorms)
	return ps
}

// want SortCompare([]P{tall, unit}) = []P{unit, tall}
//
//stablefp:real
func SortCompare(ps []P) []P {
	slices.SortFunc(ps, func(p, q P) int { return cmp.Compare(p.norm2(), q.norm2()) })
	return ps
}

// want Heap(tall, unit) = unit
//
//stablefp:real
func Heap(p, q P) P {
	h := &byNorm{p}
	heap.Init(h)
	heap.Push(h, q)
	return heap.Pop(h).(P)
}

type Field interface{ At(p P) float64 }

type Disc struct{ R2 float64 }

func (d Disc) At(p P) float64 { return p.norm2() - d.R2 }

// want Outside(Disc{1}, tall) = true
// want Outside(&Disc{1}, tall) = true
// same Outside(struct{ Field }{Disc{1}}, tall) = false
// not copied: f.At, a call through an interface, unless that holds Disc or *Disc
//
//stablefp:real
func Outside(f Field, p P) bool { return f.At(p) > 0 }

// want OtherInterface(rect, C) = Tiny
// same OtherInterface(square, C) = 0
// not copied: s.Excess, a call through an interface, unless that holds shape.Rect or *shape.Rect
//
//stablefp:real
func OtherInterface(s shape.Shape, area float64) float64 { return s.Excess(area) }

var rect, square = shape.Rect{W: A, H: A}, shape.NewSquare(A)

// want OtherPackage(A, C) = Tiny, Tiny, 0, 0
// not copied: s.Excess, since side is not exported
// not copied: shape.Counted, since calls is not exported
//
//stablefp:real
func OtherPackage(a, c float64) (_, _, _, _ float64) {
	s := shape.NewSquare(a)
	return shape.Rect{W: a * a, H: 1}.Excess(c), s.Side()*s.Side() - c, s.Excess(c), shape.Counted(a, a, c)
}

var rules = map[string]func(a, b, c float64) bool{"over": func(a, b, c float64) bool { return a*b > c }}

// same Table(A, A, C) = false
// not copied: rules["over"], a function value
//
//stablefp:real
func Table(a, b, c float64) bool { return rules["over"](a, b, c) }

// same ThroughText(A, A, C) = false
// rounds: a * b
// not copied: strconv.FormatFloat, which has no source here
// not copied: strconv.ParseFloat, which has no source here
//
//stablefp:real
func ThroughText(a, b, c float64) bool {
	v, _ := strconv.ParseFloat(strconv.FormatFloat(a*b, 'g', -1, 64), 64)
	return v > c
}

// want Unknown(A, C) = Tiny, 1
// rounds: a * a / c
// not copied: math.Gamma, which has no source here
//
//stablefp:real
func Unknown(a, c float64) (float64, float64) { return a*a - c, math.Gamma(a * a / c) }

// same Complex(2) = 4
// not copied: z * z, which is complex
//
//stablefp:real
func Complex(z complex128) float64 { return real(z * z) }

// same Callback(func(x float64) float64 { return x - C }, A) = 0
// rounds: a * a
// not copied: f, a function value
//
//stablefp:real
func Callback(f func(float64) float64, a float64) float64 { return f(a * a) }
