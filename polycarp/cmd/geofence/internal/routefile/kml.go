package routefile

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"regexp"
	"strings"

	"github.com/stablefp/stablefp/internal/geofencetool"
	"github.com/stablefp/stablefp/polycarp"
)

// readKML reads the lines and tracks at or below an element. The name is that of the nearest feature around it.
func (f *File) readKML(e *element, name string) error {
	name = cmp.Or(e.value("name"), name)
	switch kind := e.XMLName.Local; kind {
	case "LineString", "LinearRing", "Track":
		path, err := f.kmlLine(e)
		if err != nil {
			return fmt.Errorf("the %s %.80q: %w", kind, name, err)
		}
		f.addRoute(path)
		return nil
	case "Point", "Polygon", "Model", "Tour":
		f.Skipped = append(f.Skipped, fmt.Sprintf("the %s %.80q in the route's file, which is no line", kind, name))
		return nil
	case "NetworkLink", "NetworkLinkControl":
		f.NotFollowed = append(f.NotFollowed, fmt.Sprintf("%.80q is a link to another file", name))
		return nil
	case "MultiTrack":
		if len(e.all("Track")) > 1 {
			f.NotFollowed = append(f.NotFollowed, fmt.Sprintf("the way between the tracks of %.80q is not given", name))
		}
		mode := &element{XMLName: xml.Name{Local: "altitudeMode"}, Text: e.value("altitudeMode")}
		for _, track := range e.all("Track") { // one with no mode of its own finds this one
			track.Children = append(track.Children, mode)
		}
	}
	for _, child := range e.Children {
		if err := f.readKML(child, name); err != nil {
			return err
		}
	}
	return nil
}

var spacedComma = regexp.MustCompile(`\s*,\s*`)

func (f *File) kmlLine(line *element) (path []geofencetool.Waypoint, err error) {
	var reference polycarp.Reference
	switch mode := cmp.Or(line.value("altitudeMode"), "clampToGround"); mode {
	case "absolute":
		reference = polycarp.SeaLevel
	case "relativeToGround":
		reference = polycarp.Ground
	case "clampToGround", "clampToSeaFloor", "relativeToSeaFloor":
		f.assume("a KML line whose altitudeMode is " + mode + " may be flown at any height")
	default:
		return nil, fmt.Errorf("%.40q is no altitudeMode", mode)
	}
	offset, err := numbers(cmp.Or(line.value("altitudeOffset"), "0"))
	if err != nil {
		return nil, err
	}
	var tuples [][]string
	for _, list := range line.all("coordinates") {
		for _, tuple := range strings.Fields(spacedComma.ReplaceAllString(list.Text, ",")) {
			tuples = append(tuples, strings.Split(tuple, ","))
		}
	}
	for _, coord := range line.all("coord") {
		tuples = append(tuples, strings.Fields(coord.Text))
	}
	for i, tuple := range tuples {
		position, err := numbers(tuple...)
		switch {
		case err != nil:
			return nil, fmt.Errorf("point %d: %w", i+1, err)
		case len(position) == 3:
			position[2] += offset[0]
		case len(position) != 2:
			return nil, fmt.Errorf("point %d has %d numbers, not 2 or 3", i+1, len(position))
		}
		path = append(path, waypoint(position, reference))
	}
	if line.XMLName.Local == "LinearRing" && len(path) > 0 && !isSame(path[0], path[len(path)-1]) {
		path = append(path, path[0])
	}
	return path, nil
}
