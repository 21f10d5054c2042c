// Package realtwin shows a real twin as the oracle of a property test: FReal is what F
// would give on real numbers, so any input on which the two differ is a rounding bug.
package realtwin

//go:generate go run ../../transform/cmd/stablefp gen

// affordable returns how many of the items, from the first on, the budget pays for.
//
//stablefp:real decimal
func affordable(prices []float64, budget float64) int {
	total := 0.0
	for i, price := range prices {
		if total += price; total > budget {
			return i
		}
	}
	return len(prices)
}
