package routefile

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// This file reads the two forms of a MAVLink mission. mission.go flies it.

// A planItem is an entry of a QGroundControl plan. A survey or a corridor scan holds the items that it stands for.
type planItem struct {
	Type, ComplexItemType    string
	Command, Frame           *int
	DoJumpID                 int
	Params, Coordinate       []*float64
	TransectStyleComplexItem struct{ Items []planItem }
}

func (f *File) readPlan(data []byte) error {
	var plan struct {
		Mission struct {
			Items               []planItem
			PlannedHomePosition []*float64
			VehicleType         int
		}
		RallyPoints struct{ Points []json.RawMessage }
	}
	if err := json.Unmarshal(data, &plan); err != nil {
		return fmt.Errorf("it is not a well-formed plan: %w", err)
	}
	vehicle := plan.Mission.VehicleType
	const fixedWing, firstVTOL, lastVTOL = 1, 19, 25 // of MAV_TYPE
	m := mission{File: f, hasRally: len(plan.RallyPoints.Points) > 0, hasWings: vehicle == fixedWing || firstVTOL <= vehicle && vehicle <= lastVTOL}
	if home := orNaN(plan.Mission.PlannedHomePosition); len(home) == 3 {
		m.setHome(home[0], home[1], home[2])
	}
	if err := m.addPlanItems(plan.Mission.Items); err != nil {
		return err
	}
	return m.fly()
}

func (m *mission) addPlanItems(items []planItem) error {
	for _, p := range items {
		name := fmt.Sprint("item ", cmp.Or(p.DoJumpID, len(m.items)+1))
		params := append(orNaN(p.Params), orNaN(p.Coordinate)...) // older plans keep the last three apart
		switch inner := p.TransectStyleComplexItem.Items; {
		case len(inner) > 0:
			if err := m.addPlanItems(inner); err != nil {
				return err
			}
		case p.Type == "ComplexItem":
			m.items = append(m.items, item{name: fmt.Sprintf("%s (%.40q)", name, p.ComplexItemType), id: -1, command: pattern})
		case p.Command == nil || p.Frame == nil || len(params) != 7:
			return fmt.Errorf("%s lacks its command, its frame or its 7 params", name)
		default:
			m.items = append(m.items, newItem(name, p.DoJumpID, *p.Frame, *p.Command, params))
		}
	}
	return nil
}

// orNaN reads null as NaN, which is what a plan writes it for.
func orNaN(values []*float64) (floats []float64) {
	for _, v := range values {
		if v == nil {
			floats = append(floats, math.NaN())
		} else {
			floats = append(floats, *v)
		}
	}
	return floats
}

// readWaypoints reads "QGC WPL 110". A row is: index, current, frame, command, 7 parameters, autocontinue.
func (f *File) readWaypoints(text string) error {
	m := mission{File: f}
	hasHeader := false
	for n, line := range strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), "\n") {
		fields := strings.Fields(line)
		switch {
		case len(fields) == 0 || strings.HasPrefix(fields[0], "#"):
			continue
		case !hasHeader && strings.Join(fields, " ") != "QGC WPL 110":
			return fmt.Errorf("its version is %.40q, and only QGC WPL 110 is read", line)
		case !hasHeader:
			hasHeader = true
			continue
		case len(fields) != 12:
			return fmt.Errorf("line %d has %d fields, not 12", n+1, len(fields))
		}
		var row [12]float64
		for i, field := range fields {
			v, err := strconv.ParseFloat(field, 64)
			if isCode := i < 4; err != nil || isCode && v != float64(uint16(v)) {
				return fmt.Errorf("line %d: %.40q is not a number that field %d can have", n+1, field, i+1)
			}
			row[i] = v
		}
		it := newItem("item "+fields[0], int(row[0]), int(row[2]), int(row[3]), row[4:11])
		if isHome := it.id == 0 && it.command == navWaypoint && it.frame == frameSeaLevel; isHome && len(m.items) == 0 && m.home == nil {
			f.assume("the mission's item 0 is its home")
			m.setHome(it.lat, it.lon, it.altitude)
			continue
		}
		m.items = append(m.items, it)
	}
	return m.fly()
}
