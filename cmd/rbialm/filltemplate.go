package main

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/atomicfile"
	"github.com/rbialm/rbialm/internal/job"
	"github.com/rbialm/rbialm/internal/tablefile"
)

// mappingSuffix names the mapping that is kept beside a template, in place of the template's extension.
const mappingSuffix = ".mapping.json"

// template is a file to fill.
type template struct {
	*job.Template
	path, mapping string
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
	if r.saveMapping == "" {
		return nil
	}
	draft, entries := r.templates[0].Draft()
	if r.draftSaved = entries; !r.draftSaved {
		fmt.Fprintln(r.cmd.ErrOrStderr(), "No mapping is written, as the template could not be read.")
		return nil
	}
	return atomicfile.Write(r.cmd.Context(), r.saveMapping, 0o666, func(w io.Writer) error { return printJSON(w, draft) })
}

// checkSettled lets --save-template replace no input and no filled file.
func (r *filling) checkSettled(books []bookToFill) error {
	if r.saveTemplate == "" {
		return nil
	}
	if extension := r.templates[0].extension(); !strings.EqualFold(filepath.Ext(r.saveTemplate), extension) {
		return usagef("--save-template must end in %s, as the template does", extension)
	}
	if slices.ContainsFunc(books, func(b bookToFill) bool { return filepath.Clean(b.outs[0]) == filepath.Clean(r.saveTemplate) }) {
		return usagef("--save-template and --out name the same file")
	}
	return protectInputs(r.saveTemplate, r.inputs...)
}

func (r *filling) saveSettled() error {
	if r.saveTemplate == "" {
		return nil
	}
	ctx := r.cmd.Context()
	err := atomicfile.Write(ctx, r.saveTemplate, 0o666, func(w io.Writer) error { return r.templates[0].WriteSettled(ctx, w) })
	if err == nil {
		fmt.Fprintln(r.cmd.ErrOrStderr(), "Wrote the template", oneLine(r.saveTemplate))
	}
	return err
}
