package margin

import (
	"github.com/stablefp/stablefp/internal/ir"
)

const (
	// minLongDepth tells loops from short formulas, which are spared the tracker's cost.
	minLongDepth = 20
	// A node with more users than maxLinkedUses, such as a loop's invariant, or a
	// conditional with more arms than maxLinkedArms, such as a loop's result, would
	// need a covariance with nearly every other node. Only its size is passed on.
	maxLinkedUses = 16
	maxLinkedArms = 8
	// maxPairs and maxPlannedNodes stop a plan that could not fit in a program.
	maxPairs        = ir.MaxNodes / 4
	maxPlannedNodes = ir.MaxNodes / 15
	// minTrackedBits is the precision below which the tracker's own rounding would swamp it.
	minTrackedBits = 16
	// maxNesting bounds how much deeper any one node makes the transformed program.
	maxNesting = 24
)

// A pair names the covariance of two nodes' errors.
type pair struct{ later, earlier ir.ID }

func pairOf(a, b ir.ID) pair { return pair{max(a, b), min(a, b)} }

// A plan says which errors the tracker follows, before any expression is built.
type plan struct {
	compounds []bool    // the node's plain margin may have grown geometrically
	tracked   []bool    // the node has a variance
	links     [][]ir.ID // the operands whose covariances the node inherits
	// partners counts, for each node, the covariances whose rounding its variance must make up for.
	partners []int
}

// depths returns the longest chain of arithmetic that ends at each node.
func depths(nodes []ir.Node) []float64 {
	depth := make([]float64, len(nodes))
	for id, n := range nodes {
		for _, arg := range n.Operands() {
			if !nodes[arg].Op.IsCond() {
				depth[id] = max(depth[id], depth[arg])
			}
		}
		if n.Op.IsArithmetic() {
			depth[id]++
		}
	}
	return depth
}

// compounding finds the nodes that errors reach along very many paths. A plain
// margin adds up the paths' magnitudes, though their signs may cancel. Sums and
// recurrences that read their state once have at most about depth² paths.
func (d *Deriver) compounding() (compounds []bool, found bool) {
	nodes := d.graph.Nodes
	compounds = make([]bool, len(nodes))
	paths, depth := make([]float64, len(nodes)), depths(nodes)
	for id, n := range nodes {
		for _, arg := range n.Operands() {
			if nodes[arg].Op.IsCond() {
				continue
			}
			// Only one operand of a selection counts, and nothing cancels in x + x or x·x.
			withItself := (n.Op == ir.Add || n.Op == ir.Mul) && n.Args[0] == n.Args[1]
			if isSelection(n.Op) || withItself {
				paths[id] = max(paths[id], paths[arg])
			} else {
				paths[id] += paths[arg]
			}
			compounds[id] = compounds[id] || compounds[arg]
		}
		if n.Op.IsArithmetic() {
			paths[id]++
			manyPaths := depth[id] >= minLongDepth && paths[id] > 4*depth[id]*depth[id]
			compounds[id] = compounds[id] || manyPaths
		}
		found = found || compounds[id] && decides(n.Op)
	}
	return compounds, found
}

// decides reports whether op is a condition or a discrete operation, and so needs a margin.
func decides(op ir.Op) bool { return op.IsCond() || op.IsDiscrete() }

// newPlan returns nil if the tracker would not fit.
func (d *Deriver) newPlan(compounds []bool) *plan {
	nodes := d.graph.Nodes
	if d.format.P < minTrackedBits || d.rootsUnderflow() || len(nodes) > maxPlannedNodes {
		return nil
	}
	p := &plan{
		compounds: compounds, tracked: make([]bool, len(nodes)),
		links: make([][]ir.ID, len(nodes)), partners: make([]int, len(nodes)),
	}
	read, uses := p.readByGuards(nodes), d.graph.Uses()
	// For each node, the length of its chain of conditionals, and its depth once transformed.
	arms, nesting := make([]int, len(nodes)), make([]int, len(nodes))
	for id, n := range nodes {
		if n.Op == ir.Select {
			arms[id] = 1 + max(arms[n.Args[1]], arms[n.Args[2]])
		}
		p.tracked[id] = read[id] && n.Op != ir.Const && arms[id] <= maxLinkedArms && !d.bound(ir.ID(id)).isExact()
		for _, arg := range n.Operands() {
			linkable := p.tracked[arg] && uses[arg] <= maxLinkedUses
			if p.tracked[id] && hasSlopes(n.Op) && linkable {
				p.links[id] = append(p.links[id], arg)
			}
			nesting[id] = max(nesting[id], nesting[arg])
		}
		if nesting[id] += p.nestingOf(ir.ID(id), n.Op); nesting[id] >= ir.MaxDepth {
			return nil
		}
	}
	if !p.countPartners(nodes) {
		return nil
	}
	return p
}

// readByGuards marks the numbers that make up the sides of the compounding comparisons
// and discrete operations.
func (p *plan) readByGuards(nodes []ir.Node) []bool {
	read := make([]bool, len(nodes))
	for id := len(nodes) - 1; id >= 0; id-- {
		if read[id] || p.compounds[id] && decides(nodes[id].Op) {
			for _, arg := range nodes[id].Operands() {
				read[arg] = read[arg] || !nodes[arg].Op.IsCond()
			}
		}
	}
	return read
}

// nestingOf bounds how much deeper the node id makes the transformed program.
func (p *plan) nestingOf(id ir.ID, op ir.Op) int {
	if op == ir.Add || op == ir.Sub || op == ir.Mul && len(p.links[id]) < 2 {
		return 8
	}
	return maxNesting
}

// countPartners lists the covariances that the variances need, and reports whether they are few enough.
func (p *plan) countPartners(nodes []ir.Node) bool {
	users := make([][]ir.ID, len(nodes))
	for id, links := range p.links {
		for _, link := range links {
			users[link] = append(users[link], ir.ID(id))
		}
	}
	seen := map[pair]bool{}
	var need func(pair)
	need = func(c pair) {
		needsNoSum := c.later == c.earlier || len(p.links[c.later]) == 0 // it is a variance, or zero
		if needsNoSum || seen[c] || len(seen) > maxPairs {
			return
		}
		seen[c] = true
		// Its rounding couples the later node with the earlier, and with the earlier one's users.
		p.partners[c.later] += 1 + len(users[c.earlier])
		p.partners[c.earlier]++
		for _, user := range users[c.earlier] {
			p.partners[user]++
		}
		for _, link := range p.links[c.later] {
			need(pairOf(link, c.earlier))
		}
	}
	for id, links := range p.links {
		if !isSelection(nodes[id].Op) { // a selection's variance is that of the operand chosen
			for _, link := range links {
				need(pair{ir.ID(id), link})
			}
		}
	}
	return len(seen) <= maxPairs
}
