package bench

//go:generate stablefp gen

// nearer returns -1 if p is nearer to a than to b, 1 if it is nearer to b, and else 0.
//
//stablefp:exact
func nearer(ax, ay, bx, by, px, py float64) int {
	gap := (ax-px)*(ax-px) + (ay-py)*(ay-py) - ((bx-px)*(bx-px) + (by-py)*(by-py))
	if gap > 0 {
		return 1
	}
	if gap < 0 {
		return -1
	}
	return 0
}
