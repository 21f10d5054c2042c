package exactstage

import "math/bits"

// A wide is an integer modulo 2²⁵⁶, in two's complement, lowest word first.
// Sums and products may wrap round on the way: a result that fits is still right.
type wide struct{ w0, w1, w2, w3 uint64 }

const wideBits = 256

func wideOf(x int64) wide {
	sign := uint64(x >> 63)
	return wide{uint64(x), sign, sign, sign}
}

// shifted returns x·2ⁿ.
func shifted(x int64, n uint) wide {
	var words [4]uint64
	if n < wideBits {
		words[n/64] = 1 << (n % 64)
	}
	result := wideOf(x)
	result.setProduct(&result, &wide{words[0], words[1], words[2], words[3]})
	return result
}

func (z *wide) setSum(x, y *wide) {
	w0, carry := bits.Add64(x.w0, y.w0, 0)
	w1, carry := bits.Add64(x.w1, y.w1, carry)
	w2, carry := bits.Add64(x.w2, y.w2, carry)
	z.w3, _ = bits.Add64(x.w3, y.w3, carry)
	z.w0, z.w1, z.w2 = w0, w1, w2
}

func (z *wide) setDifference(x, y *wide) {
	w0, borrow := bits.Sub64(x.w0, y.w0, 0)
	w1, borrow := bits.Sub64(x.w1, y.w1, borrow)
	w2, borrow := bits.Sub64(x.w2, y.w2, borrow)
	z.w3, _ = bits.Sub64(x.w3, y.w3, borrow)
	z.w0, z.w1, z.w2 = w0, w1, w2
}

// setProduct is long multiplication, without the words that fall off the top.
func (z *wide) setProduct(x, y *wide) {
	w3 := x.w0*y.w3 + x.w1*y.w2 + x.w2*y.w1 + x.w3*y.w0
	w1, w0 := bits.Mul64(x.w0, y.w0)
	hi, w2 := bits.Mul64(x.w1, y.w1)
	w3 += hi

	hi, lo := bits.Mul64(x.w0, y.w1)
	w1, carry := bits.Add64(w1, lo, 0)
	w2, carry = bits.Add64(w2, hi, carry)
	w3, _ = bits.Add64(w3, 0, carry)
	hi, lo = bits.Mul64(x.w1, y.w0)
	w1, carry = bits.Add64(w1, lo, 0)
	w2, carry = bits.Add64(w2, hi, carry)
	w3, _ = bits.Add64(w3, 0, carry)

	hi, lo = bits.Mul64(x.w0, y.w2)
	w2, carry = bits.Add64(w2, lo, 0)
	w3, _ = bits.Add64(w3, hi, carry)
	hi, lo = bits.Mul64(x.w2, y.w0)
	w2, carry = bits.Add64(w2, lo, 0)
	w3, _ = bits.Add64(w3, hi, carry)
	z.w0, z.w1, z.w2, z.w3 = w0, w1, w2, w3
}

// setWordProduct is setProduct for operands that fit an int64.
func (z *wide) setWordProduct(x, y *wide) {
	hi, lo := bits.Mul64(x.w0, y.w0)
	hi -= x.w1&y.w0 + y.w1&x.w0 // w1 is all ones for a negative operand, which was read as 2⁶⁴ too large
	sign := uint64(int64(hi) >> 63)
	z.w0, z.w1, z.w2, z.w3 = lo, hi, sign, sign
}

func (x *wide) sign() int {
	switch {
	case int64(x.w3) < 0:
		return -1
	case x.w0|x.w1|x.w2|x.w3 == 0:
		return 0
	}
	return 1
}
