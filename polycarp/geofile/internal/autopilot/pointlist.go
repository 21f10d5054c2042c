package autopilot

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/text"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
	"github.com/stablefp/stablefp/polycarp/internal/wgs84"
)

type format uint8

const (
	unknown format = iota
	poly
	fen
	px4
)

// StartsPointList reports whether the first line that is no comment is a pair of numbers.
func StartsPointList(data []byte) bool {
	for _, line := range text.Lines(data) {
		if line[0] != '#' {
			_, err := parsePair(line)
			return err == nil
		}
	}
	return false
}

// ReadPointList reads the files that list one ring, a latitude and a longitude
// to a line. They differ only in their first line of numbers: a vertex in Mission
// Planner's .poly, the return point in its .fen, and the floor and ceiling in
// PX4's geofence.txt.
func ReadPointList(data []byte) (*model.File, error) {
	var pairs [][2]float64
	var lines []int // the number of each pair's line
	declared := unknown
	for number, line := range text.Lines(data) {
		switch {
		case line[0] != '#':
			pair, err := parsePair(line)
			if err != nil {
				return nil, fmt.Errorf("line %d: %w", number, err)
			}
			if pairs, lines = append(pairs, pair), append(lines, number); strings.HasPrefix(line, "DMS") {
				declared = px4
			}
		case strings.Contains(line, "saved by") && len(pairs) > 0:
			return nil, fmt.Errorf("line %d starts a second file; read each by itself", number)
		case strings.Contains(line, "saved by Mission Planner"):
			declared = poly
		case strings.Contains(line, "saved by APM Planner"):
			declared = fen
		}
	}
	if len(pairs) < 3 {
		return nil, errors.New("a fence needs 3 vertices")
	}
	if i := secondLimits(pairs, declared); i > 0 {
		return nil, fmt.Errorf("line %d, %v %v, seems to be the altitudes of a second fence, and no vertex; put each fence in a file of its own", lines[i], pairs[i][0], pairs[i][1])
	}
	var file model.File
	f := model.Feature{Role: model.KeepIn}
	shape := model.Shape{System: model.WGS84, Edges: model.ShortWay}
	switch first := pairs[0]; identify(pairs, declared) {
	case poly:
		f.Role = model.Unstated
	case fen:
		pairs, file.Skipped = pairs[1:], []string{"the return point"}
	case px4:
		if pairs = pairs[1:]; first[0] != first[1] { // PX4 takes equal limits as none
			shape.Floor = model.Level{Given: true, Value: first[0], Reference: model.SeaLevel}
			shape.Ceiling = model.Level{Given: true, Value: first[1], Reference: model.SeaLevel}
		}
	default:
		return nil, fmt.Errorf("the first line, %v %v, may be a vertex (.poly), a return point (.fen) or altitudes (PX4), or the file is cut off; "+
			"end a .poly or a .fen with its first vertex again", first[0], first[1])
	}
	if len(pairs) < 3 {
		return nil, errors.New("a fence needs 3 vertices")
	}
	shape.Polygons = [][][][2]float64{{pairs}}
	shape.Swap()
	f.Shapes = []model.Shape{shape}
	if again := slices.Index(pairs[1:], pairs[0]) + 1; again > 2 && slices.ContainsFunc(pairs[again:], func(p [2]float64) bool { return p != pairs[0] }) {
		f.Suspect(fmt.Errorf("its ring closes at vertex %d and then goes on; put each ring in a file of its own", again))
	}
	file.Add(f)
	return &file, nil
}

// secondLimits returns the index of a second pair of altitudes in a PX4 file, or
// 0. Altitudes are a whole floor and a ceiling no lower that, read as a place,
// are impossible or far from the pairs that are surely vertices.
func secondLimits(pairs [][2]float64, declared format) int {
	mayBeLimits := func(p [2]float64) bool { return p[0] == math.Trunc(p[0]) && p[0] <= p[1] }
	vertices := slices.DeleteFunc(slices.Clone(pairs[1:]), mayBeLimits)
	around := surroundings(vertices)
	areLimits := func(p [2]float64) bool {
		far := len(vertices) >= 3 && !around.Holds(p[0], p[1])
		return mayBeLimits(p) && (far || !wgs84.Possible(p[1], p[0]))
	}
	if declared == px4 || declared == unknown && areLimits(pairs[0]) {
		return slices.IndexFunc(pairs[1:], areLimits) + 1
	}
	return 0
}

// surroundings returns the box round the places, widened by a degree and half its size.
func surroundings(places [][2]float64) plane.Box {
	around := plane.Empty()
	for _, p := range places {
		around.Add(p[0], p[1])
	}
	around.Pad(1+around.HalfSize(0), 1+around.HalfSize(1))
	return around
}

// identify tells the formats apart. Mission Planner always repeats the first
// vertex at the end. A return point lies by the ring; altitudes, read as a
// place, all but never do. Two fractions that can be a place are more likely a
// far vertex, or one across the antimeridian, than altitudes.
func identify(pairs [][2]float64, declared format) format {
	first, last := pairs[0], pairs[len(pairs)-1]
	around := surroundings(pairs[1:])
	near := around.Holds(first[0], first[1])
	wholeFloor, wholeCeiling := first[0] == math.Trunc(first[0]), first[1] == math.Trunc(first[1])
	roundAltitudes := first[0] < first[1] && wholeFloor && wholeCeiling
	likeAPlace := !wholeFloor && !wholeCeiling && wgs84.Possible(first[1], first[0])
	switch {
	case declared == px4:
		return px4
	case first == last && (declared != fen || pairs[1] != last):
		return poly
	case pairs[1] == last && (declared != unknown || near && !roundAltitudes):
		return fen
	case declared == poly:
		return poly
	case declared == unknown && !near && !likeAPlace && first[0] <= first[1]:
		return px4
	}
	return unknown
}

// parsePair reads two numbers, or PX4's "DMS" and six.
func parsePair(line string) (pair [2]float64, err error) {
	line, _, _ = strings.Cut(line, "#")
	line, inDMS := strings.CutPrefix(line, "DMS")
	n, err := text.Numbers(strings.Fields(line))
	switch {
	case err != nil:
		return pair, err
	case !inDMS && len(n) == 2:
		return [2]float64(n), nil
	case !inDMS || len(n) != 6:
		return pair, fmt.Errorf("expected a latitude and a longitude, found %.60q", line)
	}
	for i := range pair {
		parts := n[3*i:][:3]
		if slices.Min(parts) < 0 && slices.Max(parts) > 0 {
			return pair, errors.New("PX4 adds degrees, minutes and seconds, so give all three the same sign")
		}
		pair[i] = parts[0] + parts[1]/60 + parts[2]/3600
	}
	return pair, nil
}
