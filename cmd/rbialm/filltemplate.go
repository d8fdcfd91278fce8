package main

import (
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/atomicfile"
	"github.com/rbialm/rbialm/internal/tablefile"
	"github.com/rbialm/rbialm/templates/bridge/fill"
	"github.com/rbialm/rbialm/templates/bridge/locate"
)

// mappingSuffix names the mapping that is kept beside a template, in place of the template's extension.
const mappingSuffix = ".mapping.json"

// template is a file to fill.
type template struct {
	*fill.Template
	path, mapping string
	refusal       *engine.Finding // why it could not be opened
}

func (f *fillFlags) mappingOf(template string) string {
	if beside := strings.TrimSuffix(template, filepath.Ext(template)) + mappingSuffix; f.mapping == "" && exists(beside) {
		return beside
	}
	return f.mapping
}

var workbookExtensions = []string{".xlsx", ".xlsm", ".xltx", ".xltm"}

func (t *template) stem() string {
	return strings.TrimSuffix(filepath.Base(t.path), filepath.Ext(t.path))
}

// extension is that of the filled file. Excel opens a file only under the extension of its kind.
func (t *template) extension() string {
	if extension := strings.ToLower(filepath.Ext(t.path)); slices.Contains(workbookExtensions, extension) {
		return extension
	}
	return ".xlsx"
}

// open reads the template and its mapping. A fault in either fails that template's fills, not the run.
func (t *template) open(cmd *cobra.Command) error {
	if err := t.read(cmd); err != nil {
		refusal := findingOf(err, "file.unreadable")
		t.refusal = &refusal
	}
	return cmd.Context().Err()
}

func (t *template) read(cmd *cobra.Command) error {
	var mapping *locate.Mapping
	if t.mapping != "" {
		data, err := os.ReadFile(t.mapping)
		if err != nil {
			return err
		}
		if mapping, err = locate.ParseMapping(data); err != nil {
			return err
		}
	}
	file, release, err := tablefile.OpenFile(t.path)
	if err != nil {
		return err
	}
	cobra.OnFinalize(func() { _ = release() }) // it is only read
	pkg, err := tablefile.Workbook(cmd.Context(), file, tablefile.Options{})
	if err != nil {
		return err
	}
	t.Template, err = fill.Open(cmd.Context(), pkg, mapping)
	return err
}

// checkDraft lets --save-mapping replace no file but the mapping in use, whose entries the draft keeps.
func (r *filling) checkDraft() error {
	if r.saveMapping != "" && exists(r.saveMapping) && atomicfile.Overwrites(r.saveMapping, []string{r.templates[0].mapping}, tablefile.Reads) == "" {
		return usagef("%s is there already; choose another name, or add to it by giving it as --mapping too", r.saveMapping)
	}
	if r.saveMapping != "" && !strings.EqualFold(filepath.Ext(r.saveMapping), ".json") {
		return usagef("--save-mapping must end in .json")
	}
	return nil
}

func (r *filling) saveDraft() error {
	t := r.templates[0]
	if r.saveMapping == "" || t.refusal != nil {
		return nil
	}
	return atomicfile.Write(r.cmd.Context(), r.saveMapping, 0o666, func(w io.Writer) error { return printJSON(w, t.Draft()) })
}
