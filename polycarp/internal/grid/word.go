package grid

import "github.com/stablefp/stablefp/polycarp/internal/plane"

// A word is a cell of a grid or an entry of a cell's list.
//
// In a cell, the low two bits say what the rest is. In a list, every word is a
// run and they say what ends with it.
type word uint32

const (
	answerCell word = iota // the Answer for the whole cell, and its clearance
	runCell                // one run, whose value tells Inside from Outside
	listCell               // the offset of a list
	nodeCell               // the index of a finer grid
	tagMask    word = 3
	tagBits         = 2
)

// In a list, each of these implies those before it.
const (
	endsRing word = iota + 1
	endsPolygon
	endsList
)

// A run is up to maxRun consecutive edges. Its value at a point is the parity
// of the edges above the point and of the terms that these flags add.
const (
	flipBit  = 2 // one
	firstBit = 3 // one, if its first vertex is right of the point
	lastBit  = 4 // one, if its last vertex is right of the point

	countShift = 5
	maxRun     = 3
	startShift = 7
	flagsMask  = 1<<(startShift-tagBits) - 1 // these and the count, past the tag
)

// The clearance of one of the root's answer cells is a number of columns and rows,
// either way, within which every cell is an answer cell too. It stands above the Answer's byte.
const clearanceShift = tagBits + 8

func (w word) answer() plane.Answer { return plane.Answer(w.payload()) }
func (w word) clearance() int       { return int(w >> clearanceShift) }

// MaxPoints is the most points that an indexed outline may have.
const MaxPoints = 1 << (32 - startShift)

func cell(tag word, payload int) word { return word(payload)<<tagBits | tag }

func (w word) payload() int { return int(w >> tagBits) }
func (w word) start() int   { return int(w >> startShift) }
func (w word) count() int   { return int(w >> countShift & maxRun) }

func bit(b bool) word {
	if b {
		return 1
	}
	return 0
}
