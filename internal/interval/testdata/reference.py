"""Writes reference.txt: python3 reference.py > reference.txt (needs mpmath)."""
import math, random
import mpmath as mp

mp.mp.prec = 6000
random.seed(1)
tiny, huge, below1, above1 = 5e-324, 1.7976931348623157e308, 1 - 2**-53, 1 + 2**-52
def some(lo, hi): return [random.uniform(lo, hi) for _ in range(3)]
angles = [tiny, 1e-9, math.pi, -math.pi / 2, math.pi / 4, 1e22, huge, 2.0**40, 6381956970095103 * 2.0**797] + some(-9, 9)
sines = [tiny, 1.0, -1.0, below1, -below1] + some(-1, 1)
cases = {
    "exp": (mp.exp, [tiny, -1e-30, 1e-17, 709.7, -745.0, -740.0, 1e5, -1e5, math.log(2) / 2] + some(-30, 30)),
    "log": (mp.log, [tiny, huge, below1, above1, 2.0, 0.5, math.sqrt(0.5)] + some(0, 9)),
    "sin": (mp.sin, angles), "cos": (mp.cos, angles), "tan": (mp.tan, angles),
    "asin": (mp.asin, sines), "acos": (mp.acos, [x for x in sines if x != 1]),
    "atan": (mp.atan, [tiny, huge, 1.0, 0.4143, -2.414] + some(-4, 4)),
    "pow": (mp.power, [(above1, 1e15), (-1.1, 7.0), (-1.1, -8.0), (2.0, 0.5), (tiny, 0.1), (0.3, -200.5), (-below1, 2.0**52 + 1)]),
    "atan2": (mp.atan2, [(0.0, -1.0), (-tiny, -1.0), (1.0, 0.0), (-3.0, 2.0), (huge, -tiny), (2.0, -3.0)]),
    "expm1": (mp.expm1, [tiny, -1e-30, 0.35, -0.36, 0.499, 0.5, 709.7, -100.0, 1e5] + some(-1, 1)),
    "log1p": (mp.log1p, [tiny, -1e-30, 1e-17, -below1, -0.29, -0.3, 0.41, 0.42, huge] + some(-1, 3)),
    "log2": (lambda x: mp.log(x, 2), [tiny * 3, huge, below1, above1] + some(0, 9)),
    "log10": (mp.log10, [tiny, huge, below1, above1, 1e23] + some(0, 9)),
    "cbrt": (lambda x: mp.sign(x) * mp.cbrt(abs(x)), [tiny * 2, -huge, below1, 0.25, 4.0] + some(-9, 9)),
    "sinh": (mp.sinh, [tiny, -1e-30, 0.35, 0.5, 709.7, -710.4, 1e5] + some(-3, 3)),
    "cosh": (mp.cosh, [tiny, -1e-9, 709.7, -710.4, 1e5] + some(-3, 3)),
    "tanh": (mp.tanh, [tiny, -1e-30, 0.175, 0.25, 19.0, -80.0] + some(-3, 3)),
    "atanh": (mp.atanh, [tiny, -1e-30, below1, -below1, 0.17] + some(-1, 1)),
    "erf": (mp.erf, [tiny, -1e-30, 0.866, 0.867, below1, 1.0, -5.9, 7.7, 12.7, 13.0] + some(-4, 4)),
    "erfc": (mp.erfc, [tiny, 0.49, 0.5, below1, 1.0, -1.0, -9.0, 5.0, 8.0, 8.3, 13.0, 13.3, 26.5, 27.2, 400.0] + some(0, 9)),
}
for name, (f, inputs) in cases.items():
    for i, args in enumerate(inputs):
        args = args if isinstance(args, tuple) else (args,)
        y = f(*map(mp.mpf, args))
        with mp.workprec(4400 if i == len(inputs) - 1 else 280):
            sign, mantissa, exponent, _ = (+y)._mpf_
        print(name, "%s0x%xp%d" % ("-" * sign, mantissa, exponent), *[a.hex() for a in args])
