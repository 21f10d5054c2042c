// Package orient tells on which side of a line a point lies.
package orient

import (
	"errors"
	"math"
	"math/big"
)

var errUnsure = errors.New("orient: the sign is not certain")

// Sign returns the sign of (ax-px)*(by-py) - (ay-py)*(bx-px), or an error
// where rounding, underflow or overflow could change it.
func Sign(ax, ay, bx, by, px, py float64) (float64, error) {
	l, r := float64((ax-px)*(by-py)), float64((ay-py)*(bx-px))
	det, margin := l-r, float64(0x1p-51*(math.Abs(l)+math.Abs(r)))+0x1p-1020
	if det > margin {
		return 1, nil
	}
	if det < -margin {
		return -1, nil
	}
	return 0, errUnsure
}

// ExactSign returns the same sign for all finite inputs.
func ExactSign(ax, ay, bx, by, px, py float64) (float64, error) {
	if s, err := Sign(ax, ay, bx, by, px, py); err == nil {
		return s, nil
	}
	for _, v := range [...]float64{ax, ay, bx, by, px, py} {
		if v-v != 0 {
			return 0, errUnsure
		}
	}
	diff := func(a, b float64) *big.Float {
		return new(big.Float).SetPrec(4400).Sub(big.NewFloat(a), big.NewFloat(b))
	}
	l, r := diff(ax, px), diff(ay, py)
	return float64(l.Mul(l, diff(by, py)).Cmp(r.Mul(r, diff(bx, px)))), nil
}
