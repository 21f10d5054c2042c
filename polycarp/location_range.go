package polycarp

// An outlook is the range of answers over a stretch of time, in the order
// Outside (-1), Uncertain (0), Inside (+1). Its ends combine as in Kleene's
// three-valued logic, so a sure answer can only come of sure answers.
type outlook struct{ least, most int8 }

var (
	allInside    = outlook{1, 1}
	allOutside   = outlook{-1, -1}
	allUncertain = outlook{0, 0} // a shorter stretch would tell no more
	mixed        = outlook{-1, 1}
)

// throughout returns the outlook that has one answer at all times.
func throughout(l Location) outlook {
	switch l {
	case Inside:
		return allInside
	case Outside:
		return allOutside
	}
	return allUncertain
}

// location returns the answer that holds for the whole stretch.
func (o outlook) location() Location {
	switch o {
	case allInside:
		return Inside
	case allOutside:
		return Outside
	}
	return Uncertain
}

// and, or and not give the outlook for an intersection, a union and a complement.
func (o outlook) and(p outlook) outlook { return outlook{min(o.least, p.least), min(o.most, p.most)} }
func (o outlook) or(p outlook) outlook  { return outlook{max(o.least, p.least), max(o.most, p.most)} }
func (o outlook) not() outlook          { return outlook{-o.most, -o.least} }

// upTo returns the outlook of an answer that goes from o to p without turning back.
func (o outlook) upTo(p outlook) outlook { return outlook{min(o.least, p.least), max(o.most, p.most)} }

// rank orders outlooks from allOutside to allInside.
func (o outlook) rank() int8 { return o.least + o.most }
