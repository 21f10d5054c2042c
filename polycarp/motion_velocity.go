package polycarp

import (
	"fmt"
	"math"

	"github.com/stablefp/stablefp/polycarp/internal/wgs84"
)

// A Velocity is a change of position in one unit of time, which is the caller's
// to choose. X and Y are in the fence's coordinates, so a course is straight in
// them, as edges are: metres with [LocalMeters], and on the globe degrees, which
// [VelocityMeters] gives. Z is the climb, in metres or in the unit of a [Plain] altitude.
type Velocity struct{ X, Y, Z float64 }

// VelocityMeters returns the velocity in degrees of something at the latitude
// that moves so many metres east, north and up in one unit of time. At a pole,
// or past one, the result is not finite and queries refuse it.
//
// It is only for fences in longitude and latitude. With [LocalMeters], write
// Velocity{X: east, Y: north, Z: up}: a query cannot tell that this result is in
// degrees, and would take the vehicle to be all but still.
//
// After a distance d, a course at that velocity is about d²·tan(lat)/25,000 km
// at most from one that holds its heading: 4 m after 10 km at 47°.
func VelocityMeters(lat, east, north, up float64) Velocity {
	lat, east, north = float64(lat), float64(east), float64(north)
	if !(math.Abs(lat) < 90) {
		return Velocity{math.NaN(), math.NaN(), math.NaN()}
	}
	degree := degreeAt(lat)
	return Velocity{float64(east / degree[0]), float64(north / degree[1]), float64(up)}
}

// degreeAt returns about how many metres a degree of longitude and one of
// latitude are on WGS 84. No guarantee rests on it.
func degreeAt(lat float64) [2]float64 {
	return [2]float64{wgs84.Parallel(lat) * wgs84.Degree, wgs84.Meridian(lat) * wgs84.Degree}
}

// admit rounds the caller's numbers, as [Fix.admit] does, and refuses bad ones.
func (v *Velocity) admit() error {
	v.X, v.Y, v.Z = float64(v.X), float64(v.Y), float64(v.Z)
	if !finite3D(v.X, v.Y, v.Z) {
		return fmt.Errorf("polycarp: the velocity %v is not finite", *v)
	}
	return nil
}
