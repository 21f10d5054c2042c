package plane

// PatchSize is the number of tiles along each side of a Patch.
const PatchSize = 8

// A Patch is a box cut into closed tiles. X and Y are the borders of its columns and rows.
type Patch struct{ X, Y [PatchSize + 1]float64 }

// Tiles is a set of a Patch's tiles, a byte to a row.
type Tiles uint64

// AllTiles is the whole of a Patch.
const AllTiles = ^Tiles(0)

const firstColumn Tiles = 0x0101010101010101

// Block returns the tiles from a column and a row up to, but not including, another of each.
func Block(col, row, endCol, endRow int) Tiles {
	if col >= endCol || row >= endRow {
		return 0
	}
	return (1<<endCol - 1<<col) * firstColumn & (1<<(PatchSize*endRow) - 1<<(PatchSize*row))
}

// Spread returns the tiles of room that t can reach by steps across their sides.
func (t Tiles) Spread(room Tiles) Tiles {
	for last := Tiles(0); t != last; {
		last = t
		t |= (t<<PatchSize | t>>PatchSize | t<<1&^firstColumn | t&^firstColumn>>1) & room
	}
	return t
}

// Box returns the square of tiles with the given first column and row, and size.
func (p *Patch) Box(col, row, size int) Box {
	return Box{Lo: [2]float64{p.X[col], p.Y[row]}, Hi: [2]float64{p.X[col+size], p.Y[row+size]}}
}

// Classify sorts the tiles by what throughout says of them. It asks about
// the whole patch first, and then about the quarters of whatever is Uncertain.
func (p *Patch) Classify(throughout func(Box) Answer) (inside, unsure Tiles) {
	var ask func(col, row, size int)
	ask = func(col, row, size int) {
		switch answer := throughout(p.Box(col, row, size)); {
		case answer == Inside:
			inside |= Block(col, row, col+size, row+size)
		case answer == Uncertain && size == 1:
			unsure |= Block(col, row, col+1, row+1)
		case answer == Uncertain:
			for quarter := range 4 {
				ask(col+quarter%2*size/2, row+quarter/2*size/2, size/2)
			}
		}
	}
	ask(0, 0, PatchSize)
	return inside, unsure
}
