package realnum

import "math"

// expSteps is the size of the table of 2^(j/expSteps).
const expSteps = len(powersOfTwo)

// Exp returns eˣ. With x = (k + j/1024)·ln 2 + r, that is 2ᵏ·T·(1 + (eʳ − 1)) for T from the table.
func (x Real) Exp() Real {
	x = x.normalized()
	if !(math.Abs(x.hi) <= 705) { // so that 2ᵏ is normal, and the result finite
		if x.hi*(1-4*u)+x.err < -700 { // the factor covers lo, and e⁻⁷⁰⁰ is below tiny
			return Real{err: tiny}
		}
		return Unknown()
	}
	n, r := reduce(x, &expStep, float64(expSteps)/math.Ln2)
	if n == 0 {
		return one.Add(expm1Series(r))
	}
	k, t := n>>10, powersOfTwo[n&int64(expSteps-1)].real()
	return t.Add(t.Mul(expm1Series(r))).scaled(math.Float64frombits(uint64(k+1023) << 52))
}

// Expm1 returns eˣ − 1.
func (x Real) Expm1() Real {
	if x = x.normalized(); math.Abs(x.hi) <= expTail.limit {
		return expm1Series(x)
	}
	return x.Exp().Sub(one)
}

// Sinh returns (eˣ − e⁻ˣ)/2. With m = e^|x| − 1, that is ±(m + m/(m + 1))/2, in which nothing cancels.
func (x Real) Sinh() Real {
	m := x.Abs().Expm1()
	return m.Add(m.Div(m.Add(one))).Mul(Of(0.5)).Copysign(x)
}

// Cosh returns (eˣ + e⁻ˣ)/2.
func (x Real) Cosh() Real { return x.Exp().Add(x.Neg().Exp()).Mul(Of(0.5)) }

// Tanh returns sinh x/cosh x. With m = e^(−2|x|) − 1, that is |m|/(m + 2), with the sign of x.
func (x Real) Tanh() Real {
	m := x.Abs().Mul(Of(-2)).Expm1()
	return m.Div(m.Add(Of(2))).Copysign(x)
}

// Pow returns xʸ. A small whole power is a product, and so may be exact, and needs no positive x.
func (x Real) Pow(y Real) Real {
	const mostFactors = 64
	n := y.hi + y.lo
	if isWhole := y.err == 0 && y.lo == 0 && n == math.Trunc(n); !isWhole || math.Abs(n) > mostFactors {
		return y.Mul(x.Log()).Exp()
	}
	if !x.isKnown() {
		return Unknown()
	}
	power := one
	for bits := int(math.Abs(n)); bits > 0; bits /= 2 {
		if bits%2 == 1 {
			power = power.Mul(x)
		}
		if bits > 1 {
			x = x.Mul(x)
		}
	}
	if n < 0 {
		return one.Div(power)
	}
	return power
}
