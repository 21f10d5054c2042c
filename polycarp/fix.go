package polycarp

import (
	"fmt"
	"math"

	"github.com/stablefp/stablefp/polycarp/internal/plane"
)

// A Fix is where a vehicle is, and how well that is known. Only X and Y are
// needed. A fix with a number that is not finite, a negative accuracy or an
// ill-formed altitude is [Uncertain] everywhere; [Fix.Validate] says why.
type Fix struct {
	X, Y float64 // in the fence's coordinates; on the globe, longitude and latitude

	// Altitude is unknown if zero. Over the footprint of a fence with a floor or
	// a ceiling, the fix then may or may not be inside.
	Altitude Altitude

	// OtherAltitudes is the same height from other references, for fences whose
	// limits use several. Each limit meets the first altitude with its reference.
	OtherAltitudes []Altitude

	// The vehicle may be this far from (X, Y): Accuracy in the fence's
	// coordinates, or AccuracyMeters in metres. They add to each other and to the
	// fence's margin.
	//
	// Unless the fence has [LocalMeters], AccuracyMeters is on WGS 84 and reads the
	// coordinates as degrees, even with [Planar]. If they cannot be, the fix is uncertain.
	Accuracy, AccuracyMeters float64

	// The vehicle may be this far above or below each altitude, in metres. For a
	// Plain altitude it is in that altitude's unit.
	VerticalAccuracy float64
}

// LocateFix returns [Inside] or [Outside] if that is so wherever the fix's
// accuracy lets the vehicle be, with the fence's margin and its vertical limits
// applied. Otherwise it returns [Uncertain].
func (f *Fence) LocateFix(fix Fix) Location {
	if !f.built() || !fix.admit() {
		return Uncertain
	}
	return f.locateFix(&fix)
}

func (f *Fence) locateFix(fix *Fix) Location {
	footprint := f.locateWithin(fix.X, fix.Y, fix.accuracy())
	return throughout(footprint).and(f.limits.hold(fix)).location()
}

// Validate returns an error that names the field at fault if the fix is bad, and
// so [Uncertain] in every fence and [Undecided] under all rules. It knows no
// fence, so it passes a latitude beyond 90°, or an altitude that no limit compares with.
func (fix Fix) Validate() error {
	if !plane.Finite(fix.X, fix.Y) {
		return fmt.Errorf("polycarp: the fix's X and Y are (%v, %v); both must be finite", fix.X, fix.Y)
	}
	if err := fix.Altitude.checkFinite(); err != nil {
		return fmt.Errorf("polycarp: the fix's Altitude %w", err)
	}
	for i, a := range fix.OtherAltitudes {
		if err := a.checkFinite(); err != nil {
			return fmt.Errorf("polycarp: the fix's OtherAltitudes[%d] %w", i, err)
		}
	}
	names := [...]string{"Accuracy", "AccuracyMeters", "VerticalAccuracy"}
	for i, v := range [...]float64{fix.Accuracy, fix.AccuracyMeters, fix.VerticalAccuracy} {
		if !isLength(v) {
			return fmt.Errorf("polycarp: the fix's %s is %v; it must be finite and not negative", names[i], v)
		}
	}
	return nil
}

// admit reports whether a caller's fix is valid, as Validate does but without
// allocating. It first rounds each number, so that no product of the caller's can
// fuse into a sum of ours.
func (fix *Fix) admit() bool {
	fix.X, fix.Y, fix.Altitude.Value = float64(fix.X), float64(fix.Y), float64(fix.Altitude.Value)
	fix.Accuracy, fix.AccuracyMeters = float64(fix.Accuracy), float64(fix.AccuracyMeters)
	fix.VerticalAccuracy = float64(fix.VerticalAccuracy)
	return fix.isValid()
}

// isValid is admit for a fix in a caller's slice, whose numbers were rounded when they were stored.
func (fix *Fix) isValid() bool {
	for _, a := range fix.OtherAltitudes {
		if !usable(a) {
			return false
		}
	}
	return plane.Finite(fix.X, fix.Y) && usable(fix.Altitude) &&
		isLength(fix.Accuracy) && isLength(fix.AccuracyMeters) && isLength(fix.VerticalAccuracy)
}

func usable(a Altitude) bool { return a.wellFormed() && plane.Finite(a.Value, 0) }

func isLength(v float64) bool { return v >= 0 && v <= math.MaxFloat64 }

func (fix *Fix) accuracy() reach { return reach{units: fix.Accuracy, meters: fix.AccuracyMeters} }

// above compares the fix with a limit. With no altitude in the limit's reference, and no
// bounds there, the error bound is infinite.
func (fix *Fix) above(limit Altitude) heightAbove {
	if fix.Altitude.comparesWith(limit) {
		return fix.Altitude.above(limit, fix.VerticalAccuracy)
	}
	for _, a := range fix.OtherAltitudes {
		if a.comparesWith(limit) {
			return a.above(limit, fix.VerticalAccuracy)
		}
	}
	if least, most, ok := fix.bounds(limit.reference()); ok && limit.isNumber() {
		// Halving is exact, barring underflow, and the last term covers the rounding of the middle.
		middle, spread := least/2+most/2, most/2-least/2+float64((math.Abs(least)+math.Abs(most))*0x1p-50)+0x1p-1070
		return Altitude{middle, Meters, limit.reference()}.above(limit, addUp(spread, fix.VerticalAccuracy))
	}
	return heightAbove{errorBound: math.Inf(1)}
}

// reaches reports whether the fix has an altitude, or bounds, to compare with a limit.
func (fix *Fix) reaches(limit Altitude) bool { return !math.IsInf(fix.above(limit).errorBound, 1) }
