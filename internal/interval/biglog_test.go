package interval

import "testing"

// These precisions are just below 53·2ᵏ, where (*big.Float).Sqrt loses hundreds of bits. A
// logarithm that rests on it hangs there, or misses the true value.
func TestLogarithmsAddUpAtEveryPrecision(t *testing.T) {
	for _, p := range []Precision{64, 3300, 5000, 6561, 6721, 13330, 13370} {
		for _, x := range []float64{3, 3.8553099175862275, 1 + 0x1p-9, 1 - 0x1p-12, 1e-300} {
			log, _ := p.Log(BigPoint(x))
			ofSquare, _ := p.Log(p.square(BigPoint(x)))
			back, _ := p.Exp(log)
			if !p.Sub(ofSquare, log.shift(1)).holdsZero() || !p.Sub(back, BigPoint(x)).holdsZero() {
				t.Errorf("log %v at %d bits misses the true value", x, p)
			}
			if width := p.Sub(log, log).exponent() - log.exponent(); width > 8-int(p) {
				t.Errorf("log %v at %d bits is good to only %d", x, p, -width)
			}
		}
	}
}
