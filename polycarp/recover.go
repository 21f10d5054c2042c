package polycarp

import "math"

// Recover returns a fix near the given one that the rules allow with the
// clearance to spare, in the fences' coordinates. Only X and Y differ. The
// result has passed [Rules.CheckFix] with the clearance added to its accuracy.
// A fix that passes already is returned as it is.
//
// It may be far away, and the way to it is not checked: to fly there, use [Rules.WayBack].
// The point is most often the nearest one, but that is not promised, nor that
// one is found wherever one exists. If none is, or the fix or the clearance is
// bad, ok is false and X and Y are NaN.
func (r *Rules) Recover(fix Fix, clearance float64) (safe Fix, ok bool) {
	return recoverFix(&safeRegion{rules: r}, fix, reach{units: float64(clearance)}, false)
}

// RecoverMeters is [Rules.Recover] with the clearance and nearness in metres.
// Unless the fences have [LocalMeters], those are on WGS 84, and it reads the
// coordinates as degrees, even with [Planar].
func (r *Rules) RecoverMeters(fix Fix, clearance float64) (safe Fix, ok bool) {
	return recoverFix(&safeRegion{rules: r}, fix, reach{meters: float64(clearance)}, true)
}

// Recover is [Rules.Recover] for one fence. The side that is safe is [Inside] or
// [Outside], and the result has passed [Fence.LocateFix].
func (f *Fence) Recover(fix Fix, side Location, clearance float64) (safe Fix, ok bool) {
	return recoverFix(&safeRegion{fence: f, side: side}, fix, reach{units: float64(clearance)}, false)
}

// RecoverMeters is [Rules.RecoverMeters] for one fence, as in [Fence.Recover].
// Unless that has [LocalMeters], it reads the coordinates as degrees, even with [Planar].
func (f *Fence) RecoverMeters(fix Fix, side Location, clearance float64) (safe Fix, ok bool) {
	return recoverFix(&safeRegion{fence: f, side: side}, fix, reach{meters: float64(clearance)}, true)
}

// A safeRegion is what the rules allow, or else one side of the fence.
type safeRegion struct {
	rules *Rules
	fence *Fence
	side  Location

	isKeepInOnly bool // the rules' keep-out fences do not count
}

func (safe *safeRegion) valid() bool {
	return safe.rules.built() || safe.fence.built() && (safe.side == Inside || safe.side == Outside)
}

func (safe *safeRegion) local() bool {
	return safe.rules.built() && safe.rules.zones.local || safe.fence.local()
}

func (safe *safeRegion) holds(fix Fix) bool {
	if safe.isKeepInOnly {
		state := safe.rules.stateAt(&fix)
		return state.area() == allInside
	}
	if safe.rules != nil {
		return safe.rules.CheckFix(fix) == Allowed
	}
	return safe.fence.LocateFix(fix) == safe.side
}

// fencesNear calls visit with at least the fences within the reach of the fix,
// but for those that it is surely above or below.
func (safe *safeRegion) fencesNear(fix *Fix, within reach, visit func(*Fence)) {
	atHeight := func(f *Fence) {
		if f.limits.hold(fix) != allOutside {
			visit(f)
		}
	}
	if safe.rules == nil {
		atHeight(safe.fence)
		return
	}
	safe.rules.zones.visitNear(fix.X, fix.Y, fix.X, fix.Y, within, func(i int) bool {
		if i < len(safe.rules.groupEnd) || i < safe.rules.firstJoin && !safe.isKeepInOnly {
			atHeight(safe.rules.zones.fences[i])
		}
		return true
	})
}

// recoverFix answers all four queries. With meters, nearness is measured in metres.
func recoverFix(safe *safeRegion, fix Fix, clearance reach, meters bool) (Fix, bool) {
	return recoverWithin(safe, fix, clearance, meters, math.Inf(1))
}

// recoverWithin looks no farther than the given distance.
func recoverWithin(safe *safeRegion, fix Fix, clearance reach, meters bool, within float64) (Fix, bool) {
	found := point{math.NaN(), math.NaN()}
	if safe.valid() && fix.admit() && isLength(clearance.units) && isLength(clearance.meters) {
		s := recovery{safe: safe, meters: meters, from: point{fix.X, fix.Y}, best: found, distance: within}
		s.accuracy = reach{addUp(fix.Accuracy, clearance.units), addUp(fix.AccuracyMeters, clearance.meters)}
		if safe.local() {
			s.accuracy, s.meters = s.accuracy.inUnits(), false
		}
		s.copyHeights(&fix)
		if !s.isHopeless() {
			s.run()
		}
		found = s.best
	}
	fix.X, fix.Y = found[0], found[1]
	return fix, !math.IsNaN(fix.X)
}
