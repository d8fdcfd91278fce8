package parquetfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/encoding"
	"github.com/parquet-go/parquet-go/format"

	"github.com/rbialm/rbialm/engine/table"
)

// column turns one column of a row group into cells. Its buffers serve the next row group too.
type column struct {
	source
	pages pages
	hold  func(bytes int64) error // hears of each change in the memory that its pages need

	done       int    // rows
	defined    []byte // for the page's rows that are left
	hasNulls   bool
	pageSize   int64
	dictionary []table.Cell // an empty cell, and then the entries
	indexed    bool         // the page points into the dictionary
	indexes    []int32      // or else 0, 1, 2 and so on. There is one to spare
	next       int          // of the page's values
	data       []byte       // the values of a page that is not indexed
	offsets    []uint32
	longest    int // of the texts so far

	batch []table.Cell
	text  []byte
	ends  []int
}

// read puts the next rows' cells in every width-th place, and gives the bytes of their texts.
func (c *column) read(cells []table.Cell, width, rows int) (size int, err error) {
	c.done += rows
	for at := 0; rows > 0; {
		if len(c.defined) == 0 {
			if err := c.turnPage(); err != nil {
				return 0, err
			}
			continue
		}
		defined := c.defined[:min(rows, len(c.defined))]
		count := len(defined)
		if c.hasNulls {
			count = bytes.Count(defined, []byte{1})
		}
		entries, indexes := c.entries(count)
		if count == len(defined) {
			size += placeAll(cells[at:], width, entries[1:], indexes[:count])
		} else {
			size += place(cells[at:], width, defined, entries, indexes)
		}
		c.defined, c.next, at, rows = c.defined[len(defined):], c.next+count, at+len(defined)*width, rows-len(defined)
	}
	return size, nil
}

// entries gives an empty cell and then those to which the indexes of the next values point.
func (c *column) entries(count int) ([]table.Cell, []int32) {
	if c.indexed {
		return c.dictionary, c.indexes[c.next:]
	}
	for len(c.indexes) <= count {
		c.indexes = append(c.indexes, int32(len(c.indexes)))
	}
	c.batch = c.writeCells(c.batch, c.next, count)
	return c.batch, c.indexes
}

func placeAll(cells []table.Cell, width int, entries []table.Cell, indexes []int32) (size int) {
	for i, index := range indexes {
		from, to := &entries[index], &cells[i*width]
		to.Text, to.Kind = from.Text, from.Kind
		size += len(from.Text)
	}
	return size
}

// place is placeAll among nulls. It has no branch, which nulls in no order would mispredict.
func place(cells []table.Cell, width int, defined []byte, entries []table.Cell, indexes []int32) (size int) {
	used := 0
	for i, is := range defined {
		from, to := &entries[(int(indexes[used])+1)*int(is)], &cells[i*width]
		to.Text, to.Kind = from.Text, from.Kind
		used, size = used+int(is), size+len(from.Text)
	}
	return size
}

func (c *column) turnPage() error {
	g, err := c.pages.next(func(size int64) error {
		change := size - c.pageSize
		c.pageSize = size
		return c.hold(change)
	})
	if err != nil {
		return err
	}
	c.defined, c.hasNulls, c.next = g.defined, g.values < g.rows, 0
	if g.encoding == format.RLEDictionary || g.encoding == format.PlainDictionary {
		return c.decodeIndexes(g)
	}
	if err := c.decodeValues(g); err != nil {
		return err
	}
	if c.indexed {
		c.indexed, c.indexes = false, c.indexes[:0]
	}
	if g.dictionary {
		c.dictionary, c.pageSize = c.writeCells(c.dictionary, 0, g.values), 0 // it stays held
	}
	return nil
}

func (c *column) decodeIndexes(g *page) (err error) {
	if c.indexed = true; g.values == 0 {
		g.data = nil
	}
	if c.indexes, err = parquet.RLEDictionary.DecodeInt32(c.indexes, g.data); err != nil {
		return err
	}
	if len(g.data) <= 1 && len(c.dictionary) == 2 { // the index of a lone entry takes no bits
		c.indexes = append(c.indexes[:0], make([]int32, g.values)...)
	}
	if len(c.indexes) < g.values {
		return errRows
	}
	for _, index := range c.indexes[:g.values] {
		if index < 0 || int(index) >= len(c.dictionary)-1 {
			return errors.New("a value is not in its column's dictionary")
		}
	}
	if c.indexes = append(c.indexes[:g.values], 0); len(c.dictionary) == 0 {
		c.dictionary = append(c.dictionary, table.Cell{})
	}
	return nil
}

func (c *column) decodeValues(g *page) error {
	if g.values == 0 {
		return nil
	}
	values, err := c.physical.Decode(c.physical.NewValues(c.data[:0], c.offsets[:0]), g.data, parquet.LookupEncoding(g.encoding))
	if err != nil {
		return err
	}
	c.data, c.offsets = values.Data()
	held := len(c.offsets) - 1
	if values.Kind() != encoding.ByteArray {
		held = 8 * len(c.data) / c.bits()
	}
	if held < g.values {
		return errRows
	}
	return nil
}

// bits is the size of each value, unless they are byte arrays.
func (c *column) bits() int {
	if c.physical.Kind() == parquet.FixedLenByteArray {
		return 8 * c.physical.Length()
	}
	return c.physical.Length()
}

// writeCells gives an empty cell, and then one for each of a run of the page's values. Their texts are made as one string.
func (c *column) writeCells(cells []table.Cell, first, count int) []table.Cell {
	cells = slices.Grow(cells[:0], count+1)[:count+1]
	if c.isText && c.cutText(cells[1:], first) {
		return cells
	}
	text, ends, kind, size := c.text[:0], c.ends[:0], c.physical.Kind(), c.bits()/8
	for i := range count {
		text, cells[i+1].Kind = c.write(text, c.value(kind, size, first+i))
		ends = append(ends, len(text))
	}
	all, start := string(text), 0
	for i, end := range ends {
		cells[i+1].Text, c.longest, start = all[start:end], max(c.longest, end-start), end
	}
	c.text, c.ends = text, ends
	return cells
}

// cutText is writeCells for strings that need no change. It returns false unless all are UTF-8.
func (c *column) cutText(cells []table.Cell, first int) bool {
	if len(cells) == 0 {
		return true
	}
	offsets := c.offsets[first : first+len(cells)+1]
	all := string(c.data[offsets[0]:offsets[len(cells)]])
	for i := range cells {
		text := all[offsets[i]-offsets[0] : offsets[i+1]-offsets[0]]
		if cells[i].Text, cells[i].Kind = text, table.Text; text == "" {
			cells[i].Kind = table.Empty
		} else if !utf8.RuneStart(text[0]) {
			return false
		}
		c.longest = max(c.longest, len(text))
	}
	return utf8.ValidString(all)
}

func (c *column) value(kind parquet.Kind, size, i int) parquet.Value {
	order, fixed := binary.NativeEndian, c.data[i*size:]
	switch kind {
	case parquet.Boolean:
		return parquet.BooleanValue(c.data[i/8]>>(i%8)&1 == 1)
	case parquet.Int32:
		return parquet.Int32Value(int32(order.Uint32(fixed)))
	case parquet.Int64:
		return parquet.Int64Value(int64(order.Uint64(fixed)))
	case parquet.Int96:
		return parquet.Int96Value(deprecated.Int96{order.Uint32(fixed), order.Uint32(fixed[4:]), order.Uint32(fixed[8:])})
	case parquet.Float:
		return parquet.FloatValue(math.Float32frombits(order.Uint32(fixed)))
	case parquet.Double:
		return parquet.DoubleValue(math.Float64frombits(order.Uint64(fixed)))
	case parquet.ByteArray:
		return parquet.ByteArrayValue(c.data[c.offsets[i]:c.offsets[i+1]])
	default:
		return parquet.FixedLenByteArrayValue(fixed[:size])
	}
}
