package exact_test

import (
	"testing"

	"github.com/stablefp/stablefp/transform/exact"
)

// The words for the discrete operations and hypot. Users' generated files hold
// such texts, so this one must never be edited.
const version1Discrete = `
stablefp 1; name "cells"; format 53 1074; precision 256; input "x"; input "y";
param 0; param 1; / 0 1; floor 2; ceil 2; trunc 2; round 2; const 1/10; mod 0 7;
+ 3 4; + 5 6; hypot 10 8; neg 1; copysign 11 12; * 9 13; end`

func TestDiscreteWordsStillRun(t *testing.T) {
	// 1/y is a hair below 10, and one tenth goes into 1 exactly.
	if got, err := exact.Load(version1Discrete).Eval(1, 0.1); got != (9+10)*-(9+10) || err != nil {
		t.Errorf("got %v, %v", got, err)
	}
}
