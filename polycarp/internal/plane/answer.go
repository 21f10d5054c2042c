package plane

// An Answer is numbered as a polycarp.Location is.
type Answer uint8

// The answers.
const (
	Uncertain Answer = iota
	Inside
	Outside
	Boundary
)

// OnEdge returns the answer for a point of the boundary.
func OnEdge(exact bool) Answer {
	if exact {
		return Boundary
	}
	return Uncertain
}

// A Nearest is the outcome of a search for the boundary. Lo and Hi bound its
// distance. If Found is set, they also bound the distance to its point (X, Y).
type Nearest struct {
	Lo, Hi, X, Y float64
	Found        bool
}
