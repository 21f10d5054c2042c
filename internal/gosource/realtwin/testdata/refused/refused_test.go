package p

//stablefp:real
func inTest(x float64) float64 { return x * x } // refused: inTest is in a file that not every build has
