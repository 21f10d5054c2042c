"""Writes textbook.* and huge.* with mpmath, at two precisions that must agree.

reports.* is not made here. It has formulas and inputs that rounding spoilt in public
Go projects, with their true results.
"""
import math, random, re, struct
from mpmath import mp, mpf

# Formulas that cancel, mostly after chapter 3 of Hamming's Numerical Methods for
# Scientists and Engineers. Each is run on random inputs, in both formats.
TEXTBOOK = [
    "(- (sqrt (+ x 1)) (sqrt x))", "(- (/ 1 (+ x 1)) (/ 1 x))", "(/ (- (sqrt (- (* y y) (* 4 x))) y) 2)",
    "(- (sin (+ x y)) (sin x))", "(/ (- 1 (cos x)) (* x x))", "(- (/ 1 x) (/ 1 (tan x)))",
    "(- (atan (+ x 1)) (atan x))", "(- (log (+ x 1)) (log x))", "(- (pow (+ x 1) 1/3) (cbrt x))",
    "(/ (exp x) (- (exp x) 1))", "(- (sinh x) (tanh x))", "(- (log1p x) (* 1/10 (log2 x)))",
]

# Formulas that pass through an exponential too large or too small for a big float.
SIZES = [1e4, 3e5, 1e10, 1e300]
BOTH = SIZES + [-x for x in SIZES]
HUGE = [
    ("(exp x)", BOTH + [709.782712893384, 709.7827128933841, -745.1332191019411, -745.1332191019412]),
    ("(- (exp x))", BOTH), ("(expm1 x)", BOTH), ("(sinh x)", BOTH), ("(cosh x)", BOTH),
    ("(/ (exp x) (exp (- x 1)))", BOTH), ("(log (exp x))", BOTH), ("(* (exp x) (exp (- 2 x)))", BOTH),
    ("(/ (sinh x) (cosh (+ x 1)))", BOTH), ("(/ (expm1 (+ x 1)) (expm1 x))", BOTH),
    ("(- (exp x) (exp (+ x 1)))", BOTH), ("(/ (- (exp (+ x 1)) (exp x)) (exp x))", BOTH),
    ("(/ (+ (exp (- x 60)) (exp x)) (exp (- x 1)))", BOTH), ("(/ (+ (exp (- x 30)) (exp x)) (exp x))", BOTH),
    ("(/ (fma (exp x) 3 (exp (- x 1))) (exp x))", BOTH), ("(/ (fabs (sinh x)) (cosh (- x 1)))", BOTH),
    ("(/ (hypot (exp x) (exp (+ x 1))) (exp x))", BOTH), ("(/ (sqrt (exp x)) (exp (- (/ x 2) 1)))", BOTH),
    ("(/ (fmax (exp x) (exp (+ x 1))) (fmin (exp (- x 1)) (exp (+ x 2))))", BOTH),
    ("(/ (cbrt (sinh x)) (exp (/ (fabs x) 3)))", BOTH), ("(log2 (exp x))", BOTH), ("(log10 (cosh x))", BOTH),
    ("(log1p (exp x))", BOTH), ("(tanh (sinh x))", BOTH), ("(erf (sinh x))", BOTH), ("(tanh (- (exp x)))", BOTH),
    *[(f"(/ ({f} (- (exp x))) (exp x))", BOTH[4:]) for f in "sin tan asin atan sinh tanh atanh expm1 log1p erf".split()],
    ("(erfc x)", BOTH), ("(* (erfc x) (exp (* x x)))", [30, 1e3, 1e5, 1e10]), ("(log (erfc x))", [30, 1e3, 1e5, 1e10]),
    ("(pow 3 x)", BOTH), ("(/ (pow 3 (+ x 1/2)) (pow 3 x))", BOTH), ("(pow (exp x) (/ 1 x))", BOTH),
    ("(pow -3 x)", [1e10, 1e10 + 1, -1e10, -1e10 - 1]), ("(/ (pow -3 x) (pow 3 (- x 1/2)))", [1e10, 1e10 + 1]),
    ("(if (< (exp x) (* 3 (exp (- x 1)))) 1 2)", BOTH), ("(if (< (exp x) (* 2 (exp (- x 1)))) 1 2)", BOTH),
]


def levelled(f):  # mpmath is slow where the answer is within far less than a bit of its limit
    return lambda x: f(max(min(x, 10**6), -10**6))


def erfc(x):
    return mp.exp(-x * x) / x / mp.sqrt(mp.pi) if x > 1e100 else mp.erfc(max(x, -10**6))


OPS = {
    "+": lambda a, b: a + b, "-": lambda a, b=None: -a if b is None else a - b, "*": lambda a, b: a * b,
    "/": lambda a, b: a / b, "<": lambda a, b: a < b, "if": lambda c, a, b: a if c else b, "pow": mp.power,
    "fma": lambda a, b, c: a * b + c, "fmax": max, "fmin": min, "log2": lambda a: mp.log(a, 2),
    "cbrt": lambda a: mp.sign(a) * mp.cbrt(abs(a)), "tanh": levelled(mp.tanh), "erf": levelled(mp.erf), "erfc": erfc,
}


def evaluate(tokens, env):
    token = next(tokens)
    if token != "(":
        return None if token == ")" else mpf(env.get(token, token))
    name, args = next(tokens), []
    while (arg := evaluate(tokens, env)) is not None:
        args.append(arg)
    value = (OPS.get(name) or getattr(mp, name))(*args)
    if isinstance(value, mp.mpc):
        raise ArithmeticError
    return value


def nearest(value, bits):
    p, least, most = (53, -1074, 1024) if bits == 64 else (24, -149, 128)
    size = abs(value)
    if size < mp.ldexp(1, least - 1):
        size = 0
    elif size < mp.ldexp(1, most):
        last = max(mp.frexp(size)[1] - p, least)
        size = mp.ldexp(mp.nint(mp.ldexp(size, -last)), last)
    return math.copysign(float(size) if size < mp.ldexp(1, most) else math.inf, -1 if value < 0 else 1)


def result(formula, args, bits):
    results = set()
    for mp.prec in 6000, 9000:
        results.add(repr(nearest(evaluate(iter(re.findall(r"[()]|[^()\s]+", formula)), dict(zip("xy", args))), bits)))
    (only,) = results
    return only


def draw(kind, bits):
    code = "<d" if bits == 64 else "<f"
    data = struct.pack(code, random.choice([1, -1]) * 10 ** random.uniform(-3, 3)) if kind == "ordinary" else random.randbytes(bits // 8)
    (x,) = struct.unpack(code, data)
    return x if math.isfinite(x) else draw(kind, bits)


def random_rows(formula, bits):
    for kind in ["ordinary"] * 3 + ["bits"] * 3:
        while True:
            args = [draw(kind, bits) for _ in params(formula)]
            try:
                yield kind, args, result(formula, args, bits)
                break
            except ArithmeticError:  # outside the domain
                pass


def params(formula):
    return sorted(set(re.findall(r"\b[xy]\b", formula)))


def write(name, cases):
    with open(name + ".fpcore", "w") as programs, open(name + ".tsv", "w") as table:
        for i, (formula, bits, rows) in enumerate(cases):
            print(f'(FPCore ({" ".join(params(formula))}) :name "{name}{i}" :precision binary{bits} {formula})', file=programs)
            for kind, args, want in rows:
                print(f"{name}{i}", kind, " ".join(map(repr, args)), want, sep="\t", file=table)


random.seed(1)
write("textbook", [(f, bits, random_rows(f, bits)) for f in TEXTBOOK for bits in (64, 32)])
write("huge", [(f, 64, [("huge", [x], result(f, [x], 64)) for x in xs]) for f, xs in HUGE])
