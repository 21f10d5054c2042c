package polycarp

// JoinFences is joinFences, for the tests outside the package.
var JoinFences = joinFences

// FencesNear returns the fences that visitNear visits.
func (z *Zones) FencesNear(x0, y0, x1, y1, units, meters float64) (near []int) {
	z.visitNear(x0, y0, x1, y1, reach{units, meters}, func(i int) bool { near = append(near, i); return true })
	return near
}

// LocateLeg is locateLeg.
func (f *Fence) LocateLeg(x0, y0, x1, y1, units, meters float64) Location {
	return f.locateLeg(x0, y0, x1, y1, reach{units, meters})
}

// RouteStretches returns how many stretches CheckRoute judges.
func (r *Rules) RouteStretches(route []Fix) int {
	return r.checkRoute(route, legBudget(r.zones.vertices)).stretches
}

// CheckRouteWithin is CheckRoute with a budget of so many stretches for each leg.
func (r *Rules) CheckRouteWithin(route []Fix, stretches int) Verdict {
	b := legBudget(0)
	b.stretches = stretches
	return r.checkRoute(route, b).Verdict
}

// StretchesOfEndlessLeg returns the work spent on a leg that no halving settles.
func StretchesOfEndlessLeg(vertices int) (stretches int) {
	bisect(0, 1, legBudget(vertices), func(stretch) locationRange { stretches++; return anyLocation }, func(stretch, Location) bool { return true })
	return stretches
}
