package kml

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
)

// A folder is a Folder or a Document. Its name may come after what it holds,
// so its path is not known until the file has been read.
type folder struct {
	parent *folder
	name   string
	quoted json.RawMessage // its path, once asked for, which its placemarks share
}

// path returns the names from the outermost folder down to f, with slashes
// between, as a JSON string. Each is cut to 200 characters, since it is repeated.
func (f *folder) path() json.RawMessage {
	if f.quoted == nil {
		var names []string
		for outer := f; outer != nil; outer = outer.parent {
			if outer.name != "" {
				names = append(names, fmt.Sprintf("%.200s", outer.name))
			}
		}
		slices.Reverse(names)
		f.quoted = model.QuoteJSON(strings.Join(names, "/"))
	}
	return f.quoted
}
