package wellknown

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/stablefp/stablefp/polycarp/geofile/internal/model"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/text"
	"github.com/stablefp/stablefp/polycarp/geofile/internal/words"
)

// ErrNotTable reports text in which no cell holds a geometry.
var ErrNotTable = errors.New("no column holds geometries")

// A layout is a table as one separator splits it.
type layout struct {
	rows     [][]string
	lines    []int        // of each row
	geometry map[int]bool // the columns in which some cell is a geometry
	header   int          // its row, or -1
	err      error        // that ended the reading
}

// ReadTable reads a feature from each row below the header. The separator is the
// one under which the header is widest and some cell is a whole geometry.
func ReadTable(data []byte) (*model.File, error) {
	if bytes.IndexByte(data, '\n') < 0 {
		data = bytes.ReplaceAll(data, []byte("\r"), []byte("\n"))
	}
	var best rune
	width := 0
	fault := ErrNotTable
	for _, separator := range ",;\t|" {
		switch l := split(data, separator, true); {
		case l.header >= 0 && len(l.rows[l.header]) > width:
			best, width = separator, len(l.rows[l.header])
		case len(l.geometry) > 0:
			fault = errors.New("the table needs a header that names each of its columns")
		}
	}
	if width == 0 {
		if fault == ErrNotTable && model.WKTPolygon.Match(data) {
			fault = errors.New("no cell of the table is a whole geometry; check its brackets, and put it in double quotes")
		}
		return nil, fault
	}
	return split(data, best, false).features()
}

// maxProbe is the row by which a geometry must come, so that other text is refused quickly.
const maxProbe = 10_000

// split reads the rows, or if only probing, those up to the first geometry.
func split(data []byte, separator rune, probing bool) *layout {
	l := &layout{geometry: map[int]bool{}, header: -1}
	reader := csv.NewReader(bytes.NewReader(data))
	reader.Comma, reader.FieldsPerRecord, reader.TrimLeadingSpace = separator, -1, separator != '\t'
	// A stray quote must not swallow rows in the real reading. A probe lets it
	// pass, so that the real reading can name it.
	reader.LazyQuotes = probing
	for !probing || len(l.geometry) == 0 && len(l.rows) < maxProbe {
		row, err := reader.Read()
		if err != nil {
			if err != io.EOF {
				l.err = err
			}
			break
		}
		first := len(l.geometry) == 0
		for column := range row {
			row[column] = strings.TrimFunc(row[column], text.IsSpace)
			if !l.geometry[column] && isGeometry(row[column]) {
				l.geometry[column] = true
			}
		}
		if first && len(l.geometry) > 0 {
			filled := row[:used(row)]
			l.header = slices.IndexFunc(l.rows, func(above []string) bool { return l.heads(above, filled) })
		}
		line, _ := reader.FieldPos(0)
		l.rows, l.lines = append(l.rows, row), append(l.lines, line)
	}
	return l
}

// heads reports whether a row could be the header of the first one with a
// geometry. A title fills one cell, and a header more.
func (l *layout) heads(above, row []string) bool {
	if len(above) < len(row) {
		return false
	}
	named := 0
	for column, cell := range above {
		if l.geometry[column] && (cell == "" || strings.Contains(cell, "((")) {
			return false
		}
		if cell != "" {
			named++
		}
	}
	return named >= min(2, len(row)) && !strings.HasPrefix(above[0], "sep=") && !strings.HasPrefix(above[0], "# ")
}

// used returns the length of a row without the empty cells at its end.
func used(row []string) int {
	for len(row) > 0 && row[len(row)-1] == "" {
		row = row[:len(row)-1]
	}
	return len(row)
}

func isGeometry(cell string) bool {
	data := []byte(cell)
	var f model.Feature
	if !StartsText(data) && !StartsHex(data) {
		return false
	}
	err := addGeometry(&f, data)
	return err == nil && f.Doubt == nil || errors.Is(cmp.Or(err, f.Doubt), model.ErrCurved)
}

func addGeometry(f *model.Feature, cell []byte) error {
	if StartsHex(cell) {
		return addHex(f, cell)
	}
	return addText(f, cell)
}

// maxName limits a name that every row repeats.
const maxName = 1000

func (l *layout) features() (*model.File, error) {
	if l.err != nil || l.header < 0 {
		return nil, fmt.Errorf("not valid CSV: %w", cmp.Or(l.err, ErrNotTable))
	}
	var file model.File
	header := l.rows[l.header]
	if slices.ContainsFunc(header, func(name string) bool { return len(name) > maxName }) {
		return nil, fmt.Errorf("%w: a column's name is longer than %d bytes", model.ErrTooLarge, maxName)
	}
	named := used(header)
	for i, row := range l.rows {
		switch {
		case used(row) == 0 || slices.Equal(row, header):
		case i < l.header:
			if slices.ContainsFunc(row, model.WKTPolygon.MatchString) {
				return nil, fmt.Errorf("line %d has a geometry above the header", l.lines[i])
			}
			file.Skipped = append(file.Skipped, fmt.Sprintf("line %d: text above the header", l.lines[i]))
		default:
			f, err := l.feature(header, row)
			if used(row) > len(header) || len(row) < named {
				f.Fault = fmt.Errorf("line %d has %d cells, and the header %d", l.lines[i], len(row), len(header))
			} else if err != nil {
				f.Fault = fmt.Errorf("line %d: %w", l.lines[i], err)
			}
			if f.Fault != nil {
				f.Shapes = append(f.Shapes, model.Salvage([]byte(strings.Join(row, ",")), model.WKTPosition))
			}
			file.Add(f)
		}
	}
	return &file, nil
}

func (l *layout) feature(header, row []string) (f model.Feature, err error) {
	area := -1 // the first column that has one
	for column, cell := range row[:min(len(row), len(header))] {
		switch {
		case l.geometry[column] && (cell == `\N` || strings.EqualFold(cell, "NULL")):
		case l.geometry[column]:
			before := len(f.Shapes)
			err = cmp.Or(err, addGeometry(&f, []byte(cell)))
			switch {
			case !slices.ContainsFunc(f.Shapes[before:], func(s model.Shape) bool { return s.HasArea() }):
			case area < 0:
				area = column
			case cell != row[area]: // say a zone and its bounding box, whose union is not the zone
				f.Suspect(fmt.Errorf("it has one area in %.40q and another in %.40q; keep the column that is the zone", header[area], header[column]))
			}
		case model.WKTPolygon.MatchString(cell):
			f.Suspect(fmt.Errorf("its %.40q looks like a geometry, but is not valid WKT", header[column]))
			fallthrough
		case header[column] != "" || cell != "":
			f.SetText(header[column], withDecimalPoint(header[column], cell))
		}
	}
	f.Name = f.Properties.Name()
	return f, err
}

// decimalComma matches a number, perhaps with a unit, whose comma cannot mark thousands.
var decimalComma = regexp.MustCompile(`^[-+]?(\d+,(\d\d?|\d{4,})|0,\d+)(\s*[a-zA-Z][a-zA-Z ]*(84)?)?$`)

// withDecimalPoint turns the decimal comma of a limit or a radius into a point.
func withDecimalPoint(key, cell string) string {
	if strings.Contains(cell, ",") && decimalComma.MatchString(cell) &&
		(words.KeyOf(key).Holds == words.Limit || strings.Contains(strings.ToLower(key), "radius")) {
		return strings.Replace(cell, ",", ".", 1)
	}
	return cell
}
