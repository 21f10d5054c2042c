package polycarp

import (
	"math"

	"github.com/stablefp/stablefp/polycarp/internal/band"
)

// margins say how near to the boundary a query answers Uncertain: the margin for
// an ordinary query, and the tolerance for an exact one. Nil means that both are zero.
type margins struct {
	margin, tolerance             band.Reach // the margin includes the tolerance
	marginMetric, toleranceMetric band.Metric
}

func newMargins(margin, tolerance band.Reach, periodic bool) *margins {
	if margin == (band.Reach{}) {
		return nil
	}
	return &margins{margin, tolerance, margin.Metric(periodic), tolerance.Metric(periodic)}
}

// reach returns the tolerance for an exact query, and otherwise the margin.
func (m *margins) reach(exact bool) band.Reach {
	switch {
	case m == nil:
		return band.Reach{}
	case exact:
		return m.tolerance
	}
	return m.margin
}

// metric is the Metric of reach, which was worked out beforehand.
func (m *margins) metric(exact bool) band.Metric {
	switch {
	case m == nil:
		return band.Metric{}
	case exact:
		return m.toleranceMetric
	}
	return m.marginMetric
}

// A reach is a distance in a fence's coordinates plus one in metres.
type reach struct{ units, meters float64 }

func (r reach) valid() bool {
	return r.units >= 0 && r.meters >= 0 && r.units <= math.MaxFloat64 && r.meters <= math.MaxFloat64
}

// inUnits returns a valid reach as it is to a fence whose unit is the metre.
func (r reach) inUnits() reach { return reach{units: addUp(r.units, r.meters)} }

// margin returns the fence's margin, with its tolerance.
func (f *Fence) margin() reach {
	m := f.margins.reach(false)
	return reach{m.Units, m.Meters}
}

// marginPlus returns the fence's margin, widened for one query.
func (f *Fence) marginPlus(extra reach) band.Reach {
	if f.frame.local {
		extra = extra.inUnits()
	}
	return f.margins.reach(false).Plus(band.Reach{Units: extra.units, Meters: extra.meters})
}

// addUp returns at least a+b, for a and b that are not negative. The factor covers
// the rounding of the sum and its own.
//
// Unlike interval.AddUp, it keeps a NaN. An error bound that has overflowed may
// be one, and must then decide nothing.
func addUp(a, b float64) float64 {
	if a == 0 || b == 0 {
		return a + b
	}
	return float64((a + b) * (1 + 0x1p-51))
}
