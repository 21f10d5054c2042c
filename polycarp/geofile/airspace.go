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
	"strings"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/formats"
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
	// With [Partial] it also has a line, starting with "not loaded: ", for each zone that was lost.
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
	// One that it names without a height, such as "NOTAM", is [polycarp.Unknown].
	// A floor at the surface is 0 above [polycarp.Ground]. The Fence leaves such
	// a floor out, since a vehicle is never below it.
	Floor, Ceiling polycarp.Altitude

	// Times holds the times of activity in the format's own terms, as JSON, or
	// is nil if there are none. Only [Airspace.During] heeds them.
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
		return nil, cmp.Or(file.Fault(), file.Doubt)
	}
	l := loader{examiner: newExaminer(&s)}
	a, err := l.load(file)
	switch {
	case l.needsPartial == nil || s.partial:
		return a, err
	case err != nil:
		return nil, l.needsPartial
	}
	return nil, fmt.Errorf("%w; or give Partial(), which loads all that it can", l.needsPartial)
}
