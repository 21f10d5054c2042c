package polycarp

import (
	"cmp"
	"math"
	"slices"

	"github.com/stablefp/stablefp/polycarp/internal/outline"
	"github.com/stablefp/stablefp/polycarp/internal/wgs84"
)

// A Recovery says what a vehicle may do to get back to where it is allowed. Lengths are
// in metres, or vertically in the unit of a [Plain] altitude.
type Recovery struct {
	// Within is the greatest length of the way back, over the ground. It may be +Inf.
	Within float64
	// Climb and Descent are how far the vehicle may go up and down. A fix with a height above
	// the ground is never sent below that; for any other, Descent must see to it.
	Climb, Descent float64
	// The end of the way must be allowed with so much to spare, sideways and vertically.
	Clearance, VerticalClearance float64
}

// WayBack returns a route from the fix to a place that the rules allow, with the clearances
// to spare. The route starts with the fix, and is only that if it will do already. It is most
// often near to the shortest, but that is not promised, nor that one is found if one exists.
//
// Its end has passed [Rules.CheckFix]. Each leg has been found, as these rules fly it, to stay
// outside every keep-out fence that the fix is surely outside of. Nor does it go deeper into
// one than the doubt in which the fix may be, at its edge or at a limit.
//
// Unless the fences have [LocalMeters], it reads the coordinates as degrees. It allocates. If
// the fix or a length is bad, or it finds no way, ok is false.
func (r *Rules) WayBack(fix Fix, limits Recovery) (route []Fix, ok bool) {
	areLengths := limits.Within >= 0 && limits.Climb >= 0 && limits.Descent >= 0 && isLength(limits.Clearance) && isLength(limits.VerticalClearance)
	if !r.built() || !fix.admit() || !areLengths {
		return nil, false
	}
	w := &way{rules: r, from: fix, Recovery: limits, ruler: recovery{meters: !r.zones.local, wraps: r.zones.wraps}}
	shortest := math.Inf(1)
	for _, climb := range w.climbs() {
		if math.Abs(climb) >= shortest {
			break
		}
		if found, length := w.at(climb, min(limits.Within, shortest)); found != nil && math.Hypot(length, climb) < shortest {
			route, shortest = found, math.Hypot(length, climb)
		}
	}
	return route, route != nil
}

// A way is one search for a way back. It guesses, and the real queries check.
type way struct {
	Recovery
	rules *Rules
	from  Fix
	ruler recovery // only measures
}

// climbs returns the changes of height that are worth trying, the smallest first: none, and
// those that just clear a floor or a ceiling nearby.
func (w *way) climbs() []float64 {
	const most, spare = 12, 0.01
	climbs, lowest := []float64{0}, -w.Descent
	level := Altitude{Unit: Meters, Reference: Ground}
	if ground := w.from.above(level); !math.IsInf(ground.errorBound, 1) {
		room := min(0, ground.errorBound+w.VerticalClearance-ground.value)
		if w.from.hasOnlyBounds(level) {
			room /= 1 + boundsGrowth
		}
		lowest = max(lowest, room)
	}
	near := reach{meters: min(w.Within+w.Clearance+w.from.AccuracyMeters, 1e6), units: w.from.Accuracy}
	w.rules.zones.visitNear(w.from.X, w.from.Y, w.from.X, w.from.Y, near, func(i int) bool {
		for side, limit := range [...]Altitude{w.rules.zones.fences[i].limits.floor, w.rules.zones.fences[i].limits.ceiling} {
			// Safety lies above the floor of a keep-in fence, and above the ceiling of a keep-out fence.
			height, isKeepOut := w.from.above(limit), w.rules.isKeepOut(i)
			gap := height.errorBound + w.VerticalClearance + spare
			if isAbove := (side == 1) == isKeepOut; !isAbove {
				gap = -gap
			}
			climb := gap - height.value
			if w.from.hasOnlyBounds(limit) {
				climb /= 1 - boundsGrowth
			}
			if limit.isNumber() && lowest <= climb && climb <= w.Climb && climb*gap > 0 {
				climbs = append(climbs, climb)
			}
		}
		return true
	})
	slices.SortFunc(climbs, func(a, b float64) int { return cmp.Or(cmp.Compare(math.Abs(a), math.Abs(b)), cmp.Compare(a, b)) })
	climbs = slices.Compact(climbs)
	return climbs[:min(len(climbs), most)]
}

// raised returns the fix so much higher, in every reference.
func raised(fix Fix, climb float64) Fix {
	raise := func(a *Altitude) {
		switch growth := boundsGrowth * math.Abs(climb); {
		case a.Unit == atLeast:
			a.Value += climb - growth
		case a.Unit == atMost:
			a.Value += climb + growth
		case a.given():
			a.Value += climb / a.Unit.meters()
		}
	}
	raise(&fix.Altitude)
	fix.OtherAltitudes = slices.Clone(fix.OtherAltitudes)
	for i := range fix.OtherAltitudes {
		raise(&fix.OtherAltitudes[i])
	}
	return fix
}

// at returns a way that first climbs on the spot and then stays level, and its length over the ground.
func (w *way) at(climb, within float64) (route []Fix, length float64) {
	level, route := w.from, []Fix{w.from}
	if climb != 0 {
		level = raised(w.from, climb)
		if route = append(route, level); w.blocker(&w.from, &level) != nil {
			return nil, 0
		}
	}
	spared := level
	spared.VerticalAccuracy = addUp(level.VerticalAccuracy, w.VerticalClearance)
	// The search takes only what is nearer than its bound, and the fix itself is at 0.
	end, ok := recoverWithin(&safeRegion{rules: w.rules}, spared, reach{meters: w.Clearance}, true, max(within, math.SmallestNonzeroFloat64))
	if !ok {
		return nil, 0
	}
	if end.X == level.X && end.Y == level.Y {
		return route, 0
	}
	path, length := w.around(level, point{end.X, end.Y}, within)
	if path == nil {
		return nil, 0
	}
	return append(route, path...), length
}

// blocker returns a keep-out fence that the leg may not be flown for, or nil.
func (w *way) blocker(start, end *Fix) (found *Fence) {
	r, c := w.rules, w.rules.newLeg(start, end)
	c.visitNear(r.zones, stretch{to: 1}, func(i int, _ segment) {
		f := r.zones.fences[i]
		if found != nil || !r.isKeepOut(i) {
			return
		}
		if !w.mayFly(&c, f) {
			found = f
		}
	})
	return found
}

// mayFly reports whether a leg keeps out of the keep-out fence f, as far as it can from where it starts.
func (w *way) mayFly(c *course, f *Fence) bool {
	if f.locateFix(&w.from) == Outside || f.locateFix(c.start) == Outside {
		whole, _ := c.locateWholeLeg(f, false)
		return whole == Outside
	}
	if f.locateWithin(w.from.X, w.from.Y, w.from.accuracy()) == Uncertain {
		// From the edge it must not go over the footprint, where it may be inside at this height.
		footprint := *f
		footprint.limits, f = limits{}, &footprint
	} else if f.limits.hold(&w.from) == allInside {
		return true
	}
	_, enters := c.locateWholeLeg(f, true)
	return !enters
}

// legLength returns the length of a leg as it is flown, or a little more.
func (w *way) legLength(from, to point) float64 {
	switch dLon := to[0] - from[0]; {
	case !w.ruler.meters:
		return w.ruler.between(from, to)
	case w.rules.hasGeodesicLegs:
		length, _, _ := wgs84.Inverse(from[0], from[1], to[0], to[1])
		return length
	default:
		if w.ruler.wraps {
			dLon = outline.Longitude(dLon)
		}
		length, _ := wgs84.Line(dLon, from[1], to[1])
		return length
	}
}

// around returns the waypoints of a level path from start to goal, after the start, and its length.
//
// It is the A* search, on a graph that grows: each fence that blocks a leg adds the places
// around it. A leg is checked only when it is the most promising, so a free way costs one check.
func (w *way) around(start Fix, goal point, within float64) (path []Fix, length float64) {
	const mostChecks, mostPlaces = 400, 200
	type leg struct{ from, to int }
	places, blocked, seen := []point{{start.X, start.Y}, goal}, map[leg]bool{}, map[*Fence]bool{}
	reached, before := map[int]float64{0: 0}, map[int]int{}
	order := []int{0} // of reached, so that ties go the same way each time
	fixAt := func(place int) *Fix {
		fix := start
		fix.X, fix.Y = places[place][0], places[place][1]
		return &fix
	}
	for range mostChecks {
		best, least := leg{}, math.Inf(1)
		for to, p := range places {
			if _, isReached := reached[to]; isReached {
				continue
			}
			rest := w.ruler.between(p, goal)
			for _, from := range order {
				if total := reached[from] + w.ruler.between(places[from], p) + rest; total < least && !blocked[leg{from, to}] {
					best, least = leg{from, to}, total
				}
			}
		}
		if !(least <= within) || best.to == 0 {
			break
		}
		if f := w.blocker(fixAt(best.from), fixAt(best.to)); f != nil {
			if blocked[best] = true; !seen[f] && len(places) < mostPlaces {
				seen[f], places = true, append(places, w.placesAround(f)...)
			}
			continue
		}
		length = reached[best.from] + w.legLength(places[best.from], places[best.to])
		if blocked[best] = !(length <= within); blocked[best] {
			continue
		}
		reached[best.to], before[best.to] = length, best.from
		if order = append(order, best.to); best.to == 1 {
			for place := 1; place != 0; place = before[place] {
				path = append(path, *fixAt(place))
			}
			slices.Reverse(path)
			return path, length
		}
	}
	return nil, 0
}

// placesAround returns the corners of an octagon that holds a fence, with its margin and the clearance.
func (w *way) placesAround(f *Fence) (corners []point) {
	const sides = 8
	box := f.bounds()
	if x, y, _, _, isCircle := f.circle(); isCircle {
		box.Lo[0], box.Hi[0] = x, x // its bounds may span the map
		box.Lo[1], box.Hi[1] = y, y
	}
	centre := point{box.Lo[0]/2 + box.Hi[0]/2, box.Lo[1]/2 + box.Hi[1]/2}
	scale := w.ruler.scale(centre)
	normal := func(side float64) point {
		sin, cos := math.Sincos(2 * math.Pi / sides * side)
		return point{cos, sin}
	}
	var extent [sides]float64 // how far the fence reaches along the normal of each side
	_, _, radius, inMeters, _ := f.circle()
	if !inMeters {
		radius *= max(scale[0], scale[1])
	}
	for side := range extent {
		n := normal(float64(side))
		extent[side] = radius
		f.edgesNear(f.bounds(), func(e edge) bool {
			d := w.ruler.displacement(centre, e.a, scale)
			extent[side] = max(extent[side], d[0]*n[0]+d[1]*n[1])
			return true
		})
	}
	keep := f.margin()
	keep.units, keep.meters = keep.units+w.from.Accuracy, keep.meters+w.from.AccuracyMeters+w.Clearance
	if !w.ruler.meters {
		keep = keep.inUnits()
	}
	// The last term allows for the curve of the Earth, and for a clearance of 0.
	gap := 1.1*w.ruler.length(keep, centre) + 0.01*slices.Max(extent[:]) + 0.05
	for side := range extent {
		m, n := normal(float64(side)), normal(float64(side+1))
		a, b, slant := extent[side]+gap, extent[(side+1)%sides]+gap, m[0]*n[1]-m[1]*n[0]
		corner := point{centre[0] + (a*n[1]-b*m[1])/slant/scale[0], centre[1] + (b*m[0]-a*n[0])/slant/scale[1]}
		if w.ruler.wraps {
			corner[0] = outline.Longitude(corner[0])
		}
		corners = append(corners, corner)
	}
	return corners
}
