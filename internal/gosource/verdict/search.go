package verdict

import (
	"iter"
	"maps"
	"math"
	"slices"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/internal/gosource/lift"
	"github.com/stablefp/stablefp/internal/ir"
	"github.com/stablefp/stablefp/semantics"
)

// A search looks for arguments on which one test of a program is unstable. Each
// argument fits the Go type of the input that it stands for.
type search struct {
	*lift.Builder
	program *expr.Func
	ranges  expr.Ranges // from the function's comment
	opts    []semantics.Option
}

// search returns arguments of f on which test is unstable, or nil. Small integers
// come first. Where floats of ordinary size fail, it tries ones that are all tiny,
// and all huge: a product's sign, say, goes wrong only by underflow.
func (e *examination) search(b *lift.Builder, f *expr.Func, test expr.Cond, opts ...semantics.Option) []float64 {
	s := search{b, f, e.rangesOf(b), append(opts, semantics.AtTest(test))}
	attempts, emax := 100, ir.Format(f.Format()).Emax()
	if e.marks.Any {
		attempts = 2000
	}
	if s.has(lift.Int) {
		if args := s.amongSmallIntegers(10 * attempts); args != nil {
			return args
		}
		const small = 1000
		if args := s.within(s.box(math.Inf(1), small), attempts); args != nil {
			return args
		}
	}
	for _, size := range []float64{math.Inf(1), math.Ldexp(1, -emax*2/3), math.Ldexp(1, emax*2/3)} {
		if args := s.within(s.box(size, math.Inf(1)), attempts); args != nil {
			return args
		}
		attempts = 8
	}
	return nil
}

func (s search) has(sort lift.Sort) bool {
	return slices.ContainsFunc(s.Terms, func(t *lift.Term) bool { return t.Sort == sort })
}

// box returns ranges in which no float passes floatSize, and no integer intSize.
func (s search) box(floatSize, intSize float64) expr.Ranges {
	box := expr.Ranges{}
	for i, v := range s.Params {
		r := expr.Interval{Lo: -floatSize, Hi: floatSize}
		switch input := s.Terms[i]; input.Sort {
		case lift.Int:
			all := input.Origin.Range
			r = expr.Interval{Lo: min(max(all.Lo, -intSize), all.Hi), Hi: max(min(all.Hi, intSize), all.Lo)}
			if intSize < math.MaxFloat64 && r.Hi > 0 {
				r.Lo = max(r.Lo, 0) // most integers count something
			}
		case lift.Float32:
			r = expr.Interval{Lo: max(r.Lo, -math.MaxFloat32), Hi: min(r.Hi, math.MaxFloat32)}
		}
		box[v.Name()] = r
	}
	maps.Copy(box, s.ranges)
	return box
}

// within searches a box. In a float64 program, a float32 input may get a value that
// it cannot hold. Such inputs are then rounded and held, and the rest searched again.
func (s search) within(box expr.Ranges, attempts int) []float64 {
	found, err := semantics.FindWitness(s.program, box, append(s.opts, semantics.WithAttempts(attempts))...)
	if err != nil {
		return nil
	}
	fits, held := true, maps.Clone(box)
	for i, x := range found.Args {
		if name := s.Params[i].Name(); s.Terms[i].Sort == lift.Float32 {
			rounded := float64(float32(x))
			if rounded < box[name].Lo || rounded > box[name].Hi {
				return nil
			}
			fits, held[name] = fits && rounded == x, expr.Interval{Lo: rounded, Hi: rounded}
		}
	}
	if fits {
		return found.Args
	}
	return s.within(held, attempts)
}

// amongSmallIntegers tries the least arguments first, for a program that has only integers.
func (s search) amongSmallIntegers(tries int) []float64 {
	if slices.ContainsFunc(s.Terms, func(t *lift.Term) bool { return t.Sort != lift.Int }) {
		return nil
	}
	for args := range countingUp(len(s.Params)) {
		if tries--; tries < 0 {
			break
		}
		point, fits := expr.Ranges{}, true
		for i, x := range args {
			point[s.Params[i].Name()] = expr.Interval{Lo: x, Hi: x}
			fits = fits && s.Terms[i].Origin.Range.Lo <= x && x <= s.Terms[i].Origin.Range.Hi
		}
		if c, err := semantics.Compare(s.program, args); !fits || err != nil || c.Flag != semantics.Unstable {
			continue
		}
		if found := s.within(point, 1); found != nil {
			return found
		}
	}
	return nil
}

// countingUp yields lists of n whole numbers, in order of their largest member,
// without end. It reuses the slice.
func countingUp(n int) iter.Seq[[]float64] {
	return func(yield func([]float64) bool) {
		list := make([]float64, n)
		for top := 0.0; ; top++ {
			for at := range list { // the first place that holds top
				if !countBeside(list, at, top, 0, yield) {
					return
				}
			}
		}
	}
}

// countBeside fills list from the index next on: below top before at, top there, and up to top after it.
func countBeside(list []float64, at int, top float64, next int, yield func([]float64) bool) bool {
	if next == len(list) {
		return yield(list)
	}
	first, last := 0.0, top
	if next < at {
		last--
	} else if next == at {
		first = top
	}
	for x := first; x <= last; x++ {
		if list[next] = x; !countBeside(list, at, top, next+1, yield) {
			return false
		}
	}
	return true
}
