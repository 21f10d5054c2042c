package openair

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/text"
	"github.com/stablefp/stablefp/polycarp/internal/wgs84"
)

// variables are what V sets, and what lasts from one airspace to the next.
type variables struct {
	center *[2]float64
	width  float64 // of an airway, in nautical miles
}

func (a *airspace) variable(assignment string) error {
	name, value, _ := strings.Cut(assignment, "=")
	switch name, bare := strings.ToUpper(strings.TrimSpace(name)), uncommented(value); {
	case name == "X":
		a.center, a.ownCenter = nil, true
		p, err := parsePoints(strings.TrimSpace(value), 1)
		if err != nil {
			return err
		}
		a.center = &p[0]
	case name == "D" && (bare == "+" || bare == "-"):
		a.counterclockwise = bare == "-"
	case name == "W":
		a.width = 0 // only DY minds a bad one
		if n, err := lengths(bare, 1); err == nil {
			a.width = n[0]
		}
	case name != "Z" && name != "T": // how it is drawn
		return fmt.Errorf("expected X=, D=+ or D=- after V, found %.40q", assignment)
	}
	return nil
}

// lengths reads so many numbers, of which the first is a length in nautical miles.
// The comma in a lone number is a decimal one.
func lengths(value string, count int) ([]float64, error) {
	value = strings.ReplaceAll(strings.ToUpper(uncommented(value)), "NM", " ")
	if count > 1 {
		value = strings.ReplaceAll(value, ",", " ")
	}
	n, err := text.Numbers(strings.Fields(value))
	if err == nil && (len(n) != count || n[0] <= 0) {
		err = errors.New("bad length")
	}
	return n, err
}

// vertex reads a point of a border, or of an airway's centre line.
func (a *airspace) vertex(command, value string) error {
	p, err := parsePoints(value, 1)
	switch {
	case err != nil:
		return err
	case command == "DP":
		a.shape.Border = append(a.shape.Border, model.Step{Vertex: p[0]})
		return nil
	}
	a.airway.Border = append(a.airway.Border, model.Step{Vertex: p[0]})
	if a.airway.Reach = max(a.airway.Reach, a.width*model.NauticalMile/2); a.width == 0 {
		return errors.New("DY, an airway, has no width; give V W= before it")
	}
	return nil
}

// curve reads a circle, or an arc between bearings or points.
func (a *airspace) curve(command, value string) error {
	arc := model.Arc{Clockwise: !a.counterclockwise}
	var err error
	switch command {
	case "DB":
		var ends [][2]float64
		if ends, err = parsePoints(value, 2); err == nil {
			arc.Ends = [2][2]float64(ends)
		}
	case "DC":
		if n, bad := lengths(value, 1); bad == nil {
			arc.Meters = n[0] * model.NauticalMile
		} else {
			err = fmt.Errorf("DC needs a radius in nautical miles, not %.40q", value)
		}
	case "DA":
		if n, bad := lengths(value, 3); bad == nil && max(n[1], n[2], -n[1], -n[2]) <= 360 {
			arc.Meters, arc.Bearings = n[0]*model.NauticalMile, [2]float64(n[1:])
		} else {
			err = fmt.Errorf("DA needs a radius in nautical miles and two bearings, not %.40q", value)
		}
	}
	switch {
	case a.center == nil:
		if command == "DB" && err == nil {
			a.shape.Points = append(a.shape.Points, arc.Ends[:]...)
		}
		return fmt.Errorf("%s has no centre; give V X= before it", command)
	case err != nil:
		a.shape.Points = append(a.shape.Points, *a.center)
		return err
	case !a.ownCenter:
		a.Assume("it has no V X= of its own, and takes the centre that came last")
	}
	if arc.Center = *a.center; command == "DC" {
		a.shape.Circles = append(a.shape.Circles, arc.Circle)
	} else {
		a.shape.Border = append(a.shape.Border, model.Step{Arc: &arc})
	}
	return nil
}

// onlyEnd returns the place at which an arc both starts and ends, if it does.
func onlyEnd(arc *model.Arc) (end [2]float64, found bool) {
	if arc.Meters == 0 {
		return arc.Ends[0], arc.Ends[0] == arc.Ends[1]
	}
	if found = arc.Bearings[0] == arc.Bearings[1]; found {
		end[0], end[1] = wgs84.Direct(arc.Center[0], arc.Center[1], arc.Bearings[0], arc.Meters)
	}
	return end, found
}

// settleBorder deals with a border that may have no area. An arc that ends where it
// starts is one point if the border encloses something without it, and else a circle.
func (a *airspace) settleBorder() error {
	var closedArcs []model.Step
	var places [][2]float64 // up to three that differ
	curved := false
	for i, step := range a.shape.Border {
		if step.Arc != nil {
			end, closed := onlyEnd(step.Arc)
			if curved = curved || !closed; !closed {
				continue
			}
			closedArcs, step = append(closedArcs, step), model.Step{Vertex: end}
			a.shape.Border[i] = step
		}
		if len(places) < 3 && !slices.Contains(places, step.Vertex) {
			places = append(places, step.Vertex)
		}
	}
	encloses := curved || len(places) == 3
	switch {
	case len(closedArcs) > 0 && encloses:
		a.Assume("an arc that ends where it starts is taken as one point of its border, and not as a circle")
	case len(closedArcs) == 1:
		if len(a.shape.Border) > 1 {
			a.Assume("an arc that ends where it starts is taken as a circle, and as all of its border")
		}
		a.shape.Border = closedArcs
	case len(closedArcs) > 1:
		a.shape.Border = append(a.shape.Border, closedArcs...)
		return errors.New("its arcs end where they start, so they may be points or circles; give a circle with DC")
	case encloses || len(places) == 0:
	case len(places) == 1:
		return errors.New("its border has only one point")
	default:
		a.Assume("its border has two points, and is taken as a cable: it has no area, and what crosses it between its limits is undecided")
	}
	return nil
}

// shapes returns the airspace's outline and its airway, or the one that it has.
func (a *airspace) shapes() (shapes []model.Shape) {
	if line := a.airway.Border; len(line) > 0 {
		a.Assume(fmt.Sprintf("it is an airway (DY), whose outline the format does not define; all within %v m of its centre line is undecided", a.airway.Reach))
		back := slices.Clone(line)
		slices.Reverse(back)
		a.airway.Border = append(line, back[1:]...) // a ring of no area
	}
	for _, s := range []model.Shape{a.shape, a.airway} {
		if s.HasArea() || len(s.Points) > 0 {
			s.System, s.Edges, s.Floor, s.Ceiling = model.WGS84, model.Geodesics, a.shape.Floor, a.shape.Ceiling
			shapes = append(shapes, s)
		}
	}
	return shapes
}
