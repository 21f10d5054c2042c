package realtwin

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

var (
	operators   = map[token.Token]string{token.ADD: "Add", token.SUB: "Sub", token.MUL: "Mul", token.QUO: "Div"}
	comparisons = map[token.Token]string{token.LSS: "Less", token.LEQ: "LessEq", token.GTR: "Greater", token.GEQ: "GreaterEq"}
)

// computed returns the result of real arithmetic.
func (c *copier) computed(text string) value {
	c.computes = true
	return value{text: text, isReal: true}
}

// isArithmetic reports whether an operator on values of type t rounds, and so must be replaced.
func (c *copier) isArithmetic(op token.Token, t types.Type, at ast.Expr) bool {
	switch {
	case operators[op] == "":
	case isFloat(t):
		return true
	case mayBe(t, types.IsFloat):
		c.computes = true // so no caller takes the original for as good
		c.block(at, "it computes with "+t.String()+", which may be a float or not; mark a function that calls it with one type")
	case mayBe(t, types.IsComplex):
		c.notCopied(at, "which is complex")
	}
	return false
}

func (c *copier) binary(e *ast.BinaryExpr) value {
	x, y := c.expr(e.X), c.expr(e.Y)
	between := c.original(e.X.End(), e.OpPos) + "\x00" + c.original(e.OpPos+token.Pos(len(e.Op.String())), e.Y.Pos())
	joined := func(left, operator, right string) string {
		return left + strings.Replace(between, "\x00", operator, 1) + right
	}
	if t := c.typeOf(e); c.isArithmetic(e.Op, t, e) {
		if e.Op == token.MUL && x.isReal && x.text == y.text && !hasCall(c.info, e) {
			return c.computed(x.text + ".Square()")
		}
		if isQuick := !x.isReal && !y.isReal && !c.isDecimal && e.Op != token.QUO && types.Identical(t, types.Typ[types.Float64]); isQuick {
			return c.computed(c.run(operators[e.Op]) + "(" + joined(x.text, ",", y.text) + ")")
		}
		return c.computed(joined(c.as(x, true), "."+operators[e.Op]+"(", c.as(y, true)) + ")")
	}
	if x.isNil() || y.isNil() {
		return value{text: joined(c.natural(x), e.Op.String(), c.natural(y))}
	}
	if !c.comparesAsReals(x, y) {
		return value{text: joined(c.as(x, false), e.Op.String(), c.as(y, false))}
	}
	c.questions++
	var text string
	switch left, right := c.as(x, true), c.as(y, true); e.Op {
	case token.EQL:
		text = c.equal(left, right, x.typ)
	case token.NEQ:
		text = "!" + c.equal(left, right, x.typ)
	default:
		text = c.run(comparisons[e.Op]) + "(" + joined(left, ",", right) + ")"
	}
	if _, isNamed := types.Unalias(c.typeOf(e)).(*types.Named); isNamed {
		text = c.typeText(c.typeOf(e)) + "(" + text + ")"
	}
	return value{text: text}
}

func (c *copier) comparesAsReals(x, y value) bool {
	return (x.isReal || y.isReal) && c.hasMirror(x.typ) && c.hasMirror(y.typ)
}

// conversion rewrites T(x). Between floats it keeps the real value, as between their mirrors.
func (c *copier) conversion(e *ast.CallExpr) value {
	x, to := c.expr(e.Args[0]), c.typeOf(e)
	kept := func() value {
		return value{text: c.verbatim(e.Fun) + replaced(c, e.Fun.End(), e.End(), e.Args, []string{c.as(x, false)})}
	}
	const number = types.IsInteger | types.IsFloat
	switch {
	case x.isReal && c.hasMirror(to):
		x.typ = to
		return x
	case x.isConstant || !is(x.typ, number) || !is(to, number) || !x.isReal && c.keepsValue(x.typ, to):
		return kept()
	}
	text := x.text
	if !x.isReal {
		text = c.realOfNumber(text, x.typ)
	}
	if isFloat(to) {
		return c.computed(text)
	}
	if mayBe(to, types.IsFloat) {
		c.noteRounding(e, to)
	}
	c.computes = true
	c.questions++
	return value{text: c.numberOfReal(text, to)}
}

// keepsValue reports whether Go converts plain numbers between two types just as on the reals.
func (c *copier) keepsValue(from, to types.Type) bool {
	switch {
	case types.Identical(under(from), under(to)) && (kindOf(from) != nil || types.Identical(from, to)), is(from, types.IsInteger) && is(to, types.IsInteger):
		return true
	case c.isDecimal && mayBe(from, types.IsFloat):
		return false
	case is(to, types.IsInteger):
		return true
	}
	short := []types.BasicKind{types.Float32, types.Int8, types.Int16, types.Int32, types.Uint8, types.Uint16, types.Uint32}
	basic, ok := under(from).(*types.Basic)
	return types.Identical(under(to), types.Typ[types.Float64]) && (isFloat(from) || ok && slices.Contains(short, basic.Kind()))
}

// The functions of package math that exact.Run has, by what they do with plain arguments.
var (
	neverRounds = strings.Fields("Abs Min Max Floor Ceil Trunc Round Copysign IsNaN IsInf Signbit")
	rational    = strings.Fields("FMA Mod Modf")
	irrational  = strings.Fields("Sqrt Cbrt Hypot Pow Exp Expm1 Log Log1p Log2 Log10 Sin Cos Sincos Tan Asin Acos Atan Atan2 Sinh Cosh Tanh Atanh Erf Erfc")
	circular    = strings.Fields("Sin Cos Sincos Tan Asin Acos Atan Atan2") // among the irrational

	nanosecondsIn = map[string]string{"(time.Duration).Seconds": "1e9", "(time.Duration).Minutes": "60e9", "(time.Duration).Hours": "3600e9"}
)

// intrinsic rewrites a call of a function of the standard library that has a real meaning, and reports whether it is one.
func (c *copier) intrinsic(f *callee, args arguments) (value, bool) {
	name, isMath := strings.CutPrefix(f.object.FullName(), "math.")
	switch unit := nanosecondsIn[name]; {
	case unit != "":
		return c.computed(c.realOfNumber(c.receiverOf(f).text, f.object.Signature().Recv().Type()) + ".Div(" + c.run("Of") + "(" + unit + "))"), true
	case !isMath:
		return value{}, false
	case name == "Pow" && args.values[1].isConstant && args.values[1].text == "2":
		return c.computed(c.as(args.values[0], true) + ".Square()"), true
	case name == "IsInf" && args.values[0].isReal:
		// It asks whether rounding overflows, in float32 too if that is what the argument was.
		format := types.Type(types.Typ[types.Float64])
		if widened, ok := ast.Unparen(args.values[0].from).(*ast.CallExpr); ok && c.info.Types[widened.Fun].IsType() && isFloat(c.typeOf(widened.Args[0])) {
			format = c.typeOf(widened.Args[0])
		}
		c.computes, c.asksOverflow = true, true
		c.questions++
		args.values = []value{{text: c.convertTo(types.Float64, c.numberOfReal(args.values[0].text, format), format), typ: types.Typ[types.Float64]}, args.values[1]}
		return c.callOriginal(f, args), true
	case name == "Pow10":
		return c.computed(c.run("Pow") + "(" + c.run("Of") + "(10), " + c.realOfNumber(args.values[0].text, types.Typ[types.Int]) + ")"), true
	case slices.Contains(irrational, name):
		c.isIrrational, c.hasAngle = true, c.hasAngle || slices.Contains(circular, name)
	case slices.Contains(neverRounds, name) && !args.hasReal(), !slices.Contains(neverRounds, name) && !slices.Contains(rational, name):
		return value{}, false
	}
	c.computes = true
	c.questions++
	if name == "Min" || name == "Max" {
		name = "Math" + name
	}
	signature := f.object.Signature()
	return resultsOf(c.run(name)+c.argumentList(args, c.unnamed(signature.Params(), true), false, ""), c.unnamed(signature.Results(), true)), true
}

// builtin rewrites a call of a built-in function.
func (c *copier) builtin(name string, e *ast.CallExpr, args arguments) value {
	function, first := c.verbatim(e.Fun), ""
	params := make([]param, len(args.values))
	switch name {
	case "min", "max":
		if args.hasReal() {
			text := c.as(args.values[0], true)
			for _, arg := range args.values[1:] {
				text = c.run(upperFirst(name)) + "(" + text + ", " + c.as(arg, true) + ")"
			}
			return c.computed(text)
		}
	case "len", "cap":
		params[0] = param{typ: args.values[0].typ, isReal: args.values[0].isReal}
	case "append", "copy":
		slice, isSlice := under(args.values[0].typ).(*types.Slice)
		if c.isImpure = true; !isSlice || is(args.values[len(params)-1].typ, types.IsString) && (args.isSpread || name == "copy") {
			c.effect()
		} else if c.mayBeTrial() && name == "copy" {
			function, first = c.exact("Copy"), c.run("Run")
		} else if c.mayBeTrial() {
			function, first = c.exact("Append"), c.run("Run")
			if !c.infersElement(slice, args) {
				function += "[" + c.typeText(args.values[0].typ) + "]"
			}
		}
	case "clear", "close", "delete", "print", "println", "recover":
		c.effect()
	}
	return value{text: function + c.argumentList(args, params, false, first)}
}

// infersElement reports whether Go can infer the type arguments of exact.Append.
func (c *copier) infersElement(slice *types.Slice, args arguments) bool {
	return args.isSpread || !slices.ContainsFunc(args.values[1:], func(v value) bool { return !types.Identical(v.typ, slice.Elem()) })
}
