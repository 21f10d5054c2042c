package interval

import "testing"

func TestConstants(t *testing.T) {
	for c, value := range map[constant]Big{ln2: bigLn2(200), halfPi: bigPi(200).shift(-1)} {
		if rest := Precision(200).Sub(value, BigPoint(c.head)).Interval(); rest != c.rest {
			t.Errorf("the rest after %x is %x, not %x", c.head, rest, c.rest)
		}
	}
}
