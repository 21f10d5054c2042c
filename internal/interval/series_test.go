package interval

import (
	"math/big"
	"testing"
)

func TestConstants(t *testing.T) {
	for c, value := range map[constant]Big{ln2: bigLn2(200), halfPi: bigPi(200).shift(-1)} {
		if rest := Precision(200).Sub(value, BigPoint(c.head)).Interval(); rest != c.rest {
			t.Errorf("the rest after %x is %x, not %x", c.head, rest, c.rest)
		}
	}
}

// Its callers add guard bits, which would hide an allowance that is too small.
func TestOverOddFactorialsHoldsItsSum(t *testing.T) {
	for w := 1.1; w < 30; w *= 1.1 {
		sum, term := new(big.Float).SetPrec(300), big.NewFloat(1).SetPrec(300)
		for k := range 300 {
			sum.Add(sum, term)
			term.Mul(term, big.NewFloat(w)).Quo(term, big.NewFloat(float64(2*k+3)))
		}
		if got := Precision(GuardBits).overOddFactorials(big.NewFloat(w)); got.Lo.Cmp(sum) > 0 || got.Hi.Cmp(sum) < 0 {
			t.Errorf("at %v, %v misses %.15g", w, got, sum)
		}
	}
}
