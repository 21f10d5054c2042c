package polycarp

import (
	"math"

	"github.com/stablefp/stablefp/polycarp/internal/band"
	"github.com/stablefp/stablefp/polycarp/internal/outline"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
	"github.com/stablefp/stablefp/polycarp/internal/wgs84"
)

// wraps reports whether f's answer at x can depend on what is 360° away.
func (f *Fence) wraps() bool { return f.frame.periodic || f.margin().meters > 0 }

// listed returns the entries of a finite point's cell, or false if they are not enough.
func (z *Zones) listed(x, y float64) ([]zoneEntry, tile, bool) {
	if z == nil || len(z.fences) == 0 {
		return nil, tile{}, true
	}
	if z.wraps && !outline.Globe.Holds(x, y) {
		return nil, tile{}, false
	}
	return z.index.at(x, y)
}

// listsAll reports whether the cells of the index speak for every point of a box.
func (z *Zones) listsAll(box *plane.Box) bool {
	return len(z.fences) > 0 && box.Meets(&z.index.box) && plane.Finite(box.HalfSize(0), box.HalfSize(1)) && (!z.wraps || outline.Globe.Covers(box))
}

// visit calls hit, in no set order, for each fence that the finite point is not outside of.
func (z *Zones) visit(x, y float64, exact bool, hit func(int, Location)) {
	entries, tile, listed := z.listed(x, y)
	if !listed {
		z.visitNear(x, y, x, y, reach{}, func(i int) bool {
			if l := z.fences[i].locate(x, y, exact); l != Outside {
				hit(i, l)
			}
			return true
		})
	}
	for i := range entries {
		if l := z.locate(&entries[i], tile, x, y, exact); l != Outside {
			hit(int(entries[i].fence), l)
		}
	}
}

// locate returns the answer that an entry stores for the tile, and asks the fence if it has none.
func (z *Zones) locate(e *zoneEntry, t tile, x, y float64, exact bool) Location {
	if l := e.at(t); l != Uncertain {
		return l
	}
	return z.fences[e.fence].locate(x, y, exact)
}

// visitNear calls visit once, in no set order and until it returns false, with
// each fence that a leg may not be outside of by its margin plus extra. Where
// the query means nothing to some of the fences, it visits them all.
func (z *Zones) visitNear(x0, y0, x1, y1 float64, extra reach, visit func(fence int) bool) {
	if z == nil {
		return
	}
	if z.local {
		extra = extra.inUnits()
	}
	onGlobe := z.wraps || extra.meters > 0
	valid := extra.valid() && plane.Finite(x0, y0) && plane.Finite(x1, y1)
	metersMeanNothing := extra.meters > 0 && z.offGlobe
	leavesGlobe := onGlobe && !(wgs84.Possible(x0, y0) && wgs84.Possible(x1, y1) && extra.units < 360)
	if !valid || metersMeanNothing || leavesGlobe {
		for i := 0; i < len(z.fences) && visit(i); i++ {
		}
		return
	}
	stop := func(i int) bool { return !visit(i) }
	metric := band.Reach{Units: extra.units, Meters: extra.meters}.Metric(onGlobe)
	written := metric.Probe(x0, y0, x1, y1)
	left, low, right, high, alone := written.Bounds()
	mayWrap := onGlobe && (z.overhangs || math.Abs(x1-x0) >= 180)
	if alone && !mayWrap {
		box := plane.Around(left, low, right, high)
		var near shortList
		if z.listsAll(&box) && z.index.list(&z.index.grids[0], &box, &near) {
			for k := 0; k < near.count && visit(int(near.fences[k])); k++ {
			}
			return
		}
		z.index.tree.Any(func(b *plane.Box) bool { return box.Meets(b) && written.MayMeet(b) }, stop)
		return
	}
	// Some fences take the leg as written, and some the short way.
	metric = metric.Widened(band.SeamError)
	written = metric.Probe(x0, y0, x1, y1)
	short := metric.Probe(outline.Longitude(x0), y0, outline.Longitude(x1)+float64(360*outline.Laps(x0, x1)), y1)
	z.index.tree.Any(func(b *plane.Box) bool {
		mayMeet := func(p band.Probe) bool { return p.MayMeet(b) }
		return written.MayMeet(b) || written.AnyCopy(mayMeet) || short.AnyCopy(mayMeet)
	}, stop)
}

// visitFootprints calls hit, in no set order, for each fence whose footprint a
// valid fix is not outside of.
func (z *Zones) visitFootprints(fix *Fix, hit func(int, Location)) {
	accuracy := fix.accuracy()
	if z == nil || accuracy == (reach{}) {
		z.visit(fix.X, fix.Y, false, hit)
		return
	}
	z.visitNear(fix.X, fix.Y, fix.X, fix.Y, accuracy, func(i int) bool {
		if l := z.fences[i].locateWithin(fix.X, fix.Y, accuracy); l != Outside {
			hit(i, l)
		}
		return true
	})
}
