package polycarp

import "github.com/stablefp/stablefp/expr"

// EpsLine returns the paper's eps_line(vx, vy, sx, sy), from ACCoRD: the sign of
// sx·vy − sy·vx, which coordinates two aircraft's turns.
func EpsLine() *expr.Func {
	vx, vy, sx, sy := expr.Var("vx"), expr.Var("vy"), expr.Var("sx"), expr.Var("sy")
	det, zero := expr.Sub(expr.Mul(sx, vy), expr.Mul(sy, vx)), expr.Const(0)
	return expr.Must(expr.NewFunc("eps_line", []expr.Variable{vx, vy, sx, sy},
		expr.If(expr.Gt(det, zero), expr.Const(1)).
			ElseIf(expr.Lt(det, zero), expr.Const(-1)).
			Else(zero)))
}

// WindingNumberEdge returns the paper's winding_number_edge(vx, vy, vx', vy',
// px, py): the quarter turns, counterclockwise, that the edge from v to v' makes
// around p. Over a simple polygon they add up to ±4 inside and 0 outside.
//
// The paper's misprint in adj_quad_clock is mended. Its quadrants still overlap
// on the axes, so the sum can be wrong, even in real arithmetic, for a point
// with the same x or y as a vertex. [Fence] has no such gap.
func WindingNumberEdge() *expr.Func {
	vx, vy, wx, wy := expr.Var("vx"), expr.Var("vy"), expr.Var("vx'"), expr.Var("vy'")
	px, py := expr.Var("px"), expr.Var("py")
	tx, ty, nx, ny := expr.Var("tx"), expr.Var("ty"), expr.Var("nx"), expr.Var("ny")
	zero := expr.Const(0)

	// The quadrants, counterclockwise.
	signs := [4][2]expr.Op{{expr.OpGe, expr.OpGe}, {expr.OpLe, expr.OpGe}, {expr.OpLe, expr.OpLe}, {expr.OpGe, expr.OpLe}}
	turnsBy := func(quarters int) expr.Cond {
		var ways []expr.Cond
		for i, from := range signs {
			to := signs[(i+quarters+4)%4]
			ways = append(ways, expr.And(
				expr.Compare(from[0], tx, zero), expr.Compare(from[1], ty, zero),
				expr.Compare(to[0], nx, zero), expr.Compare(to[1], ny, zero)))
		}
		return expr.Or(ways...)
	}
	det := expr.Sub(expr.Mul(expr.Sub(nx, tx), ty), expr.Mul(expr.Sub(ny, ty), tx))

	return expr.Must(expr.NewFunc("winding_number_edge", []expr.Variable{vx, vy, wx, wy, px, py},
		expr.Let(tx, expr.Sub(vx, px), expr.Let(ty, expr.Sub(vy, py),
			expr.Let(nx, expr.Sub(wx, px), expr.Let(ny, expr.Sub(wy, py),
				expr.If(turnsBy(0), zero).
					ElseIf(turnsBy(1), expr.Const(1)).
					ElseIf(turnsBy(-1), expr.Const(-1)).
					ElseIf(expr.Le(det, zero), expr.Const(2)).
					Else(expr.Const(-2))))))))
}
