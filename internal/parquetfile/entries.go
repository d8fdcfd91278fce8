package parquetfile

import (
	"encoding/binary"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/deprecated"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/typed"
)

// entries are a run of values as cells. They are kept small, as a dictionary of dates must stay in the processor's cache.
type entries struct {
	text    string  // of them all, and a byte to spare
	list    []entry // an empty one comes first
	touched byte
}

type entry struct {
	start       uint32
	sizeAndKind uint32
}

const kindBits = 3

func entryOf(start, end int, kind table.Kind) entry {
	return entry{uint32(start), uint32(min(end-start, math.MaxUint32>>kindBits))<<kindBits | uint32(kind)}
}

func (e entry) size() int { return int(e.sizeAndKind >> kindBits) }

func (e entry) put(cell *table.Cell, text string) {
	cell.Text, cell.Kind = text[e.start:int(e.start)+e.size()], table.Kind(e.sizeAndKind&(1<<kindBits-1))
}

// placeAll puts entries in every width-th cell, and gives the bytes of their texts. It touches each text, so that
// the waits for memory overlap here and do not come one by one as the rows are read.
func (e *entries) placeAll(cells []table.Cell, width int, indexes []int32) (size int) {
	list, text, touched := e.list[1:], e.text, byte(0)
	for i, index := range indexes {
		from := list[index]
		from.put(&cells[i*width], text)
		size, touched = size+from.size(), touched|text[from.start]
	}
	e.touched = touched
	return size
}

// place is placeAll among nulls. It has no branch, which nulls in no order would mispredict.
func (e *entries) place(cells []table.Cell, width int, defined []byte, indexes []int32) (size int) {
	list, text, used := e.list, e.text, 0
	for i, is := range defined {
		from := list[(int(indexes[used])+1)*int(is)]
		from.put(&cells[i*width], text)
		used, size = used+int(is), size+from.size()
	}
	return size
}

// writeEntries takes a run of the page's values.
func (c *column) writeEntries(e *entries, first, count int) {
	e.list = slices.Grow(e.list[:0], count+1)[:count+1]
	list, text, kind, size := e.list[1:], c.text[:0], c.physical.Kind(), c.bits()/8
	var cell table.Kind
	switch {
	case count == 0:
	case c.isText && c.cutText(list, first):
		text = append(text, c.data[c.offsets[first]:c.offsets[first+count]]...)
	case c.isWhole && kind == parquet.Int64: // as amounts most often are
		for i := range list {
			start := len(text)
			text, cell = typed.Integer(text, int64(binary.NativeEndian.Uint64(c.data[8*(first+i):])), c.scale)
			list[i] = entryOf(start, len(text), cell)
		}
	default:
		for i := range list {
			start := len(text)
			text, cell = c.write(text, c.value(kind, size, first+i))
			list[i] = entryOf(start, len(text), cell)
		}
	}
	for _, entry := range list {
		c.longest = max(c.longest, entry.size())
	}
	text = append(text, 0)
	c.text, e.text = text, string(text)
}

// cutText lists strings that need no change. It returns false unless all are UTF-8.
func (c *column) cutText(list []entry, first int) bool {
	offsets := c.offsets[first : first+len(list)+1]
	all := c.data[offsets[0]:offsets[len(list)]]
	for i := range list {
		start, end := int(offsets[i]-offsets[0]), int(offsets[i+1]-offsets[0])
		if list[i] = entryOf(start, end, table.Text); start == end {
			list[i] = entry{}
		} else if !utf8.RuneStart(all[start]) {
			return false
		}
	}
	return utf8.Valid(all)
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
