// Package openair reads airspace in OpenAir, with Naviter's extensions.
package openair

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/text"
)

// Starts reports whether one of the first records opens an airspace.
func Starts(data []byte) bool {
	records := 0
	for _, line := range text.Lines(data) {
		command, value := split(line)
		if command == "AC" && len(value) < 40 && !strings.ContainsAny(value, ",;|\t") {
			return true
		}
		if command != "" {
			records++
		}
		if records > 20 {
			break
		}
	}
	return false
}

// split returns a line's command in upper case, and the rest. The command of a comment is "".
func split(line string) (command, value string) {
	if line[0] == '*' || line[0] == '#' {
		return "", ""
	}
	end := strings.IndexFunc(line, func(c rune) bool { return c|0x20 < 'a' || c|0x20 > 'z' })
	if end <= 0 {
		end = len(line)
	}
	command, value = strings.ToUpper(line[:end]), line[end:]
	// A star starts a comment, though within a word of a name it is part of the name.
	if command == "AN" {
		value, _, _ = strings.Cut(strings.ReplaceAll(value, "\t", " "), " *")
	} else {
		value, _, _ = strings.Cut(value, "*")
	}
	return command, strings.TrimFunc(value, text.IsSpace)
}

// An airspace is the records from one AC to the next.
type airspace struct {
	model.Feature
	shape            model.Shape
	seen             []string // the commands that may come only once
	times            []string
	center           *[2]float64
	counterclockwise bool
	styled           bool // by a pen or a brush
}

// Read reads every airspace as a keep-out zone.
func Read(data []byte) (*model.File, error) {
	var file model.File
	var a airspace
	inTerrain := false
	for number, line := range text.Lines(data) {
		command, value := split(line)
		isTerrain := command == "TO" || command == "TC"
		// Some files put AN before AC, so a second name after a shape opens an airspace too.
		if a.has("AC") && (command == "AC" || isTerrain || command == "AN" && a.has("AN") && a.shape.HasArea()) {
			if err := a.finish(&file); err != nil {
				return nil, err
			}
			a = airspace{}
		}
		if isTerrain {
			file.Skipped = append(file.Skipped, fmt.Sprintf("line %d: the terrain drawing %.80q", number, value))
		}
		if inTerrain = isTerrain || inTerrain && !strings.HasPrefix(command, "A"); inTerrain || command == "" {
			continue
		}
		if err := a.record(command, value); err != nil {
			return nil, file.Fail(&a.Feature, fmt.Errorf("line %d: %w", number, err))
		}
	}
	if len(a.seen) > 0 || a.shape.HasArea() {
		if err := a.finish(&file); err != nil {
			return nil, err
		}
	}
	return &file, nil
}

func (a *airspace) has(command string) bool { return slices.Contains(a.seen, command) }

// keys names the property for each record that only describes an airspace.
var keys = map[string]string{"AC": "class", "AN": "name", "AY": "type", "AF": "frequency", "AR": "frequency", "AG": "station", "AX": "transponder", "AI": "identifier"}

func (a *airspace) record(command, value string) (err error) {
	switch command {
	case "AC", "AN", "AL", "AH":
		if a.has(command) {
			return fmt.Errorf("a second %s; is an AC missing?", command)
		}
		if command == "AC" && a.shape.HasArea() { // it would become part of the next airspace's border
			return errors.New("a shape comes before its AC; is the start of an airspace missing?")
		}
		a.seen = append(a.seen, command)
	}
	switch command {
	case "AL":
		a.shape.Floor = a.level(command, value)
	case "AH":
		a.shape.Ceiling = a.level(command, value)
	case "AA":
		a.times = append(a.times, value)
	case "AT": // where to put a label
	case "SP", "SB":
		a.styled = true
	case "V":
		return a.variable(value)
	case "DP":
		p, err := parsePoints(value, 1)
		if err != nil {
			return err
		}
		a.shape.Border = append(a.shape.Border, model.Step{Vertex: p[0]})
	case "DA", "DB", "DC":
		return a.curve(command, value)
	case "DY":
		return errors.New("DY, an airway, is not supported; give its outline with DP")
	default:
		if keys[command] == "" {
			return fmt.Errorf("%.40q is not an OpenAir record; start a comment with *", command)
		}
		if a.SetText(keys[command], value); command == "AN" {
			a.Name = value
		}
	}
	return nil
}

// level reads a limit, which is in feet above sea level unless it says otherwise.
func (a *airspace) level(command, value string) model.Level {
	a.SetText(command, value)
	level, err := model.ParseLevel(value, model.Level{Feet: true, Reference: model.SeaLevel})
	if err = cmp.Or(err, a.Properties.CheckThousands(command)); err != nil {
		a.Suspect(fmt.Errorf("%s: %w", command, err))
	}
	if command == "AL" && value == "0" { // some land lies below the sea
		return model.Surface
	}
	return level
}

func (a *airspace) variable(assignment string) error {
	name, value, _ := strings.Cut(assignment, "=")
	switch name, value = strings.ToUpper(strings.TrimSpace(name)), strings.TrimSpace(value); {
	case name == "X":
		p, err := parsePoints(value, 1)
		if err != nil {
			return err
		}
		a.center = &p[0]
	case name == "D" && (value == "+" || value == "-"):
		a.counterclockwise = value == "-"
	case name != "W" && name != "Z": // an airway's width, and a zoom level
		return fmt.Errorf("expected X=, D=+ or D=- after V, found %.40q", assignment)
	}
	return nil
}

// curve reads a circle, or an arc between bearings or points.
func (a *airspace) curve(command, value string) error {
	if a.center == nil {
		return fmt.Errorf("%s has no centre; give V X= before it", command)
	}
	arc := model.Arc{Circle: model.Circle{Center: *a.center}, Clockwise: !a.counterclockwise}
	if command == "DB" {
		ends, err := parsePoints(value, 2)
		if err != nil {
			return err
		}
		arc.Ends = [2][2]float64(ends)
		a.shape.Border = append(a.shape.Border, model.Step{Arc: &arc})
		return nil
	}
	n, err := text.Numbers(strings.Fields(strings.NewReplacer(",", " ", "NM", " ").Replace(strings.ToUpper(value))))
	switch {
	case command == "DC" && (err != nil || len(n) != 1 || n[0] <= 0):
		return fmt.Errorf("DC needs a radius in nautical miles, with a decimal point, not %.40q", value)
	case command == "DA" && (err != nil || len(n) != 3 || n[0] <= 0 || max(n[1], n[2], -n[1], -n[2]) > 360):
		return fmt.Errorf("DA needs a radius in nautical miles and two bearings, not %.40q", value)
	}
	if arc.Meters = n[0] * model.NauticalMile; command == "DC" {
		a.shape.Circles = append(a.shape.Circles, arc.Circle)
	} else {
		arc.Bearings = [2]float64(n[1:])
		a.shape.Border = append(a.shape.Border, model.Step{Arc: &arc})
	}
	return nil
}

func (a *airspace) finish(file *model.File) error {
	curved := slices.ContainsFunc(a.shape.Border, func(s model.Step) bool { return s.Arc != nil })
	switch n := len(a.shape.Border); {
	case !a.shape.HasArea() && len(a.seen) == 1 && a.has("AC") && a.styled:
		// A class alone, with a pen and a brush, sets how that class is drawn.
		file.Skipped = append(file.Skipped, fmt.Sprintf("the style of class %.40q", a.Properties.Text("class")))
		return nil
	case !a.shape.HasArea():
		return file.Fail(&a.Feature, errors.New("it has no DP, DA, DB or DC"))
	case n > 0 && n < 3 && !curved:
		return file.Fail(&a.Feature, errors.New("its border has fewer than 3 points"))
	case !a.has("AL") || !a.has("AH"):
		a.Note = "a missing AL or AH is taken as no limit"
	}
	if a.times != nil {
		a.Times, _ = json.Marshal(a.times) // strings always have a JSON form
	}
	a.shape.System, a.shape.Edges = model.WGS84, model.Geodesics
	a.Role, a.Shapes = model.KeepOut, []model.Shape{a.shape}
	file.Add(a.Feature)
	return nil
}
