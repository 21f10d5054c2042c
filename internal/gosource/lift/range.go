package lift

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/stablefp/stablefp/expr"
)

// rangeLoop runs a range statement as a loop over an index i, from which key and value are made.
func (l *lifter) rangeLoop(s *ast.RangeStmt, label string) {
	var count *Term // nil if it is not known
	key, value := func(i *Term) *Term { return i }, func(*Term) *Term { return nil }
	over := l.under(l.typeOf(s.X))
	if p, array := l.arrayOf(s.X); p != nil {
		if _, isCopied := over.(*types.Array); isCopied {
			p = &place{typ: p.typ, value: l.load(p), cell: nil}
		}
		count, value = l.integer(int(array.Len())), func(i *Term) *Term { return l.load(l.arrayElement(p, i, array.Elem())) }
	} else if x := l.eval(s.X); SortOf(over) == Int {
		count = x
	} else if elements, ok := over.(*types.Slice); ok {
		if isText(over) {
			l.readText(s.X, x, over)
		}
		count, value = l.length(x), func(i *Term) *Term { return l.load(l.element(x, i, elements.Elem())) }
	} else {
		if _, isIterator := over.(*types.Signature); isIterator && !isKnownFunction(x) {
			l.trust(s.X, types.ExprString(s.X)+" "+isDynamic)
		} else if isText(over) {
			l.readText(s.X, x, over)
		}
		key, value = l.yielded(s, s.Key, x, over), l.yielded(s, s.Value, x, over)
	}
	var reused [2]*cell // before Go 1.22, the one key and the one value that all iterations share
	for n, e := range []ast.Expr{s.Key, s.Value} {
		name, _ := e.(*ast.Ident)
		if v, ok := l.frame.info.Defs[name].(*types.Var); ok && name.Name != "_" && l.isSharedByIterations(v) {
			reused[n] = l.define(v, l.zero(v.Type()))
			reused[n].reused = true
		}
	}
	l.repeat(loop{
		stmt: s, label: label, body: s.Body,
		goesOn: func(i *Term) (*Term, bool) {
			if count == nil {
				return l.anyTruth(s), false
			}
			return l.compareIntegers(expr.OpLt, i, count), count.Kind == Constant
		},
		begin: func(i *Term) {
			for n, e := range []ast.Expr{s.Key, s.Value} {
				next := []func(*Term) *Term{key, value}[n]
				if c := reused[n]; c != nil {
					l.store(&place{typ: c.typ, cell: c}, next(i))
				} else if name, ok := e.(*ast.Ident); e != nil && !(ok && name.Name == "_") {
					l.assign([]ast.Expr{e}, func() []*Term { return []*Term{next(i)} })
				}
			}
		},
	})
}

// yielded returns what a map, a string, a channel or an iterator gives to the variable e.
func (l *lifter) yielded(s *ast.RangeStmt, e ast.Expr, x *Term, over types.Type) func(*Term) *Term {
	_, isIterator := over.(*types.Signature)
	_, isChannel := over.(*types.Chan)
	if isIterator || isChannel {
		l.havoc(x)
		l.facts.learn(&l.facts.loop(s).stores)
	}
	return func(*Term) *Term {
		l.at = e
		origin := Origin{Name: types.ExprString(e), Called: isIterator, region: l.uniteRegionsOf(nil, x)}
		if l.reachesRounded(x) || isIterator && l.invitesArithmetic(x) {
			origin.Why = "may have been computed earlier"
		}
		return l.unknown(l.typeOf(e), origin)
	}
}

func indexName(s ast.Stmt) string {
	if r, ok := s.(*ast.RangeStmt); ok && r.Key != nil && r.Tok != token.ILLEGAL && types.ExprString(r.Key) != "_" {
		return types.ExprString(r.Key)
	}
	return "i"
}
