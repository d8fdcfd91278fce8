package locate

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/finding"
)

// MappingVersion is the format of mapping files.
const MappingVersion = 1

// Mapping settles what a template's captions leave open. It is stored as JSON.
type Mapping struct {
	Version int            `json:"version"`
	Sheets  []SheetMapping `json:"sheets"`
}

// SheetMapping speaks for a sheet, or for the form that starts within a range of it.
type SheetMapping struct {
	Sheet    string `json:"sheet"`
	Range    string `json:"range,omitempty"`
	Skip     bool   `json:"skip,omitempty"`
	Form     string `json:"form,omitempty"`
	Currency string `json:"currency,omitempty"`
	Unit     string `json:"unit,omitempty"`
	// Fields gives the cell of each field's value, by its kind.
	Fields  map[string]string `json:"fields,omitempty"`
	Rows    []Entry           `json:"rows,omitempty"`
	Columns []Entry           `json:"columns,omitempty"`
}

// Entry says what a line or a column is. It is found by its caption, by its caption's cell, or by both.
type Entry struct {
	Caption string `json:"caption,omitempty"`
	Cell    string `json:"cell,omitempty"`
	// Is lists the ids of the rows or columns that it adds up. Empty, it says to leave the line alone; nil says nothing.
	Is []string `json:"is"`
	// Closest is a draft's hint to the reader, and is not read.
	Closest []string `json:"closest,omitempty"`
}

// ParseMapping reads a mapping file. Its error is a *finding.Fault.
func ParseMapping(data []byte) (*Mapping, error) {
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	var m Mapping
	var version struct{ Version int }
	if json.Unmarshal(data, &version) == nil && version.Version != MappingVersion {
		return nil, finding.Faultf(finding.Place{}, "mapping.version", `the mapping has "version": %d, and this program reads version %d.`, version.Version, MappingVersion)
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(&m)
	if err == nil && decoder.More() {
		return nil, finding.Faultf(finding.Place{}, "mapping.unreadable", "the mapping has more text after its closing brace.")
	}
	if err != nil {
		return nil, finding.Faultf(finding.Place{}, "mapping.unreadable", "the mapping cannot be read: %s. Start from the draft that fill --save-mapping writes.",
			strings.TrimPrefix(err.Error(), "json: "))
	}
	return &m, nil
}

// Draft writes down the lines and columns that are unknown or loosely read, for a person to complete. It keeps what
// the mapping that was used, which may be nil, already says.
func (f *Found) Draft(used *Mapping) *Mapping {
	m := &Mapping{Version: MappingVersion, Sheets: []SheetMapping{}}
	if used != nil {
		open := func(e Entry) bool { return e.Is == nil }
		for _, s := range used.Sheets {
			s.Rows, s.Columns = slices.DeleteFunc(slices.Clone(s.Rows), open), slices.DeleteFunc(slices.Clone(s.Columns), open)
			m.Sheets = append(m.Sheets, s)
		}
	}
	for _, c := range f.Copies {
		doubted := map[[2]string]bool{}
		for _, found := range c.Findings {
			doubted[[2]string{found.Sheet, found.Cell}] = true
		}
		for _, b := range c.Blocks {
			s := SheetMapping{Sheet: b.Sheet.Name}
			for _, line := range c.Lines {
				if line.Block == b && !line.Ignored && (len(line.Of) == 0 || doubted[[2]string{s.Sheet, line.At.String()}]) {
					s.Rows = append(s.Rows, Entry{Caption: line.Caption, Cell: line.At.String(), Is: c.RowIDs(line.Of), Closest: c.RowIDs(line.Closest)})
				}
			}
			for _, column := range b.Columns {
				if doubted[[2]string{s.Sheet, column.At.String()}] {
					s.Columns = append(s.Columns, Entry{Caption: column.Caption, Cell: column.At.String(), Is: c.ColumnIDs(column.Of)})
				}
			}
			m.merge(s)
		}
	}
	return m
}

// merge adds entries to those that the mapping has for the whole of their sheet.
func (m *Mapping) merge(s SheetMapping) {
	for i := range m.Sheets {
		if old := &m.Sheets[i]; old.Sheet == s.Sheet && old.Range == "" {
			old.Rows, old.Columns = append(old.Rows, s.Rows...), append(old.Columns, s.Columns...)
			return
		}
	}
	m.Sheets = append(m.Sheets, s)
}

// RowIDs gives the ids of rows of the copy's form.
func (c *Copy) RowIDs(rows []int) (ids []string) {
	for _, row := range rows {
		ids = append(ids, c.Form.Rows[row].ID)
	}
	return ids
}

// ColumnIDs gives the ids of columns of the copy's form.
func (c *Copy) ColumnIDs(columns []int) (ids []string) {
	for _, column := range columns {
		ids = append(ids, c.Form.Columns[column].ID)
	}
	return ids
}
