// Package region answers every question about a union of polygons.
//
// The problem is to say on which side of the boundary a point or a segment is,
// or that it is within a margin of it, as exact arithmetic would, and without
// reading more than a few of perhaps millions of edges.
//
// # Plan
//
// Package outline turns the rings into numbered edges. Two indexes are built on them:
//
//   - A grid (package grid) answers nearly every query. A cell that no edge meets
//     stores its answer. Any other lists its edges, and what all the rest add up to.
//   - A tree of boxes (package ringtree) serves where a query reaches over too
//     many cells: a wide margin, a long leg, the nearest edge.
//
// A query with a margin is a probe (package band): all the points within reach
// of a point or a segment. If the probe meets no edge, it lies on one side of the
// boundary, and the grid locates its start. If it meets one, it is Uncertain,
// unless a single polygon holds all of it. That can be only if the edge is buried,
// which means that some of it is inside another polygon, and so is no boundary.
//
// A fence's own margin is known when the grid is built. If it is narrow, each cell
// also lists the edges within that margin of it (the grid's skin), and one cell is enough.
//
// # Example
//
// Take a finely drawn square from 0 to 100, with a margin of 1. The cell of
// (50, 50) lists no edge, and stores Inside. Say that the cell of (50, 0.5) and
// (50, 1.5) lists a bottom edge. The first point is within 1 of that edge, so it
// is Uncertain. The second is not, and one sign test puts it on the inner side.
//
// # Invariant
//
// The indexes only choose which edges to test, and may list too many but never
// too few. Every test that decides an answer is a comparison of floats or a
// function of package predicate, which is right or declines; only Classify uses an
// error bound of its own. Every reach is rounded up. So rounding can turn an answer
// into Uncertain, but not into its opposite. docs/method/fences.md has the argument in full.
package region
