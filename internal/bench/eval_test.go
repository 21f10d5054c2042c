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

// BenchmarkEval interprets eps_line on random inputs. The peer reuses its VM,
// and its maps are filled beforehand.
func BenchmarkEval(b *testing.B) {
	const count = 1024
	run := func(name string, eval func(i int) float64) {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			var sum float64
			for i := range b.N {
				sum += eval(i % count)
			}
			predicateSink = sum
		})
	}
	type env struct{ Vx, Vy, Sx, Sy float64 }
	structs, maps := make([]env, count), make([]map[string]any, count) // the peer's type
	for i, p := range draw(anywhere)[:count] {
		structs[i] = env{p[0], p[1], p[2], p[3]}
		maps[i] = map[string]any{"Vx": p[0], "Vy": p[1], "Sx": p[2], "Sy": p[3]}
	}

	ours := func(f *expr.Func) func(int) float64 {
		return func(i int) float64 {
			p := &structs[i]
			return must(f.Eval(p.Vx, p.Vy, p.Sx, p.Sy))
		}
	}
	run("stablefp", ours(polycarp.EpsLine()))
	run("stablefp-transformed", ours(expr.Must(transform.Apply(polycarp.EpsLine(), beta.Dynamic()))))

	var machine vm.VM
	compile := func(env exprlang.Option) *vm.Program {
		program, err := exprlang.Compile("let det = Sx*Vy - Sy*Vx; det > 0.0 ? 1.0 : det < 0.0 ? -1.0 : 0.0", env)
		if err != nil {
			b.Fatal(err)
		}
		return program
	}
	onStruct, onMap := compile(exprlang.Env(&structs[0])), compile(exprlang.Env(maps[0]))
	run("expr-lang-struct", func(i int) float64 {
		result, err := machine.Run(onStruct, &structs[i])
		return must(result.(float64), err)
	})
	run("expr-lang-map", func(i int) float64 {
		result, err := machine.Run(onMap, maps[i])
		return must(result.(float64), err)
	})
}
