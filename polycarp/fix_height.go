package polycarp

import (
	"math"
	"slices"
)

// This file carries a vehicle's height from one reference to another. What is not known
// exactly becomes a pair of bounds among the fix's OtherAltitudes.

// OverGround returns the fix with bounds on its height above sea level, if it has one above
// the ground, or the other way round. The ground there must be from lowest to highest metres
// above sea level. For a waypoint, give a range that holds all along both of its legs.
//
// A range that is reversed or not finite makes the fix bad; see [Fix.Validate].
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
// sea level, or the other way round. Call it after [Fix.OverGround] to go from the ground to
// flight levels, and before it for the way back.
//
// It assumes that the two heights differ by at most 700 m plus a fifth of the one above sea
// level. That covers sea-level pressures from 940 to 1,085 hPa, and air up to 35 K warmer or
// colder than standard. It does not cover the eye of a cyclone, or a polar winter.
func (fix Fix) BoundPressure() Fix {
	const offset, share = 700, 0.2
	// The bounds will be widened by the vertical accuracy, but not by its share.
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

// withBounds leaves the caller's slice as it is.
func (fix Fix) withBounds(from Reference, least, most float64) Fix {
	least, most, _ = roundedOutward(least, most)
	fix.OtherAltitudes = append(slices.Clip(fix.OtherAltitudes), Altitude{least, atLeast, from}, Altitude{most, atMost, from})
	return fix
}
