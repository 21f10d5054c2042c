package realtwin

import (
	"bytes"
	"os"
	"testing"

	"github.com/stablefp/stablefp/internal/gosource/twin"
)

func TestTwinIsFresh(t *testing.T) {
	files, err := twin.Generate(".", ".")
	if err != nil {
		t.Fatal(err)
	}
	if old, _ := os.ReadFile(files[0].Path); !bytes.Equal(bytes.ReplaceAll(old, []byte("\r\n"), []byte("\n")), files[0].Text) {
		t.Errorf("%s is stale: run go generate ./...", files[0].Path)
	}
}
