package p

import "math"

// These are results that rounding spoilt in public Go projects, in formulas of our own.
// The right ones are from exact fractions and mpmath.

func sums(xs, ys []float64) (n, x, y, xx, xy float64) {
	for i := range xs {
		n++
		x += xs[i]
		y += ys[i]
		xx += xs[i] * xs[i]
		xy += xs[i] * ys[i]
	}
	return n, x, y, xx, xy
}

// want Variance(1e12, 1e12+1, 1e12+2, 1e12+3, 1e12+4, 1e12+5, 1e12+6) = 4
//
//stablefp:real
func Variance(xs ...float64) float64 {
	n, sum, _, squares, _ := sums(xs, xs)
	return squares/n - (sum/n)*(sum/n)
}

// want Deviation(1.5990505637277868, 1.5990505637277868, 1.5990505637277868) = 0
//
//stablefp:real
func Deviation(xs ...float64) float64 { return math.Sqrt(Variance(xs...)) }

// want VarianceOfSums(599713, 768232353, 984105644193) = 0
//
//stablefp:real
func VarianceOfSums(n, sum, squares float64) float64 { return (squares - sum*sum/n) / n }

// want SquaredDeviations(2091271015, 2091271015, 2091271015, 2091271015, 2091271015, 2091271015, 2091271015, 2091271015) = 0
//
//stablefp:real
func SquaredDeviations(xs ...float64) float64 {
	n, sum, _, squares, _ := sums(xs, xs)
	return squares - sum*sum/n
}

// want Slope([]float64{1493712816.9390001, 1493712846.9390001}, []float64{1, 1}) = 0
// want Slope([]float64{1493712816.939, 1493712846.939, 1493712876.939}, []float64{1, 2, 3}) = 0.03333333333333333
//
//stablefp:real
func Slope(xs, ys []float64) float64 {
	n, x, y, xx, xy := sums(xs, ys)
	return (xy - x*y/n) / (xx - x*x/n)
}

// want Mean(1, 1e100, 1, -1e100) = 0.5
//
//stablefp:real
func Mean(xs ...float64) float64 { return Sum(xs...) / float64(len(xs)) }

// want CentroidX([]P{{151, -33}, {151.00001, -33}, {151.00001, -33.00001}, {151, -33.00001}}) = 151.000005
//
//stablefp:real
func CentroidX(ring []P) float64 {
	var area, moment float64
	for i, p := range ring {
		q := ring[(i+1)%len(ring)]
		area += p.cross(q)
		moment += (p.X + q.X) * p.cross(q)
	}
	return moment / (3 * area)
}

// want Distance(55.75513948864943, 37.622326727937676, 55.75513948864943, 37.622326727937676) = 0
// want Distance(55.75513948864943, 37.622326727937676, 55.75513958864943, 37.622326727937676) = 0.011119492794399348
//
//stablefp:real
func Distance(lat1, lon1, lat2, lon2 float64) float64 {
	p, q := lat1*(math.Pi/180), lat2*(math.Pi/180)
	return 6371e3 * math.Acos(math.Sin(p)*math.Sin(q)+math.Cos(p)*math.Cos(q)*math.Cos((lon2-lon1)*math.Pi/180))
}

// want Angle(P{-3.015463917525773, 3.340206185567011}, P{-3.015463917525773, 3.3402061855670104}) = 6.613012288717999e-17
//
//stablefp:real
func Angle(u, v P) float64 {
	return math.Acos((u.X*v.X + u.Y*v.Y) / (math.Sqrt(u.norm2()) * math.Sqrt(v.norm2())))
}

// want ExponentialCDF(1, 1e-17) = 1e-17
//
//stablefp:real
func ExponentialCDF(rate, x float64) float64 { return 1 - math.Exp(-rate*x) }

// want NormalCDF(-9) = 1.1285884059538405e-19
//
//stablefp:real
func NormalCDF(x float64) float64 { return (1 + math.Erf(x/math.Sqrt(2))) / 2 }

// want NormalSurvival(8) = 6.220960574271784e-16
//
//stablefp:real
func NormalSurvival(x float64) float64 { return 1 - NormalCDF(x) }

// want Log2(1.0000000000000002) = 3.203426503814917e-16
//
//stablefp:real
func Log2(x float64) float64 {
	fraction, exponent := math.Frexp(x)
	return float64(exponent) + math.Log(fraction)/math.Log(2)
}

// want Softmax(1000, 999) = 0.7310585786300049
//
//stablefp:real
func Softmax(xs ...float64) float64 {
	sum := 0.0
	for _, x := range xs {
		sum += math.Exp(x)
	}
	return math.Exp(xs[0]) / sum
}

// want GeometricMean(1e120, 2e120, 4e120) = 2e120
//
//stablefp:real
func GeometricMean(xs ...float64) float64 {
	product := 1.0
	for _, x := range xs {
		product *= x
	}
	return math.Pow(product, 1/float64(len(xs)))
}

// want CrossingX(P{0.1, 10}, P{400.7, 90}, P{250, 0}, P{250, 100}) = 250
//
//stablefp:real
func CrossingX(a, b, c, d P) float64 {
	t := c.minus(a).cross(d.minus(c)) / b.minus(a).cross(d.minus(c))
	return a.X + t*(b.X-a.X)
}

// Constants has NormalCDF and Log2 as they are often written. A constant is a float, so
// these results are right for the floats nearest to √2 and 1/ln 2, and differ from those above.
//
// want Constants(-9, 1.0000000000000002) = 1.128588405953847e-19, 3.3445185098454397e-16
//
//stablefp:real
func Constants(x, y float64) (float64, float64) {
	fraction, exponent := math.Frexp(y)
	return (1 + math.Erf(x/math.Sqrt2)) / 2, float64(exponent) + math.Log(fraction)*(1/math.Ln2)
}
