package grid

// Borders returns the borders of the columns and rows of each grid, coarsest first.
func (ix *Index) Borders() (grids [][2][]float64) {
	for _, n := range append([]node{ix.root}, ix.nodes...) {
		grids = append(grids, [2][]float64{
			n.x.Borders(nil, ix.Box.Lo[0], ix.Box.Hi[0]),
			n.y.Borders(nil, ix.Box.Lo[1], ix.Box.Hi[1]),
		})
	}
	return grids
}
