package parquetfile

import (
	"bytes"
	"errors"

	"github.com/parquet-go/parquet-go"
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
	dictionary entries
	indexed    bool    // the page points into the dictionary
	indexes    []int32 // or else 0, 1, 2 and so on. There is one to spare
	next       int     // of the page's values
	data       []byte  // the values of a page that is not indexed
	offsets    []uint32
	longest    int // of the texts so far

	batch entries
	text  []byte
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
		from, indexes := c.entries(count)
		if count == len(defined) {
			size += from.placeAll(cells[at:], width, indexes[:count])
		} else {
			size += from.place(cells[at:], width, defined, indexes)
		}
		c.defined, c.next, at, rows = c.defined[len(defined):], c.next+count, at+len(defined)*width, rows-len(defined)
	}
	return size, nil
}

// entries gives those to which the indexes of the next values point.
func (c *column) entries(count int) (*entries, []int32) {
	if c.indexed {
		return &c.dictionary, c.indexes[c.next:]
	}
	for len(c.indexes) <= count {
		c.indexes = append(c.indexes, int32(len(c.indexes)))
	}
	c.writeEntries(&c.batch, c.next, count)
	return &c.batch, c.indexes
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
	if g.encoding == format.RLEDictionary {
		return c.decodeIndexes(g)
	}
	if err := c.decodeValues(g); err != nil {
		return err
	}
	if c.indexed {
		c.indexed, c.indexes = false, c.indexes[:0]
	}
	if g.dictionary {
		c.writeEntries(&c.dictionary, 0, g.values)
		c.pageSize = 0 // it stays held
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
	if len(g.data) <= 1 && len(c.dictionary.list) == 2 { // the index of a lone entry takes no bits
		c.indexes = append(c.indexes[:0], make([]int32, g.values)...)
	}
	if len(c.indexes) < g.values {
		return errRows
	}
	for _, index := range c.indexes[:g.values] {
		if index < 0 || int(index) >= len(c.dictionary.list)-1 {
			return errors.New("a value is not in its column's dictionary")
		}
	}
	c.indexes = append(c.indexes[:g.values], 0)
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
