package p

import (
	"slices"
	"sync"
)

// inDoubt is true of 1/49, but two floats cannot tell, so it takes a trial back. Its
// argument must be computed: given a float, it would be settled by a filter of its own.
func inDoubt(part float64) bool { return part*49 == 1 }

// A World is all kinds of memory. Each function that changes it would do so twice, if a trial were not undone.
type World struct {
	N     int
	Xs    []float64
	Ns    []int
	Array [2]int
	Next  *World
}

var global int

// want Stores(&World{Xs: []float64{1}, Next: &World{}}, 1) = true, 2, 3, [2]int{0, 1}, 1
// rounds: w.Xs[0]
//
//stablefp:real
func Stores(w *World, x float64) (bool, int, float64, [2]int, int) {
	w.N++
	w.N *= 2
	w.Xs[0] += 2
	w.Array[0], w.Array[1] = w.Array[1], w.Array[0]+1
	*w.Next = World{N: w.Next.N + 1}
	isTie := inDoubt(x / 49)
	return isTie, w.N, w.Xs[0], w.Array, w.Next.N
}

// want func() (bool, int) { global = 0; return Global(1), global }() = true, 1
//
//stablefp:real
func Global(x float64) bool {
	global++
	return inDoubt(x / 49)
}

// want AppendInPlace([]int{1, 2, 3}, 1) = true, []int{1, 3, 4}
//
//stablefp:real
func AppendInPlace(ns []int, x float64) (bool, []int) {
	_ = append(ns[:1], ns[1]+1, ns[2]+1)
	return inDoubt(x / 49), ns
}

// want Delete([]int{1, 2, 3, 4}, 1) = true, []int{2, 3, 4}
//
//stablefp:real
func Delete(ns []int, x float64) (bool, []int) {
	ns = append(ns[:0], ns[1:]...)
	return inDoubt(x / 49), ns
}

// want Copy([]int{1, 2, 3}, 1) = true, []int{2, 3, 3}
//
//stablefp:real
func Copy(ns []int, x float64) (bool, []int) {
	copy(ns, ns[1:])
	return inDoubt(x / 49), ns
}

// want Bytes([]byte("abc"), 1) = true, "abc", "xby"
//
//stablefp:real
func Bytes(text []byte, x float64) (bool, string, string) {
	before := string(text)
	copy(text, "x")
	_ = append(text[:2], "y"...)
	return inDoubt(x / 49), before, string(text)
}

// want ManyStores(make([]int, 65_536), 1) = true, 1, 1
// want ManyStores(make([]int, 70_000), 1) = true, 1, 1
//
//stablefp:real
func ManyStores(ns []int, x float64) (bool, int, int) {
	for i := range ns {
		ns[i]++
	}
	return inDoubt(x / 49), slices.Min(ns), slices.Max(ns)
}

// want LongCopy(append(make([]int, 70_000), 1), 1) = true, 69_999
//
//stablefp:real
func LongCopy(ns []int, x float64) (bool, int) {
	copy(ns, ns[1:])
	return inDoubt(x / 49), slices.Index(ns, 1)
}

// want Maps(map[int]int{1: 1, 2: 2}, []int{1}, 1) = true, 2, 1, map[int]int{1: 2}, []int{0}
//
//stablefp:real
func Maps(m map[int]int, ns []int, x float64) (bool, int, int, map[int]int, []int) {
	size, first := len(m), ns[0]
	if size > 0 {
		m[1]++
	}
	if size > 0 {
		delete(m, 2)
		clear(ns)
	}
	return inDoubt(x / 49), size, first, m, ns
}

func (w *World) count() { w.N++ }

// Here the functions that store have no arithmetic, and so no copy.
//
// want PlainHelper(&World{}, 1) = true, 1
//
//stablefp:real
func PlainHelper(w *World, x float64) (bool, int) {
	w.count()
	return inDoubt(x / 49), w.N
}

// want Library([]int{1, 2}, 1) = true, []int{2, 1}
//
//stablefp:real
func Library(ns []int, x float64) (bool, []int) {
	slices.Reverse(ns)
	return inDoubt(x / 49), ns
}

// want RangeInto(&World{}, 1) = true, 0, 2
//
//stablefp:real
func RangeInto(w *World, x float64) (bool, int, int) {
	before := w.N
	for w.N = range 3 {
	}
	return inDoubt(x / 49), before, w.N
}

// want Channel(make(chan int, 5), 1) = true, 1
//
//stablefp:real
func Channel(ch chan int, x float64) (bool, int) {
	ch <- 1
	return inDoubt(x / 49), len(ch)
}

// want JumpPast(map[int]int{}, 1) = true, map[int]int{2: 1}
//
//stablefp:real
func JumpPast(m map[int]int, x float64) (bool, map[int]int) {
	if x > 0 {
		goto second
	}
	m[1]++
second:
	m[2]++
	return inDoubt(x / 49), m
}

// want func() (bool, World) { var w World; isTie := Deferred(&w, 1); return isTie, w }() = true, World{N: 1, Ns: []int{0}}
//
//stablefp:real
func Deferred(w *World, x float64) bool {
	defer w.count()
	w.Ns = append(w.Ns, w.N)
	return inDoubt(x / 49)
}

// A panic of the function's own leaves its stores, as it does in the original.
//
// want func() (n int, cause any) { w := &World{}; defer func() { n, cause = w.N, recover() }(); Panics(w, A, C); return }() = 1, "above"
//
//stablefp:real
func Panics(w *World, a, c float64) {
	if w.N++; a*a > c {
		panic("above")
	}
}

// step notes its turn, and has arithmetic so that it is copied.
func (w *World) step(n int, x float64) int {
	if x*x > 0 {
		w.Ns = append(w.Ns, n)
	}
	return 0
}

// want InOrder(&World{Xs: []float64{-C}}, A) = Tiny, Tiny, Tiny, []int{1, 2, 3, 4, 5, 6, 7, 8, 9}
// rounds: w.Xs[w.step(1, a)]
// rounds: m[w.step(3, a)]
//
//stablefp:real
func InOrder(w *World, a float64) (_, _, _ float64, _ []int) {
	m, local := map[int]float64{0: -C}, [1]float64{-C}
	w.Xs[w.step(1, a)] += a*a + float64(w.step(2, a))
	m[w.step(3, a)] += a*a + float64(w.step(4, a))
	local[w.step(5, a)] += a*a + float64(w.step(6, a))
	_ = float64(w.step(7, a))*a > float64(w.step(8, a))-max(a, float64(w.step(9, a))) || w.step(10, a) > 0
	return w.Xs[0], m[0], local[0], w.Ns
}

// want Bin(0.1, 0.5, 9) = 5, 4
// rounds: width * float64(i + 1)
//
//stablefp:real
func Bin(width, x float64, n int) (stored, computed int) {
	edges := make([]float64, n)
	for i := range edges {
		edges[i] = width * float64(i+1)
	}
	for stored < n && edges[stored] <= x {
		stored++
	}
	for width*float64(computed+1) <= x {
		computed++
	}
	return stored, computed
}

var last float64

func keepOver(v, limit float64, out *[]float64) {
	if v > limit {
		*out = append(*out, v)
	}
}

// want Memories(A, C) = C, C, C, C, C, []float64{C}, Tiny
// rounds: a * a
// rounds: square
// rounds: square * 1
// rounds: square + 0
// rounds: square - 0
// rounds: v
//
//stablefp:real
func Memories(a, c float64) (_, _, _, _, _ float64, out []float64, _ float64) {
	square := a * a
	pinned, p, m := a*a, &P{X: square * 1}, map[int]float64{0: square + 0}
	var boxed any = square - 0
	last = square
	keepOver(square, c, &out)
	return *&pinned, p.X, m[0], boxed.(float64), last, out, square - c
}

type Meter struct {
	mu         sync.Mutex
	rate, last float64
}

// want (&Meter{rate: A}).Allows(A, C) = true
// rounds: t * 2
//
//stablefp:real
func (m *Meter) Allows(t, need float64) bool {
	m.mu.Lock()
	defer m.mu.Unlock()
	ok := m.rate*t > need
	m.last = t * 2
	return ok
}

// want Around(nil, A, C, 2) = true
//
//stablefp:real
func Around(head *World, a, c float64, depth int) bool {
	for w := head; w != nil; w = w.Next {
		w.N = depth
	}
	if depth > 0 {
		return Around(&World{Next: head}, a, c, depth-1)
	}
	return a*a > c
}

// The goroutines all ask about one number, whose history they share.
//
// want Goroutines(0.1, 8) = 8, 0
//
//stablefp:real
func Goroutines(x float64, n int) (ties int, rest float64) {
	var sum float64
	for range 100 {
		sum += x / 3
	}
	var all sync.WaitGroup
	var mu sync.Mutex
	for i := range n {
		all.Add(1)
		go func(k float64) {
			defer all.Done()
			d := sum*3*k - x*100*k
			isTie := d == 0 && sum*3 == x*100
			mu.Lock()
			defer mu.Unlock()
			if rest += d; isTie {
				ties++
			}
		}(float64(i+1) / 7)
	}
	all.Wait()
	return ties, rest
}
