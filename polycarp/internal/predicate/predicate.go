// Package predicate holds every sign test that a fence needs. All are generated
// by the library's own transformation, from the programs in gen.
//
// Four are filters. They return an error, without allocating, where rounding
// could change the answer, and so at every tie.
//
//   - Orient tells on which side of the line from a to b the point p lies: 1 for
//     the left and -1 for the right.
//   - Apart is 1 if the segments ab and pq share no point, and -1 if they cross.
//   - Clear is 1 only if p is more than r from the line through a and b, once
//     every x is multiplied by k. It is 1 if p is more than √2·r from it.
//   - Beside is Clear for p and q at once, which must also be on the same side.
//
// The rest are exact, and fail only for an argument that is not finite.
//
//   - ExactOrient is Orient, with 0 for a point on the line.
//   - ShiftedOrient is ExactOrient with a third number for each point, which is
//     added to its x without rounding.
//   - CrossingSide is ShiftedOrient for the point where the lines cd and pq
//     cross, if p is farther left of cd than q is. Otherwise it is the opposite.
//   - Within is 1 if the segment from a to b comes within r of p, once every x is
//     multiplied by k, and else 0.
//   - CompareDistance is the sign of the distance from a to p, less r.
package predicate

//go:generate go run ./gen
