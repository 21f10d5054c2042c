package lift

import "github.com/stablefp/stablefp/expr"

// This file says which comparisons rounding cannot change, by their form alone.

// keepsOrder reports whether rounding cannot change the order of x and y, on
// finite inputs, given that all choices within them go the real way.
func keepsOrder(x, y *Term) bool {
	if x.Wide || y.Wide {
		return isWholeBesideSmall(x, y) || isWholeBesideSmall(y, x)
	}
	if !x.Rounded && !y.Rounded {
		return true
	}
	seen := map[*Term]bool{}
	return y.isZero() && keepsSign(x, seen) || x.isZero() && keepsSign(y, seen)
}

// isWholeBesideSmall reports whether x is an integer that is rounded at most once,
// and y a constant below any integer that rounds, so that x stays on its side.
func isWholeBesideSmall(x, y *Term) bool {
	isFromInteger := x.Kind == Conversion && x.Args[0].Sort == Int
	isFirstFloor := x.IsFloor() && !x.Args[0].Wide
	return !x.Rounded && isSmall(y) && (isFromInteger || isFirstFloor)
}

// keepsSign reports whether x has the sign of its real value. A sum of two
// floats does: it underflows to nothing but an exact result, and overflows to
// the infinity of its sign.
func keepsSign(x *Term, seen map[*Term]bool) bool {
	if !x.Rounded || seen[x] {
		return true
	}
	seen[x] = true
	switch {
	case x.Kind == Choice:
		return keepsSign(x.Args[1], seen) && keepsSign(x.Args[2], seen)
	case x.Kind == Conversion:
		return x.Sort == Float64 && keepsSign(x.Args[0], seen)
	case x.Kind != Operation:
		return false
	case x.Op == expr.OpAdd || x.Op == expr.OpSub:
		return !x.Args[0].Rounded && !x.Args[1].Rounded
	case x.Op == expr.OpNeg || x.Op == expr.OpAbs || x.Op == expr.OpMin || x.Op == expr.OpMax:
		return keepsSign(x.Args[0], seen) && keepsSign(x.Args[len(x.Args)-1], seen)
	}
	return false
}
