package realtwin_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"testing"

	"github.com/stablefp/stablefp/internal/testkit/seeded"
)

var randomSeed = flag.Uint64("twinseed", 1, "the seed of the random functions")

// TestRandomFunctions writes each function twice: on floats, for a twin, and on the
// rationals of testdata/random/rational_test.go. The driver beside that compares them.
func TestRandomFunctions(t *testing.T) {
	floats, rationals, table := "package p\nimport \"math\"\nvar _ = math.Abs\n", "package p\n", "var functions = []function{\n"
	for i := range seeded.Scale(64) {
		isDecimal := i%2 == 1
		floats += "\n//stablefp:real" + map[bool]string{true: " decimal"}[isDecimal] + "\n" + randomFunction(i, false)
		rationals += randomFunction(i, true)
		table += fmt.Sprintf("{F%d, F%[1]dReal, F%[1]dQ, %v},\n", i, isDecimal)
	}
	for i := range seeded.Scale(32) {
		floats += "\n//stablefp:real\n" + randomPredicate(i, false)
		rationals += randomPredicate(i, true)
		table += fmt.Sprintf("predicate(G%d, G%[1]dReal, G%[1]dQ),\n", i)
	}
	dir := newModule(t, "random", map[string]string{"p.go": floats, "p_test.go": rationals + table + "}\n"})
	file := generate(t, dir)
	if len(file.Warnings) > 0 {
		t.Errorf("all should be copied, but: %v", file.Warnings)
	}
	// The twin of a predicate that has a filter does not start with a run.
	filtered := seeded.Scale(32) - len(regexp.MustCompile(`func G\d+Real.*\n\tre := `).FindAll(file.Text, -1))
	if t.Logf("%d predicates have a filter", filtered); filtered == 0 {
		t.Error("too few")
	}
	runTests(t, dir)
}

// An author writes a random function. Given one seed, it writes the same one in both forms.
type author struct {
	*rand.Rand
	isRational bool
	isPure     bool     // it has one result and no effect
	index      int      // of the function, which may call itself and those before it
	variables  []string // the float64s in scope
	closures   []string
	inLoop     bool
	names      int
}

func randomFunction(i int, isRational bool) string {
	a := &author{Rand: rand.New(rand.NewPCG(*randomSeed, uint64(i))), isRational: isRational, index: i, variables: []string{"a", "b"}}
	head := a.either(
		"func F%s(a, b float64, s float32, v Vec, m *Memory, depth int) (float64, float32, Vec, int64) {\nvar w [2]float64\n",
		"func F%sQ(a, b Q, s Q, v VecQ, m *Memory, depth int) (Q, Q, VecQ, int64) {\nvar w [2]Q\n", fmt.Sprint(i))
	return head + "var n int64\n_ = w\n" + a.block(2) + "\n" + a.block(1) + "\n" + a.returning() + "\n}\n"
}

// randomPredicate returns a function that the filter of an exact twin may be able to settle.
func randomPredicate(i int, isRational bool) string {
	a := &author{Rand: rand.New(rand.NewPCG(*randomSeed, ^uint64(i))), isRational: isRational, isPure: true, variables: []string{"a", "b"}}
	head := a.either(
		"func G%s(a, b float64, s float32, v Vec, m *Memory) int64 {\nvar w [2]float64\n",
		"func G%sQ(a, b Q, s Q, v VecQ, m *Memory) int64 {\nvar w [2]Q\n", fmt.Sprint(i))
	return head + a.both("var n int64\n_ = w\n%s\nif %s {\nreturn -n\n}\nreturn n\n}\n", a.block(i%2), a.cond())
}

func (a *author) pick(choices ...string) string { return choices[a.IntN(len(choices))] }

// either fills in the format for the form that is being written.
func (a *author) either(float, rational string, parts ...string) string {
	format, args := float, make([]any, len(parts))
	if a.isRational {
		format = rational
	}
	for i, part := range parts {
		args[i] = part
	}
	return fmt.Sprintf(format, args...)
}

func (a *author) both(format string, parts ...string) string {
	return a.either(format, format, parts...)
}

func (a *author) operator() string { return a.pick("+", "+", "-", "-", "*", "*", "/") }

func (a *author) infix(x, op, y string) string {
	return a.either("(%s %s %s)", "apply(%s, '%s', %s)", x, op, y)
}

// place returns a float64 in memory.
func (a *author) place() string {
	return a.pick("m.Xs[0]", "m.Xs[n&1]", "*m.P", "m.Vs[n&1].X", "m.Sum")
}

func (a *author) leaf() string {
	switch a.IntN(8) {
	case 0, 1:
		return a.either("%s", "load(%s)", a.place())
	case 2:
		return a.pick("v.X", "v.Y", "w[0]", "w[n&1]")
	}
	return a.pick(a.variables...)
}

// number returns a float64 expression that has no effect.
func (a *author) number(depth int) string {
	if depth == 0 {
		return a.leaf()
	}
	x := a.number(depth - 1)
	switch a.IntN(20) {
	case 0, 1:
		return x
	case 2:
		return a.either("(- %s)", "neg(%s)", x)
	case 3, 4:
		return a.either("math.%s(%s)", "q%s(%s)", a.pick("Abs", "Floor", "Ceil", "Trunc", "Round"), x)
	case 5:
		return a.either("math.Mod(%s, %s)", "qMod(%s, %s)", x, a.leaf())
	case 6:
		return a.either("%s(%s, %s)", "q%s(%s, %s)", a.pick("min", "max"), x, a.number(depth-1))
	case 7:
		return a.either("math.%s(%s, %s)", "q%s(%s, %s)", a.pick("Min", "Max"), x, a.number(depth-1))
	case 8:
		return a.either("float64(%s)", "%s", a.short(depth))
	case 9:
		return a.either("float64(%s)", "ofInt(%s)", a.pick("n", "m.Count", a.integer(x)))
	case 10:
		return a.both("%s.%s(%s)", a.vector(depth-1), a.pick("dot", "cross"), a.vector(depth-1))
	case 11, 12:
		return a.infix(x, a.operator(), a.either("%s", "load(%s)", a.pick("0.1", "3", "10", "0.5", "100", "0.01")))
	case 13: // it cancels
		y := a.leaf()
		ops := a.pick("+-", "*/", "/*")
		return a.infix(a.infix(x, ops[:1], y), ops[1:], y)
	case 14:
		if len(a.closures) > 0 {
			return a.both("%s(%s)", a.pick(a.closures...), x)
		}
	}
	return a.infix(x, a.operator(), a.number(depth-1))
}

func (a *author) integer(x string) string { return a.either("whole(%s)", "wholeQ(%s)", x) }

// short returns a float32 expression.
func (a *author) short(depth int) string {
	switch a.IntN(2 + 3*min(depth, 1)) {
	case 0:
		return "s"
	case 1:
		return a.either("m.Short", "load32(m.Short)")
	case 2:
		return a.either("float32(%s)", "%s", a.number(depth-1))
	case 3:
		return a.infix(a.short(depth-1), a.operator(), a.either("0.1", "load32(0.1)"))
	}
	return a.infix(a.short(depth-1), a.operator(), a.short(depth-1))
}

func (a *author) vector(depth int) string {
	switch a.IntN(3 + 2*min(depth, 1)) {
	case 0:
		return "v"
	case 1:
		return a.either("m.Vs[n&1]", "loadVec(m.Vs[n&1])")
	case 2:
		return a.either("(Vec{%s, %s})", "(VecQ{%s, %s})", a.number(depth), a.leaf())
	case 3:
		return a.both("%s.minus(%s)", a.vector(depth-1), a.vector(depth-1))
	}
	return a.both("%s.times(%s)", a.vector(depth-1), a.leaf())
}

func (a *author) compare(x, y string) string {
	return a.either("(%s %s %s)", "compare(%s, %q, %s)", x, a.pick("<", "<=", "==", "!=", ">", ">="), y)
}

func (a *author) cond() string {
	switch a.IntN(10) {
	case 0:
		return "(" + a.cond() + a.pick(" && ", " || ") + a.cond() + ")"
	case 1:
		return a.compare(a.short(1), a.short(1))
	case 2:
		return a.either("(%s == %s)", "%s.equals(%s)", a.vector(1), a.vector(0))
	case 3, 4: // a tie, if all is finite
		x, y, z, op := a.leaf(), a.leaf(), a.number(1), a.pick("*", "/")
		return a.compare(a.infix(a.infix(x, "+", y), op, z), a.infix(a.infix(x, op, z), "+", a.infix(y, op, z)))
	}
	return a.compare(a.number(2), a.number(1))
}

func (a *author) returning() string {
	if a.isPure {
		return "return n"
	}
	return a.both("return %s, %s, %s, n", a.number(2), a.short(1), a.vector(1))
}

// block ends by changing n, which so tells the path that was taken.
func (a *author) block(depth int, declared ...string) string {
	variables, closures := a.variables, a.closures
	defer func() { a.variables, a.closures = variables, closures }()
	a.variables = slices.Concat(variables, declared)
	text := "{\n"
	for range 1 + a.IntN(3) {
		if depth > 0 && a.IntN(2) == 0 {
			text += a.compound(depth-1) + "\n"
		} else {
			text += a.simple() + "\n"
		}
	}
	return text + fmt.Sprintf("n = (n*3 + %d) %% 1009\n}", 1+a.IntN(5))
}

func (a *author) newName() string {
	a.names++
	return fmt.Sprint("x", a.names)
}

// simple returns a statement without a block. In Go the order of a call and of a read in
// one expression is open, so a call with effects is alone in its statement.
func (a *author) simple() string {
	name, x := a.newName(), a.pick(a.variables...)
	choice := a.IntN(16)
	if a.isPure {
		choice = []int{0, 1, 2, 10, 10, 12, 15}[a.IntN(7)]
	}
	switch choice {
	case 0:
		text := a.both("%s := %s\n_ = %[1]s", name, a.number(2))
		a.variables = append(slices.Clip(a.variables), name)
		return text
	case 1:
		return a.both("%s, %s = %s, %[1]s", x, a.pick("v.Y", "w[n&1]"), a.number(1))
	case 2:
		return a.both("s, v = %s, %s", a.short(2), a.vector(2))
	case 3:
		return a.either("%s = %s", "%s = round64(%s)", a.place(), a.number(2))
	case 4:
		return a.either("%s %s= %s", "%s = round64(apply(load(%[1]s), '%s', %s))", a.place(), a.operator(), a.number(1))
	case 5:
		return a.either("m.Short, m.Vs[1] = %s, %s", "m.Short, m.Vs[1] = round32(%s), roundVec(%s)", a.short(2), a.vector(1))
	case 6:
		return a.either("m.Xs = append(m.Xs, %s)", "m.Xs = append(m.Xs, round64(%s))", a.number(1))
	case 7: // a variable whose address is taken is memory
		return a.either("%s := %s\nadd(&%[1]s, %[3]s)\n%s = %[1]s", "%s := round64(%s)\naddQ(&%[1]s, %[3]s)\n%s = load(%[1]s)", name, a.number(1), a.number(1), x)
	case 8:
		return a.either("m.Seen[n] += %s", "m.Seen[n] = round64(apply(load(m.Seen[n]), '+', %s))", a.number(1))
	case 9:
		return "m.Count = " + a.integer(a.number(2))
	case 10:
		if a.inLoop {
			return a.both("if %s {\n%s\n}", a.cond(), a.pick("break", "continue"))
		}
		return a.both("if %s {\n%s\n}", a.cond(), a.returning())
	case 11:
		callee := fmt.Sprint(a.index - 2*a.IntN(min(a.index/2+1, 2)))
		return a.both("if depth > 0 {\n%s, s, v, n = %s(%s, %s, %s, %s, m, depth-1)\n}", x, a.either("F%s", "F%sQ", callee), a.number(1), a.leaf(), a.short(1), a.vector(1))
	case 12:
		text := a.either("%s := func(y float64) float64 { return %s }\n_ = %[1]s", "%s := func(y Q) Q { return %s }\n_ = %[1]s", name, a.infix("y", a.operator(), a.number(1)))
		a.closures = append(slices.Clip(a.closures), name)
		return text
	case 13:
		return a.either("twice(%s, func(y float64) { %s = %s })", "twice(%s, func(y Q) { %s = %s })", a.number(1), x, a.infix(x, a.operator(), "y"))
	}
	return a.either("%s %s= %s", "%s = apply(%[1]s, '%s', %s)", a.pick(x, x, "v.X", "w[n&1]"), a.operator(), a.number(2))
}

func (a *author) compound(depth int) string {
	switch a.IntN(6) {
	case 0, 1:
		return a.both("if %s %s else %s", a.cond(), a.block(depth), a.block(depth))
	case 2:
		return a.either("switch %s {\ncase %s:\n%s\ndefault:\n%s\n}", "switch {\ncase compare(%s, `==`, %s):\n%s\ndefault:\n%s\n}", a.number(1), a.leaf(), a.block(depth), a.block(depth))
	}
	outer, name := a.inLoop, a.newName()
	defer func() { a.inLoop = outer }()
	if a.inLoop = true; a.IntN(2) == 0 {
		return a.either("for _, %s := range m.Xs[:3] {\n_ = %[1]s\n%s\n}", "for _, x := range m.Xs[:3] {\n%s := load(x)\n_ = %[1]s\n%s\n}", name, a.block(depth, name))
	}
	header := a.both("for %s, k := %s, 0; k < 4 && %s; %[1]s, k = %[4]s, k+1", name, a.leaf(), a.compare(name, a.number(1)), a.infix(name, "+", a.leaf()))
	return header + " " + a.block(depth, name)
}
