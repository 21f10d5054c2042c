package ir

import "sync"

// A Link is embedded in expr.Func, with N as expr.Node. It lets the rest of the
// module reach a function's graph with nothing exported; use package graph.
type Link[N any] struct {
	view  *View[N]
	later *laterView[N] // in place of view; see Postpone
}

type laterView[N any] struct {
	once  sync.Once
	build func() *View[N]
	view  *View[N]
}

// A View ties a program to the tree that it came from.
type View[N any] struct {
	*Program
	Body    N
	Machine *Machine
	// Trees returns each node as a tree without let: the same trees every time.
	Trees func() []N
	// Trace calls visit with each node of the source tree and each ID that it stands for.
	Trace func(visit func(N, ID))
	// MapChildren rebuilds any tree with each child passed through apply.
	MapChildren func(tree N, apply func(N) N) N
	// Hash is equal for equal trees.
	Hash func(tree N) uint64

	// Questions is filled in once, under Asked; see package graph.
	Questions map[ID]N
	Asked     sync.Once
}

// NewLink returns a link to view.
func NewLink[N any](view *View[N]) Link[N] { return Link[N]{view: view} }

// A Linked is a value that embeds a Link.
type Linked[N any] interface{ self() *Link[N] }

func (l *Link[N]) self() *Link[N] { return l }

// Follow returns the view of a value that embeds a Link, or nil for a zero Link.
func Follow[N any](linked Linked[N]) *View[N] { return ViewOf(linked.self()) }

// ViewOf is Follow for the link itself. It is no method, which expr.Func would export.
func ViewOf[N any](l *Link[N]) *View[N] {
	if l.later == nil {
		return l.view
	}
	return l.later.get()
}

func (l *laterView[N]) get() *View[N] {
	l.once.Do(func() { l.view, l.build = l.build(), nil })
	return l.view
}

// Postpone makes a zero Link build its view when it is first followed. A reader
// of very many programs then need not hold them all.
func Postpone[N any](linked Linked[N], build func() *View[N]) {
	linked.self().later = &laterView[N]{build: build}
}
