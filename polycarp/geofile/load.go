package geofile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
)

// A loader turns the features of one file into an airspace. It always goes on as
// [Partial] would, so that a refusal can tell whether that option would help.
type loader struct {
	*examiner
	losses       []loss
	needsPartial error // the first fault that it went past
}

func (l *loader) load(file *model.File) (a *Airspace, err error) {
	a = &Airspace{Skipped: file.Skipped, Assumed: file.Notes}
	parts := make([]part, 0, len(file.Features))
	for i := range file.Features {
		f := &file.Features[i]
		skipped, err := l.examine(f)
		if err != nil {
			l.lose(f, err)
			continue
		} else if skipped != "" {
			a.Skipped = append(a.Skipped, f.Label()+": "+skipped)
		}
		parts = appendParts(parts, f)
	}
	undeclared := slices.ContainsFunc(parts, func(p part) bool { return p.System.Kind == model.Undeclared && len(p.Polygons) > 0 })
	if a.System, err = l.settleSystem(parts, file); err != nil {
		return nil, err
	}
	if err := l.checkCost(parts); err != nil {
		return nil, err
	}
	a.Volumes = l.volumes(parts)
	foundZone := len(a.Volumes) > 0
	for _, lost := range l.losses {
		placed, err := l.standIn(a, lost)
		if err != nil {
			return nil, err
		}
		foundZone = foundZone || placed
	}
	if !foundZone {
		return nil, cmp.Or(l.needsPartial, errNoArea)
	}
	for i := range file.Features {
		if f := &file.Features[i]; f.Fault == nil {
			for _, note := range f.Notes {
				l.assume(f, note)
			}
		}
	}
	a.Assumed = append(a.Assumed, l.assumed()...)
	if undeclared && a.System == model.WGS84.Name && !l.latitudeFirst {
		a.Assumed = append(a.Assumed, "the file declares no coordinate system, and is taken to have longitude and then latitude, on WGS 84")
	}
	a.Assumed = append(a.Assumed, describeUnstated(parts)...)
	return a, nil
}

// volumes builds the parts. A feature that loses some of its parts keeps the others.
func (l *loader) volumes(parts []part) []Volume {
	volumes := make([]Volume, 0, len(parts))
	pastAntimeridian := slices.ContainsFunc(parts, func(p part) bool { return !p.fits(180, 90) })
	var lastLost *model.Feature
	for i := range parts {
		p := &parts[i]
		v, err := l.volume(p)
		if fault := err; fault != nil && l.freeIslands(p) {
			if v, err = l.volume(p); err == nil {
				l.needsPartial = cmp.Or(l.needsPartial, p.feature.Fail(fault))
				p.feature.Assume("a hole that lies outside its shell is taken as a polygon of its own")
			}
		}
		switch {
		case err == nil:
			volumes = append(volumes, v)
		case p.feature != lastLost:
			if lastLost = p.feature; pastAntimeridian {
				err = withoutPlanar(err)
			}
			l.lose(p.feature, err)
		}
	}
	return volumes
}

// examine finds a feature's rule and areas, and describes what else it holds.
func (e *examiner) examine(f *model.Feature) (skipped string, err error) {
	stated, err := statedRole(f)
	if err := cmp.Or(f.Fault, f.Doubt, err); err != nil {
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

// withoutPlanar takes Planar out of the advice on an ambiguous edge. That is for a file in
// which some zone lies past ±180, where Planar would leave it out of every query's reach.
func withoutPlanar(err error) error {
	if !errors.Is(err, polycarp.ErrAntimeridian) {
		return err
	}
	edge, _, _ := strings.Cut(err.Error(), polycarp.ErrAntimeridian.Error())
	return reworded{err, edge + "spans more than 180° of longitude: add a vertex halfway along it, the way that it is meant to go"}
}
