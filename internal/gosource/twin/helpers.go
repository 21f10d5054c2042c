package twin

// helper returns the name of one of helpers, and has the file declare it.
func (out *output) helper(key string) string {
	if out.support[key] == "" {
		out.support[key] = out.names.fresh("stablefp" + key)
	}
	return out.support[key]
}

// helpers are the small functions that twins share. NAME stands for the name.
var helpers = map[string]string{
	"Keep": `// NAME returns x, and keeps it for a later test.
func NAME[T ~float32 | ~float64 | ~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr](kept *float64, x T) T {
	*kept = float64(x)
	return x
}`,
	"KeepTruth": `// NAME returns holds, and keeps it for a later test.
func NAME[T ~bool](kept *float64, holds T) T {
	if *kept = 0; holds {
		*kept = 1
	}
	return holds
}`,
	"Remainder": `// NAME returns what float64(n) drops of n.
func NAME[T ~int | ~int32 | ~int64 | ~uint | ~uint32 | ~uint64 | ~uintptr](n T) float64 {
	high := n >> 16 >> 16 << 16 << 16 // it and n-high have at most 32 digits, so nothing rounds
	return float64(high) - float64(n) + float64(n-high)
}`,
	"KeepRemainder": `// NAME returns n, and keeps what float64(n) drops of it for a later test.
func NAME[T ~int | ~int32 | ~int64 | ~uint | ~uint32 | ~uint64 | ~uintptr](kept *float64, n T) T {
	high := n >> 16 >> 16 << 16 << 16 // it and n-high have at most 32 digits, so nothing rounds
	*kept = float64(high) - float64(n) + float64(n-high)
	return n
}`,
	"SignBit": `// NAME is 1 if x is negative or -0, and otherwise 0.
func NAME[T ~float32 | ~float64](x T) float64 {
	if x < 0 || x == 0 && 1/x < 0 {
		return 1
	}
	return 0
}`,
	"KeepSignBit": `// NAME returns x, and keeps whether it is negative or -0 for a later test.
func NAME[T ~float32 | ~float64](kept *float64, x T) T {
	if *kept = 0; x < 0 || x == 0 && 1/x < 0 {
		*kept = 1
	}
	return x
}`,
	"Number": `// NAME is 1 for true and 0 for false.
func NAME[T ~bool](holds T) float64 {
	if holds {
		return 1
	}
	return 0
}`,
	"Decide": `// NAME returns the real outcome of a test, or the rounded one if sign is 2,
// which says that the real one was not found.
func NAME(sign float64, real, rounded bool) bool {
	if sign == 2 {
		return rounded
	}
	return real
}`,
	"Confirm": `// NAME returns the rounded outcome of a test, and clears ok unless it is
// sure to be the real one. A sign of 2 says that nothing is sure.
func NAME(ok *bool, sign float64, real, rounded bool) bool {
	if sign == 2 || real != rounded {
		*ok = false
	}
	return rounded
}`,
	"Min": `// NAME is the built-in min, which this package hides.
func NAME[T float32 | float64](x, y T) T {
	if x != x || x < y || x == y && 1/x < 0 {
		return x
	}
	return y
}`,
	"Max": `// NAME is the built-in max, which this package hides.
func NAME[T float32 | float64](x, y T) T {
	if x != x || x > y || x == y && 1/x > 0 {
		return x
	}
	return y
}`,
}
