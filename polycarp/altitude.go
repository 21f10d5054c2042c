package polycarp

import (
	"errors"
	"fmt"
	"math"
	"strconv"
)

// An Altitude is a height with its unit and what it is measured from. The zero
// Altitude is none: unknown in a [Fix], and no limit in [Fence.WithLimits].
//
// Units are converted, but references never are. Two altitudes with different
// references cannot be compared, and whatever depends on them is [Uncertain].
// [Fix.OverGround] and [Fix.BoundPressure] give bounds in further references.
type Altitude struct {
	Value     float64
	Unit      Unit
	Reference Reference // needed with Meters and Feet
}

// A Unit is what an [Altitude] is counted in.
type Unit uint8

const (
	// Plain is a bare number with no reference, as [Fence.WithAltitude] and the
	// 3D queries take. It compares only with other Plain altitudes.
	Plain Unit = iota + 1
	// Meters is metres.
	Meters
	// Feet is international feet, of 0.3048 m.
	Feet
	// FlightLevel is hundreds of feet. It implies [StandardPressure].
	FlightLevel
	// Unknown is a floor or a ceiling that exists, but whose height is not known, such as
	// one set by NOTAM. It takes no Value and no Reference. Whatever turns on it is [Uncertain].
	Unknown

	// These are not for callers to write. The first two are bounds on a vehicle's height, in
	// metres; see Fix.OverGround. The last is the floor of an inactive fence.
	atLeast
	atMost
	unreachable
)

// String returns the name of the constant, such as "Feet".
func (u Unit) String() string {
	if u < Plain || u > Unknown {
		return "Unit(" + strconv.Itoa(int(u)) + ")"
	}
	return [...]string{Plain: "Plain", Meters: "Meters", Feet: "Feet", FlightLevel: "FlightLevel", Unknown: "Unknown"}[u]
}

// A Reference is the level that an [Altitude] is measured from.
type Reference uint8

const (
	// Ground is the surface below the vehicle (AGL).
	Ground Reference = iota + 1
	// SeaLevel is mean sea level (AMSL).
	SeaLevel
	// Ellipsoid is the WGS 84 ellipsoid.
	Ellipsoid
	// StandardPressure is the level of 1013.25 hPa, from which flight levels count.
	StandardPressure
)

// String returns the name of the constant, such as "SeaLevel".
func (r Reference) String() string {
	if r < Ground || r > StandardPressure {
		return "Reference(" + strconv.Itoa(int(r)) + ")"
	}
	return [...]string{Ground: "Ground", SeaLevel: "SeaLevel", Ellipsoid: "Ellipsoid", StandardPressure: "StandardPressure"}[r]
}

var chartNames = [...]string{Ground: "AGL", SeaLevel: "AMSL", Ellipsoid: "WGS84", StandardPressure: "STD"}

// String returns the altitude as a chart would, such as "120 m AGL" or "FL 95".
func (a Altitude) String() string {
	value := strconv.FormatFloat(a.Value, 'g', -1, 64)
	switch {
	case a == Altitude{}:
		return "none"
	case a == Altitude{Unit: Unknown}:
		return "unknown"
	case !a.wellFormed():
		return fmt.Sprintf("Altitude(%s, unit %d, reference %d)", value, a.Unit, a.Reference)
	case a.Unit == Meters:
		return value + " m " + chartNames[a.Reference]
	case a.Unit == Feet:
		return value + " ft " + chartNames[a.Reference]
	case a.Unit == FlightLevel:
		return "FL " + value
	case a.isBound():
		return map[Unit]string{atLeast: "at least ", atMost: "at most "}[a.Unit] + value + " m " + chartNames[a.Reference]
	}
	return value
}

func plain(z float64) Altitude { return Altitude{Value: float64(z), Unit: Plain} }

func (a Altitude) given() bool { return a.Unit != 0 }

func (a Altitude) isNumber() bool { return Plain <= a.Unit && a.Unit <= FlightLevel }
func (a Altitude) isBound() bool  { return a.Unit == atLeast || a.Unit == atMost }

// wellFormed reports whether the unit and the reference go together, in a vehicle's altitude.
func (a Altitude) wellFormed() bool {
	switch a.Unit {
	case Plain:
		return a.Reference == 0
	case Meters, Feet, atLeast, atMost:
		return Ground <= a.Reference && a.Reference <= StandardPressure
	case FlightLevel:
		return a.Reference == 0 || a.Reference == StandardPressure
	}
	return a == Altitude{}
}

func (a Altitude) check() error {
	switch {
	case math.IsNaN(a.Value):
		return errors.New("is NaN")
	case !a.given() && !a.wellFormed():
		return errors.New("has no Unit: give Meters or Feet with a Reference, or FlightLevel, or Plain")
	case !a.wellFormed():
		return errors.New("has a Unit and a Reference that do not go together: Meters and Feet need a Reference, and Plain and FlightLevel take none")
	}
	return nil
}

// checkLimit is check for a floor or a ceiling.
func (a Altitude) checkLimit() error {
	switch {
	case a == Altitude{Unit: Unknown}:
		return nil
	case a.isBound():
		return errors.New("is a bound on a vehicle's height")
	}
	return a.check()
}

// checkFinite is check for a vehicle's altitude, which unlike a limit cannot be infinite.
func (a Altitude) checkFinite() error {
	if math.IsInf(a.Value, 0) {
		return errors.New("is infinite")
	}
	return a.check()
}

// comparesWith reports whether both altitudes are given, from the same reference.
func (a Altitude) comparesWith(b Altitude) bool {
	return a.isNumber() && b.isNumber() && a.reference() == b.reference()
}

func (a Altitude) reference() Reference {
	if a.Unit == FlightLevel {
		return StandardPressure
	}
	return a.Reference
}

// meters returns the length of the unit. A Plain unit stands for itself.
func (u Unit) meters() float64 {
	return [...]float64{Plain: 1, Meters: 1, Feet: 0.3048, FlightLevel: 30.48}[u]
}

// A heightAbove is how far an altitude is above a limit, in metres or Plain units.
// The true height is within errorBound of the value.
type heightAbove struct{ value, errorBound float64 }

// above compares an altitude, known to within accuracy, with a comparable limit.
//
// In one unit the difference has the right sign, and is off by three roundings
// at most. Between units each side is rounded twice before the subtraction. The
// bound of 8 roundings also covers the decimal that the caller meant, so 30.48 m
// ties with 100 ft. An overflow gives an infinite bound, which decides nothing.
func (a Altitude) above(limit Altitude, accuracy float64) heightAbove {
	value, errorBound := float64(a.Value), float64(accuracy*(1+0x1p-50))
	if a.Unit == limit.Unit {
		by := float64((value - limit.Value) * a.Unit.meters())
		if math.IsInf(by, 0) && accuracy > 0 {
			errorBound = math.Inf(1)
		}
		return heightAbove{by, errorBound}
	}
	x, y := float64(value*a.Unit.meters()), float64(limit.Value*limit.Unit.meters())
	return heightAbove{x - y, errorBound + float64((math.Abs(x)+math.Abs(y))*0x1p-50) + 0x1p-1070}
}

// sign returns allInside if the altitude is surely above the limit, and allOutside if surely below.
func (h heightAbove) sign() locationRange {
	switch {
	case h.value > h.errorBound:
		return allInside
	case h.value < -h.errorBound:
		return allOutside
	}
	return allUncertain
}
