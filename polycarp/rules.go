package polycarp

import (
	"slices"
	"strconv"

	"github.com/stablefp/stablefp/polycarp/internal/plane"
)

// A Verdict says whether a point obeys a set of [Rules].
type Verdict uint8

const (
	// Undecided, the zero value, means that an uncertain location could tip the verdict.
	Undecided Verdict = iota
	// Allowed is inside a keep-in fence, if there are any, and outside every keep-out fence.
	Allowed
	// Forbidden is inside a keep-out fence, or outside all of one or more keep-in fences.
	Forbidden
)

// String returns the name of the constant, such as "Allowed".
func (v Verdict) String() string {
	if v > Forbidden {
		return "Verdict(" + strconv.Itoa(int(v)) + ")"
	}
	return [...]string{Undecided: "Undecided", Allowed: "Allowed", Forbidden: "Forbidden"}[v]
}

// Rules combines keep-in and keep-out fences. It is immutable and safe to share
// between goroutines, and its checks allocate nothing. A nil or zero Rules
// answers [Undecided].
type Rules struct {
	zones  *Zones // the keep-in fences, then the keep-out
	keepIn int
}

// NewRules allows the points that are in at least one keepIn fence and in no
// keepOut fence. With no keepIn fence, only the keepOut fences count.
func NewRules(keepIn, keepOut []*Fence) (*Rules, error) {
	if err := checkBuilt("keep-in fence", keepIn); err != nil {
		return nil, err
	}
	if err := checkBuilt("keep-out fence", keepOut); err != nil {
		return nil, err
	}
	zones, err := NewZones(slices.Concat(keepIn, keepOut))
	if err != nil {
		return nil, err
	}
	return &Rules{zones: zones, keepIn: len(keepIn)}, nil
}

// Check returns the verdict on a point of unknown altitude: over the footprint
// of a fence with a floor or a ceiling, it may or may not be inside. A point
// that is not finite is [Undecided].
func (r *Rules) Check(x, y float64) Verdict {
	if !plane.Finite(x, y) {
		return Undecided
	}
	return r.check(x, y, func(f *Fence, footprint Location) Location {
		if f.hasAltitude() {
			return Uncertain
		}
		return footprint
	})
}

// Check3D returns the verdict on a point at altitude z.
func (r *Rules) Check3D(x, y, z float64) Verdict {
	if !finite3D(x, y, z) {
		return Undecided
	}
	return r.check(x, y, func(f *Fence, footprint Location) Location { return f.atAltitude(footprint, z, Uncertain) })
}

func (r *Rules) check(x, y float64, lift func(*Fence, Location) Location) Verdict {
	if r == nil || r.zones == nil {
		return Undecided
	}
	var keepIn, keepOut [Boundary + 1]bool // the locations seen
	keepIn[Inside] = r.keepIn == 0
	r.zones.visit(x, y, false, func(i int, footprint Location) {
		if l := lift(r.zones.fences[i], footprint); i < r.keepIn {
			keepIn[l] = true
		} else {
			keepOut[l] = true
		}
	})
	switch {
	case keepOut[Inside] || !keepIn[Inside] && !keepIn[Uncertain]:
		return Forbidden
	case keepIn[Inside] && !keepOut[Uncertain]:
		return Allowed
	}
	return Undecided
}
