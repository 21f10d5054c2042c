package polycarp

import "math"

// A poleWatch tells how far a zone in longitude and latitude has gone past a pole.
// The zero poleWatch is for a zone that keeps its latitudes.
type poleWatch struct {
	onMap   Interval // the times at which no vertex is past one
	fastest float64  // the greatest speed of a vertex, in latitude
}

// add counts a vertex, by its latitude at time 0 and its speed to the north.
func (w *poleWatch) add(lat, speed float64) {
	if speed == 0 {
		return
	}
	if w.fastest == 0 {
		w.onMap = Interval{math.Inf(-1), math.Inf(1)}
	}
	// Taking seamRounding off each distance covers its rounding and the quotient's.
	north, south := (90-lat-seamRounding)/speed, (-90-lat+seamRounding)/speed
	w.onMap = Interval{max(w.onMap.From, min(north, south)), min(w.onMap.To, max(north, south))}
	w.fastest = max(w.fastest, math.Abs(speed))
}

// reaches reports whether the part of the zone that is past a pole may come down
// to a latitude, north or south, in the stretch. Its shape there is not defined.
func (w *poleWatch) reaches(lat float64, s stretch) bool {
	overshoot := float64(max(s.to-w.onMap.To, w.onMap.From-s.from) * w.fastest)
	return overshoot > 0 && lat+overshoot >= 90-seamRounding
}
