package geofencetool

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/polycarp/geofile"
)

// An Airspace is the volumes of a file, ready for queries.
type Airspace struct {
	*geofile.Airspace
	Zones *polycarp.Zones
	Rules *polycarp.Rules
}

// NewAirspace indexes the volumes.
func NewAirspace(file *geofile.Airspace) (a *Airspace, err error) {
	a = &Airspace{Airspace: file}
	if a.Zones, err = file.Zones(); err != nil {
		return nil, err
	}
	a.Rules, err = file.Rules()
	return a, err
}

// List prints what was read, what was skipped and what was assumed.
func (a *Airspace) List(out io.Writer) error {
	var text strings.Builder
	for _, v := range a.Volumes {
		fmt.Fprintf(&text, "%-12v %q, floor %v, ceiling %v\n", v.Role, v.Name, v.Floor, v.Ceiling)
	}
	for _, skipped := range a.Skipped {
		fmt.Fprintf(&text, "%-12s %s\n", "skipped", Message(skipped))
	}
	for _, assumed := range a.Assumed {
		fmt.Fprintf(&text, "%-12s %s\n", "assumed", Message(assumed))
	}
	_, err := io.WriteString(out, text.String())
	return err
}

// Where names the zones that a point is not outside of.
func (a *Airspace) Where(hits []polycarp.Hit) string {
	var where []string
	for _, hit := range hits {
		where = append(where, fmt.Sprintf("%v %q", hit.Location, a.Volumes[hit.Index].Name))
	}
	return cmp.Or(strings.Join(where, ", "), "Outside every zone")
}

// Blame says what a leg that is not Allowed does wrong in a volume.
func Blame(verdict polycarp.Verdict, v *geofile.Volume) string {
	does := "goes"
	if verdict == polycarp.Undecided {
		does = "may go"
	}
	return does + " " + WrongSide(v)
}

// WrongSide names the side of a volume on which a vehicle does not belong.
func WrongSide(v *geofile.Volume) string {
	if v.Role == geofile.KeepOut {
		return fmt.Sprintf("inside %q", v.Name)
	}
	return fmt.Sprintf("outside %q", v.Name)
}

// Gravity ranks the verdicts: Forbidden outranks Undecided, which outranks Allowed.
func Gravity(v polycarp.Verdict) int {
	return [...]int{polycarp.Allowed: 0, polycarp.Undecided: 1, polycarp.Forbidden: 2}[v]
}
