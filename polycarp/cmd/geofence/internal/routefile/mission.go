package routefile

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/stablefp/stablefp/internal/geofencetool"
	"github.com/stablefp/stablefp/polycarp"
)

// The commands of MAV_CMD that shape the path.
const (
	navWaypoint, navLoiterForever, navLoiterTurns, navLoiterTime = 16, 17, 18, 19
	navReturn, navLand, navTakeoff, navLoiterToAltitude          = 20, 21, 22, 31
	navSpline, navVTOLTakeoff, navVTOLLand                       = 82, 84, 85
	doJump, navRallyPoint                                        = 177, 5100

	pattern = -1 // no command, but a plan's complex item that does not list its waypoints
)

// harmless are the commands that leave the path as it is.
var harmless = []int{
	93, 112, 114, 115, 178, 189, // delays, yaw, speed, and the mark of a landing's start
	181, 182, 183, 184, 211, // relays, servos and the gripper
	80, 195, 196, 197, 201, 204, 205, 1000, 1001, // regions of interest and gimbals
	200, 202, 203, 206, 214, 530, 531, 532, 2000, 2001, 2003, 2500, 2501, // cameras
	207, 5000, 5001, 5002, 5003, 5004, // the fence
}

// The global frames of MAV_FRAME. Each has a twin for integer coordinates.
const (
	frameSeaLevel, frameSeaLevelInt = 0, 5
	frameHome, frameHomeInt         = 3, 6
	frameTerrain, frameTerrainInt   = 10, 11
)

// An item is one command of a mission.
type item struct {
	name               string
	id, frame, command int // jumps go to an id
	params             [4]float64
	lat, lon, altitude float64
}

func newItem(name string, id, frame, command int, p []float64) item {
	return item{name, id, frame, command, [4]float64(p), p[4], p[5], p[6]}
}

// A mission turns items into paths. Where the way is not known it ends the path, so that no leg is made up.
type mission struct {
	*File
	items              []item
	home               *geofencetool.Waypoint
	hasRally, hasWings bool
	path               []geofencetool.Waypoint // so far; empty while the vehicle's place is unknown
}

// isPlace is false for the two ways to leave a position out.
func isPlace(lat, lon float64) bool { return !math.IsNaN(lat+lon) && (lat != 0 || lon != 0) }

// setHome takes an altitude of 0 as none, since that is what planners write when they have none.
func (m *mission) setHome(lat, lon, altitude float64) {
	if !isPlace(lat, lon) {
		return
	}
	home := waypoint([]float64{lon, lat}, 0)
	if altitude != 0 && !math.IsNaN(altitude) {
		home = waypoint([]float64{lon, lat, altitude}, polycarp.SeaLevel)
	}
	m.home = &home
}

func (m *mission) fly() error {
	if !slices.ContainsFunc(m.items, func(it item) bool { return !slices.Contains(harmless, it.command) && it.command != navRallyPoint }) {
		return errors.New("it has no mission")
	}
	m.hasRally = m.hasRally || slices.ContainsFunc(m.items, func(it item) bool { return it.command == navRallyPoint })
	m.assume("the vehicle flies through each waypoint and cuts no corner; give -margin to cover its turns")
	if m.home == nil {
		m.lose("the mission gives no home, so the way to its first waypoint is not known")
	} else {
		m.assume("the mission starts at its planned home, " + m.home.Text)
		m.path = append(m.path, onGround(*m.home))
	}
	for i := 0; i < len(m.items); i++ {
		steps, goesOn := m.items[i:i+1], true
		if m.items[i].command == doJump {
			steps, goesOn = m.jump(i)
		}
		for _, it := range steps {
			if err := m.step(it); err != nil {
				return fmt.Errorf("%s: %w", it.name, err)
			}
		}
		if !goesOn {
			break
		}
	}
	m.endPath()
	return nil
}

// jump returns the items that a jump has flown again, and whether to go on after it. It follows a
// jump back over no other jump. Every round of such a loop has the same legs, so one round will do.
func (m *mission) jump(at int) (again []item, goesOn bool) {
	jump := m.items[at]
	target, repeats := jump.params[0], jump.params[1]
	if repeats == 0 {
		return nil, true
	}
	for i := at - 1; i >= 0 && m.items[i].command != doJump; i-- {
		if float64(m.items[i].id) != target {
			continue
		}
		if repeats < 0 && at+1 < len(m.items) {
			m.assume("a jump repeats for ever, but the items after it are checked too")
		}
		return m.items[i:at], true
	}
	m.lose(jump.name + " jumps ahead, over another jump or to no item; nothing after it is checked")
	return nil, false
}

func (m *mission) step(it item) error {
	switch it.command {
	case navWaypoint, navSpline, navTakeoff, navVTOLTakeoff, navLand, navVTOLLand, navLoiterForever, navLoiterTurns, navLoiterTime, navLoiterToAltitude:
		return m.navigate(it)
	case navReturn:
		m.returnHome(it)
	case pattern:
		m.lose(it.name + " is a pattern whose waypoints are not in the file")
	default:
		if !slices.Contains(harmless, it.command) && it.command != navRallyPoint {
			m.lose(fmt.Sprintf("%s has the command %d, which may change the path", it.name, it.command))
		}
	}
	return nil
}

// navigate flies an item that has a position.
func (m *mission) navigate(it item) error {
	to, err := m.target(it)
	if err != nil {
		return err
	}
	if !isPlace(it.lat, it.lon) { // which means where the vehicle is
		if len(m.path) == 0 {
			m.lose(it.name + " has no position")
			return nil
		}
		to = atHeightOf(m.here(), to)
	}
	isVTOL := it.command == navVTOLTakeoff || it.command == navVTOLLand
	switch {
	case it.command == navSpline || it.command == navWaypoint && math.Abs(it.params[2]) > 0:
		m.lose("the curves to and from " + it.name + " are the autopilot's to choose")
		m.moveTo(to)
		m.endPath()
	case it.command == navWaypoint:
		m.moveTo(to)
	case isVTOL || m.hasWings && (it.command == navTakeoff || it.command == navLand):
		m.lose(it.name + " is a take-off or a landing with wings, whose path is the autopilot's to choose")
	case it.command == navTakeoff:
		m.assume("the vehicle takes off and lands straight up and down")
		if len(m.path) > 0 {
			m.moveTo(atHeightOf(m.here(), to))
		}
		m.moveTo(to)
	case it.command == navLand:
		m.assume("the vehicle takes off and lands straight up and down")
		m.assume("the ground at a landing is at that item's altitude, or at 0 if it is a height above home or the terrain")
		if len(m.path) > 0 {
			m.moveTo(atHeightOf(to, m.here()))
		}
		m.moveTo(onGround(to))
	default:
		m.loiter(it, to)
	}
	return nil
}

// loiter gives a point its circle's radius as its accuracy. That also covers the legs that join and leave the circle.
func (m *mission) loiter(it item, centre geofencetool.Waypoint) {
	radius := math.Abs(it.params[2])
	if it.command == navLoiterToAltitude {
		radius = math.Abs(it.params[1])
	}
	switch {
	case radius > 0:
		m.assume("at a loiter, and on the legs to and from it, the vehicle may be anywhere within the loiter's radius")
		centre.AccuracyMeters = radius
	case m.hasWings || it.command == navLoiterTurns:
		m.lose(it.name + " circles at a radius that the file does not give")
		return
	default:
		m.assume("at a loiter with no radius the vehicle hovers")
	}
	if it.command == navLoiterToAltitude { // it arrives at a height of its own choice
		m.moveTo(atHeightOf(centre, anyHeight))
	}
	m.moveTo(centre)
}

// returnHome flies home at an unknown height, since a parameter of the autopilot sets it.
func (m *mission) returnHome(it item) {
	if m.home == nil || m.hasRally || m.hasWings || len(m.path) == 0 {
		m.lose(it.name + " returns to launch by a way that is not known: that takes a home, a known start, no rally points and no wings")
		return
	}
	m.assume("a return to launch goes straight home, at any height")
	m.moveTo(atHeightOf(m.here(), anyHeight))
	m.moveTo(atHeightOf(*m.home, anyHeight))
}

// target returns an item's point, with its altitude above the sea or the ground if that is known.
func (m *mission) target(it item) (geofencetool.Waypoint, error) {
	var reference polycarp.Reference
	altitude := it.altitude
	if it.command == navLand && it.frame != frameSeaLevel && it.frame != frameSeaLevelInt {
		altitude = min(altitude, 0) // planners leave the cruising height in, and the vehicle lands all the same
	}
	switch it.frame {
	case frameSeaLevel, frameSeaLevelInt:
		reference = polycarp.SeaLevel
	case frameTerrain, frameTerrainInt:
		reference = polycarp.Ground
	case frameHome, frameHomeInt:
		if m.home != nil && m.home.Altitude.Unit != 0 {
			reference, altitude = polycarp.SeaLevel, altitude+m.home.Altitude.Value
		} else {
			m.assume("the mission gives no altitude for home, or 0, so a height above home may be any height")
		}
	default:
		return geofencetool.Waypoint{}, fmt.Errorf("its frame is %d, which is not latitude and longitude", it.frame)
	}
	if isLeftOut := math.IsNaN(it.altitude) || it.altitude == 0 && it.command != navLand; isLeftOut {
		m.assume("an item with no altitude, or 0, may be flown at any height")
		reference = 0
	}
	return waypoint([]float64{it.lon, it.lat, altitude}, reference), nil
}

func (m *mission) here() geofencetool.Waypoint { return m.path[len(m.path)-1] }

func (m *mission) moveTo(w geofencetool.Waypoint) {
	if len(m.path) == 0 || !isSame(m.here(), w) {
		m.path = append(m.path, w)
	}
}

// lose notes a part that cannot be followed, after which the vehicle's place is unknown.
func (m *mission) lose(why string) {
	m.NotFollowed = append(m.NotFollowed, why)
	m.endPath()
}

func (m *mission) endPath() {
	if len(m.path) > 0 {
		m.Paths, m.path = append(m.Paths, m.path), nil
	}
}

var anyHeight geofencetool.Waypoint

func atHeightOf(place, height geofencetool.Waypoint) geofencetool.Waypoint {
	w := waypoint([]float64{place.X, place.Y, height.Altitude.Value}, height.Altitude.Reference)
	w.AccuracyMeters = place.AccuracyMeters
	return w
}

func onGround(w geofencetool.Waypoint) geofencetool.Waypoint {
	w.OtherAltitudes = []polycarp.Altitude{{Unit: polycarp.Meters, Reference: polycarp.Ground}}
	return w
}
