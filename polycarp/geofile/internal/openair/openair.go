// Package openair reads airspace in OpenAir, with Naviter's extensions.
//
// It follows Naviter's specification 2.1, and XCSoar's parser for older habits.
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
	if line[0] == '*' || line[0] == '#' || line[0] == ';' || strings.HasPrefix(line, "//") {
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

// uncommented returns a value without what follows a semicolon.
func uncommented(value string) string {
	value, _, _ = strings.Cut(value, ";")
	return strings.TrimSpace(value)
}

// An airspace is the records from one AC to the next.
type airspace struct {
	model.Feature
	variables
	shape, airway    model.Shape
	seen             []string // the commands that may come only once
	times            []string
	ownCenter        bool // and not that of an earlier airspace
	counterclockwise bool
	styled           bool // by a pen or a brush
}

// Read reads every airspace as a keep-out zone.
func Read(data []byte) *model.File {
	var file model.File
	var a airspace
	inTerrain := false
	for number, line := range text.Lines(data) {
		command, value := split(line)
		isTerrain := command == "TO" || command == "TC"
		// Some files put AN before AC, so a second name after a shape opens an airspace too.
		opens := a.has("AC") && (command == "AC" || isTerrain || command == "AN" && a.has("AN") && a.hasShape())
		if command == "AC" && !a.has("AC") && a.hasShape() { // it must not become part of the next airspace's border
			a.fail(number, errors.New("a shape comes before its AC; is the start of an airspace missing?"))
			opens = true
		}
		if opens {
			a.finish(&file)
			a = airspace{variables: a.variables}
		}
		if isTerrain {
			file.Skipped = append(file.Skipped, fmt.Sprintf("line %d: the terrain drawing %.80q", number, value))
			a.variables = variables{} // the drawing may set its own
		}
		if inTerrain = isTerrain || inTerrain && !strings.HasPrefix(command, "A"); inTerrain || command == "" {
			continue
		}
		if err := a.record(command, value); err != nil {
			a.fail(number, err)
		}
	}
	if len(a.seen) > 0 || a.hasShape() || a.Fault != nil {
		a.finish(&file)
	}
	return &file
}

func (a *airspace) fail(line int, err error) {
	a.Fault = cmp.Or(a.Fault, fmt.Errorf("line %d: %w", line, err))
}

func (a *airspace) has(command string) bool { return slices.Contains(a.seen, command) }

func (a *airspace) hasShape() bool { return a.shape.HasArea() || a.airway.HasArea() }

// keys names the property for each record that only describes an airspace.
var keys = map[string]string{"AC": "class", "AN": "name", "AY": "type", "AF": "frequency", "AR": "frequency", "AG": "station", "AX": "transponder", "AI": "identifier"}

func (a *airspace) record(command, value string) error {
	switch command {
	case "AC", "AN", "AL", "AH":
		if a.has(command) {
			return fmt.Errorf("a second %s; is an AC missing?", command)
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
	case "AP", "AW": // a period, and days of the week
		a.times = append(a.times, command+" "+value)
	case "AT": // where to put a label
	case "SP", "SB":
		a.styled = true
	case "V":
		return a.variable(value)
	case "VX", "VD", "VW", "VZ":
		return a.variable(command[1:] + value)
	case "DP", "DY":
		return a.vertex(command, value)
	case "DA", "DB", "DC":
		return a.curve(command, value)
	default:
		if keys[command] == "" {
			return a.unknownRecord(command, value)
		}
		if a.SetText(keys[command], value); command == "AN" {
			a.Name = value
		}
	}
	return nil
}

// maxNotes limits what the stray lines of one airspace can cost.
const maxNotes = 100

// unknownRecord passes over a line that cannot be part of a shape: another of the
// records that start with A and describe an airspace, or words with no number.
func (a *airspace) unknownRecord(command, value string) error {
	describes := len(command) == 2 && command[0] == 'A' && !holdsPoint(value)
	if !describes && strings.ContainsAny(command+value, "=0123456789") || len(a.Notes) > maxNotes {
		if p, err := parsePoints(value, 1); err == nil {
			a.shape.Points = append(a.shape.Points, p...)
		}
		return fmt.Errorf("%.40q is not an OpenAir record; start a comment with *", command)
	}
	a.Assume(fmt.Sprintf("a line that starts with %.40q is no record that is known, and is passed over", command))
	return nil
}

func (a *airspace) finish(file *model.File) {
	switch {
	case a.hasShape() || a.Fault != nil:
		a.Fault = cmp.Or(a.Fault, a.settleBorder())
	case len(a.seen) == 1 && a.has("AC") && a.styled:
		// A class alone, with a pen and a brush, sets how that class is drawn.
		file.Skipped = append(file.Skipped, fmt.Sprintf("the style of class %.40q", a.Properties.Text("class")))
		return
	default:
		a.Fault = errors.New("it has no DP, DA, DB or DC")
	}
	a.settleLimits()
	if a.times != nil {
		a.Times, _ = json.Marshal(a.times) // strings always have a JSON form
	}
	a.Role, a.Shapes = model.KeepOut, a.shapes()
	file.Add(a.Feature)
}
