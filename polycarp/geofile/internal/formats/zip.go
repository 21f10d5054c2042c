package formats

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"strings"

	"github.com/stablefp/stablefp/polycarp/geofile/internal/kml"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/shapefile"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/text"
)

// harmless matches the entries that cannot hold a zone: indexes, styles, metadata, pictures and papers.
var harmless = regexp.MustCompile(`\.(sbn|sbx|qix|qpj|qmd|qml|sld|lyrx?|idx|atx|ain|aih|fbn|fbx|ixs|mxs|shp\.xml|iso\.xml|` +
	`png|jpe?g|gif|bmp|tiff?|ico|svg|dae|pdf|html?|md|docx?|xsl|css)$|(^|/)(readme|licen[cs]e|copyright)[^/]*\.txt$|(^|[/._-])version\.txt$|(^|/)(readme|license|wfsrequest\.txt|thumbs\.db)$`)

// An archive is the entries of a zip file, by their names in lower case.
type archive map[string]*zip.File

func entryKey(name string) string {
	return path.Clean(strings.ToLower(strings.ReplaceAll(name, `\`, "/")))
}

// readZip reads every KML document and shapefile in an archive, in its order.
func readZip(data []byte, limit int64) (*model.File, error) {
	reader, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // no entry is written anywhere
		return nil, fmt.Errorf("the zip archive is damaged, or %w", model.ErrCutOff)
	}
	entries := archive{}
	var keys []string
	left := uint64(limit)
	for _, entry := range reader.File {
		key := entryKey(entry.Name)
		if base := path.Base(key); strings.HasSuffix(entry.Name, "/") || strings.HasPrefix(base, "._") || base == ".ds_store" {
			continue
		}
		if entries[key] != nil {
			return nil, fmt.Errorf("the zip archive holds %.80q twice", entry.Name)
		}
		entries[key], keys = entry, append(keys, key)
		if harmless.MatchString(key) {
			continue
		}
		// Package zip fails an entry that is longer than it says.
		if entry.UncompressedSize64 > left {
			return nil, fmt.Errorf("%w: more than %d bytes once unzipped; MaxBytes raises the limit", model.ErrTooLarge, limit)
		}
		left -= entry.UncompressedSize64
	}
	var all model.File
	found := false
	for _, key := range keys {
		name := entries[key].Name
		switch extension := path.Ext(key); {
		case extension == ".kml" || extension == ".shp":
			file, err := entries.read(key)
			if err != nil {
				return nil, fmt.Errorf("%.80q: %w", name, err)
			}
			found = true
			join(&all, file, name)
		case strings.Contains(" .dbf .prj .cpg .cst .shx ", " "+extension+" ") && entries[strings.TrimSuffix(key, extension)+".shp"] != nil:
		case harmless.MatchString(key) || extension == ".shx":
			all.Skipped = append(all.Skipped, fmt.Sprintf("the entry %.80q", name))
		default:
			all.Doubt = cmp.Or(all.Doubt, fmt.Errorf("the zip archive holds %.80q, which may have zones; unzip it, and read each file by itself", name))
		}
	}
	if !found {
		return nil, errors.New("the zip archive holds no .kml or .shp file; unzip it, and read what it holds")
	}
	return &all, nil
}

func (a archive) read(key string) (*model.File, error) {
	data, err := a.content(key)
	if err != nil {
		return nil, err
	}
	if stem, ok := strings.CutSuffix(key, ".shp"); ok {
		parts, err := shapefile.Gather(data, func(extension string) ([]byte, error) { return a.content(stem + extension) })
		if err != nil {
			return nil, err
		}
		return shapefile.Read(parts)
	}
	if data, err = text.Decode(data); err != nil {
		return nil, err
	}
	if len(bytes.TrimSpace(data)) == 0 {
		return nil, model.ErrCutOff
	}
	return kml.Read(data, func(href string) bool {
		target := path.Join(path.Dir(key), entryKey(href))
		return !strings.Contains(href, ":") && !path.IsAbs(href) && path.Ext(target) == ".kml" && a[target] != nil
	})
}

// content returns nil for an entry that is absent.
func (a archive) content(key string) ([]byte, error) {
	if a[key] == nil {
		return nil, nil
	}
	r, err := a[key].Open()
	if err != nil {
		return nil, err
	}
	defer r.Close()
	return io.ReadAll(r)
}

// join adds to all the file in an entry.
func join(all, file *model.File, entry string) {
	for _, f := range file.Features {
		f.Source = entry
		all.Features = append(all.Features, f)
	}
	all.Skipped, all.Notes = append(all.Skipped, file.Skipped...), append(all.Notes, file.Notes...)
	if all.Doubt == nil && file.Doubt != nil {
		all.Doubt = fmt.Errorf("%.80q: %w", entry, file.Doubt)
	}
}
