package oracle

import "github.com/stablefp/stablefp/expr"

// Corrected runs p in floating point, with real arithmetic deciding each guard and choice.
func (p *Program) Corrected(args []float64) Result {
	float, real, seen := p.start(args, false), p.start(args, true), map[*term]bool{}
	var decide func(t *term)
	decide = func(t *term) {
		if seen[t] {
			return
		}
		seen[t] = true
		needed := t.args
		if _, ok := t.source.(*expr.Conditional); ok {
			guard := real.eval(t.args[0])
			if float.known[t.args[0]] = guard; guard.Err != nil {
				return
			}
			needed = t.args[2-int(guard.Float):][:1]
		}
		for _, arg := range needed {
			decide(arg)
		}
		if n, ok := t.source.(*expr.Operation); ok && isDiscrete(n.Op()) {
			float.known[t] = withRealChoice(float, real, n.Op(), t)
		}
	}
	decide(p.root)
	if real.unsure {
		return Result{Err: ErrUnsure}
	}
	return float.eval(p.root)
}
