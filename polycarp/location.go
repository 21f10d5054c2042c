package polycarp

import "strconv"

// A Location is where a point lies with respect to a fence.
type Location uint8

const (
	// Uncertain, the zero value, makes no claim about the point.
	Uncertain Location = iota
	// Inside is within some polygon and on none of that polygon's rings, or strictly within a circle.
	Inside
	// Outside is neither within the fence nor on its boundary.
	Outside
	// Boundary is exactly on a ring, and not inside another polygon; or on a
	// circle's rim. Only the exact queries give it.
	Boundary
)

// String returns the name of the constant, such as "Inside".
func (l Location) String() string {
	if l > Boundary {
		return "Location(" + strconv.Itoa(int(l)) + ")"
	}
	return [...]string{Uncertain: "Uncertain", Inside: "Inside", Outside: "Outside", Boundary: "Boundary"}[l]
}

// forQuery returns l as an exact query gives it, or as another does.
func (l Location) forQuery(exact bool) Location {
	if l == Boundary && !exact {
		return Uncertain
	}
	return l
}
