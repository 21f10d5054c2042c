package geojson

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/text"
)

// ReadED269 reads a UAS geographical zone of EUROCAE ED-269, or a list of them: bare,
// or in an object as "features" or "UASZoneList". The data must be a sequence of
// valid JSON texts.
func ReadED269(data []byte) (*model.File, error) {
	var file model.File
	for decoder := json.NewDecoder(bytes.NewReader(data)); decoder.More(); {
		var raw json.RawMessage
		if err := decoder.Decode(&raw); err != nil {
			return nil, err
		}
		if err := addZones(&file, raw, 0); err != nil {
			return nil, err
		}
	}
	return &file, nil
}

// addZones reads a value that stands within so many lists and objects.
func addZones(file *model.File, raw json.RawMessage, depth int) error {
	var list []json.RawMessage
	var f model.Feature
	if raw[0] == '[' && depth < 2 {
		if err := json.Unmarshal(raw, &list); err != nil {
			return err
		}
	} else if json.Unmarshal(raw, &f.Properties) != nil {
		return file.Fail(&f, errors.New("an ED-269 zone must be an object"))
	} else if depth == 0 && f.Properties.Get("geometry") == nil {
		list = slices.DeleteFunc([]json.RawMessage{f.Properties.Get("features"), f.Properties.Get("UASZoneList")}, func(m json.RawMessage) bool { return m == nil })
	}
	for _, element := range list {
		if err := addZones(file, element, depth+1); err != nil {
			return err
		}
	}
	if len(list) > 0 || raw[0] == '[' {
		return nil
	}
	geometry := f.Properties.Get("geometry")
	if f.Fault = readZone(&f); f.Fault != nil {
		f.Shapes = append(f.Shapes, model.Salvage(geometry, model.JSONPosition))
	}
	file.Add(f)
	return nil
}

func readZone(f *model.Feature) error {
	f.Name = cmp.Or(f.Properties.Name(), f.Properties.Text("identifier"))
	restriction := f.Properties.Written("restriction")
	if f.Role = model.EurocaeRole(strings.ToUpper(restriction)); f.Role == model.Unstated {
		f.Suspect(fmt.Errorf("its restriction %.40q is not one of ED-269's", restriction))
		f.Role = model.KeepOut // the format has no keep-in zones
	}
	var periods []model.Properties
	times := f.Properties.Get("applicability")
	limited := func(p model.Properties) bool { return p.Text("permanent") != "YES" || len(p) > 1 }
	if json.Unmarshal(times, &periods) != nil || slices.ContainsFunc(periods, limited) {
		f.Times = times
	}

	var volumes []model.Properties
	geometry := f.Properties.Get("geometry")
	if bytes.HasPrefix(geometry, []byte("{")) {
		geometry = slices.Concat([]byte("["), geometry, []byte("]"))
	}
	if json.Unmarshal(geometry, &volumes) != nil || len(volumes) == 0 {
		return errors.New(`an ED-269 zone needs a list of volumes as its "geometry"`)
	}
	delete(f.Properties, "geometry")
	for i, volume := range volumes {
		if err := readVolume(f, volume); err != nil {
			return fmt.Errorf("volume %d: %w", i, err)
		}
	}
	return nil
}

func readVolume(f *model.Feature, volume model.Properties) error {
	unit := volume.Written("uomDimensions")
	shape, err := readProjection(volume.Get("horizontalProjection"), unit)
	if err != nil {
		return err
	}
	shape.System = model.WGS84
	shape.Floor, err = volume.EurocaeLevel("lowerLimit", "uomDimensions", "lowerVerticalReference")
	f.Suspect(err)
	shape.Ceiling, err = volume.EurocaeLevel("upperLimit", "uomDimensions", "upperVerticalReference")
	f.Suspect(err)
	if unit == "" {
		f.Suspect(errors.New(`a volume has no "uomDimensions", so its lengths may be metres or feet`))
	}
	f.Shapes = append(f.Shapes, shape)
	return nil
}

// readProjection reads a footprint. A circle's radius is in the unit of its volume.
func readProjection(raw json.RawMessage, unit string) (shape model.Shape, err error) {
	var projection model.Properties
	if json.Unmarshal(raw, &projection) != nil || projection == nil {
		return shape, errors.New(`it has no "horizontalProjection"`)
	}
	switch kind := strings.ToLower(projection.Text("type")); kind {
	case "polygon", "multipolygon":
		shape, err = Coordinates(projection.Get("coordinates"), kind)
	case "circle":
		if shape, err = Coordinates(projection.Get("center"), "point"); err != nil {
			return shape, err
		}
		radius, err := text.Ordinate(projection.Written("radius"))
		if err != nil {
			return shape, fmt.Errorf("its radius %.40q is not a number", projection.Written("radius"))
		}
		if err := projection.CheckThousands("radius"); err != nil {
			return shape, err
		}
		if strings.EqualFold(unit, "ft") {
			radius *= model.Foot
		} else if unit != "" && !strings.EqualFold(unit, "m") {
			return shape, fmt.Errorf("the unit %.40q is neither M nor FT", unit)
		}
		shape.Encircle(radius)
	default:
		return shape, fmt.Errorf("its type %.40q is neither Polygon nor Circle", kind)
	}
	if err == nil && !shape.HasArea() {
		err = errors.New("it has no coordinates")
	}
	return shape, err
}
