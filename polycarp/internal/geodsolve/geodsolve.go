// Package geodsolve runs GeographicLib's GeodSolve, as an oracle for tests.
package geodsolve

import (
	"bytes"
	"fmt"
	"os/exec"
	"testing"
)

// Direct takes rows of longitude, latitude, azimuth and metres, and returns the
// longitude and latitude that each leads to. It skips the test if GeodSolve is absent.
func Direct(tb testing.TB, rows [][4]float64) [][2]float64 {
	tb.Helper()
	places := make([][2]float64, len(rows))
	for i, out := range run(tb, rows, [4]int{1, 0, 2, 3}) {
		places[i] = [2]float64{out[1], out[0]}
	}
	return places
}

// Inverse takes rows of two places, each longitude first, and returns the
// metres between them and the azimuth at the first. It skips as Direct does.
func Inverse(tb testing.TB, rows [][4]float64) (meters, azimuths []float64) {
	tb.Helper()
	for _, out := range run(tb, rows, [4]int{1, 0, 3, 2}, "-i") {
		meters, azimuths = append(meters, out[2]), append(azimuths, out[0])
	}
	return meters, azimuths
}

func run(tb testing.TB, rows [][4]float64, order [4]int, flags ...string) [][3]float64 {
	tb.Helper()
	path, err := exec.LookPath("GeodSolve")
	if err != nil {
		tb.Skip("GeographicLib's GeodSolve is absent")
	}
	var in bytes.Buffer
	for _, r := range rows {
		// No exponents: GeodSolve reads an e as east.
		fmt.Fprintf(&in, "%.16f %.16f %.16f %.16f\n", r[order[0]], r[order[1]], r[order[2]], r[order[3]])
	}
	cmd := exec.Command(path, append(flags, "-p", "9")...)
	cmd.Stdin = &in
	text, err := cmd.Output()
	if err != nil {
		tb.Fatalf("GeodSolve: %v", err)
	}
	out, reader := make([][3]float64, len(rows)), bytes.NewReader(text)
	for i := range out {
		if _, err := fmt.Fscan(reader, &out[i][0], &out[i][1], &out[i][2]); err != nil {
			tb.Fatalf("GeodSolve, row %d: %v", i, err)
		}
	}
	return out
}
