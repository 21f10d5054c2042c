// Casestudy repeats the experiment of the paper's Section 4. It runs
// winding_number_edge in real arithmetic, in float64 and transformed, on random
// points and on points ever nearer to an edge, and draws a patch across one edge.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
)

func main() {
	runs := flag.Int("runs", 20_000, "runs for each distance")
	seed := flag.Uint64("seed", 1, "seed of the points")
	picture := flag.String("picture", "casestudy.svg", "where to write the picture; empty for nowhere")
	flag.Parse()
	log.SetFlags(0)
	if *runs < 1 || flag.NArg() > 0 {
		log.Fatal("casestudy: -runs must be positive, and there are no arguments; see -help")
	}
	if err := report(os.Stdout, *runs, *seed); err != nil {
		log.Fatal("casestudy: ", err)
	}
	if *picture != "" {
		if err := os.WriteFile(*picture, draw(), 0o666); err != nil {
			log.Fatal("casestudy: ", err)
		}
		fmt.Println("\nThe picture is in", *picture)
	}
}
