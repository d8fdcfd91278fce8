// Package tablefile reads tables from files. It goes by what a file holds, since its name often misleads.
package tablefile

import (
	"bytes"
	"context"
	"io"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/excel/xlsx"
	"github.com/rbialm/rbialm/internal/finding"
)

// The codes of this package's faults, besides those of package xlsx.
const (
	codeUnreadable = "file.unreadable"
	codeType       = "file.type"
	codeEmpty      = "file.empty"
	codePassword   = "file.password"
	codeQuote      = "file.quote"
)

// maxInMemory bounds a file that must be held whole: one that is encrypted, piped in, or HTML.
const maxInMemory = 256 << 20

// File is one input. Its content must stay readable for as long as its tables are in use.
type File struct {
	Name    string // without its folder
	Content io.ReaderAt
	Size    int64
	Extract bool // it holds positions to add to the book's

	folder    string      // of a part of a Parquet table, whose Name is then its path from that folder's name on
	partition [][2]string // the columns and values that its folders' names give, if it is Parquet
	hash      *runningHash
	queried   *table.Sheet // of a .sql file that has been run
}

// Options say how files may be read.
type Options struct {
	// Password is asked only if a workbook is encrypted.
	Password func() (string, error)
	// Convert lets LibreOffice, if it is installed, convert the workbook formats that we do not read.
	Convert bool
	Limits  xlsx.Limits
	// Queries runs the .sql files that [Open] finds. Without it they are refused.
	Queries RunQueries
	// Progress hears how many bytes of the tables have been reached.
	Progress func(done, total int64)
}

// Read makes one book of the files. Among several, a workbook with one sheet is named after its file, as a text
// file is. A file that cannot be read gives a *finding.Fault, here or when its sheet is read.
func Read(ctx context.Context, files []File, opts Options) (*table.Source, error) {
	if len(files) == 0 {
		return nil, refuse(codeEmpty, "No file was given.")
	}
	own := 0
	files = slices.Clone(files)
	for i, file := range files {
		if files[i].hash = newRunningHash(file); !file.Extract {
			own++
		}
	}
	src := &table.Source{Name: files[0].Name, Digest: sync.OnceValues(func() (string, error) { return digest(ctx, files) })}
	r := reader{Options: opts, meter: &meter{report: opts.Progress}}
	for i, file := range files {
		if i > 0 && file.folder != "" && file.folder == files[i-1].folder {
			continue // it was read with the first part
		}
		sheets, err := r.tables(ctx, files[i:])
		if err != nil {
			return nil, err
		}
		for _, sheet := range sheets {
			if len(sheets) == 1 && (own > 1 || file.Extract) && isDefaultTab(sheet.Name) {
				sheet.Name = stem(file.Name)
			}
			if slices.ContainsFunc(src.Sheets, func(s *table.Sheet) bool { return strings.EqualFold(s.Name, sheet.Name) }) {
				sheet.Name = "[" + file.Name + "]" + sheet.Name // as Excel names a sheet of another workbook
			}
			sheet.Extract = file.Extract
			src.Sheets = append(src.Sheets, sheet)
		}
	}
	return src, nil
}

func isDefaultTab(name string) bool {
	return strings.EqualFold(strings.TrimRight(name, "0123456789 "), "sheet")
}

// stem is a file's name without its extensions.
func stem(name string) string {
	if strings.EqualFold(path.Ext(name), ".gz") {
		name = name[:len(name)-len(".gz")]
	}
	return strings.TrimSuffix(name, path.Ext(name))
}

func (f File) reader() io.Reader { return io.NewSectionReader(f.Content, 0, f.Size) }

// InMemory makes a File of bytes.
func InMemory(name string, content []byte) File {
	return File{Name: name, Content: bytes.NewReader(content), Size: int64(len(content))}
}

// readAll holds a whole stream in memory, within the limit.
func readAll(r io.Reader) ([]byte, error) {
	content, err := io.ReadAll(io.LimitReader(r, maxInMemory+1))
	if len(content) > maxInMemory {
		return nil, tooLargeToHold()
	}
	return content, err
}

func tooLargeToHold() error {
	return xlsx.TooLarge(finding.Place{}, "A file of this kind is read up to %s. Save it as a plain CSV or .xlsx file.", xlsx.Size(maxInMemory))
}

func refuse(code, format string, args ...any) error {
	return finding.Faultf(finding.Place{}, code, format, args...)
}
