// Package p has loops that end only by rounding, and long ones that do end.
package p

//stablefp:real
func Epsilon(one float64) float64 {
	eps := one
	for one+eps != one {
		eps /= 2
	}
	return eps
}

//stablefp:real
func Newton(square float64) float64 {
	x := square
	for {
		next := (x + square/x) / 2
		if next == x {
			return x
		}
		x = next
	}
}

//stablefp:real
func March(to float64) float64 {
	x := 0.0
	for x != to {
		x += 0.1
	}
	return x
}

//stablefp:real
func ExpSeries(x float64) float64 {
	sum, term := 0.0, 1.0
	for k := 1; sum+term != sum; k++ {
		sum += term
		term *= x / float64(k)
	}
	return sum
}

//stablefp:real
func Bisect(square float64) float64 {
	lo, hi := 0.0, square
	for {
		mid := (lo + hi) / 2
		if mid == lo || mid == hi {
			return mid
		}
		if mid*mid < square {
			lo = mid
		} else {
			hi = mid
		}
	}
}

//stablefp:real
func Underflow(x float64) float64 {
	n := 0.0
halve:
	if x /= 2; x > 0 {
		n++
		goto halve
	}
	return n
}

//stablefp:real
func MarchDown(x float64) float64 {
	if x == 0.5 {
		return x
	}
	return MarchDown(x + 0.1)
}

//stablefp:real
func MarchInClosure(to float64) float64 {
	var from func(x float64) float64
	from = func(x float64) float64 {
		if x == to {
			return x
		}
		return from(x + 0.1)
	}
	return from(0)
}

//stablefp:real
func Halve(eps float64) float64 {
	if 1+eps == 1 {
		return eps
	}
	return Halve(eps / 2)
}

//stablefp:real
func NewtonDown(x float64) float64 {
	if next := (x + 2/x) / 2; next != x {
		return NewtonDown(next)
	}
	return x
}

// Integrate splits until the halves agree. Depth first, it never returns from the leftmost part.
//
//stablefp:real
func Integrate(width float64) float64 { return area(1, 1+width) }

func area(a, b float64) float64 {
	mid := (a + b) / 2
	whole, halves := (b-a)*(a*a+b*b)/2, (b-a)*(a*a+2*mid*mid+b*b)/4
	if 1+whole == 1+halves {
		return halves
	}
	return area(a, mid) + area(mid, b)
}

func marching(yield func(float64) bool) {
	for x := 0.0; yield(x); x += 0.1 {
	}
}

//stablefp:real
func MarchInRange(to float64) float64 {
	for x := range marching {
		if x == to {
			return x
		}
	}
	return 0
}

func counting(yield func(int) bool) {
	for i := 0; yield(i); i++ {
	}
}

// MarchByCount has the loop in a function without floats.
//
//stablefp:real
func MarchByCount(to float64) float64 {
	for i := range counting {
		if float64(i)*0.1 == to {
			return float64(i)
		}
	}
	return 0
}
