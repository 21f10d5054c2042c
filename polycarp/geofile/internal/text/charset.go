package text

import (
	"fmt"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
)

// windowsNames gives the usual names of the code pages that Windows knows by number.
var windowsNames = map[string]string{"65001": "utf-8", "932": "shift_jis", "936": "gbk", "949": "euc-kr", "950": "big5", "28591": "latin1"}

// Charset returns the encoding that an XML declaration or a .cpg file names.
func Charset(written string) (encoding.Encoding, error) {
	name := strings.ToLower(strings.TrimFunc(written, IsSpace))
	number := name
	for _, prefix := range []string{"ansi", "oem", "cp", "iso", "-", " "} {
		number = strings.TrimPrefix(number, prefix)
	}
	candidates := []string{name, windowsNames[number], "windows-" + number, "cp" + number}
	if part, ok := strings.CutPrefix(number, "8859"); ok {
		candidates = append(candidates, "iso-8859-"+strings.TrimLeft(part, "-_"))
	}
	for _, name := range candidates {
		if e, err := htmlindex.Get(name); err == nil && e != encoding.Replacement {
			return e, nil
		}
		if e, err := ianaindex.IANA.Encoding(name); err == nil && e != nil {
			return e, nil
		}
	}
	return nil, fmt.Errorf("the character encoding %.40q is unknown; save the file as UTF-8", written)
}
