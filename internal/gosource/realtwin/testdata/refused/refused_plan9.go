package p

//stablefp:real
func Elsewhere(x float64) float64 { return x * x } // refused: Elsewhere is in a file that not every build has
