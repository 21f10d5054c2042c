package main

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/expr/fpcore"
)

const cores = `
(FPCore (x y) :name "scaled sum" :pre (and (<= 1 x 2) (<= 1 y 2)) (+ (* 1000 x) (* 0.001 y)))
(FPCore (x y) :name "step" :pre (and (<= 1 x 2) (<= 1 y 2) (< x (* 2 y))) (if (< (* x y) 2) 0 1))
(FPCore (x) :pre (<= -1 x 1) (/ 1 x))
(FPCore (x) :name "scaled\nsum" (array x x))
`

func TestBoundOfFPCore(t *testing.T) {
	u := newUser(t)
	u.write("a.fpcore", strings.ReplaceAll(cores, `\n`, "\n"))
	u.write("empty.fpcore", "; nothing")
	u.write("broken.fpcore", "(FPCore (x")
	u.expect("bound -steps 9000 -parts a.fpcore", statusFound, `^a.fpcore: scaled sum, in binary64\nstable error +2.274e-13$`,
		`^50% .* 1000\*x$`, `unproved +x\*y < 2$`, `#3, in binary64\nno bound: possible division by zero`, `^a.fpcore: "scaled\\nsum"\nno bound: `)
	u.expect("bound -steps 9000 -name step a.fpcore", statusClean, `^unstable error +1$`)
	u.expect("bound -steps 9000 -name step -error 0.5 a.fpcore", statusFound, `^is not proved to meet 0.5\nadvice: use transform.Accurate`)
	u.expect("bound -steps 9000 -name step -error 1 a.fpcore", statusClean, `^meets 1\nadvice: compute in float32`)
	for _, bad := range []string{"-name none a.fpcore", "-error -1 a.fpcore", "-error NaN a.fpcore", "-steps -1 a.fpcore",
		"-loops -1 a.fpcore", "missing.fpcore", "empty.fpcore", "broken.fpcore", "./geom"} {
		u.expect("bound "+bad, statusFailed, ".")
	}

	var got struct {
		Programs []struct {
			Stable json.RawMessage
			Meets  bool
			Advice jsonAdvice
		}
	}
	text := u.expect("bound -steps 9000 -json -error 1e-9 a.fpcore", statusFound)
	if err := json.Unmarshal([]byte(text), &got); err != nil || len(got.Programs) != 4 {
		t.Fatal(err, text)
	}
	if first := got.Programs[0]; !first.Meets || strings.Join(first.Advice.Float32Inputs, ",") != "y" {
		t.Error(text)
	}
	if last := got.Programs[3]; last.Meets || string(last.Stable) != `"+Inf"` {
		t.Error(text)
	}
}

func TestBoundOfGo(t *testing.T) {
	u := newUser(t)
	u.write("area/area.go", `package area

type Box struct{ W, H float32 }

//stablefp:check b.W=[1, 2] b.H=[1, 2]
func Area(b Box) float32 { return b.W * b.H }

var count int

//stablefp:check x=[1, 2]
func Count(x float64) {
	if x*x < 2 {
		count++
	}
}
`)
	u.expect("bound -name Area -error 1e-6 ./area", statusClean, `^area/area.go:6:1: Area, in binary32\nstable error +1.193e-07$`, `^meets`, `fusing$`)
	u.expect("bound ./area", statusFound, `Count\nno bound: .*its result is not lifted`, `unproved +x\*x < 2$`)
}

func TestTransform(t *testing.T) {
	u := newUser(t)
	u.write("a.fpcore", strings.ReplaceAll(cores, `\n`, " "))
	for _, margins := range []string{"", "-static"} {
		text := u.expect("transform "+margins+" -name step a.fpcore", statusClean, `step: its new :pre has only the ranges`)
		guarded, err := fpcore.Parse(strings.NewReader(text))
		if err != nil || len(guarded) != 1 || guarded[0].Err != nil {
			t.Fatal(err, text)
		}
		if got, err := guarded[0].Func.Eval(1.5, 1.5); got != 1 || err != nil {
			t.Errorf("far from the tie: %v, %v", got, err)
		}
		if _, err := guarded[0].Func.Eval(1.5, 4.0/3); !errors.Is(err, expr.ErrWarning) {
			t.Errorf("1.5 times the float below 4/3 rounds to 2, and gave %v", err)
		}
	}
	u.write("guarded/use.go", "package guarded\n\nvar _, _, _, _ = ScaledSum, Step, F3, ErrStepWarning\n")
	u.expect("transform -to go -o guarded/guarded.go a.fpcore", statusFound, `left out`)
	u.expectGo(true, []string{"vet", "./guarded"})
	for _, bad := range []string{"", "-to c a.fpcore", "-name none a.fpcore", "-o a.fpcore a.fpcore", "-to go -package 1 a.fpcore"} {
		u.expect("transform "+bad, statusFailed, ".")
	}
}

func TestHelpShowsTheMarks(t *testing.T) {
	u := newUser(t)
	for name, mark := range map[string]string{"check": "accept", "gen": "real decimal", "certify": "exact", "bound": "check x=", "transform": "guard"} {
		u.expect("help "+name, statusClean, "^usage: stablefp "+name, "//stablefp:"+mark)
		u.expect(name+" -h", statusClean, "//stablefp:"+mark)
	}
	u.expect("help chekc", statusFailed, "no command")
	u.expect("version", statusClean, `^stablefp \S+ go`)
}

func TestBoundLeavesNothingOutInSilence(t *testing.T) {
	u := newUser(t)
	u.write("odd/odd.go", `package odd

//stablefp:check x=[1, 2]
func Listed(x float64) (float64, []float64, error) { return x, []float64{x * 1e10 / 3}, nil }

//stablefp:check x=[1, 2]
func Grows[T ~float32 | ~float64](x T) bool { return x+1e-9 > x }

//stablefp:check x=[1, 2]
func Widen(x float32) float64 { return float64(x) }

//stablefp:check x=[0, 1]
func Wraps(x float64) uint8 { return uint8(x * 256) }

var scale = 1.1

func SetScale(x float64) { scale = x }

func current() float64 { return scale }

//stablefp:check scale=[1, 2]
func Change(scale float64) float64 { return (scale - current()) * 1e10 / 3 }

//stablefp:check scale=[1, 2]
func Small(scale float64) bool { return current()*scale < 5 }

//stablefp:check x=[0, 0.1]
func Pole(x float32) float32 { return 1 / (0.1 - x) }

//stablefp:check x=[0.1, 1]
func Low(x float64) bool { return x < 0.1 }

const last = 2

//stablefp:check p=[0, 1] p[last]=[0, 1e18]
func Named(p [3]float64) float64 { return p[0] + p[last] }

//stablefp:check a=[1, 2] a[1]=[0, 1]
func Indexed(a []float64, i int) bool { return a[i]*3 >= 1 }

//stablefp:check m=[2, 3] x=[0, 0.5]
func Absent(m map[string]float64, x float64) bool { return m["a"]+float64(x*3) >= 1 }

//stablefp:check x=[0, 1]
func Counted(x float64) (float64, []int) { return x, []int{int(x * 3)} }

//stablefp:check a=[0, 1] a.X=[5, 20]
func Nested(a []struct{ X float64 }, ix []int) bool { return a[ix[0]].X*0.1 > 1 }

//stablefp:check m=[5, 20] m[k]=[0, 1]
func Key(m map[int]float64, k int) bool { k++; return m[k]*0.1 > 1 }

//stablefp:check a[1]=[0, 1000] a[i]=[0, 1]
func Earlier(a []float64, i int) bool { return a[i]+0.1 >= 256.1 }

//stablefp:check m=[0, 1000] m["a"]=[0, 1]
func Bracket(m map[string]float64) bool { return m["a)"]+0.1 >= 256.1 }

//stablefp:check x=[0, 0.99]
func Fits(x float64) uint8 { return uint8(x * 256) }
`)
	for args, want := range map[string]string{
		"Counted": "result#1 may hold", "Change": "two variables", "Pole": "division by zero",
		"Listed": "result#1 may hold", "Grows": "float32 or float64", "Widen -rounded": "float32 input", "Wraps": `in \[0, 255\]`,
	} {
		u.expect("bound -error 1 -name "+args+" ./odd", statusFound, "^no bound: .*"+want)
	}
	for _, name := range []string{"Listed#0", "Widen", "Fits"} {
		u.expect("bound -error 0 -name "+name+" ./odd", statusClean, "^meets")
	}
	u.expect("bound -error 1 -name Named ./odd", statusFound, `^range .*e\+18\]$`)
	for _, name := range []string{"Indexed", "Absent", "Nested", "Key", "Earlier", "Bracket"} {
		u.expect("bound -error 0 -name "+name+" ./odd", statusFound, " unproved ")
	}
	u.expect("bound -error 0 -name Low ./odd", statusClean)
	u.expect("bound -error 0 -name Low -rounded ./odd", statusFound, "^unstable error +1$") // a tenth is below Go's 0.1
	u.expect("bound -error 9 -name Fits ./odd", statusClean, "there is no advice")
	u.write("odd/odd_test.go", "package odd\n\n//stablefp:check x=[1, 2]\nfunc tested(x float64) float64 { return x }\n")
	u.expect("bound ./odd", statusFound, "tested is in a test")
	// For a float32, x + 1e-9 is x. And the global scale has no range.
	if text := u.expect("check -v -strict ./odd", statusFound); strings.Contains(text, "Grows: stable") || strings.Contains(text, "Small: stable") {
		t.Error(text)
	}
	u.write("odd/stray.go", "package odd\n\n// stablefp:check x=[1, 2]\nfunc Stray(x float64) float64 { return x }\n")
	u.expect("bound ./odd", statusFailed, "stray.go:3")
}

// Each function's test x*3 < 1 is unstable at a third, which its ranges allow.
func TestRangesProveNoMoreThanTheySay(t *testing.T) {
	u := newUser(t)
	u.write("r/r.go", `package r

//stablefp:check xs=[0, 1] x=[0, 10]
func AfterAnother(xs []float64, x float64) (n int) {
	for _, y := range xs {
		if y*3 < 10 && x*3 < 1 {
			n++
		}
	}
	return n
}

//stablefp:check m[i][i]=[1, 2]
func OffDiagonal(m [][]float64) (n int) {
	for _, row := range m {
		for _, x := range row {
			if x*3 < 1 {
				n++
			}
		}
	}
	return n
}

//stablefp:check xs[i]=[1, 2]
func OtherElement(xs []float64, i int) bool {
	for _, x := range xs {
		if x*3 < 1 {
			return true
		}
	}
	return false
}

//stablefp:check m[i]=[1, 2]
func OtherRow(m [][]float64, i int) bool {
	k := i
	for i := range m {
		if m[i][k]*3 < 1 {
			return true
		}
	}
	return false
}

//stablefp:check x=[0, 1]
func EscapesTwice(x float64) (fs []func() bool) {
	low := func() bool { return x*3 < 1 }
	if x > 0.5 {
		fs = append(fs, low)
	}
	return append(fs, low)
}

var third = 1.0 / 3

//stablefp:check *=[1, 2]
func Setting(x float64) bool { return x*third*3 < 1 }

//stablefp:check xs=[0, 1000] xs[300]=[1, 2]
func Wrapped(xs []float64) bool { k := 300.0; return xs[uint8(int(k))]*3 < 1 }

//stablefp:check xs[i]=[1, 2]
func ThatElement(xs []float64, i int) bool { return xs[i]*3 < 1 }

//stablefp:check xs[i]=[1, 2]
func EveryElement(xs []float64) bool {
	for _, x := range xs {
		if x*3 < 1 {
			return true
		}
	}
	return false
}
`)
	findings := u.expect("check -v ./r", statusFound, "EveryElement: stable", "ThatElement: stable")
	for _, name := range []string{"AfterAnother", "OffDiagonal", "OtherElement", "OtherRow", "EscapesTwice", "Setting", "Wrapped"} {
		if !strings.Contains(findings, name+": unstable") {
			t.Errorf("%s is not unstable in\n%s", name, findings)
		}
		u.expect("bound -error 0 -name "+name+" ./r", statusFound, `(unproved|no bound) .*\*3 < 1$`)
	}
}

func TestEachConversionMustFitItsOwnType(t *testing.T) {
	u := newUser(t)
	u.write("c/c.go", `package c

//stablefp:check x=[0.5, 1] w=[1000, 2000]
func Pixel(x, w float64) (int, uint8) { return int(x * w), uint8(x * 255) }

//stablefp:check x=[260, 400]
func Wraps(x float64) bool { return float64(uint8(x))*0.1 > 1 }

//stablefp:check x=[20, 200]
func Fits(x float64) bool { return float64(uint8(x))*0.1 > 1 }
`)
	findings := u.expect("check -v ./c", statusFound, "Fits: stable")
	if strings.Count(findings, "Pixel: unstable comparison changes the result") != 2 || strings.Contains(findings, "Wraps: stable") {
		t.Error(findings)
	}
	u.expect("bound -name Pixel#0 ./c", statusClean)
	u.write("c/c.go", "package c\n\n//stablefp:check x=[-100, -1]\nfunc Negative(x float64) float64 { return float64(uint32(x)) * 0.1 }\n")
	u.expect("certify ./c", statusFound, "not certified by Gappa: it converts a float")
}
