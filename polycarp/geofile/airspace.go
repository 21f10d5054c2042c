package geofile

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/formats"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
)

// An Airspace is all that a file says about its zones. Change it as you need,
// or join the volumes of several, before you call its methods.
type Airspace struct {
	// Volumes holds the zones in the order of the file. A feature gives several
	// if it has layers with different limits, or circles.
	Volumes []Volume

	// System names the coordinate system. It is "EPSG:4326", longitude and
	// latitude, unless [Projected] or [Planar] let another through; it is
	// empty if that one has no name.
	System string

	// Skipped describes each thing that was left out as harmless, such as a marker.
	Skipped []string

	// Assumed describes each gap in the file that was filled, such as its
	// character encoding or a zone's role. Show it to whoever relies on the verdicts.
	// A gap that several features share is described once.
	Assumed []string
}

// A Volume is a zone between a floor and a ceiling, which its Fence has too.
type Volume struct {
	Zone
	Role Role

	// Group, unless it is 0, is shared by keep-in volumes that must all hold
	// the vehicle. MAVLink's group n is Group n+1.
	Group int

	// Floor and Ceiling are as the file gives them, and zero where it gives none.
	// A floor at the surface is 0 above [polycarp.Ground]. The Fence leaves such
	// a floor out, since a vehicle is never below it.
	Floor, Ceiling polycarp.Altitude

	// Times holds the times of activity in the format's own terms, as JSON, or
	// is nil if there are none. The volume counts as always active.
	Times json.RawMessage
}

// ReadAirspace reads every zone of a file, with its role and its vertical limits.
//
// It refuses a file with anything that might be a zone and that it cannot
// represent: a line that closes, a hole outside its shell, a link to another
// file, a server's note that features are missing. It also refuses a file that
// is not in longitude and latitude, unless given [Projected]. The error names
// the feature, the cause and, if there is one, the option that would accept it.
//
// Where a format has no place for them, the properties "keep" ("in" or "out"),
// "floor" and "ceiling" give the role and the limits, and "radius" makes a
// point a circle. So do the words of no-fly maps: a type, a class or a KML folder
// such as "Restricted" makes a zone keep-out, and properties such as "upperLimit"
// are limits. A zone that states no role is taken as keep-in, unless [DefaultRole]
// gives another. The limits on size are those of [Read].
func ReadAirspace(r io.Reader, opts ...Option) (*Airspace, error) {
	a, err := readAirspace(r, "", opts)
	if err != nil {
		return nil, fmt.Errorf("geofile: %w", err)
	}
	return a, nil
}

// ReadAirspaceFile is [ReadAirspace] for a named file. With a shapefile it also
// reads the .dbf, .prj and .cpg files beside it.
func ReadAirspaceFile(name string, opts ...Option) (*Airspace, error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, fmt.Errorf("geofile: %w", err)
	}
	defer file.Close()
	a, err := readAirspace(file, name, opts)
	if err != nil {
		return nil, fmt.Errorf("geofile: %s: %w", name, err)
	}
	return a, nil
}

// beside reads the file with another extension, in either letter case. It returns nil if there is none.
func beside(name, extension string, limit int64) ([]byte, error) {
	stem := strings.TrimSuffix(name, filepath.Ext(name))
	file, err := os.Open(stem + extension)
	if errors.Is(err, fs.ErrNotExist) {
		file, err = os.Open(stem + strings.ToUpper(extension))
	}
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	defer file.Close()
	return formats.ReadAll(file, limit)
}

func readAirspace(r io.Reader, name string, opts []Option) (*Airspace, error) {
	s, err := newSettings(opts)
	if err != nil {
		return nil, err
	}
	o := formats.Options{MaxBytes: s.maxBytes, LatitudeFirst: s.latitudeFirst}
	if name != "" {
		o.Beside = func(extension string) ([]byte, error) { return beside(name, extension, s.maxBytes) }
	}
	file, err := formats.Read(r, o)
	if err != nil {
		return nil, err
	} else if file.Doubt != nil {
		return nil, file.Doubt
	}
	a := &Airspace{Skipped: file.Skipped, Assumed: file.Notes}
	parts := make([]part, 0, len(file.Features))
	e := newExaminer(&s)
	for i := range file.Features {
		f := &file.Features[i]
		skipped, err := e.examine(f)
		if err != nil {
			return nil, f.Fail(err)
		} else if skipped != "" {
			a.Skipped = append(a.Skipped, f.Label()+": "+skipped)
		}
		if f.Note != "" {
			e.assume(f, f.Note)
		}
		parts = appendParts(parts, f)
	}
	if len(parts) == 0 {
		return nil, errNoArea
	}
	a.Assumed = append(a.Assumed, e.assumed()...)
	undeclared := slices.ContainsFunc(parts, func(p part) bool { return p.System.Kind == model.Undeclared && len(p.Polygons) > 0 })
	if a.System, err = s.settleSystem(parts, file); err != nil {
		return nil, err
	}
	if undeclared && a.System == model.WGS84.Name && !s.latitudeFirst {
		a.Assumed = append(a.Assumed, "the file declares no coordinate system, and is taken to have longitude and then latitude, on WGS 84")
	}
	a.Assumed = append(a.Assumed, describeUnstated(parts)...)
	if err := s.checkCost(parts); err != nil {
		return nil, err
	}
	a.Volumes = make([]Volume, len(parts))
	for i := range parts {
		if a.Volumes[i], err = s.volume(&parts[i]); err != nil {
			return nil, parts[i].feature.Fail(withSafeAdvice(err, parts))
		}
	}
	return a, nil
}

// examine finds a feature's rule and areas, and describes what else it holds.
func (e *examiner) examine(f *model.Feature) (skipped string, err error) {
	stated, err := statedRole(f)
	if err := cmp.Or(f.Doubt, err); err != nil {
		return "", err
	}
	properties := e.properties(f)
	role, doubt := e.weighLabels(stated, properties)
	if err := findAreas(f, e.closedLines || isRule(role)); err != nil {
		return "", err
	}
	if !hasArea(f) {
		return e.skip(f, stated, role)
	}
	if slices.ContainsFunc(f.Shapes, func(s model.Shape) bool { return hasLimits(s) && !s.HasArea() }) {
		return "", errors.New("one of its layers has limits, but no area; give it a polygon, or an extent")
	}
	if skipped = leftOver(f); skipped != "" {
		skipped += " beside its area"
	}
	if doubt != "" {
		e.assume(f, doubt)
	}
	f.Role = cmp.Or(role, model.Role(e.defaultRole))
	if err := e.readLimits(f, properties); err != nil {
		return "", err
	}
	e.noteProse(f, stated, properties)
	return skipped, nil
}

// skip describes a feature that has no area, unless it is surely meant as a zone.
// Its role is the one that it states, or else that of its labels.
func (e *examiner) skip(f *model.Feature, stated, role model.Role) (skipped string, err error) {
	skipped = cmp.Or(leftOver(f), "an empty geometry")
	limited := slices.ContainsFunc(f.Shapes, hasLimits)
	for _, name := range []string{"floor", "ceiling"} {
		level, err := e.ownLevel(f, property{name: name, value: f.Properties.Written(name)})
		if err != nil { // it may be a table's row of units
			return "", err
		}
		limited = limited || level.Given && len(f.Shapes) > 0
	}
	if isRule(stated) || limited {
		return "", fmt.Errorf(`it has a zone's rule or limits, but is only %s; give it a polygon, or a point with a "radius"`, skipped)
	}
	if isRule(role) { // a folder of zones often holds their markers too
		e.assume(f, fmt.Sprintf("its type or folder is that of a zone, but it is only %s, and is taken to be none", skipped))
	}
	return skipped, f.Properties.StrayPolygon()
}

func isRule(role model.Role) bool { return role == model.KeepIn || role == model.KeepOut }

func hasLimits(s model.Shape) bool { return s.Floor.Given || s.Ceiling.Given }

func (s *settings) volume(p *part) (v Volume, err error) {
	f := p.feature
	v = Volume{Role: Role(f.Role), Group: f.Group, Floor: altitude(p.Floor), Ceiling: altitude(p.Ceiling), Times: f.Times}
	if v.Zone, err = s.zone(p); err != nil {
		return v, err
	}
	switch {
	case p.Floor.Open && p.Floor != model.Surface:
		return v, errors.New("its floor is unlimited; are its limits swapped?")
	case p.Ceiling == model.Surface && p.Floor.Given && p.Floor != model.Surface:
		return v, errors.New("its ceiling is the ground; are its limits swapped?")
	}
	floor := v.Floor
	if floor.Reference == polycarp.Ground && floor.Value == 0 && v.Ceiling.Value >= 0 {
		floor = polycarp.Altitude{}
	}
	if p.Floor.Given || p.Ceiling.Given {
		if v.Fence, err = v.Fence.WithLimits(floor, v.Ceiling); err != nil {
			return v, err
		}
	}
	return v, s.checkHoles(p)
}

// withSafeAdvice takes Planar out of the advice on an ambiguous edge if some
// zone lies past ±180, where Planar would leave it out of every query's reach.
func withSafeAdvice(err error, parts []part) error {
	if !errors.Is(err, polycarp.ErrAntimeridian) || !slices.ContainsFunc(parts, func(p part) bool { return !p.fits(180, 90) }) {
		return err
	}
	edge, _, _ := strings.Cut(err.Error(), polycarp.ErrAntimeridian.Error())
	return reworded{err, edge + "spans more than 180° of longitude: add a vertex halfway along it, the way that it is meant to go"}
}
