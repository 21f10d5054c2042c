package geojson

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
)

// readExtensions applies the foreign members that make a point a circle or
// give a geometry vertical limits.
func (o *object) readExtensions() error {
	if o.foreign == nil && o.kind != "circle" {
		return nil
	}
	o.Suspect(o.readLayer())
	err := o.readCircle()
	if o.kind == "circle" {
		return err
	}
	o.Suspect(err)
	return nil
}

// readLayer reads ED-318's vertical limits. Other writers use "layer" for a name or a style.
func (o *object) readLayer() error {
	var layer model.Properties
	if json.Unmarshal(o.foreign["layer"], &layer) != nil {
		return nil
	}
	floor, floorErr := layer.EurocaeLevel("lower", "uom", "lowerReference")
	ceiling, ceilingErr := layer.EurocaeLevel("upper", "uom", "upperReference")
	for i := range o.Shapes {
		shape := &o.Shapes[i]
		shape.Floor, shape.Ceiling = cmp.Or(shape.Floor, floor), cmp.Or(shape.Ceiling, ceiling)
	}
	return cmp.Or(floorErr, ceilingErr)
}

// readCircle takes a radius from ED-318's extent, or from a member beside the coordinates.
func (o *object) readCircle() error {
	if !slices.ContainsFunc(o.Shapes, func(s model.Shape) bool { return len(s.Points) > 0 }) {
		return nil
	}
	var extent model.Properties
	holder := model.Properties{}
	if json.Unmarshal(o.foreign["extent"], &extent) == nil && extent != nil {
		if kind := extent.Text("subType"); kind != "" && !strings.EqualFold(kind, "Circle") {
			return fmt.Errorf("its extent is a %.40q, not a Circle", kind)
		}
		holder = extent
	} else if o.kind == "circle" || o.foreign.Get("radius") != nil {
		for _, members := range []model.Properties{o.Properties, o.foreign} {
			for key, value := range members {
				holder[key] = value
			}
		}
	} else {
		return nil
	}
	meters, err := holder.Radius()
	if err == nil && meters == 0 {
		err = errors.New("it is a circle with no radius")
	}
	if err != nil {
		return err
	}
	for i := range o.Shapes {
		shape := &o.Shapes[i]
		before := len(shape.Circles)
		if shape.Encircle(meters); extent == nil {
			o.radii = append(o.radii, ownRadius{holder, shape.Circles[before:]})
		}
	}
	return nil
}

// An ownRadius is the members that give a geometry its radius, and the circles that it made of them.
type ownRadius struct {
	members model.Properties
	circles []model.Circle
}

// settleRadii reads each radius again once the feature's properties are known, since they may hold its unit.
func (o *object) settleRadii() error {
	if len(o.radii) == 0 {
		return nil
	}
	units := model.Properties{}
	units.AddUnits(o.Properties)
	stated, _ := o.Properties.Radius() // the geometry's own radius settles what these only hint at
	for _, own := range o.radii {
		own.members.AddUnits(units)
		meters, err := own.members.Radius()
		if err != nil {
			return err
		}
		for i := range own.circles {
			own.circles[i].Meters = meters
		}
		if stated != 0 && stated != meters {
			return fmt.Errorf("it has two radii, %v m and %v m", meters, stated)
		}
	}
	return nil
}

// readEurocae takes from an ED-318 feature's properties its times, and its identifier if it has no name.
func (o *object) readEurocae() {
	if o.Times = o.Properties.Get("limitedApplicability"); string(o.Times) == "[]" {
		o.Times = nil
	}
	if o.Properties["variant"] == nil || o.Properties["identifier"] == nil || o.Properties["country"] == nil {
		return
	}
	o.Name = cmp.Or(o.Name, o.Properties.Text("identifier"))
	if kind := o.Properties.Text("type"); model.EurocaeRole(strings.ToUpper(kind)) == model.Unstated && o.Properties.Get("keep") == nil {
		o.Suspect(fmt.Errorf(`its type %.40q is not one of ED-318's; correct it, or add the property "keep"`, kind))
	}
}

// incomplete reports a collection whose server says that it has more features than it sent.
func (o *object) incomplete(sent int) error {
	const advice = "features are missing; fetch every page, and join them"
	for _, members := range []model.Properties{o.foreign, o.Properties} {
		if strings.EqualFold(members.Written("exceededTransferLimit"), "true") {
			return errors.New("the server says exceededTransferLimit: " + advice)
		}
	}
	for _, key := range []string{"numberMatched", "totalFeatures"} {
		if total, err := strconv.Atoi(model.JSONScalar(o.foreign.Get(key))); err == nil && total > sent {
			return fmt.Errorf("the server says that %s is %d, and sent %d: %s", key, total, sent, advice)
		}
	}
	var links []struct{ Rel string }
	if json.Unmarshal(o.foreign["links"], &links) == nil && slices.Contains(links, struct{ Rel string }{"next"}) {
		return errors.New("the server links to a next page: " + advice)
	}
	return nil
}
