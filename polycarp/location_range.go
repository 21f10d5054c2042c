package polycarp

// A locationRange bounds the answers over a stretch of time, in the order
// Outside (-1), Uncertain (0), Inside (+1). It serves for any yes-or-no question,
// such as being above a floor, with Inside for yes. Its ends combine as in Kleene's
// three-valued logic, so a sure answer can only come of sure answers.
//
// If the ends are equal, the stretch needs no more study. If they differ, its
// halves may have answers where the whole has none.
type locationRange struct{ least, most int8 }

var (
	allInside    = locationRange{1, 1}
	allOutside   = locationRange{-1, -1}
	allUncertain = locationRange{0, 0} // a shorter stretch would tell no more
	anyLocation  = locationRange{-1, 1}
)

// throughout returns the range that has one answer at all times.
func throughout(l Location) locationRange {
	switch l {
	case Inside:
		return allInside
	case Outside:
		return allOutside
	}
	return allUncertain
}

// location returns the answer that holds for the whole stretch.
func (a locationRange) location() Location {
	switch a {
	case allInside:
		return Inside
	case allOutside:
		return Outside
	}
	return Uncertain
}

// and returns the range for being in both regions.
func (a locationRange) and(b locationRange) locationRange {
	return locationRange{min(a.least, b.least), min(a.most, b.most)}
}

// or returns the range for being in either.
func (a locationRange) or(b locationRange) locationRange {
	return locationRange{max(a.least, b.least), max(a.most, b.most)}
}

// not returns the range for being out of the region.
func (a locationRange) not() locationRange { return locationRange{-a.most, -a.least} }

// uncertainAtLeast reports whether Uncertain is the least answer: none is Outside.
func (a locationRange) uncertainAtLeast() bool { return a.least == 0 }

// hull returns the least range that covers both.
func (a locationRange) hull(b locationRange) locationRange {
	return locationRange{min(a.least, b.least), max(a.most, b.most)}
}

// score orders ranges from allOutside to allInside.
func (a locationRange) score() int8 { return a.least + a.most }
