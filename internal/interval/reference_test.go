package interval_test

import (
	_ "embed"
	"math/big"
	"strconv"
	"strings"
	"testing"

	. "github.com/stablefp/stablefp/internal/interval"
	"github.com/stablefp/stablefp/internal/ir"
)

// Each line is a function, its value from mpmath, and its arguments.
//
//go:embed testdata/reference.txt
var reference string

func TestAgainstReference(t *testing.T) {
	ops := map[string]ir.Op{}
	for _, op := range arithmetic {
		ops[op.String()] = op
	}
	for _, line := range strings.Split(strings.TrimSpace(reference), "\n") {
		fields := strings.Fields(line)
		t.Run(fields[0]+strings.Join(fields[2:], ","), func(t *testing.T) {
			t.Parallel() // with -race, this tests the caches of constants
			want, _, err := big.ParseFloat(fields[1], 0, 5000, big.ToNearestEven)
			if err != nil {
				t.Fatal(err)
			}
			var args []Interval
			var bigArgs []Big
			for _, field := range fields[2:] {
				x, err := strconv.ParseFloat(field, 64)
				if err != nil {
					t.Fatal(err)
				}
				args, bigArgs = append(args, Point(x)), append(bigArgs, BigPoint(x))
			}
			op := ops[fields[0]]
			got, _ := ir.Enclose(op, args...)
			if big.NewFloat(got.Lo).Cmp(want) > 0 || big.NewFloat(got.Hi).Cmp(want) < 0 {
				t.Errorf("%v misses %.20g", got, want)
			}
			if got.IsFinite() && got.Width() > got.Mag()*0x1p-41+0x1p-1070 {
				t.Errorf("%v is wide", got)
			}
			precs := []uint{2, 53, 200}
			if want.MinPrec() > 4200 {
				precs = append(precs, 380, 1000, 4096)
			}
			for _, prec := range precs {
				got, status := ir.EncloseBig(prec, op, bigArgs...)
				if status != Defined || got.Lo.Cmp(want) > 0 || got.Hi.Cmp(want) < 0 {
					t.Fatalf("at %d bits: %v, %v misses %.20g", prec, got, status, want)
				}
				if width := new(big.Float).Sub(got.Hi, got.Lo); width.Sign() != 0 && width.MantExp(nil) > want.MantExp(nil)-int(prec)+3 {
					t.Errorf("at %d bits: the width is %.3g", prec, width)
				}
			}
		})
	}
}
