// Predicates compares a generated orientation test with plain float64.
// The programs are in gen, and the code made from them is in robust.
package main

import (
	"cmp"
	"fmt"
	"log"

	"github.com/stablefp/stablefp/examples/predicates/robust"
)

func main() {
	fmt.Println("Which side of the line from (12, 12) to (24, 24) are the floats near (0.5, 0.5) on?")
	fmt.Printf("\n%-32s   %s\n", "float64", "Orient2D")
	const size, first, ulp = 32, 32, 0x1p-53
	for row := size - 1; row >= 0; row-- {
		var plain, exact []byte
		for column := range size {
			x, y := 0.5+float64(first+column)*ulp, 0.5+float64(first+row)*ulp
			sign, err := robust.Orient2D(12, 12, 24, 24, x, y)
			if err != nil {
				log.Fatal(err)
			}
			plain = append(plain, "-0+"[1+cmp.Compare((12-x)*(24-y), (12-y)*(24-x))])
			exact = append(exact, "-0+"[1+int(sign)])
		}
		fmt.Printf("%s   %s\n", plain, exact)
	}
}
