package utf_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stablefp/stablefp/internal/utf"
)

func TestDecode(t *testing.T) {
	for _, c := range []struct{ data, text, err string }{
		{"", "", "<nil>"},
		{"\ufeffaü", "aü", "<nil>"},
		{"a\xfc", "a\xfc", "<nil>"},
		{"\xff\xfe\xfc\x00\x3d\xd8\xe9\xde", "ü🛩", "<nil>"},
		{"\xfe\xff\x00\xfc\xd8\x3d\xde\xe9", "ü🛩", "<nil>"},
		{"a\x00b\x00", "ab", "<nil>"},
		{"\x00a\x00b", "ab", "<nil>"},
		{"\xff\xfe\x00\x00\xe9\xf6\x01\x00", "🛩", "<nil>"},
		{"\x00\x00\x00a\x00\x01\xf6\xe9", "a🛩", "<nil>"},
		{"a\x00b", "a", "cut off"},
		{"a\x00\x3d\xd8", "a", "cut off"},
		{"a\x00\r\x00\x3d\xd8b\x00", "a\r", "line 2 is not valid UTF-16"},
		{"a\x00\xe9\xde", "a", "line 1 is not valid UTF-16"},
		{"a\x00\x00\x00\x00\x00\x11\x00", "a", "not valid UTF-32"},
	} {
		if text, err := utf.Decode([]byte(c.data)); string(text) != c.text || !strings.Contains(fmt.Sprint(err), c.err) {
			t.Errorf("%q gave %q and %v, want %q and %s", c.data, text, err, c.text, c.err)
		}
	}
}
