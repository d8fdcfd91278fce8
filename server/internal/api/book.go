package api

import (
	"context"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/excel/xlsx"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/tablefile"
)

// bookForm describes the form of every route that takes a book as files.
type bookForm struct {
	Book      []upload `json:"book" doc:"A workbook or CSV file, or several files named as in a book's folder."`
	Positions []upload `json:"positions,omitempty" doc:"Extracts whose positions are added to the book's."`
	Forms     string   `json:"forms,omitempty" doc:"Only these forms, with commas."`
	Settings  []string `json:"settings,omitempty" doc:"Overrides of the book's settings, each as key=value."`
	Password  string   `json:"password,omitempty" doc:"Of a protected workbook."`
}

var bookFields = []string{"book", "positions", "forms", "settings", "password"}

func (p parts) options() (engine.Options, error) {
	options := engine.Options{Settings: map[string]string{}}
	options.Forms = strings.Fields(strings.ToLower(strings.ReplaceAll(strings.Join(p.texts("forms"), ","), ",", " ")))
	for _, setting := range p.texts("settings") {
		key, value, ok := strings.Cut(setting, "=")
		if !ok || key == "" {
			return options, badRequest("The field settings takes key=value, such as as_of=2026-03-31, not %s.", finding.Quote(setting))
		}
		options.Settings[key] = value
	}
	return options, nil
}

// files lists the files of a field in the order of their names, which is the order in which a folder is read.
func (p parts) files(field string) ([]tablefile.File, error) {
	var files []tablefile.File
	for _, one := range p[field] {
		if one.file == "" {
			return nil, badRequest("The field %s takes a file, as with: curl -F %[1]s=@FILE.", field)
		}
		files = append(files, tablefile.InMemory(one.file, one.content))
	}
	slices.SortStableFunc(files, func(a, b tablefile.File) int { return strings.Compare(a.Name, b.Name) })
	return files, nil
}

// file gives the one file that a field must hold.
func (p parts) file(field string) (tablefile.File, error) {
	files, err := p.files(field)
	if err != nil || len(files) != 1 {
		return tablefile.File{}, badRequest("Send one file in the field %s, as with: curl -F %[1]s=@FILE.", field)
	}
	return files[0], nil
}

// reading gives the options for the form's files. The service never converts, since that would run LibreOffice on an upload.
func (c *call) reading(form parts) tablefile.Options {
	options := tablefile.Options{Limits: xlsx.Limits{Unzipped: c.Limits.UnzippedBytes}}
	if password := form.text("password"); password != "" {
		options.Password = func() (string, error) { return password, nil }
	}
	return options
}

// openBook opens the files of a field as one book, with any extracts. One that cannot be read gives a *finding.Fault.
func (c *call) openBook(ctx context.Context, form parts, field string, extracts ...tablefile.File) (*table.Source, error) {
	files, err := form.files(field)
	if err != nil {
		return nil, err
	}
	if len(files) == 0 {
		return nil, badRequest("Send the file in the field %s, as with: curl -F %[1]s=@FILE.", field)
	}
	for _, extract := range extracts {
		extract.Extract = true
		files = append(files, extract)
	}
	for i, file := range files {
		if slices.ContainsFunc(files[:i], func(other tablefile.File) bool { return other.Name == file.Name }) {
			return nil, badRequest("Two files are named %s, so its positions might count twice. Send it once, or rename one.", finding.Quote(file.Name))
		}
	}
	src, err := tablefile.Read(ctx, files, c.reading(form))
	if err == nil {
		c.note(src.Digest)
	}
	return src, err
}

// uploaded is a form that holds a book.
type uploaded struct {
	form    parts
	src     *table.Source
	options engine.Options
}

// uploadedBook reads a form with the fields of bookForm and the further ones named.
func (c *call) uploadedBook(ctx context.Context, further ...string) (u uploaded, err error) {
	if u.form, err = c.form(slices.Concat(bookFields, further)...); err != nil {
		return u, err
	}
	return c.bookIn(ctx, u.form)
}

func (c *call) bookIn(ctx context.Context, form parts) (u uploaded, err error) {
	u.form = form
	if u.options, err = form.options(); err != nil {
		return u, err
	}
	extracts, err := form.files("positions")
	if err != nil {
		return u, err
	}
	u.src, err = c.openBook(ctx, form, "book", extracts...)
	return u, err
}
