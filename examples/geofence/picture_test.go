package main

import (
	"bytes"
	"encoding/xml"
	"io"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func Example_route() {
	waypoints, err := os.Open("route.txt")
	if err != nil {
		log.Fatal(err)
	}
	defer waypoints.Close()
	if err := run([]string{"-margin", "10", "-route", "zones.geojson"}, waypoints, os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// leg 1  8.51,47.31,20 to 8.54,47.315,40      Allowed
	// leg 2  8.54,47.315,40 to 8.575,47.375,40    Forbidden  goes inside "café terrace"
	// leg 3  8.575,47.375,40 to 8.58,47.39995,100 Undecided  may go outside "survey area"
	// leg 4  8.58,47.39995,100 to 8.51,47.37,100  Undecided  may go outside "survey area"
	// leg 5  8.51,47.37,100 to 8.59,47.335,100    Allowed
	// The route is Forbidden: leg 2 goes inside "café terrace".
}

func drawn(t *testing.T, in []byte, args ...string) []byte {
	t.Helper()
	path := filepath.Join(t.TempDir(), "picture.svg")
	if err := run(append([]string{"-svg", path}, args...), bytes.NewReader(in), io.Discard); err != nil {
		t.Fatal(err)
	}
	return contents(t, path)
}

func contents(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestTheDocsPictureIsFresh(t *testing.T) {
	if !bytes.Equal(drawn(t, contents(t, "route.txt"), "-margin", "10", "-route", "zones.geojson"), contents(t, "../../docs/reference/route.svg")) {
		t.Error("run: go run . -margin 10 -route -svg ../../docs/reference/route.svg zones.geojson < route.txt")
	}
}

func TestNamesStayText(t *testing.T) {
	const zone = `{"type":"Feature","properties":{"name":"</text><b>&%s\u0001"},"geometry":{"type":"Polygon","coordinates":[[[0,0],[4,0],[0,4]]]}}`
	svg := drawn(t, []byte(zone), "-route", "-", "1,1", "5,5", "NaN,1")
	var picture struct {
		Text []string `xml:"text"`
	}
	if err := xml.Unmarshal(svg, &picture); err != nil || !slices.Contains(picture.Text, "</text><b>&%s\ufffd") || strings.Contains(string(svg), "NaN") {
		t.Errorf("%v in:\n%s", err, svg)
	}
}
