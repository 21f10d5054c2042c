// Package circle answers a fence's questions for a circle, in the plane or on WGS 84.
package circle

import (
	"github.com/stablefp/stablefp/polycarp/internal/band"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
)

// A Circle is a Flat or a Geodesic. Its queries take finite coordinates, which
// for a Geodesic are possible places. A Flat takes no metres.
type Circle interface {
	// Locate returns Inside or Outside if all that is within the margin of a
	// segment is so. Otherwise it returns Boundary if that is sure, or Uncertain.
	Locate(x0, y0, x1, y1 float64, margin band.Reach) plane.Answer

	// AllInMargin is true only if no point of a segment is farther from the rim than
	// the margin, to within the accuracy of Locate.
	AllInMargin(x0, y0, x1, y1 float64, margin band.Reach) bool

	// Throughout is Inside or Outside only if Locate is so for each point of a box.
	Throughout(b plane.Box, margin band.Reach) plane.Answer

	// Nearest bounds the distance to the rim, in the unit of the radius.
	Nearest(x, y float64) plane.Nearest

	// Bounds returns a box beyond which every point is Outside, with no margin.
	Bounds() plane.Box
}
