package polycarp

import "math/bits"

// maxStacked is how many layers a layerStack keeps, one for each bit of a layerSet.
// To drop a layer can only leave a vehicle Undecided.
const maxStacked = 32

// A layerSet has a bit for each layer of a layerStack.
type layerSet uint32

// A layerStack is the keep-in fences, and joins of them, that a vehicle may be in
// during one fix or stretch. It finds whether they hold it together, one on another.
type layerStack struct {
	fences     [maxStacked]int32
	count      int
	surelyOver layerSet // the layers whose footprints it is over all the time
}

// add takes fence i if the rules join layers, and it may be one that helps to hold the vehicle.
func (stack *layerStack) add(r *Rules, i int, footprint, height locationRange) {
	if r.inFootprintJoin == nil || footprint.most < 1 || height == allOutside || stack.count == maxStacked {
		return
	}
	isAlone := i < len(r.groupEnd) && r.groupEnd[i] == i+1
	if isJoin := r.firstJoin <= i && i < r.firstFootprintJoin; !isAlone && !isJoin {
		return
	}
	if footprint == allInside {
		stack.surelyOver |= 1 << stack.count
	}
	stack.fences[stack.count] = int32(i)
	stack.count++
}

// holds returns allInside if a chain of layers surely holds the vehicle, anyLocation
// if one may in a shorter stretch, and else allOutside, which adds nothing to a union.
// The function over tells whether the vehicle is above a limit.
//
// In a chain, each ceiling reaches the next floor. Say that the vehicle is over every
// footprint, above the first floor and below the last ceiling. Take the first layer whose
// ceiling it is not above. It is above the ceiling before, and so above this layer's floor.
// An Unknown limit reaches nothing, and no vehicle is surely above or below it.
func (stack *layerStack) holds(r *Rules, over func(Altitude) locationRange) locationRange {
	var surely, maybe struct{ aboveFloor, belowCeiling layerSet }
	for k, i := range stack.fences[:stack.count] {
		l, above, below := &r.zones.fences[i].limits, allInside, allInside
		if l.floor.given() {
			above = over(l.floor)
		}
		if l.ceiling.given() {
			below = over(l.ceiling).not()
		}
		surely.aboveFloor |= layerIf(k, above.least == 1)
		surely.belowCeiling |= layerIf(k, below.least == 1)
		maybe.aboveFloor |= layerIf(k, above.most == 1)
		maybe.belowCeiling |= layerIf(k, below.most == 1)
	}
	switch {
	case stack.climb(r, surely.aboveFloor, stack.surelyOver)&surely.belowCeiling != 0:
		return allInside
	case stack.climb(r, maybe.aboveFloor, ^layerSet(0))&maybe.belowCeiling != 0:
		return anyLocation
	}
	return allOutside
}

func layerIf(k int, wanted bool) layerSet {
	if wanted {
		return 1 << k
	}
	return 0
}

// climb returns the layers on the chains that start in from, and have only usable layers.
func (stack *layerStack) climb(r *Rules, from, usable layerSet) layerSet {
	reached := from & usable
	for done := layerSet(0); done != reached; {
		lower := bits.TrailingZeros32(uint32(reached &^ done))
		done |= 1 << lower
		ceiling := r.zones.fences[stack.fences[lower]].limits.ceiling
		for k, i := range stack.fences[:stack.count] {
			reached |= usable & layerIf(k, leavesNoGap(ceiling, r.zones.fences[i].limits.floor))
		}
	}
	return reached
}

// leavesNoGap reports whether a ceiling is surely at or above a floor.
func leavesNoGap(ceiling, floor Altitude) bool {
	switch {
	case !ceiling.comparesWith(floor):
		return false
	case ceiling.Unit == floor.Unit:
		return ceiling.Value >= floor.Value
	}
	return ceiling.above(floor, 0).sign() == allInside
}
