package fusing

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	example "github.com/stablefp/stablefp/examples/predicates/robust"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/robust"
)

func calls() []call { return slices.Concat(programCalls(), fenceCalls()) }

func must[T *polycarp.Fence | *polycarp.Zones | *polycarp.Rules](made T, err error) T {
	if err != nil {
		panic(err)
	}
	return made
}

func valueOf[F float32 | float64](x F, err error) outcome {
	if err != nil {
		return outcome{0, 1}
	}
	return outcome{float64(x)}
}

func code[N ~int | ~uint8](n N) outcome { return outcome{float64(n)} }

func programCalls() []call {
	x, y := expr.Var("x"), expr.Var("y")
	f := expr.Must(expr.NewFunc("f", []expr.Variable{x, y}, expr.Sub(x, y)))
	return []call{
		{"cancels", func(p *factors, s float64) outcome { return valueOf(cancels(p[0]*s, -p[1]*s)) }},
		{"cancels32", func(p *factors, s float64) outcome {
			return valueOf(cancels32(float32(p[0])*float32(s), float32(-p[1])*float32(s)))
		}},
		{"nearestSum", func(p *factors, s float64) outcome { return valueOf(nearestSum(p[0]*s, p[6]*s, -p[2]*s)) }},
		{"nearestSine", func(p *factors, s float64) outcome { return valueOf(nearestSine(p[0]*s, -p[1]*s)) }},
		{"Eval", func(p *factors, s float64) outcome { return valueOf(f.Eval(p[0]*s, p[1]*s)) }},
		{"example.Orient2D", func(p *factors, s float64) outcome {
			return valueOf(example.Orient2D(p[0]*s, p[1]*s, p[2]*s, p[3]*s, p[4]*s, p[5]*s))
		}},
		{"Orient2D", func(p *factors, s float64) outcome {
			return code(robust.Orient2D(p[0]*s, p[1]*s, p[2]*s, p[3]*s, p[4]*s, p[5]*s))
		}},
		{"Orient3D", func(p *factors, s float64) outcome {
			return code(robust.Orient3D(p[0]*s, p[1]*s, 0, p[2]*s, p[3]*s, 0, p[8]*s, p[9]*s, 1, p[4]*s, p[5]*s, 0))
		}},
		{"InCircle", func(p *factors, s float64) outcome {
			return code(robust.InCircle(p[0]*s, p[1]*s, p[2]*s, p[3]*s, p[0]*s, p[3]*s, p[2]*s, p[1]*s))
		}},
		{"InSphere", func(p *factors, s float64) outcome {
			return code(robust.InSphere(p[0]*s, p[1]*s, 0, p[2]*s, p[3]*s, 0, p[0]*s, p[3]*s, 0, p[8]*s, p[9]*s, 1, p[2]*s, p[1]*s, 0))
		}},
		{"Segments", func(p *factors, s float64) outcome {
			return code(robust.Segments(p[0]*s, p[1]*s, p[4]*s, p[5]*s, p[2]*s, p[3]*s, p[8]*s, p[9]*s))
		}},
	}
}

// leftovers returns what remains of each result, once the caller subtracts its rounded value.
func leftovers(x, y float64) []float64 {
	x32, y32 := float32(x), float32(y)
	minus, minus32 := opaque(-x*y), float32(opaque(float64(-x32*y32)))
	passed, _ := same(x * y)
	passed32, _ := same32(x32 * y32)
	computed, _ := product(x, y)
	computed32, _ := product32(x32, y32)
	length, _ := hypotLess(x, y, 0)
	fromMath, _ := hypotLess(x, y, opaque(length))
	length32, _ := hypotLess32(x32, y32, 0)
	fromMath32, _ := hypotLess32(x32, y32, length32)
	sum32, _ := nearestSum32(x32*y32, minus32, 0)
	sine32, _ := nearestSine32(x32*y32, minus32)
	return []float64{
		passed + minus, computed + minus, fromMath,
		float64(passed32 + minus32), float64(computed32 + minus32), float64(fromMath32), float64(sum32), float64(sine32),
	}
}

func fenceCalls() []call {
	// Many points of the lattice lie on these boundaries and at these distances, up to rounding.
	shape := [][][][2]float64{{{{0.1, 0.1}, {1.2, 0.1}, {1.2, 1.2}}}}
	flat := must(polycarp.NewFence(shape))
	fence := must(flat.WithAltitude(0.3, 0.7))
	globe := must(polycarp.NewFence(shape, polycarp.ShortWay()))
	circle := must(polycarp.NewCircle(0.6, 0.6, 0.5))
	zones := must(polycarp.NewZones([]*polycarp.Fence{fence, circle}))
	rules := must(polycarp.NewRules([]*polycarp.Fence{fence}, []*polycarp.Fence{circle}))
	hits := func(hits []polycarp.Hit) (o outcome) {
		for _, hit := range hits {
			o[hit.Index] = 1 + float64(hit.Location)
		}
		return o
	}
	pair := func(x, y float64) outcome { return outcome{x, y} }
	point := func(x, y float64, _ bool) outcome { return outcome{x, y} }
	recovered := func(fix polycarp.Fix, _ bool) outcome { return outcome{fix.X, fix.Y} }
	times := func(times []polycarp.Interval, _ error) (o outcome) {
		for _, t := range times {
			o = outcome{o[0] + t.From, o[1] + t.To}
		}
		return o
	}
	all := []call{
		{"Zones.Locate", func(p *factors, s float64) outcome { return hits(zones.Locate(nil, p[0]*s, p[1]*s)) }},
		{"Zones.Locate3D", func(p *factors, s float64) outcome { return hits(zones.Locate3D(nil, p[0]*s, p[1]*s, p[8]*s)) }},
		{"Zones.LocateExact", func(p *factors, s float64) outcome { return hits(zones.LocateExact(nil, p[0]*s, p[1]*s)) }},
		{"Rules.Check", func(p *factors, s float64) outcome { return code(rules.Check(p[0]*s, p[1]*s)) }},
		{"Rules.Check3D", func(p *factors, s float64) outcome { return code(rules.Check3D(p[0]*s, p[1]*s, p[8]*s)) }},
		{"Rules.Recover", func(p *factors, s float64) outcome {
			return recovered(rules.Recover(polycarp.Fix{X: p[0] * s, Y: p[1] * s}, p[8]*s))
		}},
		{"Rules.RecoverMeters", func(p *factors, s float64) outcome {
			return recovered(rules.RecoverMeters(polycarp.Fix{X: p[0] * s, Y: p[1] * s}, p[8]*s))
		}},
		{"Fence.WithAltitude", func(p *factors, s float64) outcome {
			return code(must(flat.WithAltitude(p[0]*s, p[2]*s)).LocateExact3D(1, 0.5, 0.7))
		}},
		{"NewCircle", func(p *factors, s float64) outcome {
			return pair(must(polycarp.NewCircle(p[0]*s, p[1]*s, p[8]*s, polycarp.Margin(p[9]*s))).Distance(0.3, 0.7))
		}},
		{"NewCircleMeters", func(p *factors, s float64) outcome {
			return pair(must(polycarp.NewCircleMeters(p[0]*s, p[1]*s, p[8]*s)).DistanceMeters(0.3, 0.7))
		}},
		{"VelocityMeters", func(p *factors, s float64) outcome {
			v := polycarp.VelocityMeters(p[0]*s, p[1]*s, p[8]*s, p[9]*s)
			return outcome{v.X - 1e-6, v.Y - 1e-6, v.Z - 1}
		}},
	}
	for _, f := range []*polycarp.Fence{fence, globe, circle} {
		all = append(all, []call{
			{"Fence.Locate", func(p *factors, s float64) outcome { return code(f.Locate(p[0]*s, p[1]*s)) }},
			{"Fence.LocateExact", func(p *factors, s float64) outcome { return code(f.LocateExact(p[0]*s, p[1]*s)) }},
			{"Fence.Locate3D", func(p *factors, s float64) outcome { return code(f.Locate3D(p[0]*s, p[1]*s, p[8]*s)) }},
			{"Fence.LocateExact3D", func(p *factors, s float64) outcome { return code(f.LocateExact3D(p[0]*s, p[1]*s, p[8]*s)) }},
			{"Fence.LocateWithin", func(p *factors, s float64) outcome { return code(f.LocateWithin(p[0]*s, p[1]*s, p[8]*s)) }},
			{"Fence.LocateWithinMeters", func(p *factors, s float64) outcome { return code(f.LocateWithinMeters(p[0]*s, p[1]*s, p[8]*s)) }},
			{"Fence.LocateSegment", func(p *factors, s float64) outcome { return code(f.LocateSegment(p[0]*s, p[1]*s, p[8]*s, p[9]*s)) }},
			{"Fence.LocateSegmentExact", func(p *factors, s float64) outcome {
				return code(f.LocateSegmentExact(p[0]*s, p[1]*s, p[8]*s, p[9]*s))
			}},
			{"Fence.Distance", func(p *factors, s float64) outcome { return pair(f.Distance(p[0]*s, p[1]*s)) }},
			{"Fence.DistanceMeters", func(p *factors, s float64) outcome { return pair(f.DistanceMeters(p[0]*s, p[1]*s)) }},
			{"Fence.Nearest", func(p *factors, s float64) outcome { return point(f.Nearest(p[0]*s, p[1]*s)) }},
			{"Fence.NearestMeters", func(p *factors, s float64) outcome { return point(f.NearestMeters(p[0]*s, p[1]*s)) }},
			{"Fence.LocateFix", func(p *factors, s float64) outcome {
				return code(f.LocateFix(polycarp.Fix{X: p[0] * s, Y: p[1] * s, Accuracy: p[8] * s}))
			}},
			{"Fence.Recover", func(p *factors, s float64) outcome {
				return recovered(f.Recover(polycarp.Fix{X: p[0] * s, Y: p[1] * s}, polycarp.Outside, p[8]*s))
			}},
			{"Fence.RecoverMeters", func(p *factors, s float64) outcome {
				return recovered(f.RecoverMeters(polycarp.Fix{X: p[0] * s, Y: p[1] * s}, polycarp.Outside, p[8]*s))
			}},
			{"Fence.TimesInside", func(p *factors, s float64) outcome {
				fix, v := polycarp.Fix{X: p[0] * s, Y: p[1] * s}, polycarp.Velocity{X: p[8] * s, Y: p[9] * s}
				return times(f.TimesInside(nil, fix, v, polycarp.Interval{From: -p[10] * s, To: p[11] * s}))
			}},
		}...)
	}
	return all
}

func TestEveryMethodThatTakesAFloatIsCalled(t *testing.T) {
	called := fenceCalls()
	for _, receiver := range []reflect.Type{
		reflect.TypeFor[*polycarp.Fence](), reflect.TypeFor[*polycarp.Zones](), reflect.TypeFor[*polycarp.Rules](),
		reflect.TypeFor[*polycarp.MovingZone](), reflect.TypeFor[*polycarp.Tracker](),
	} {
		for i := range receiver.NumMethod() {
			method := receiver.Method(i)
			name := receiver.Elem().Name() + "." + method.Name
			if strings.Contains(fmt.Sprint(method.Type), "float64") && !slices.ContainsFunc(called, func(c call) bool { return c.name == name }) {
				t.Errorf("no call passes products to %s", name)
			}
		}
	}
}
