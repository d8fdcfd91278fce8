package tablefile

import (
	"bytes"
	"context"
	"errors"
	"io"
	"regexp"
	"slices"

	"github.com/klauspost/compress/gzip"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/excel/xlsx"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/parquetfile"
)

// headSize is how much of a file is looked at to tell its kind.
const headSize = 64 << 10

// The marks with which files begin.
const (
	zipMark      = "PK\x03\x04"
	compoundMark = "\xd0\xcf\x11\xe0"
	gzipMark     = "\x1f\x8b"
)

// foreign is a kind of workbook that only LibreOffice reads for us.
type foreign struct{ what, extension string }

func (f foreign) Error() string { return f.what }

var (
	oldExcel     = foreign{"an Excel 97-2003 workbook (.xls)", ".xls"}
	binaryExcel  = foreign{"a binary Excel workbook (.xlsb)", ".xlsb"}
	xmlExcel     = foreign{"an Excel 2003 XML workbook", ".xml"}
	openDocument = foreign{"an OpenDocument spreadsheet (.ods)", ".ods"}
)

var (
	htmlStart     = regexp.MustCompile(`(?i)^\s*<(?:!doctype html|!--|\?xml|html|head|body|meta|table|style|div|title|link|script|center|font|form|h\d|p|br?)\b`)
	archiveStart  = regexp.MustCompile(`(?i)^\s*mime-version:`)
	xmlExcelStart = regexp.MustCompile(`(?s)^\s*<\?xml.*<(?:\w+:)?Workbook[^>]*office:spreadsheet`)
)

// reader holds what the files of one book share.
type reader struct {
	Options
	meter *meter
}

// Workbook opens a file that must be an XLSX or XLSM workbook. For any other, the fault says what it is.
func Workbook(ctx context.Context, file File, opts Options) (*xlsx.Package, error) {
	r := reader{Options: opts}
	p, err := r.workbook(ctx, file)
	if err == nil && p == nil {
		what := "text, such as a CSV file"
		if head, _ := readHead(decoded(file.reader())); htmlStart.Match(head) {
			what = "a web page (HTML)"
		} else if len(head) == 0 {
			what = "empty"
		} else if isBinary(head) {
			what = "not a spreadsheet"
		}
		err = refuse(codeType, "The file is %s. An Excel workbook (.xlsx or .xlsm) is needed here.", what)
	}
	return p, naming(file, err)
}

// workbook returns nil, with no error, for a file that is no kind of workbook.
func (r *reader) workbook(ctx context.Context, file File) (*xlsx.Package, error) {
	p, err := r.native(file)
	if kind, ok := errors.AsType[foreign](err); ok {
		converted, err := r.convert(ctx, file, kind)
		if err != nil {
			return nil, err
		}
		return xlsx.Open(converted.Content, converted.Size, r.Limits)
	}
	return p, err
}

func (r *reader) native(file File) (*xlsx.Package, error) {
	head, err := readHead(file.reader())
	switch {
	case err != nil:
		return nil, err
	case bytes.HasPrefix(head, []byte(compoundMark)):
		if file, err = r.decrypt(file); err != nil {
			return nil, err
		}
	case xmlExcelStart.Match(bytes.TrimPrefix(head, []byte(byteOrderMark))):
		return nil, xmlExcel
	case !bytes.HasPrefix(head, []byte(zipMark)):
		return nil, nil
	}
	p, err := xlsx.Open(file.Content, file.Size, r.Limits)
	switch {
	case errors.Is(err, xlsx.ErrBinary):
		return nil, binaryExcel
	case errors.Is(err, xlsx.ErrNotWorkbook) && bytes.Contains(head, []byte("opendocument.spreadsheet")):
		return nil, openDocument
	case errors.Is(err, xlsx.ErrNotWorkbook):
		return nil, refuse(codeType, "The file is a zip archive or a document, not a workbook. If it holds the book's files, unzip it and give the folder.")
	}
	return p, err
}

// tables reads the first of the files, with any that are further parts of it.
func (r *reader) tables(ctx context.Context, files []File) ([]*table.Sheet, error) {
	switch file := files[0]; {
	case file.queried != nil:
		return []*table.Sheet{file.queried}, nil
	case isQueryName(file.Name):
		return nil, naming(file, refuse(codeType,
			"A query is run only by the command line, with the database's connection string in %s. Set that, give the rows as a file, or move the query out of the book.", DatabaseVariable))
	case file.folder != "":
		return r.parquet(slices.DeleteFunc(slices.Clone(files), func(f File) bool { return f.folder != file.folder }))
	case isParquet(file), isParquetName(file.Name) && file.Size <= int64(len(parquetfile.Mark)): // or nothing was written after that
		return r.parquet(files[:1])
	default:
		sheets, err := r.sheets(ctx, file)
		return sheets, naming(file, err)
	}
}

func (r *reader) sheets(ctx context.Context, file File) ([]*table.Sheet, error) {
	if p, err := r.workbook(ctx, file); err != nil {
		return nil, err
	} else if p != nil {
		return p.Tables(r.meter.watch)
	}
	open := r.opener(file)
	raw, err := readHead(open())
	if err != nil {
		return nil, err
	}
	if bytes.HasPrefix(raw, []byte(zipMark)) || bytes.HasPrefix(raw, []byte(compoundMark)) {
		return nil, refuse(codeType, "The file is a workbook packed with gzip. Unpack it and give the workbook.")
	}
	head, err := readHead(decoded(open()))
	switch {
	case err != nil:
		return nil, err
	case isBinary(head):
		return nil, refuse(codeType, "The file is not a workbook or a table of text. Give an .xlsx workbook or a CSV file, or move it out of the book's folder.")
	case archiveStart.Match(head):
		return nil, refuse(codeType, "The file is a web archive (MHTML). Open it in Excel and save it as .xlsx.")
	case htmlStart.Match(head) && file.Size > maxInMemory:
		return nil, tooLargeToHold()
	case htmlStart.Match(head):
		sheet, err := readHTML(ctx, stem(file.Name), decoded(open()))
		return []*table.Sheet{sheet}, err
	}
	return []*table.Sheet{textSheet(stem(file.Name), string(head), func() io.Reader { return decoded(open()) })}, nil
}

// opener gives a function that streams the file from its start, unpacked if it is gzip.
func (r *reader) opener(file File) func() io.Reader {
	watched := r.meter.watch(file.Size)
	if head, _ := readHead(io.LimitReader(file.reader(), 2)); string(head) != gzipMark { // reading it again gives any error
		return func() io.Reader { return watched(file.hash.from(0)) }
	}
	limit := r.Limits.OrDefault().Unzipped
	return func() io.Reader {
		unpacked, err := gzip.NewReader(watched(file.hash.from(0)))
		return &unpacking{r: unpacked, err: err, limit: limit}
	}
}

// unpacking words a gzip stream's errors, and stops it at a limit.
type unpacking struct {
	r           io.Reader
	err         error
	read, limit int64
}

func (u *unpacking) Read(p []byte) (n int, err error) {
	if u.err == nil {
		n, u.err = u.r.Read(p)
	}
	if u.read += int64(n); u.read > u.limit {
		return 0, xlsx.TooLarge(finding.Place{}, "The gzip file unpacks to more than the limit of %s. Unpack it, and give the text file.", xlsx.Size(u.limit))
	}
	if u.err != nil && !errors.Is(u.err, io.EOF) {
		return 0, refuse(xlsx.CodeDamaged, "The gzip file is damaged or cut short (%v). Copy it again.", u.err)
	}
	return n, u.err
}

func readHead(r io.Reader) ([]byte, error) { return io.ReadAll(io.LimitReader(r, headSize)) }

// isBinary reports whether decoded text is a PDF or has more control characters than a table would.
func isBinary(head []byte) bool {
	if text := bytes.TrimRight(head, "\x00"); bytes.HasSuffix(text, []byte("\n")) { // padded to a block's size
		head = text
	}
	controls := 0
	for _, b := range head {
		if b < '\t' || (b > '\r' && b < 0x1a) {
			controls++
		}
	}
	return controls*50 > len(head) || bytes.HasPrefix(head, []byte("%PDF-"))
}

// naming puts a file's name before a fault that has no place, since a book may have several files.
func naming(file File, err error) error {
	if fault, ok := errors.AsType[*finding.Fault](err); ok && fault.Place.Sheet == "" {
		return finding.Faultf(fault.Place, fault.Code, "%s: %s", finding.Quote(file.Name), fault.Message)
	}
	return err
}
