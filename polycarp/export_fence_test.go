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
