package interval

import "math"

// Up to maxReduced, halfPi.reduce leaves |r| < 0.8.
const maxReduced = 0x1p40

var unit = Within(1)

// Sin encloses sin x.
func (x Interval) Sin() Interval { return x.wave(0) }

// Cos encloses cos x.
func (x Interval) Cos() Interval { return x.wave(1) }

// wave encloses sin(x + quarters·π/2): the values at the ends,
// and ±1 where x may hold a crest or a trough.
func (x Interval) wave(quarters int64) Interval {
	if x.Width() > 7 {
		return unit
	}
	if x.Mag() > maxReduced {
		const p = Precision(64)
		y, _ := p.Round((p + GuardBits).wave(x.Big(), quarters)).Limit()
		return y.Interval()
	}
	y := waveAt(x.Lo, quarters)
	if !x.IsPoint() {
		y = y.Hull(waveAt(x.Hi, quarters))
		turns := x.Div(Pi).Scale(2)
		for n := math.Ceil(turns.Lo); n <= turns.Hi; n++ {
			switch (int64(n) + quarters) & 3 {
			case 1:
				y.Hi = 1
			case 3:
				y.Lo = -1
			}
		}
	}
	return y.Meet(unit)
}

func waveAt(x float64, quarters int64) (y Interval) {
	k, r := halfPi.reduce(x)
	quarters += int64(k)
	if quarters&1 == 0 {
		y = sinSeries.at(r.Square()).Mul(r)
	} else {
		y = cosSeries.at(r.Square())
	}
	if quarters&2 != 0 {
		return y.Neg()
	}
	return y
}

// Tan encloses tan x. It is Entire if x may hold a pole.
func (x Interval) Tan() Interval {
	if x.Cos().Contains(0) {
		return Entire
	}
	return x.rising(func(a float64) Interval { return Point(a).Sin().Div(Point(a).Cos()) })
}

// Atan encloses atan x.
func (x Interval) Atan() Interval { return x.rising(atanAt) }

func atanAt(x float64) Interval {
	var r Interval
	var quarters float64
	switch {
	case x < 0:
		return atanAt(-x).Neg()
	case x > 2.414:
		quarters, r = 1, Interval{divDown(-1, x), DivUp(-1, x)}
	case x > 0.4143:
		quarters, r = 0.5, Point(x).Sub(Point(1)).Div(Point(x).Add(Point(1)))
	default:
		r = Point(x)
	}
	return halfPi.addTo(atanSeries.at(r.Square()).Mul(r), quarters)
}

// Asin encloses asin x, as atan(x/√((1−x)(1+x))).
func (x Interval) Asin() Interval {
	return x.clamp().rising(func(a float64) Interval {
		x := Point(a)
		if math.Abs(a) == 1 {
			return Pi.Scale(a / 2)
		}
		return x.Div(Point(1).Sub(x).Mul(Point(1).Add(x)).Sqrt()).Atan()
	})
}

// Acos encloses acos x, as 2·atan √((1−x)/(1+x)).
func (x Interval) Acos() Interval {
	return x.clamp().Neg().rising(func(a float64) Interval {
		if a == 1 {
			return Pi
		}
		return Point(1).Add(Point(a)).Div(Point(1).Sub(Point(a))).Sqrt().Atan().Scale(2)
	})
}

func (x Interval) clamp() Interval { return Interval{min(max(x.Lo, -1), 1), min(max(x.Hi, -1), 1)} }

// Atan2 encloses the angle of the point (x, y), in (−π, π].
func Atan2(y, x Interval) Interval {
	switch {
	case x.Lo > 0:
		return y.Div(x).Atan()
	case y.Lo > 0:
		return halfPi.addTo(x.Div(y).Atan().Neg(), 1)
	case y.Hi < 0:
		return halfPi.addTo(x.Div(y).Atan().Neg(), -1)
	case x.Hi < 0 && y.Lo == 0:
		return halfPi.addTo(y.Div(x).Atan(), 2)
	}
	return Within(Pi.Hi)
}
