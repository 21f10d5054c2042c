package polycarp

import "github.com/stablefp/stablefp/polycarp/internal/wgs84"

// LocateWithin is [Fence.Locate] for a point that may be off by a distance, in
// the fence's coordinates. The distance adds to the fence's margin, and has the
// promises of [Margin]. One that is negative or not finite gives [Uncertain].
func (f *Fence) LocateWithin(x, y, distance float64) Location {
	return f.locateWithin(float64(x), float64(y), reach{units: float64(distance)})
}

// LocateWithinMeters is [Fence.LocateWithin] in metres on WGS 84, with the
// promises of [MarginMeters]. It reads the coordinates as degrees, even those of a
// [Planar] fence. It is [Uncertain] if the point or the fence cannot be in
// longitude and latitude, and for a circle from [NewCircle].
//
// With [LocalMeters] none of that applies, and it is LocateWithin.
func (f *Fence) LocateWithinMeters(lon, lat, meters float64) Location {
	lon, lat = float64(lon), float64(lat)
	if !f.measuresMeters(lon, lat) && !f.local() {
		return Uncertain
	}
	return f.locateWithin(lon, lat, reach{meters: float64(meters)})
}

// measuresMeters reports whether distances on WGS 84 from a point to f have a meaning.
func (f *Fence) measuresMeters(x, y float64) bool {
	return f != nil && f.frame.fitsGlobe && wgs84.Possible(x, y)
}

// canMeasure reports whether a point and its reach mean anything to a built fence.
func (f *Fence) canMeasure(x, y float64, extra reach) bool {
	return extra.valid() && f.validPoint(x, y) && (extra.meters == 0 || f.frame.local || f.measuresMeters(x, y))
}

// locateWithin is Locate with extra added to the margin.
func (f *Fence) locateWithin(x, y float64, extra reach) Location {
	if extra == (reach{}) {
		return f.locate(x, y, false)
	}
	if !f.built() || !f.canMeasure(x, y, extra) {
		return Uncertain
	}
	margin := f.marginPlus(extra)
	if f.round != nil {
		return Location(f.round.Locate(x, y, x, y, margin))
	}
	return Location(f.region.Locate(x, y, margin.Metric(f.frame.periodic), false))
}
