package gosrc_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"sync"
	"testing"

	"golang.org/x/tools/go/packages"

	"github.com/stablefp/stablefp/expr/gosrc"
	"github.com/stablefp/stablefp/internal/testkit/plaingo"
	"github.com/stablefp/stablefp/internal/testkit/seeded"
)

var loadPlain = sync.OnceValues(func() ([]*packages.Package, error) {
	return packages.Load(&packages.Config{Mode: gosrc.LoadMode}, "github.com/stablefp/stablefp/internal/testkit/plaingo")
})

func lifted(t *testing.T, name string) *gosrc.Func {
	t.Helper()
	pkgs, err := loadPlain()
	if err != nil {
		t.Fatal(err)
	}
	f, err := gosrc.Lift(pkgs[0], name)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// numbers calls visit on each number within v, under the name that Lift gives it.
func numbers(v reflect.Value, name string, visit func(string, reflect.Value)) {
	switch v.Kind() {
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		numbers(v.Elem(), name, visit)
	case reflect.Struct:
		for i := range v.NumField() {
			numbers(v.Field(i), name+"."+v.Type().Field(i).Name, visit)
		}
	case reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 3, 3))
		fallthrough
	case reflect.Array:
		for i := range v.Len() {
			numbers(v.Index(i), fmt.Sprintf("%s[%d]", name, i), visit)
		}
	default:
		visit(name, v)
	}
}

func asNumber(v reflect.Value) float64 {
	if v.Kind() != reflect.Bool {
		return v.Convert(reflect.TypeFor[float64]()).Float()
	}
	if v.Bool() {
		return 1
	}
	return 0
}

//go:noinline
func fuses(a, b float64) bool { return a*a+b != float64(a*a)+b }

func TestProgramsHaveTheBitsOfTheCompiledFunctions(t *testing.T) {
	if fuses(0.1, -0.01) {
		t.Skip("this build fuses products, so the compiled functions have other bits")
	}
	hard := []float64{0, math.Copysign(0, -1), 1, -1, 0.1, 0.2, 0.3, 0.5, 3, -2, 5e-324, 1e-200, 1e30, 1e300, math.Inf(1), math.NaN()}
	r := rand.New(rand.NewPCG(1, 1))
	for _, c := range []struct {
		name, params string
		compiled     reflect.Value
	}{
		{"Orient", "a b c", reflect.ValueOf(plaingo.Orient)},
		{"Segment.Meet", "s o", reflect.ValueOf(plaingo.Segment.Meet)},
		{"Segment.FacesAway", "s p", reflect.ValueOf((*plaingo.Segment).FacesAway)},
		{"CountAbove", "points slope strict", reflect.ValueOf(plaingo.CountAbove)},
		{"Nearest", "a b c", reflect.ValueOf(plaingo.Nearest)},
		{"Single", "x y z", reflect.ValueOf(plaingo.Single)},
		{"SingleLength", "x y", reflect.ValueOf(plaingo.SingleLength)},
		{"Constants", "x", reflect.ValueOf(plaingo.Constants)},
		{"Library", "x y", reflect.ValueOf(plaingo.Library)},
		{"Search", "a limit", reflect.ValueOf(plaingo.Search)},
		{"Swaps", "a b flip", reflect.ValueOf(plaingo.Swaps)},
		{"Picks", "a b axis", reflect.ValueOf(plaingo.Picks)},
		{"Project", "a b p", reflect.ValueOf(plaingo.Project)},
	} {
		f := lifted(t, c.name)
		if f.Err != nil {
			t.Errorf("%s: %v", c.name, f.Err)
			continue
		}
		distinct := map[uint64]bool{}
		for range seeded.Scale(2000) {
			var args []reflect.Value
			given, kinds := map[string]float64{}, 1+r.IntN(len(hard))
			for i, name := range strings.Fields(c.params) {
				args = append(args, reflect.New(c.compiled.Type().In(i)).Elem())
				numbers(args[i], name, func(name string, v reflect.Value) {
					switch {
					case v.CanFloat() && r.IntN(4) == 0:
						v.SetFloat(r.NormFloat64())
					case v.CanFloat():
						v.SetFloat(hard[r.IntN(kinds)])
					case v.CanInt():
						v.SetInt(r.Int64N(4))
					default:
						v.SetBool(r.IntN(2) == 0)
					}
					given[name] = asNumber(v)
				})
			}
			var want, values []float64
			for _, result := range c.compiled.Call(args) {
				numbers(result, "", func(_ string, v reflect.Value) { want = append(want, asNumber(v)) })
			}
			for _, v := range f.Results[0].Params() {
				values = append(values, given[v.Name()])
			}
			for i, want := range want {
				got, err := f.Results[i].Eval(values...)
				if err != nil || math.Float64bits(got) != math.Float64bits(want) && (got == got || want == want) {
					t.Fatalf("%s on %v: got %v, %v; want %v", f.Results[i].Name(), given, got, err, want)
				}
				distinct[math.Float64bits(got)] = true
			}
		}
		if len(distinct) < 2 {
			t.Errorf("%s always gave one result", c.name)
		}
	}
}

func TestWhatIsNotLiftedSaysWhereAndWhy(t *testing.T) {
	for name, want := range map[string]string{
		"Area":   "area is computed, and carried round a loop",
		"Root":   "math.Gamma(x) comes from a function of package math that is not lifted",
		"Mixed":  "mixes float32 and float64",
		"Stored": "may have been computed and stored earlier",
	} {
		f := lifted(t, name)
		last := f.Comparisons[len(f.Comparisons)-1]
		if f.Err == nil || last.Program != nil || !strings.Contains(last.Err.Error(), want) || !strings.Contains(last.Err.Error(), "unlifted.go:") {
			t.Errorf("%s: got %v and %v; want %s", name, f.Err, last.Err, want)
		}
	}
	if _, err := gosrc.Lift(nil, "F"); err == nil {
		t.Error("a nil package was lifted")
	}
	pkgs, _ := loadPlain()
	if _, err := gosrc.Lift(pkgs[0], "Missing"); err == nil {
		t.Error("a missing function was lifted")
	}
}
