package p

//stablefp:real binary // refused: real takes nothing but the word decimal, and has "binary"
func Mode(x float64) float64 { return x * x }

//stablefp:real x=[0, 1] // refused: real takes nothing but the word decimal
func Range(x float64) float64 { return x * x }

//stablefp:real
//stablefp:real decimal // refused: a function has one real twin
func Both(x float64) float64 { return x * x }

//stablefp:reals // refused: reals is not check, exact, guard, real or accept
func Misspelt(x float64) float64 { return x * x }

//stablefp:real
var NoFunction = func(x float64) float64 { return x * x } // refused: NoFunction cannot have a twin

//stablefp:real // refused: must stand in the comment just above a function
type NoDeclaration float64

//stablefp:real
func init() {} // refused: init cannot have a twin

//stablefp:real
func _(x float64) float64 { return x * x } // refused: _ cannot have a twin

//stablefp:real
func AnyNumber[T int | float64](x T) T {
	return x * x // refused: it computes with T, which may be a float or not
}

func half(x float64) float64 { return x / 2 }

//stablefp:real
func SwitchWithCall(x float64) bool {
	switch y := x * x; half(y) { // refused: a switch has both a first statement and a call
	case 1:
		return true
	}
	return false
}

//stablefp:real
func SwitchOnInterface(x float64, boxed any) bool {
	switch x * x {
	case x + x:
	case boxed: // refused: a switch compares a computed value with an interface
	}
	return false
}

var calls int

func next() int {
	calls++
	return calls
}

func both(x float64) (float64, float64) { return x * x, x }

//stablefp:real
func Order(x float64, fs []func(x, y float64) float64) float64 {
	return fs[next()](both(x)) // refused: a call comes before one whose results are all the arguments
}

//stablefp:exact
func RunningSum(xs []float64) bool { // refused: RunningSum: //stablefp:real in place of //stablefp:exact
	sum := 0.0
	for _, x := range xs {
		sum += x
	}
	return sum > 0 // refused: RunningSum: cannot
}

func withSquare(_ any, x float64) (float64, float64) { return x * x, x }

//stablefp:real
func RecoverWithin(out []float64, x float64) {
	defer func() { out[0], out[1] = withSquare(recover(), x) }() // refused: recover is within an expression
}
