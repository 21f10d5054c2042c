package fpcore_test

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/expr/fpcore"
	"github.com/stablefp/stablefp/internal/testkit/shareddata"
)

func readSuite(t *testing.T) map[string][]fpcore.Core {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join(shareddata.Path(t, "fpbench"), "*.fpcore"))
	suite := map[string][]fpcore.Core{}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err == nil {
			suite[filepath.Base(path)], err = fpcore.Parse(bytes.NewReader(data), fpcore.WithLoopLimit(100))
		}
		if err != nil {
			t.Fatal(path, err)
		}
	}
	return suite
}

func TestFPBenchConvertsAndReadsBack(t *testing.T) {
	var read, arrays, mixed int
	for _, cores := range readSuite(t) {
		for _, core := range cores {
			switch {
			case core.Err == nil:
				roundTrip(t, core)
				read++
			case !errors.Is(core.Err, fpcore.ErrUnsupported):
				t.Errorf("%s: %v", core.Name, core.Err)
			case strings.Contains(core.Err.Error(), "array"):
				arrays++
			case strings.Contains(core.Err.Error(), ":precision"):
				mixed++
			}
		}
	}
	if read != 131 || arrays != 5 || mixed != 3 {
		t.Errorf("%d convert, %d return arrays and %d mix precisions; want 131, 5 and 3", read, arrays, mixed)
	}
}

func TestFPBenchBoxesHoldTheWitnesses(t *testing.T) {
	suite := readSuite(t)
	table, err := os.ReadFile(shareddata.Path(t, "bounds.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		cells := strings.Split(row, "\t")
		cores := suite[cells[0]]
		core := cores[slices.IndexFunc(cores, func(c fpcore.Core) bool { return c.Name == cells[1] })]
		witness := strings.Fields(cells[len(cells)-1])
		for i, param := range core.Func.Params() {
			value, err := strconv.ParseFloat(witness[i], 64)
			if r, ok := core.Ranges[param.Name()]; err != nil || !ok || value < r.Lo || value > r.Hi || r.Hi-r.Lo > 1e6 {
				t.Errorf("%s: %v = %s, and its range is %v", core.Name, param, witness[i], r)
			}
		}
	}
}
