// Package xlsx reads XLSX and XLSM packages: their parts and, as a stream, their sheets' typed cells.
// It is our own because a general library reads a large sheet some twenty times slower than it can be inflated,
// and gives either a cell's stored digits or its number format, not both.
package xlsx

import (
	"archive/zip"
	"bufio"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
	"sync"

	"github.com/klauspost/compress/flate"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/rbialm/rbialm/internal/finding"
)

// The codes of the faults that reading can give.
const (
	CodeTooLarge = "file.too_large"
	CodeDamaged  = "file.damaged"
)

// Excel's own limits, which hold for every file that is read.
const (
	MaxRows       = 1 << 20
	MaxColumns    = 1 << 14
	MaxCellLength = 32767 // in characters
)

const (
	maxParts = 20_000
	// maxSmallPart bounds the parts that are decoded whole: the workbook, its styles, relationships and tables.
	maxSmallPart = 64 << 20
)

// Limits bound the work that a file can cause. A zero field takes its default.
type Limits struct {
	Unzipped      int64 // bytes in all parts together; 2 GiB
	SharedStrings int64 // bytes in the table of shared strings; 256 MiB
}

// OrDefault fills in the fields that are zero.
func (l Limits) OrDefault() Limits {
	return Limits{Unzipped: cmp.Or(l.Unzipped, 2<<30), SharedStrings: cmp.Or(l.SharedStrings, 256<<20)}
}

// Open gives these for a zip file that is something else.
var (
	ErrNotWorkbook = errors.New("the zip file is not a workbook")
	ErrBinary      = errors.New("the workbook is binary (.xlsb)")
)

// Package is an open workbook. It is safe for concurrent use.
type Package struct {
	Zip          *zip.Reader
	WorkbookPart string
	StylesPart   string  // empty if there is none
	Sheets       []Sheet // the worksheets in tab order, without chart sheets
	Names        []DefinedName
	Dates1904    bool
	// Uncalculated says that the file asks for a full calculation on opening, as those written by programs do.
	Uncalculated bool

	// Strings returns the shared strings.
	Strings func() ([]string, error)
	// NumberFormats returns the format code of each cell style.
	NumberFormats func() ([]string, error)

	limits Limits
	parts  map[string]*zip.File
}

// Open reads a package's index. Faults of the file are *finding.Fault.
func Open(r io.ReaderAt, size int64, limits Limits) (*Package, error) {
	archive, err := zip.NewReader(r, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // no part is ever written to disk
		return nil, damaged("", err)
	}
	archive.RegisterDecompressor(zip.Deflate, func(r io.Reader) io.ReadCloser { return flate.NewReader(bufio.NewReaderSize(r, 1<<16)) })
	p := &Package{Zip: archive, limits: limits.OrDefault(), parts: map[string]*zip.File{}}
	if err := p.index(); err != nil {
		return nil, err
	}
	return p, p.readWorkbook()
}

// index trusts each part's stated size, since archive/zip fails a part that runs past it.
func (p *Package) index() error {
	if len(p.Zip.File) > maxParts {
		return TooLarge(finding.Place{}, "The workbook has more than %d parts. Copy the book's sheets to a new workbook.", maxParts)
	}
	left := uint64(p.limits.Unzipped)
	for _, file := range p.Zip.File {
		if file.UncompressedSize64 > left {
			return TooLarge(finding.Place{}, "The workbook unzips to more than the limit of %s. Save its largest sheets as CSV files.", Size(p.limits.Unzipped))
		}
		left -= file.UncompressedSize64
		key := partKey(file.Name)
		if p.parts[key] != nil && file.UncompressedSize64 > 0 {
			return damaged("", fmt.Errorf("it has two parts named %s", finding.Quote(file.Name)))
		}
		p.parts[key] = file
	}
	return nil
}

func partKey(name string) string {
	return strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "/"))
}

// File finds a part by its name, in any letter case. It returns nil if there is none.
func (p *Package) File(name string) *zip.File { return p.parts[partKey(name)] }

// open streams an XML part as UTF-8.
func (p *Package) open(name string) (io.Reader, error) {
	file := p.File(name)
	if file == nil {
		return nil, fmt.Errorf("its part %s is missing", finding.Quote(name))
	}
	content, err := file.Open() // it holds nothing that needs closing
	if err != nil {
		return nil, err
	}
	buffered := bufio.NewReaderSize(content, 16)
	if mark, _ := buffered.Peek(2); string(mark) == "\xff\xfe" || string(mark) == "\xfe\xff" {
		return transform.NewReader(buffered, unicode.UTF16(unicode.LittleEndian, unicode.ExpectBOM).NewDecoder()), nil
	}
	return buffered, nil
}

// Part returns an XML part whole, as UTF-8, if it has at most limit bytes.
func (p *Package) Part(name string, limit int64) ([]byte, error) {
	content, err := p.open(name)
	if err != nil {
		return nil, damaged("", err)
	}
	size := p.File(name).UncompressedSize64
	if size > uint64(limit) {
		return nil, TooLarge(finding.Place{}, "The workbook's part %s is larger than the limit of %s. Save its largest sheets as CSV files.",
			finding.Quote(name), Size(limit))
	}
	whole := bytes.NewBuffer(make([]byte, 0, min(size, 16<<20)+bytes.MinRead))
	if _, err := whole.ReadFrom(content); err != nil {
		return nil, damaged("", err)
	}
	return whole.Bytes(), nil
}

// Decode unmarshals a small XML part.
func (p *Package) Decode(name string, into any) error {
	content, err := p.Part(name, maxSmallPart)
	if err != nil {
		return err
	}
	decoder := xml.NewDecoder(bytes.NewReader(content))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	if err := decoder.Decode(into); err != nil {
		return damaged("", fmt.Errorf("%s: %w", finding.Quote(name), err))
	}
	return nil
}

// Relation is a link from one part to another.
type Relation struct {
	ID   string
	Type string // the last word of its URI, such as worksheet, which Strict and Transitional files share
	Part string
}

// RelationsPart names the part that holds a part's links. The package's own are those of "".
func RelationsPart(part string) string {
	folder, name := path.Split(part)
	return folder + "_rels/" + name + ".rels"
}

// Relations lists a part's links to other parts of the package.
func (p *Package) Relations(part string) ([]Relation, error) {
	if p.File(RelationsPart(part)) == nil {
		return nil, nil
	}
	var list struct {
		Items []struct {
			ID     string `xml:"Id,attr"`
			Type   string `xml:"Type,attr"`
			Target string `xml:"Target,attr"`
			Mode   string `xml:"TargetMode,attr"`
		} `xml:"Relationship"`
	}
	if err := p.Decode(RelationsPart(part), &list); err != nil {
		return nil, err
	}
	var relations []Relation
	for _, item := range list.Items {
		target := strings.ReplaceAll(item.Target, `\`, "/")
		if !strings.HasPrefix(target, "/") {
			target = path.Join("/", path.Dir(part), target)
		}
		if item.Mode != "External" {
			relations = append(relations, Relation{item.ID, path.Base(item.Type), target[1:]})
		}
	}
	return relations, nil
}

func (p *Package) loadLater(stringsPart string) {
	p.Strings = sync.OnceValues(func() ([]string, error) { return p.readStrings(stringsPart) })
	p.NumberFormats = sync.OnceValues(p.readNumberFormats)
}

// TooLarge is the fault of a file that passes a limit.
func TooLarge(at finding.Place, format string, args ...any) error {
	return finding.Faultf(at, CodeTooLarge, format, args...)
}

// Size writes a limit in bytes as people say it.
func Size(bytes int64) string {
	switch {
	case bytes%(1<<30) == 0:
		return fmt.Sprintf("%d GiB", bytes>>30)
	case bytes%(1<<20) == 0:
		return fmt.Sprintf("%d MiB", bytes>>20)
	}
	return fmt.Sprintf("%d bytes", bytes)
}

func damaged(sheet string, cause error) error {
	if _, worded := errors.AsType[*finding.Fault](cause); worded {
		return cause
	}
	return finding.Faultf(finding.Place{Sheet: sheet}, CodeDamaged,
		"The workbook is damaged or cut short (%.200s). Copy it again, or open it in Excel and save it anew.", cause.Error())
}
