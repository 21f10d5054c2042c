package polycarp

// A locationRange is the range of answers over a stretch of time, in the order
// Outside (-1), Uncertain (0), Inside (+1). Its ends combine as in Kleene's
// three-valued logic, so a sure answer can only come of sure answers.
type locationRange struct{ least, most int8 }

var (
	allInside    = locationRange{1, 1}
	allOutside   = locationRange{-1, -1}
	allUncertain = locationRange{0, 0} // a shorter stretch would tell no more
	anyLocation  = locationRange{-1, 1}
)

// throughout returns the outlook that has one answer at all times.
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
func (o locationRange) location() Location {
	switch o {
	case allInside:
		return Inside
	case allOutside:
		return Outside
	}
	return Uncertain
}

// and, or and not give the outlook for an intersection, a union and a complement.
func (o locationRange) and(p locationRange) locationRange {
	return locationRange{min(o.least, p.least), min(o.most, p.most)}
}
func (o locationRange) or(p locationRange) locationRange {
	return locationRange{max(o.least, p.least), max(o.most, p.most)}
}
func (o locationRange) not() locationRange { return locationRange{-o.most, -o.least} }

// hull returns the range of answers for an answer that goes from o to p without turning back.
func (o locationRange) hull(p locationRange) locationRange {
	return locationRange{min(o.least, p.least), max(o.most, p.most)}
}

// score orders outlooks from allOutside to allInside.
func (o locationRange) score() int8 { return o.least + o.most }
