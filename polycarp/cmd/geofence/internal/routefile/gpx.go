package routefile

import (
	"fmt"

	"github.com/stablefp/stablefp/internal/geofencetool"
	"github.com/stablefp/stablefp/polycarp"
)

func (f *File) readGPX(root *element) error {
	for _, marker := range root.all("wpt") {
		f.Skipped = append(f.Skipped, fmt.Sprintf("the GPX waypoint %.80q, which is in no route", marker.value("name")))
	}
	for _, route := range root.all("rte") {
		path, err := f.gpxPoints(route.all("rtept"))
		if err != nil {
			return fmt.Errorf("the route %.80q: %w", route.value("name"), err)
		}
		f.addRoute(path)
	}
	for _, track := range root.all("trk") {
		if err := f.gpxTrack(track); err != nil {
			return fmt.Errorf("the track %.80q: %w", track.value("name"), err)
		}
	}
	unread := root.count("rtept", "trkpt", "rpt") // the last is Garmin's, for the way between two rtept
	for _, path := range f.Paths {
		unread -= len(path)
	}
	if unread > 0 {
		f.NotFollowed = append(f.NotFollowed, fmt.Sprintf("%d points are in extensions, or elsewhere outside a route or a track's segment", unread))
	}
	return nil
}

// gpxTrack reads a track. A new segment starts where the recording broke off, so the way between two is not known.
func (f *File) gpxTrack(track *element) error {
	var end *geofencetool.Waypoint
	for i, segment := range track.all("trkseg") {
		path, err := f.gpxPoints(segment.all("trkpt"))
		switch {
		case err != nil:
			return fmt.Errorf("segment %d: %w", i+1, err)
		case len(path) == 0:
			continue
		case end == nil:
			f.routes++
		case !isSame(*end, path[0]):
			f.NotFollowed = append(f.NotFollowed, fmt.Sprintf("the track %.80q has a gap before its segment %d", track.value("name"), i+1))
		}
		f.Paths, end = append(f.Paths, path), &path[len(path)-1]
	}
	return nil
}

func (f *File) gpxPoints(points []*element) (path []geofencetool.Waypoint, err error) {
	for i, point := range points {
		fields := []string{point.attribute("lon"), point.attribute("lat")}
		var reference polycarp.Reference
		if ele := point.value("ele"); ele != "" {
			fields, reference = append(fields, ele), f.usualReference(polycarp.SeaLevel, "GPX's ele is the vehicle's height in metres above sea level")
		}
		position, err := numbers(fields...)
		if err != nil {
			return nil, fmt.Errorf("the lon, lat or ele of point %d: %w", i+1, err)
		}
		path = append(path, waypoint(position, reference))
	}
	return path, nil
}
