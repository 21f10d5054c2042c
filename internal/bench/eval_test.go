package bench

import (
	"testing"

	exprlang "github.com/expr-lang/expr"
	"github.com/expr-lang/expr/vm"
	"github.com/stablefp/stablefp/beta"
	"github.com/stablefp/stablefp/expr"
	"github.com/stablefp/stablefp/polycarp"
	"github.com/stablefp/stablefp/transform"
)

// BenchmarkEval interprets eps_line. The peer gets a struct and a reused VM.
func BenchmarkEval(b *testing.B) {
	inputs := draw(anywhere)[:1024]
	run := func(name string, eval func(p *sample) float64) {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			var sum float64
			for i := range b.N {
				sum += eval(&inputs[i%1024])
			}
			predicateSink = sum
		})
	}
	plain := polycarp.EpsLine()
	guarded := expr.Must(transform.Apply(plain, beta.Dynamic()))
	run("stablefp", func(p *sample) float64 { return must(plain.Eval(p[0], p[1], p[2], p[3])) })
	run("stablefp-transformed", func(p *sample) float64 { return must(guarded.Eval(p[0], p[1], p[2], p[3])) })

	type env struct{ Vx, Vy, Sx, Sy float64 }
	program, err := exprlang.Compile("let det = Sx*Vy - Sy*Vx; det > 0 ? 1.0 : det < 0 ? -1.0 : 0.0", exprlang.Env(&env{}))
	if err != nil {
		b.Fatal(err)
	}
	var machine vm.VM
	args := new(env)
	run("expr-lang", func(p *sample) float64 {
		*args = env{p[0], p[1], p[2], p[3]}
		result, err := machine.Run(program, args)
		return must(result.(float64), err)
	})
}
