package polycarp_test

import (
	"fmt"
	"testing"

	"github.com/stablefp/stablefp/polycarp"
)

func TestUnitsAndReferencesPrintAsWords(t *testing.T) {
	got := fmt.Sprint([]polycarp.Unit{0, 1, 2, 3, 4, 5}, []polycarp.Reference{0, 1, 2, 3, 4, 5})
	const want = "[Unit(0) Plain Meters Feet FlightLevel Unknown] [Reference(0) Ground SeaLevel Ellipsoid StandardPressure Reference(5)]"
	if got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
