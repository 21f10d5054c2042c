package region

import (
	"math"
	"slices"

	"github.com/stablefp/stablefp/polycarp/internal/band"
	"github.com/stablefp/stablefp/polycarp/internal/outline"
	"github.com/stablefp/stablefp/polycarp/internal/plane"
	"github.com/stablefp/stablefp/polycarp/internal/ringtree"
)

// Join returns the outline of the union of some regions, which all wrap or all
// do not. An edge that two polygons share, one on each side, is no boundary in it.
// Nor is a shared part of an edge; see cutAtJunctions.
//
// Every polygon stays. Each group that such edges link gets one more polygon,
// which buries them. Its shell is all the group's shells as one even-odd ring,
// less the shared edges, which cancel. Whatever that ring holds is in an odd
// number of shells, so in at least one; and the group's holes are its holes too.
// So it adds nothing but the shared edges, however the polygons overlap.
//
// A hole with a shared edge goes into the even-odd ring instead, provided that
// it lies strictly within its shell and clear of other such holes.
func Join(regions []*Region) *outline.Outline {
	j := newJoiner(regions)
	o := outline.New(0, 0)
	for i := range j.rings {
		o.Overlaid = o.Overlaid || regions[j.rings[i].region].overlaid
		addRing(o, &j.rings[i].Ring)
	}
	j.cutAtJunctions(regions)
	var pairs [][2]ringEdge
	j.sharedEdges(func(left, right []ringEdge) {
		for i := range min(len(left), len(right)) {
			if j.rings[left[i].ring].shell != j.rings[right[i].ring].shell {
				pairs = append(pairs, [2]ringEdge{left[i], right[i]})
			}
		}
	})
	j.admitHoles(pairs)
	for _, pair := range pairs {
		if a, b := &j.rings[pair[0].ring], &j.rings[pair[1].ring]; a.merges && b.merges {
			j.cancelled[pair[0]], j.cancelled[pair[1]] = true, true
			j.rings[j.leader(a.shell)].leader = j.leader(b.shell)
		}
	}
	groups := make([][]int, len(j.rings))
	for i, ring := range j.rings {
		groups[j.leader(ring.shell)] = append(groups[j.leader(ring.shell)], i)
	}
	for _, group := range groups {
		severalPolygons := len(group) > 0 && j.rings[group[0]].shell != j.rings[group[len(group)-1]].shell
		if severalPolygons {
			j.addGroup(o, group)
		}
	}
	return o
}

// Neighbours returns the groups of regions that shared edges link, as indices in
// ascending order. A region is a group by itself only if its own polygons share an edge.
func Neighbours(regions []*Region) (groups [][]int) {
	j := newJoiner(regions)
	j.cutAtJunctions(regions)
	firstShell := make([]int, len(regions)) // which stands for its region
	for i, ring := range slices.Backward(j.rings) {
		firstShell[ring.region] = i
	}
	shares := make([]bool, len(regions))
	j.sharedEdges(func(left, right []ringEdge) {
		one := firstShell[j.rings[left[0].ring].region]
		for _, e := range slices.Concat(left, right) {
			region := j.rings[e.ring].region
			shares[region] = true
			j.rings[j.leader(firstShell[region])].leader = j.leader(one)
		}
	})
	groupOf := map[int]int{} // by leader
	for region, shell := range firstShell {
		if !shares[region] {
			continue
		}
		leader := j.leader(shell)
		if _, known := groupOf[leader]; !known {
			groupOf[leader], groups = len(groups), append(groups, nil)
		}
		groups[groupOf[leader]] = append(groups[groupOf[leader]], region)
	}
	return groups
}

func newJoiner(regions []*Region) *joiner {
	j := &joiner{wraps: regions[0].Wraps, cancelled: map[ringEdge]bool{}}
	shell := 0
	for i, r := range regions {
		for _, ring := range r.Tree.Rings() {
			if j.wraps {
				ring.Box.Clip(&outline.Globe)
			}
			if !ring.Hole {
				shell = len(j.rings)
			}
			j.rings = append(j.rings, joinedRing{Ring: ring, region: i, shell: shell, leader: shell, merges: !ring.Hole})
		}
	}
	return j
}

type joiner struct {
	rings     []joinedRing
	wraps     bool
	cancelled map[ringEdge]bool
}

type joinedRing struct {
	ringtree.Ring
	region int
	shell  int
	leader int     // of a shell: another of its group, or itself if it stands for the group
	merges bool    // it may go into a group's even-odd ring
	alone  *Region // what it holds, once that is needed
}

type ringEdge struct{ ring, edge int }

func addRing(o *outline.Outline, r *ringtree.Ring) {
	o.AddEdges(outline.Ring{Box: r.Box, North: r.North}, r.Edges, r.Hole)
}

// leader returns the shell that stands for a shell's group. It is the find of union-find.
func (j *joiner) leader(shell int) int {
	for r := &j.rings[shell]; r.leader != shell; r = &j.rings[shell] {
		r.leader = j.rings[r.leader].leader
		shell = r.leader
	}
	return shell
}

// alone returns the region that one ring encloses, whether it is a shell or a hole.
func (j *joiner) alone(ring int) *Region {
	r := &j.rings[ring]
	if r.alone == nil {
		o := outline.New(1, len(r.Edges))
		o.AddEdges(outline.Ring{Box: r.Box, North: r.North}, r.Edges, false)
		r.alone = new(Region)
		r.alone.Init(o, Settings{Wraps: j.wraps}, band.Metric{})
	}
	return r.alone
}

// sharedEdges visits each set of equal edges that has polygons on both sides, split by side.
func (j *joiner) sharedEdges(visit func(left, right []ringEdge)) {
	var order []outline.Segment
	equal := map[outline.Segment][]ringEdge{}
	for i, ring := range j.rings {
		for k, s := range ring.Edges {
			if s.A.Compare(s.B) > 0 {
				s.A, s.B = s.B, s.A
			}
			if equal[s] = append(equal[s], ringEdge{i, k}); len(equal[s]) == 2 {
				order = append(order, s)
			}
		}
	}
	for _, s := range order {
		var left, right []ringEdge
		for _, e := range equal[s] {
			switch side := j.side(e.ring, s); {
			case side > 0:
				left = append(left, e)
			case side < 0:
				right = append(right, e)
			}
		}
		if len(left) > 0 && len(right) > 0 {
			visit(left, right)
		}
	}
}

// side guesses from points beside a ring's edge where its polygon is: 1 for the
// left, -1 for the right and 0 for no telling. A wrong guess can only leave an edge as boundary.
func (j *joiner) side(ring int, s outline.Segment) int {
	ax, bx := s.A.X+s.A.Shift, s.B.X+s.B.Shift
	const along = 1 / math.Pi // where no other edge is likely to end
	x, y := plane.Between(ax, bx, along), plane.Between(s.A.Y, s.B.Y, along)
	for _, step := range [...]float64{0x1p-30, 0x1p-20, 0x1p-10, 0x1p-3} {
		dx, dy := float64(s.A.Y*step)-float64(s.B.Y*step), float64(bx*step)-float64(ax*step)
		if !plane.Finite(x+dx, y+dy) || !plane.Finite(x-dx, y-dy) {
			break
		}
		left, right := j.alone(ring).Locate(x+dx, y+dy, band.Metric{}, true), j.alone(ring).Locate(x-dx, y-dy, band.Metric{}, true)
		if left != right && left != plane.Boundary && right != plane.Boundary {
			if (left == plane.Inside) != j.rings[ring].Hole {
				return 1
			}
			return -1
		}
	}
	return 0
}

// admitHoles lets the holes with shared edges merge, where taking them by the
// even-odd rule is the same as taking them out.
func (j *joiner) admitHoles(pairs [][2]ringEdge) {
	var holes []int
	var boxes []plane.Box
	seen := map[int]bool{}
	for _, pair := range pairs {
		for _, e := range pair {
			if r := &j.rings[e.ring]; r.Hole && !seen[e.ring] {
				seen[e.ring] = true
				holes, boxes = append(holes, e.ring), append(boxes, r.Box)
			}
		}
	}
	tree := plane.NewTree(boxes)
	for _, hole := range holes {
		r := &j.rings[hole]
		clashes := func(i int) bool {
			other := holes[i]
			sibling := other != hole && j.rings[other].shell == r.shell
			return sibling && !(j.lies(hole, plane.Outside, other) && j.lies(other, plane.Outside, hole))
		}
		withinShell := j.lies(hole, plane.Inside, r.shell) && j.lies(r.shell, plane.Outside, hole)
		r.merges = withinShell && !tree.Any(r.Box.Meets, clashes)
	}
}

// lies reports whether all of one ring's edges are on the given side of another
// ring. A chain that touches no edge is where any of its vertices is.
func (j *joiner) lies(ring int, where plane.Answer, other int) bool {
	r, edges := j.alone(other), j.rings[ring].Edges
	for i, s := range edges {
		if (i == 0 || s.A != edges[i-1].B) && r.Locate(s.A.X, s.A.Y, band.Metric{}, true) != where {
			return false
		}
	}
	return !j.touch(ring, other)
}

// touch reports whether two rings share a point.
func (j *joiner) touch(ring, other int) bool {
	if len(j.rings[ring].Edges) > len(j.rings[other].Edges) {
		ring, other = other, ring
	}
	for _, s := range j.rings[ring].Edges {
		if j.alone(other).Tree.AnyContact(&s, func(int) bool { return true }) {
			return true
		}
	}
	return false
}

// addGroup adds the polygon that buries a group's shared edges.
func (j *joiner) addGroup(o *outline.Outline, group []int) {
	shell := ringtree.Ring{Box: plane.Empty()}
	for _, i := range group {
		if r := &j.rings[i]; r.merges {
			shell.Box.Join(&r.Box)
			shell.North = shell.North != r.North
			for k, s := range r.Edges {
				if !j.cancelled[ringEdge{i, k}] {
					shell.Edges = append(shell.Edges, s)
				}
			}
		}
	}
	if len(shell.Edges) == 0 {
		return // the whole globe, which no ring can stand for
	}
	addRing(o, &shell)
	for _, i := range group {
		if r := &j.rings[i]; !r.merges {
			addRing(o, &r.Ring)
		}
	}
}
