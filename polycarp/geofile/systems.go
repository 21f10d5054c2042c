package geofile

import (
	"errors"
	"fmt"
	"slices"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/globe"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
)

// guessSystems settles for [Read] what a file leaves open. Unknown codes are
// projected if some coordinate under one cannot be in degrees, and otherwise
// say nothing. Where nothing is said, coordinates are degrees if they all could be.
func guessSystems(parts []part) {
	settle := func(from model.Kind, longitude float64, ifAllFit, otherwise model.Kind) {
		to := ifAllFit
		if slices.ContainsFunc(parts, func(p part) bool { return p.System.Kind == from && !p.fits(longitude, 90) }) {
			to = otherwise
		}
		for i := range parts {
			if parts[i].System.Kind == from {
				parts[i].System.Kind = to
			}
		}
	}
	settle(model.UnknownCode, 360, model.Undeclared, model.Projected)
	settle(model.Undeclared, 180, model.Geographic, model.Undeclared)
}

// adviseLoosely adds [Read]'s advice to an error in building a part.
func (s *settings) adviseLoosely(err error, p *part, file *model.File) error {
	switch {
	case !errors.Is(err, polycarp.ErrNotLonLat):
		return err
	case file.IsWKT && !s.latitudeFirst && p.fits(90, 180):
		return fmt.Errorf("%w; if latitude comes first, give LatitudeFirst()", err)
	case s.inMeters || p.Edges != model.Straight:
		return err
	}
	return fmt.Errorf("%w; longitude comes first, and projected coordinates need a crs, an SRID or Planar()", err)
}

// settleSystem makes sure for [ReadAirspace] that all the parts are in one
// system, which the caller's queries will be in too, and returns its name.
func (s *settings) settleSystem(parts []part, file *model.File) (name string, err error) {
	var foreign, lonLat *part // the first of each
	inDegrees := true
	for i := range parts {
		p := &parts[i]
		vertex, misfit := p.beyond(globe.MaxLongitude, 90)
		if p.System.Kind != model.Geographic && !misfit {
			vertex, misfit = p.beyond(2*360, 90) // with nothing declared, it takes less to doubt
		}
		inDegrees = inDegrees && !misfit
		switch {
		case p.System.Foreign && !s.projected:
			return "", p.feature.Fail(foreignSystem(p.System))
		case misfit && !s.planar && (!s.projected || p.System.Name != "" && !p.System.Foreign):
			return "", p.feature.Fail(s.notDegrees(p, vertex, file))
		case p.System.Foreign && foreign != nil && p.System.Name != foreign.System.Name:
			return "", mixedSystems(foreign, p)
		case p.System.Foreign && foreign == nil:
			foreign = p
		case !p.System.Foreign && (p.System.Name != "" || p.System.Kind == model.Geographic && !misfit || len(p.Circles) > 0) && lonLat == nil:
			lonLat = p
		}
	}
	if foreign != nil && lonLat != nil {
		return "", mixedSystems(foreign, lonLat)
	}
	kind, name := model.Geographic, model.WGS84.Name
	switch {
	case foreign != nil:
		if name = foreign.System.Name; foreign.System.Kind == model.Projected || !inDegrees {
			kind = model.Projected
		}
	case !inDegrees || s.projected && !s.inMeters && lonLat == nil:
		kind, name = model.Projected, ""
	}
	for i := range parts {
		parts[i].System.Kind = kind
	}
	return name, nil
}

const ownSystem = "or, only if your queries are in that same system, give Projected()"

func foreignSystem(system model.System) error {
	what := "which is not known to be longitude and latitude on WGS 84"
	if system.Kind == model.Projected {
		what = "a projected system"
	}
	return reworded{polycarp.ErrNotLonLat, fmt.Sprintf("it is in %.120q, %s; %s; %s", system.Name, what, model.Convert(""), ownSystem)}
}

func mixedSystems(a, b *part) error {
	return b.feature.Fail(fmt.Errorf("it is not in %.120q, as %s is; convert the zones to one system", a.System.Name, a.feature.Label()))
}

func (s *settings) notDegrees(p *part, vertex [2]float64, file *model.File) error {
	var advice string
	switch swapped := p.fits(90, 180); {
	case swapped && file.IsWKT && s.latitudeFirst:
		advice = "longitude seems to come first, so leave out LatitudeFirst()"
	case swapped && file.IsWKT:
		advice = "the axes seem to be swapped; if latitude comes first, give LatitudeFirst()"
	case swapped:
		advice = "the axes seem to be swapped; correct the file"
	case p.System.Name != "":
		advice = "the file seems to be projected, though it should be in " + fmt.Sprintf("%.120q", p.System.Name)
	default:
		advice = "the file seems to be projected, and does not say how; " + model.Convert("-s_srs EPSG:CODE ") + "; " + ownSystem
	}
	return fmt.Errorf("(%v, %v) is %w: %s", vertex[0], vertex[1], polycarp.ErrNotLonLat, advice)
}

// A reworded error matches another, without its advice.
type reworded struct {
	error
	message string
}

func (e reworded) Error() string { return e.message }
func (e reworded) Unwrap() error { return e.error }
