// Package parquetfile reads a Parquet file, or the parts of one table, as a sheet. Row 1 holds the columns' names.
package parquetfile

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/cespare/xxhash/v2"
	"github.com/parquet-go/parquet-go"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/excel/xlsx"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/wanted"
)

// Mark begins a Parquet file, and ends a whole one. EncryptedMark takes its place in one that needs a key.
const (
	Mark          = "PAR1"
	EncryptedMark = "PARE"
)

// Part is one file of a table.
type Part struct {
	Name    string
	Content io.ReaderAt
	Size    int64
	// Partition has the columns and values that its folders' names give to all its rows.
	Partition [][2]string
}

// Options bound and watch the reading.
type Options struct {
	// Limit is the most bytes that the table may come to as text, or 0 for any.
	Limit int64
	// Reached hears of the bytes of the parts that a reading has come to.
	Reached func(bytes int64)
}

// part is an open Part.
type part struct {
	Part
	file    *parquet.File
	sum     uint64   // of its bytes, once it is needed
	sources []source // by column of the sheet
}

// source is a column of the file, or else a cell that is the same in every row.
type source struct {
	leaf     *parquet.Column
	physical parquet.Type
	plainly
	write writer
	fixed table.Cell
}

// unreadable stands in each row of a column of lists, maps and the like. No field takes it, so none is read as blank.
var unreadable = table.Cell{Kind: table.Text, Text: "(not one plain value)"}

type sheet struct {
	Options
	name     string
	captions []string
	parts    []*part
	spare    spareColumns
}

// Open reads the parts' footers. A file that cannot be read gives a *finding.Fault, here or when its rows are.
func Open(name string, parts []Part, opts Options) (*table.Sheet, error) {
	s := &sheet{Options: opts, name: name}
	var cells, unpacked float64 // the footer's numbers may be anything
	for i, given := range parts {
		p := &part{Part: given}
		var captions []string
		if err := p.guard(func() (err error) { captions, err = p.open(s.Limit); return err }); err != nil {
			return nil, err
		}
		if i > 0 && !slices.Equal(captions, s.captions) {
			return nil, p.refuse("file.parts", "It has other columns than %s, or has them in another order. Write all the parts alike, or give them as separate tables.", finding.Quote(parts[0].Name))
		}
		if twin := slices.IndexFunc(s.parts, p.isCopyOf); twin >= 0 {
			return nil, p.refuse("file.parts", "It is a copy of %s, so its rows would count twice. Remove one of them.", finding.Quote(s.parts[twin].Name))
		}
		s.captions, s.parts = captions, append(s.parts, p)
		for _, group := range p.file.Metadata().RowGroups {
			cells, unpacked = cells+float64(group.NumRows)*float64(len(captions)), unpacked+float64(group.TotalByteSize)
		}
		if s.Limit > 0 && max(cells, unpacked) > float64(s.Limit) {
			return nil, p.guard(s.tooLarge)
		}
	}
	return &table.Sheet{Name: name, Records: true, Blocks: s.blocks}, nil
}

// isCopyOf is for parts of several rows. Only those of one size are read for it, and each once.
func (p *part) isCopyOf(other *part) bool {
	return p.Size == other.Size && p.file.NumRows() > 1 && slices.Equal(p.Partition, other.Partition) && p.hash() == other.hash()
}

func (p *part) hash() uint64 {
	if p.sum == 0 {
		digest := xxhash.New()
		if _, err := io.Copy(digest, io.NewSectionReader(p.Content, 0, p.Size)); err != nil {
			_, _ = digest.WriteString(p.Name) // it is then like no other, and reading its rows gives the error
		}
		p.sum = digest.Sum64()
	}
	return p.sum
}

func (s *sheet) tooLarge() error {
	return xlsx.TooLarge(finding.Place{}, "The table unpacks to more than the limit of %s. Leave out the columns that are not needed, or use the command line.", xlsx.Size(s.Limit))
}

func errEncrypted() error {
	return finding.Faultf(finding.Place{}, "file.password", "The Parquet file is encrypted. Write it without encryption.")
}

func (p *part) open(limit int64) (captions []string, err error) {
	mark := make([]byte, len(Mark))
	if _, err := p.Content.ReadAt(mark, 0); err == nil && string(mark) == EncryptedMark {
		return nil, errEncrypted()
	}
	if err := p.checkFooter(limit); err != nil {
		return nil, err
	}
	if p.file, err = parquet.OpenFile(p.Content, p.Size, parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true)); err != nil {
		return nil, err
	}
	rows := p.file.NumRows()
	for _, group := range p.file.Metadata().RowGroups {
		if rows -= group.NumRows; group.NumRows < 0 || rows < 0 {
			break
		}
	}
	if rows != 0 {
		return nil, errors.New("its row groups do not add up to its rows")
	}
	var add func(*parquet.Column)
	add = func(parent *parquet.Column) {
		for _, c := range parent.Columns() {
			from := source{fixed: unreadable}
			if !c.Leaf() && !c.Repeated() && c.Type().LogicalType() == nil && !slices.ContainsFunc(c.Columns(), (*parquet.Column).Repeated) {
				add(c) // a struct's fields are columns of their own
				continue
			}
			switch {
			case !c.Leaf() || c.Repeated():
			case c.Type().Kind() < parquet.Boolean: // it is of no type, as all its values are null
				from = source{}
			default:
				if from.write = writerOf(c.Type()); from.write != nil {
					from.leaf, from.physical, from.plainly = c, physicalType(c.Type()), plainlyOf(c.Type())
				}
			}
			captions, p.sources = append(captions, strings.ToValidUTF8(strings.Join(c.Path(), "."), "?")), append(p.sources, from)
		}
	}
	add(p.file.Root())
	for _, pair := range p.Partition {
		if !slices.Contains(captions, pair[0]) {
			captions, p.sources = append(captions, pair[0]), append(p.sources, source{fixed: textCell(pair[1])})
		}
	}
	switch {
	case len(captions) == 0:
		return nil, errors.New("it has no column")
	case len(captions) > xlsx.MaxColumns:
		return nil, xlsx.TooLarge(finding.Place{}, "The table has more than Excel's %d columns. Remove those not needed.", xlsx.MaxColumns)
	}
	return captions, nil
}

func textCell(text string) table.Cell {
	if text == "" {
		return table.Cell{}
	}
	return table.Cell{Kind: table.Text, Text: text}
}

func (p *part) refuse(code, format string, args ...any) error {
	return finding.Faultf(finding.Place{}, code, "%s: %s", finding.Quote(p.Name), fmt.Sprintf(format, args...))
}

// guard makes a fault that names the file of whatever goes wrong in decoding it. parquet-go panics on some damage.
func (p *part) guard(decode func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
		if fault, ok := errors.AsType[*finding.Fault](err); ok {
			err = p.refuse(fault.Code, "%s", fault.Message)
		} else if err != nil {
			err = p.refuse(xlsx.CodeDamaged, "The Parquet file is damaged or cut short: %s. Copy or export it again. If another program opens it, have that write it anew.", finding.Quote(err.Error()))
		}
	}()
	return decode()
}

// blocks gives the header, and then each row group, which is decoded by whoever ranges over it.
func (s *sheet) blocks(ctx context.Context) iter.Seq2[table.Block, error] {
	return func(yield func(table.Block, error) bool) {
		header := table.Row{Number: 1}
		for _, caption := range s.captions {
			header.Cells = append(header.Cells, textCell(caption))
		}
		if !yield(func(yield func(*table.Row, error) bool) { yield(&header, nil) }, nil) {
			return
		}
		want, text := wanted.By(ctx), new(atomic.Int64)
		first, before := 2, int64(0)
		for _, p := range s.parts {
			groups := p.file.Metadata().RowGroups
			for i := range groups {
				g := &rowGroup{sheet: s, part: p, index: i, first: first, rows: int(groups[i].NumRows), want: want, text: text}
				if err := ctx.Err(); err != nil {
					yield(nil, err)
					return
				}
				if first += g.rows; g.rows > 0 && want.HasRows(g.first, g.rows) && !yield(g.read, nil) {
					return
				}
				if s.Reached != nil {
					s.Reached(before + p.Size*int64(i+1)/int64(len(groups)))
				}
			}
			before += p.Size
		}
	}
}
