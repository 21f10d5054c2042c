package ir

// A Link is embedded in expr.Func, with N as expr.Node. It lets the rest of the
// module reach a function's graph with nothing exported; use package graph.
type Link[N any] struct{ view *View[N] }

// A View ties a program to the tree that it came from.
type View[N any] struct {
	*Program
	// Trees returns each node as a tree without let: the same trees every time.
	Trees func() []N
	// Trace calls visit with each node of the source tree and each ID that it stands for.
	Trace func(visit func(N, ID))
	// MapChildren rebuilds any tree with each child passed through apply.
	MapChildren func(tree N, apply func(N) N) N
	// Hash is equal for equal trees.
	Hash func(tree N) uint64
}

// NewLink returns a link to view.
func NewLink[N any](view *View[N]) Link[N] { return Link[N]{view} }

func (l *Link[N]) follow() *View[N] { return l.view }

// Follow returns the view of a value that embeds a Link, or nil for a zero Link.
func Follow[N any](linked interface{ follow() *View[N] }) *View[N] { return linked.follow() }
