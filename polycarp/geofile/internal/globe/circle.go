package globe

import (
	"math"

	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
	"github.com/stablefp/stablefp/polycarp/internal/wgs84"
)

// Enclose returns polygons, with edges straight in longitude and latitude, that
// hold a circle. They reach 1% and 1 cm past it; near a pole they are a band of
// latitude. An outline that passes ±180 comes twice, once on each side of the map.
func Enclose(c model.Circle) [][][][2]float64 {
	c.Center[0] = math.Remainder(c.Center[0], 360)
	radius := float64(1.01*c.Meters) + 0.01
	reach := radius / (wgs84.LeastRadius * wgs84.Degree) // in degrees of latitude, at most
	for sides := 32; sides <= 512 && math.Abs(c.Center[1])+reach < 90; sides *= 4 {
		ring, ok := ringAround(c, radius, sides)
		if !ok {
			continue
		}
		polygons := [][][][2]float64{{ring}}
		if west, east := extent(polygons[0]); west < -180 || east > 180 {
			polygons = append(polygons, shifted(polygons[0], -math.Copysign(360, c.Center[0])))
		}
		return polygons
	}
	south, north := max(c.Center[1]-reach, -90), min(c.Center[1]+reach, 90)
	return [][][][2]float64{{{{-180, south}, {180, south}, {180, north}, {-180, north}, {-180, south}}}}
}

// ringAround puts vertices at a radius from the centre, and reports whether
// every edge stays clear of the circle.
//
// Along an edge, outside a circle of radius r, the distance from the centre has
// a second derivative of at most length²/r plus the edge's acceleration. So it
// dips below its value at the ends by at most an eighth of that.
func ringAround(c model.Circle, radius float64, sides int) (ring [][2]float64, ok bool) {
	ring = make([][2]float64, sides+1)
	for i := range sides {
		lon, lat := wgs84.Direct(c.Center[0], c.Center[1], float64(-360*i)/float64(sides), radius)
		ring[i] = [2]float64{c.Center[0] + math.Remainder(lon-c.Center[0], 360), lat}
	}
	ring[sides] = ring[0]
	for i, a := range ring[:sides] {
		b := ring[i+1]
		length, acceleration := wgs84.Line(b[0]-a[0], a[1], b[1])
		if dip := (length*length/max(c.Meters, 0.005) + acceleration) / 8; !(radius-dip-2*wgs84.Accuracy > max(c.Meters, 0.005)) {
			return nil, false
		}
	}
	return ring, true
}
