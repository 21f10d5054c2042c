package gappa

import (
	"cmp"
	"math"
	"slices"
)

const (
	// A cut takes this much of errbound's budget for each node of a claim, and at
	// least that of a small claim. By default, a small claim gets 60 cuts.
	stepsPerNode, smallClaim = 2500, 10
	// A claim gets at least this part of the budget, however many share it.
	leastShare = 4
	// Cuts are kept once they have gained this much. A search ends when half its
	// cuts in a row have not.
	leastGain = 0x1p-7
)

// A cell is a box of inputs, which may be cut in two.
type cell struct {
	box   box
	bound float64 // what Gappa proves on the box uncut; +Inf for nothing
	hints []box   // the boxes of our own analysis that meet it

	axis      int // the place in box of the range that is cut,
	at        float64
	low, high *cell
}

// bound finds what Gappa can prove of each claim.
func (p *prover) bound(claims []*claim) error {
	for _, c := range claims {
		if err := p.search(c, p.Steps/min(len(claims), leastShare)); err != nil {
			return err
		}
	}
	return nil
}

// search cuts the box on which Gappa's bound is worst, until that bound is down to
// ours or stops falling. It takes back the last cuts if they gained little.
func (p *prover) search(c *claim, steps int) error {
	goal, hints, err := p.analyse(c, steps)
	if err != nil {
		return err
	}
	c.whole.hints = hints
	answer, err := p.measure(c, c.whole)
	if err != nil {
		return err
	}
	leaves, budget := []*cell{c.whole}, steps/(stepsPerNode*max(len(c.nodes), smallClaim))
	var unpaid []*cell // cut since the bound last fell
	c.found = c.whole.bound
	for cuts := 0; cuts < budget && c.found > goal && (len(unpaid) <= budget/2 || math.IsInf(c.found, 1)); cuts++ {
		i := worst(leaves)
		parent := leaves[i]
		if !parent.cut(c.whole.box) {
			break
		}
		for _, half := range []*cell{parent.low, parent.high} {
			if _, err := p.measure(c, half); err != nil {
				return err
			}
			half.bound = min(half.bound, parent.bound)
		}
		leaves, unpaid = append(slices.Delete(leaves, i, i+1), parent.low, parent.high), append(unpaid, parent)
		if bound := leaves[worst(leaves)].bound; bound < c.found*(1-leastGain) || bound <= goal {
			c.found, unpaid = bound, nil
		}
	}
	for _, parent := range unpaid {
		parent.low, parent.high = nil, nil
	}
	if math.IsInf(c.found, 1) {
		return refuse("%s, for which Gappa finds no bound (%s)", p.source.Brief(c.about), answer.brief())
	}
	return nil
}

// measure asks Gappa for the bound of c on one cell.
func (p *prover) measure(c *claim, cell *cell) (answer, error) {
	answer, err := run(p.Context, p.question(c, cell.box))
	cell.bound = answer.bound()
	return answer, err
}

// worst returns the leaf with the greatest bound, and among equals the oldest.
func worst(leaves []*cell) (at int) {
	for i, leaf := range leaves {
		if leaf.bound > leaves[at].bound {
			at = i
		}
	}
	return at
}

// cut divides c where our analysis did, or else across its widest range. It reports
// false if c is too small.
func (c *cell) cut(whole box) bool {
	if !c.chooseAsHinted() && !c.chooseWidest(whole) {
		return false
	}
	c.low, c.high = &cell{box: slices.Clone(c.box)}, &cell{box: slices.Clone(c.box)}
	c.low.box[c.axis].Hi, c.high.box[c.axis].Lo = c.at, c.at
	for _, hint := range c.hints {
		half := c.high
		if hint[c.axis].Hi <= c.at {
			half = c.low
		}
		half.hints = append(half.hints, hint)
	}
	return true
}

// chooseAsHinted looks for a cut that passes between the hints, and through none. Of
// several, it takes the one nearest to halving a range.
func (c *cell) chooseAsHinted() (found bool) {
	best := 0.0
	for axis, r := range c.box {
		slices.SortStableFunc(c.hints, func(a, b box) int { return cmp.Compare(a[axis].Lo, b[axis].Lo) })
		reach := math.Inf(-1)
		for _, hint := range c.hints {
			smaller := min(reach/2-r.Lo/2, r.Hi/2-reach/2) / (r.Hi/2 - r.Lo/2)
			if reach <= hint[axis].Lo && r.Lo < reach && reach < r.Hi && (!found || smaller > best) {
				c.axis, c.at, best, found = axis, reach, smaller, true
			}
			reach = max(reach, hint[axis].Hi)
		}
	}
	return found
}

// chooseWidest halves the range that has kept the greatest part of its width.
func (c *cell) chooseWidest(whole box) (found bool) {
	best := 0.0
	for axis, r := range c.box {
		part := (r.Hi/2 - r.Lo/2) / (whole[axis].Hi/2 - whole[axis].Lo/2)
		if at := r.Mid(); r.Lo < at && at < r.Hi && (!found || part > best) {
			c.axis, c.at, best, found = axis, at, part, true
		}
	}
	return found
}
