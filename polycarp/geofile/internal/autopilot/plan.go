package autopilot

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/stablefp/stablefp/polycarp/geofile/internal/geojson"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
)

type plan struct {
	Version  json.Number
	GeoFence struct {
		Version           int
		Polygons, Circles []planZone
		Polygon           json.RawMessage // version 1 has one keep-in polygon
		BreachReturn      json.RawMessage
	}
	Mission     struct{ Items []struct{ Command int } }
	RallyPoints struct{ Points []json.RawMessage }
}

// In a zone, latitude comes first.
type planZone struct {
	Version      json.Number
	HomeCentered bool
	Inclusion    *bool
	Polygon      json.RawMessage
	Circle       *struct {
		Center json.RawMessage
		Radius *float64
	}
}

// checkVersion refuses a plan, a polygon or a circle of a later version than
// the first, in which the members that we read may mean something else.
func checkVersion(version json.Number) error {
	if n, _ := version.Float64(); version != "" && n != 1 {
		return fmt.Errorf("it is of version %.40s; only 1 is known", version)
	}
	return nil
}

// ReadPlan reads the fence in a .plan file of QGroundControl.
// Its keep-in zones form one group, as they do once uploaded.
func ReadPlan(data []byte) (*model.File, error) {
	var p plan
	var mistyped *json.UnmarshalTypeError
	if err := json.Unmarshal(data, &p); errors.As(err, &mistyped) {
		return nil, fmt.Errorf("the plan's %q cannot be a JSON %s", mistyped.Field, mistyped.Value)
	} else if err != nil {
		return nil, fmt.Errorf("the file is not one plan: %w", err)
	}
	fence := p.GeoFence
	if fence.Version > 2 {
		return nil, fmt.Errorf("the plan's fence is of version %d; only 1 and 2 are known", fence.Version)
	}
	if old, err := geojson.Coordinates(fence.Polygon, "linestring"); err != nil || len(old.Lines) > 0 {
		inclusion := true
		fence.Polygons = append(fence.Polygons, planZone{Inclusion: &inclusion, Polygon: fence.Polygon})
	}
	var file model.File
	if err := checkVersion(p.Version); err != nil {
		file.Doubt = fmt.Errorf("the plan: %w", err)
	}
	for _, z := range append(fence.Polygons, fence.Circles...) {
		shape, err := z.shape()
		if err != nil {
			shape = z.salvage()
		}
		f := newZone(shape, z.Inclusion == nil || *z.Inclusion, 0)
		f.Fault = err
		file.Add(f)
	}
	for _, item := range p.Mission.Items {
		if isFence(item.Command) {
			file.Doubt = fmt.Errorf("the plan's mission holds the fence command %d; move it to the fence", item.Command)
		}
	}
	if len(file.Features) == 0 && file.Doubt == nil {
		return nil, fmt.Errorf("%w: the plan has no fence", model.ErrNoPolygon)
	}
	if n := len(p.Mission.Items) + len(p.RallyPoints.Points); n > 0 {
		file.Skipped = append(file.Skipped, fmt.Sprintf("mission items and rally points: %d", n))
	}
	if fence.BreachReturn != nil {
		file.Skipped = append(file.Skipped, "the return point")
	}
	return &file, nil
}

// salvage returns what can be made out of a broken zone, unless its coordinates may not be its place.
func (z *planZone) salvage() (shape model.Shape) {
	if z.HomeCentered || checkVersion(z.Version) != nil {
		return shape
	}
	written, _ := json.Marshal(z) // it came from JSON
	shape = model.Salvage(written, model.JSONPosition)
	shape.Swap()
	return shape
}

func (z *planZone) shape() (shape model.Shape, err error) {
	if err := checkVersion(z.Version); err != nil {
		return shape, err
	}
	switch {
	case z.HomeCentered:
		return shape, errors.New("it is centred on the vehicle's home, wherever that will be; give it a fixed centre")
	case z.Inclusion == nil:
		return shape, errors.New(`it has no "inclusion"`)
	case z.Circle != nil && z.Polygon != nil:
		return shape, errors.New("it is both a circle and a polygon")
	case z.Circle != nil:
		if shape, err = geojson.Coordinates(z.Circle.Center, "point"); err == nil && (len(shape.Points) == 0 || z.Circle.Radius == nil) {
			err = errors.New("a circle needs a center and a radius")
		}
		if err == nil {
			shape.Swap()
			shape.Encircle(*z.Circle.Radius)
		}
		return shape, err
	}
	if shape, err = geojson.Coordinates(z.Polygon, "linestring"); err == nil && (len(shape.Lines) == 0 || len(shape.Lines[0]) < 3) {
		err = errors.New("a polygon needs 3 vertices")
	}
	shape.Swap()
	return model.Shape{Polygons: [][][][2]float64{shape.Lines}}, err
}
