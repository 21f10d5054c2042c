package codegen

// fmaSource has, for each Go type, the helper that stands for FMA.
var fmaSource = map[string]string{"float64": fma64Source, "float32": fma32Source}

const fma64Source = `// NAME rounds x*y + z once. Before Go 1.25, on a machine without the instruction,
// math.FMA loses the sign of a product that underflows when z is 0.
func NAME(x, y, z float64) float64 {
	if z == 0 && x != 0 && y != 0 {
		return float64(x * y)
	}
	return float64(math.FMA(x, y, z))
}
`

const fma32Source = `// NAME rounds x*y + z once. The product is exact in float64, and the sum is
// rounded to odd there, so that narrowing it meets no false tie.
func NAME(x, y, z float32) float32 {
	product, addend := float64(float64(x)*float64(y)), float64(z)
	sum := product + addend
	part := sum - product
	rest := (product - (sum - part)) + (addend - part)
	if rest != 0 && !math.IsNaN(rest) && math.Float64bits(sum)&1 == 0 {
		sum = math.Nextafter(sum, math.Copysign(math.Inf(1), rest))
	}
	return float32(sum)
}
`
