package autopilot

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/text"
)

// The MAV_CMD_NAV_FENCE commands that make zones.
const (
	vertexIn = 5001 + iota
	vertexOut
	circleIn
	circleOut
)

// rallyPoint is the first command after the range that the fence commands are taken from.
const rallyPoint = 5100

// isFence reports whether a MAVLink command may be part of a zone, be it one that we know or not.
func isFence(command int) bool { return command >= vertexIn && command < rallyPoint }

// newZone returns the feature for a zone of an autopilot. MAVLink numbers its groups from 0.
func newZone(shape model.Shape, inclusion bool, group int) model.Feature {
	shape.System, shape.Edges = model.WGS84, model.ShortWay
	if inclusion {
		return model.Feature{Role: model.KeepIn, Group: group + 1, Shapes: []model.Shape{shape}}
	}
	return model.Feature{Role: model.KeepOut, Shapes: []model.Shape{shape}}
}

// A head is what all the vertices of one polygon have in common.
type head struct {
	command, group int
	size           float64 // a number of vertices, or a radius in metres
}

type waypointReader struct {
	model.File
	open   head // of the polygon being read
	ring   [][2]float64
	others int
}

// ReadWaypoints reads the fence items of "QGC WPL" text, and counts the others.
func ReadWaypoints(data []byte) (*model.File, error) {
	var r waypointReader
	for number, line := range text.Lines(data) {
		if line[0] == '#' {
			continue
		}
		if version, isHeader := strings.CutPrefix(line, "QGC WPL"); isHeader {
			if version = strings.Trim(version, " \t,;"); version != "110" && version != "120" {
				r.Doubt = cmp.Or(r.Doubt, fmt.Errorf("line %d: the waypoints are of version %.40q; only 110 and 120 are known", number, version))
			}
		} else if err := r.item(number, line); err != nil {
			return nil, r.Fail(new(model.Feature), fmt.Errorf("line %d: %w", number, err))
		}
	}
	switch {
	case r.ring != nil:
		return nil, r.Fail(new(model.Feature), fmt.Errorf("it has %d of its %v vertices: %w", len(r.ring), r.open.size, model.ErrCutOff))
	case len(r.Features) == 0 && r.Doubt == nil:
		return nil, fmt.Errorf("%w: the waypoints are a mission, with no fence", model.ErrNoPolygon)
	case r.others > 0:
		r.Skipped = append(r.Skipped, fmt.Sprintf("mission items, return points and rally points: %d", r.others))
	}
	return &r.File, nil
}

// item reads the fields: index, current, frame, command, four parameters,
// latitude, longitude, altitude and autocontinue.
func (r *waypointReader) item(number int, line string) error {
	line, _, _ = strings.Cut(line, "#")
	fields := strings.Fields(line)
	if len(fields) != 12 {
		fields = strings.Fields(strings.ReplaceAll(line, ",", " "))
	}
	if len(fields) != 12 {
		return fmt.Errorf("an item has 12 fields, not %d", len(strings.Fields(line)))
	}
	if strings.EqualFold(fields[5], "nan") { // MAVLink's "not given"
		fields[5] = "0"
	}
	command, err := text.Numbers(fields[3:4])
	if err != nil {
		return err
	}
	if !whole(command[0]) || !isFence(int(command[0])) {
		r.others++
		return nil
	}
	if command[0] > circleOut {
		r.Doubt = cmp.Or(r.Doubt, fmt.Errorf("line %d: the fence command %v is not supported; give its zone as a polygon or a circle at a fixed place (5001 to 5004)", number, command[0]))
		return nil
	}
	n, err := text.Numbers([]string{fields[2], fields[4], fields[5], fields[8], fields[9]})
	if err != nil {
		return err
	}
	frame, h, place := n[0], head{command: int(command[0]), size: n[1]}, [2]float64{n[4], n[3]}
	inclusion := h.command == vertexIn || h.command == circleIn
	if inclusion {
		if !whole(n[2]) {
			return fmt.Errorf("the group %v is not a whole number", n[2])
		}
		h.group = int(n[2])
	}
	switch {
	case !globalFrames[frame]:
		return fmt.Errorf("the frame %v is not in latitude and longitude", frame)
	case r.ring != nil && h != r.open:
		return fmt.Errorf("a polygon has only %d of its %v vertices", len(r.ring), r.open.size)
	case h.command >= circleIn:
		r.Add(newZone(model.Shape{Circles: []model.Circle{{Center: place, Meters: h.size}}}, inclusion, h.group))
		return nil
	case !whole(h.size) || h.size < 3:
		return errors.New("a polygon's first parameter must count its vertices, 3 or more")
	}
	if r.open, r.ring = h, append(r.ring, place); len(r.ring) == int(h.size) {
		r.Add(newZone(model.Shape{Polygons: [][][][2]float64{{r.ring}}}, inclusion, h.group))
		r.ring = nil
	}
	return nil
}

// globalFrames holds the MAV_FRAME_GLOBAL family, and MAV_FRAME_MISSION, which says nothing.
var globalFrames = map[float64]bool{0: true, 2: true, 3: true, 5: true, 6: true, 10: true, 11: true}

func whole(x float64) bool { return x == math.Trunc(x) && x >= 0 && x < 1<<30 }
