package twin

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/internal/testkit/seeded"
)

var randomSeed = flag.Uint64("twinseed", 1, "the seed of the random functions")

// An author writes a random function. Given one seed, it writes the same function
// for float64 as for rationals, whose operators are calls.
type author struct {
	*rand.Rand
	real      bool
	variables []string
	inLoop    bool
	simple    bool // it uses no slice and has no effect, so that it lifts whole
	names     int
}

func (a *author) pick(choices ...string) string { return choices[a.IntN(len(choices))] }

func (a *author) infix(x, op, y string) string {
	if a.real && strings.ContainsAny(op, "<>=") {
		return fmt.Sprintf("(%s.Cmp(%s) %s 0)", x, y, op)
	}
	if a.real {
		return fmt.Sprintf("apply(%s, '%s', %s)", x, op, y)
	}
	return "(" + x + " " + op + " " + y + ")"
}

func (a *author) leaf() string {
	if a.simple || a.IntN(2) == 0 {
		return a.pick(a.variables...)
	}
	return a.pick("xs[0]", "xs[n%3]", "p.x", "p.y", "p.next()", "p.get()")
}

func (a *author) number(depth int) string {
	switch choice := a.IntN(10); {
	case depth == 0 || choice < 3:
		return a.leaf()
	case choice == 3:
		return a.pick("least", "greatest") + "(" + a.number(depth-1) + ", " + a.number(depth-1) + ")"
	}
	return a.infix(a.number(depth-1), a.pick("+", "+", "-", "*"), a.number(depth-1))
}

func (a *author) cond() string {
	switch a.IntN(10) {
	case 0:
		return "(" + a.cond() + a.pick(") && (", ") || (", ") != (") + a.cond() + ")"
	case 1:
		return "n%2 == 0"
	case 2:
		return "order(" + a.number(1) + ", " + a.number(1) + ") > 0"
	}
	return a.infix(a.number(2), a.pick("<", "<=", "==", ">", ">="), a.number(1))
}

func (a *author) block(depth int, declared ...string) string {
	outer := a.variables
	defer func() { a.variables = outer }()
	a.variables = slices.Concat(outer, declared, declared)
	text := "{\n"
	for range 1 + a.IntN(3) {
		text += a.statement(depth) + "\n"
	}
	return text + fmt.Sprintf("n = (n*3 + %d) %% 1009\n}", a.IntN(3))
}

func (a *author) statement(depth int) string {
	a.names++
	name, x, y := fmt.Sprint("v", a.names), a.pick(a.variables[len(a.variables)-2:]...), a.pick(a.variables...)
	switch choice := a.IntN(7 + 7*min(depth, 1)); choice {
	case 0:
		text := fmt.Sprintf("%s := %s\n_ = %[1]s", name, a.number(2))
		a.variables = append(slices.Clip(a.variables), name)
		return text
	case 1:
		return x + " = " + a.number(1)
	case 2:
		return fmt.Sprintf("%s, %s = %s, %s", x, y, a.leaf(), x)
	case 3:
		return fmt.Sprintf("%s, %s = sorted(%s, %s)", x, y, a.number(1), a.leaf())
	case 4:
		if a.simple {
			return "set(&" + x + ", " + a.number(1) + ")"
		}
		return a.pick("xs[1]", "p.x", "xs[n%3]") + " = " + a.leaf()
	case 5:
		if a.inLoop {
			return "if " + a.cond() + " {\n" + a.pick("break", "continue") + "\n}"
		}
		return "if " + a.cond() + " {\nreturn -n - 1\n}"
	case 6:
		first, second := a.number(1), a.number(1)
		return fmt.Sprintf(a.pick("%s, %[1]sb := %s, %s\nif ", "if %s, %[1]sb := %s, %s; ")+"%s {\nn++\n} else if %s {\nn += 2\n}", name, first, second, a.infix(name, "<", name+"b"), a.infix(name, ">", name+"b"))
	case 7, 8, 9:
		return "if " + a.cond() + " " + a.block(depth-1) + a.pick("", " else "+a.block(depth-1), " else if "+a.cond()+" "+a.block(depth-1))
	case 10:
		return "switch {\ncase " + a.cond() + ":\n" + a.block(depth-1) + a.pick("", "", "\nfallthrough") + "\ndefault:\n" + a.block(depth-1) + "\ncase " + a.cond() + ":\n" + a.block(depth-1) + "\n}"
	default:
		outer := a.inLoop
		defer func() { a.inLoop = outer }()
		if a.inLoop = true; a.simple || choice == 11 {
			return "for range 2 " + a.block(depth-1)
		}
		return "for _, " + name + " := range xs {\n_ = " + name + "\n" + a.block(depth-1, name) + "\n}"
	}
}

const randomHelpers = `
type point struct{ x, y N; turns int }
func (p *point) get() N { return p.y }
func (p *point) next() N { if p.turns++; p.turns%2 == 0 { return p.x }; return p.y }
func set(p *N, x N) { *p = x }
func least(x, y N) N { if less(x, y) { return x }; return y }
func greatest(x, y N) N { _, high := sorted(x, y); return high }
func sorted(x, y N) (N, N) { if less(y, x) { x, y = y, x }; return x, y }
func order(x, y N) int { switch { case less(x, y): return -1; case less(y, x): return 1 }; return 0 }
`

// In Go the order of a call and of a read in one expression is open, so next changes nothing that is read.
func randomFunction(i int, real bool) string {
	a := &author{Rand: rand.New(rand.NewPCG(*randomSeed, uint64(i))), real: real, variables: []string{"a", "b", "c"}, simple: i%3 == 0}
	return fmt.Sprintf("func F%d(a, b, c N, xs []N, p *point) (n int) {\n%s\nif %s {\nn++\n}\nreturn n\n}\n", i, a.block(2-i%2), a.cond())
}

const randomDriver = `
func apply(x N, op byte, y N) N {
	return map[byte]func(z, x, y N) N{'+': N.Add, '-': N.Sub, '*': N.Mul}[op](new(big.Rat), x, y)
}

func Test(t *testing.T) {
	r, wrong := rand.New(rand.NewPCG(1, 1)), 0
	for name, f := range functions {
		for range 1000 {
			var x [8]float64
			var q [8]N
			for i := range x {
				x[i] = []float64{0, 1, 3, 0.1, 0.2, 0.3, 0.4, 0.6, 0.7}[r.IntN(9)]
				q[i] = new(big.Rat).SetFloat64(x[i])
			}
			want := f.real(q[0], q[1], q[2], q[3:6], &point{x: q[6], y: q[7]})
			plain, exact, guarded, ok := f.run(x)
			if exact != want || ok && guarded != want {
				t.Fatalf("%s%v: exact %d, guarded %d %v; want %d", name, x, exact, guarded, ok, want)
			}
			if plain != want {
				wrong++
			}
		}
	}
	if wrong < 5 {
		t.Errorf("the plain functions were wrong only %d times", wrong)
	}
}
`

func TestRandomFunctionsAgainstRationals(t *testing.T) {
	skipIfShort(t)
	tried := seeded.Scale(24)
	var kept []int
	source := func() string {
		text := "package p\ntype N = float64\nfunc less(x, y N) bool { return x < y }\n" + randomHelpers
		for _, i := range kept {
			text += "\n//stablefp:exact\n//stablefp:guard\n" + randomFunction(i, false)
		}
		return text
	}
	for i := range tried {
		kept = append(kept, i)
	}
	dir := newModule(t, map[string]string{"p.go": source()})
	if _, err := Generate(dir, "."); err != nil {
		t.Log(err)
		kept = slices.DeleteFunc(kept, func(i int) bool { return strings.Contains(err.Error(), fmt.Sprintf(" F%d: cannot", i)) })
	}
	if len(kept) < tried/2 {
		t.Fatalf("only %d functions were accepted", len(kept))
	}
	writeFiles(t, dir, map[string]string{"p.go": source()})

	// The oracle's names all get a suffix, since it shares the package.
	oracle := "type N = *big.Rat\nfunc less(x, y N) bool { return x.Cmp(y) < 0 }\n" + randomHelpers + randomDriver
	table := "var functions = map[string]struct {\nreal func(a, b, c NReal, xs []NReal, p *pointReal) int\nrun func([8]float64) (int, int, int, bool)\n}{\n"
	for _, i := range kept {
		oracle += randomFunction(i, true)
		table += fmt.Sprintf("\"F%d\": {F%[1]dReal, all(F%[1]d, F%[1]dExact, F%[1]dGuarded)},\n", i)
	}
	oracle = regexp.MustCompile(`\b(N|F\d+|point|set|less|least|greatest|sorted|order)\b`).ReplaceAllString(oracle, "${1}Real")
	writeFiles(t, dir, map[string]string{
		"stablefp_gen.go": string(generated(t, dir).Text),
		"p_test.go":       "package p\nimport (\"math/big\"; \"math/rand/v2\"; \"testing\")\n" + oracle + table + "}\n" + randomRunner,
	})
	runGo(t, dir, runtime.GOARCH, "test", "-vet=off")
}

const randomRunner = `
func all(plain, exact func(a, b, c N, xs []N, p *point) int, guarded func(a, b, c N, xs []N, p *point) (int, bool)) func([8]float64) (int, int, int, bool) {
	return func(x [8]float64) (int, int, int, bool) {
		args := func() (a, b, c N, xs []N, p *point) { return x[0], x[1], x[2], []N{x[3], x[4], x[5]}, &point{x: x[6], y: x[7]} }
		n, ok := guarded(args())
		return plain(args()), exact(args()), n, ok
	}
}
`
