package polycarp

import (
	"strconv"

	"github.com/stablefp/stablefp/polycarp/internal/grid"
)

// A Location is where a point lies with respect to a fence.
type Location uint8

const (
	// Uncertain, the zero value, makes no claim about the point.
	Uncertain = Location(grid.Uncertain)
	// Inside is within some polygon and on none of that polygon's rings.
	Inside = Location(grid.Inside)
	// Outside is within no polygon and on no ring.
	Outside = Location(grid.Outside)
	// Boundary is exactly on a ring, and not inside another polygon.
	// Only the exact queries give it.
	Boundary = Location(grid.Boundary)
)

// String returns the name of the constant, such as "Inside".
func (l Location) String() string {
	if l > Boundary {
		return "Location(" + strconv.Itoa(int(l)) + ")"
	}
	return [...]string{Uncertain: "Uncertain", Inside: "Inside", Outside: "Outside", Boundary: "Boundary"}[l]
}
