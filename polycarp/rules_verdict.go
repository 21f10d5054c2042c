package polycarp

import "strconv"

// A Verdict says whether a point obeys a set of [Rules].
type Verdict uint8

const (
	// Undecided, the zero value, means that an uncertain location could tip the verdict.
	Undecided Verdict = iota
	// Allowed is inside the keep-in area, if there is one, and outside every keep-out fence.
	Allowed
	// Forbidden is inside a keep-out fence, or outside the keep-in area.
	Forbidden
)

// String returns the name of the constant, such as "Allowed".
func (v Verdict) String() string {
	if v > Forbidden {
		return "Verdict(" + strconv.Itoa(int(v)) + ")"
	}
	return [...]string{Undecided: "Undecided", Allowed: "Allowed", Forbidden: "Forbidden"}[v]
}

// verdicts goes from a location in the allowed region to the verdict.
var verdicts = [...]Verdict{Uncertain: Undecided, Inside: Allowed, Outside: Forbidden}
