package polycarp

import (
	"math"
	"slices"
)

// This file carries a vehicle's height from one reference to another. What is not known
// exactly becomes a pair of bounds among the fix's OtherAltitudes.

// boundsGrowth is how much of a climb each bound moves outward by. It is above the share
// of BoundPressure, either way round.
const boundsGrowth = 0.26

// OverGround returns the fix with bounds on its height above sea level, if it has one above
// the ground, or the other way round. Set its altitude and accuracy first.
//
// The ground must be from lowest to highest metres above sea level wherever the fix is used:
// for a waypoint along both of its legs, and for a conflict or a way back all along that.
//
// A range that is reversed or not finite makes the fix bad, and so does a second call.
func (fix Fix) OverGround(lowest, highest float64) Fix {
	lowest, highest = float64(lowest), float64(highest)
	if !isLength(highest - lowest) {
		return fix.withBounds(SeaLevel, math.NaN(), math.NaN())
	}
	if least, most, ok := fix.height(Ground); ok {
		return fix.withBounds(SeaLevel, least+lowest, most+highest)
	}
	if least, most, ok := fix.height(SeaLevel); ok {
		return fix.withBounds(Ground, least-highest, most-lowest)
	}
	return fix
}

// BoundPressure returns the fix with bounds on its flight level, if it has a height above
// sea level, or the other way round. Set its altitude and accuracy first. Call it after
// [Fix.OverGround] to go from the ground to flight levels, and before it to go from those to
// the ground. A second call makes the fix bad.
//
// It assumes that the two heights differ by at most 700 m plus a fifth of the one above sea
// level. That covers sea-level pressures from 940 to 1,085 hPa, and air up to 35 K warmer or
// colder than standard. It does not cover the eye of a cyclone, or a polar winter.
func (fix Fix) BoundPressure() Fix {
	const offset, share = 700, 0.2
	// The share is of the true height, which may be off by the vertical accuracy.
	gap := func(height, share float64) float64 {
		return offset + float64(share*(math.Abs(height)+fix.VerticalAccuracy))
	}
	if least, most, ok := fix.height(SeaLevel); ok {
		return fix.withBounds(StandardPressure, least-gap(least, share), most+gap(most, share))
	}
	// With |p − h| ≤ offset + share·|h|, |h| is at most (|p| + offset)/(1 − share).
	if least, most, ok := fix.height(StandardPressure); ok {
		const back = share / (1 - share)
		return fix.withBounds(SeaLevel, least-gap(math.Abs(least)+offset, back), most+gap(math.Abs(most)+offset, back))
	}
	return fix
}

// height returns the fix's height from a reference in metres, or its bounds, but for the vertical accuracy.
func (fix *Fix) height(from Reference) (least, most float64, ok bool) {
	like := Altitude{Unit: Meters, Reference: from}
	for _, a := range slices.Concat([]Altitude{fix.Altitude}, fix.OtherAltitudes) {
		if a.comparesWith(like) {
			meters := float64(a.Value * a.Unit.meters())
			return roundedOutward(meters, meters)
		}
	}
	return fix.bounds(from)
}

// roundedOutward moves two bounds apart by more than the few roundings of each. The micrometre covers a sum that cancels.
func roundedOutward(least, most float64) (_, _ float64, ok bool) {
	slack := 1e-6 + float64((math.Abs(least)+math.Abs(most))*0x1p-48)
	return least - slack, most + slack, true
}

// bounds returns the first pair of bounds that the fix has in a reference.
func (fix *Fix) bounds(from Reference) (least, most float64, ok bool) {
	for i, a := range fix.OtherAltitudes {
		if a.Unit == atLeast && a.Reference == from && i+1 < len(fix.OtherAltitudes) {
			next := fix.OtherAltitudes[i+1]
			return a.Value, next.Value, next.Unit == atMost && next.Reference == from && a.Value <= next.Value
		}
	}
	return 0, 0, false
}

// hasOnlyBounds reports whether a limit meets bounds, and no altitude.
func (fix *Fix) hasOnlyBounds(limit Altitude) bool {
	_, _, ok := fix.bounds(limit.reference())
	return ok && !fix.Altitude.comparesWith(limit) && !slices.ContainsFunc(fix.OtherAltitudes, limit.comparesWith)
}

// withBounds leaves the caller's slice as it is.
func (fix Fix) withBounds(from Reference, least, most float64) Fix {
	if _, _, has := fix.bounds(from); has { // others may have been derived from those
		least = math.NaN()
	}
	least, most, _ = roundedOutward(least, most)
	fix.OtherAltitudes = append(slices.Clip(fix.OtherAltitudes), Altitude{least, atLeast, from}, Altitude{most, atMost, from})
	return fix
}
