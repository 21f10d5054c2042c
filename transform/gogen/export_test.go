package gogen

import "testing"

// CutIntoSmallParts makes even short programs span several Go functions, until the test ends.
func CutIntoSmallParts(t *testing.T) {
	lines, steps := maxPartLines, minPartSteps
	maxPartLines, minPartSteps = 4, 1
	t.Cleanup(func() { maxPartLines, minPartSteps = lines, steps })
}
