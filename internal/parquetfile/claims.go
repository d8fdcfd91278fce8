package parquetfile

import (
	"encoding/binary"
	"errors"
	"io"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"

	"github.com/rbialm/rbialm/internal/excel/xlsx"
	"github.com/rbialm/rbialm/internal/finding"
)

// parquet-go sets memory aside on the word of any count in a file, and one damaged byte can then end the process.
// So each count is first held against the bytes that follow it, or against the number of values in its page.

var errCount = errors.New("a count does not fit its data")

// maxDepth bounds the nesting of a header, and of a file's columns.
const maxDepth = 32

// decodeHeader reads the Thrift structure with which the bytes begin, and gives its length.
func decodeHeader(content []byte, into any) (int, error) {
	var protocol thrift.CompactProtocol
	r := protocol.NewReaderFromBytes(content)
	if err := skipValue(r, thrift.STRUCT, maxDepth); err != nil {
		return 0, err
	}
	return r.BytesRead(), thrift.NewDecoder(protocol.NewReaderFromBytes(content)).Decode(into)
}

func skipValue(r thrift.Reader, kind thrift.Type, depth int) (err error) {
	if depth == 0 {
		return errCount
	}
	switch kind {
	case thrift.TRUE, thrift.FALSE, thrift.I8:
		_, err = r.ReadInt8()
	case thrift.I16, thrift.I32, thrift.I64:
		_, err = r.ReadInt64()
	case thrift.DOUBLE:
		_, err = r.ReadFloat64()
	case thrift.BINARY:
		_, err = r.ReadBytes()
	case thrift.LIST:
		var list thrift.List
		for list, err = r.ReadList(); list.Size > 0 && err == nil; list.Size-- {
			err = skipValue(r, list.Type, depth-1)
		}
	case thrift.STRUCT:
		var field thrift.Field
		for err == nil {
			if field, err = r.ReadField(); field.Type == thrift.STOP {
				break
			} else if err == nil && field.Type > thrift.FALSE { // a field's type holds its truth
				err = skipValue(r, field.Type, depth-1)
			}
		}
	default:
		err = errors.New("a header has a kind of value that Parquet does not use")
	}
	return err
}

// checkSchema follows the tree of columns, which is listed depth first.
func checkSchema(schema []format.SchemaElement) error {
	left := []int32{1} // at each depth
	for i := range schema {
		if len(left) == 0 || len(left) > maxDepth || int(schema[i].NumChildren.V) > len(schema) {
			return errCount
		}
		left[len(left)-1]--
		for left = append(left, schema[i].NumChildren.V); len(left) > 0 && left[len(left)-1] <= 0; {
			left = left[:len(left)-1]
		}
	}
	return nil
}

// checkEncoded bounds what a page's data decodes to by its count of values. It gives any bytes of text that it adds.
func checkEncoded(kind parquet.Kind, encoding format.Encoding, data []byte, count int) (added int64, err error) {
	if count == 0 {
		return 0, nil // nothing is decoded
	}
	switch encoding {
	case format.RLEDictionary:
		if len(data) > 0 {
			err = checkRuns(data[1:], int(data[0]), count)
		}
	case format.RLE: // of truths, after their length
		if len(data) < 4 || kind != parquet.Boolean {
			return 0, errCount
		}
		err = checkRuns(data[4:], 1, count)
	case format.DeltaBinaryPacked, format.DeltaLengthByteArray:
		_, err = skipDeltas(data, count)
	case format.DeltaByteArray:
		return checkPrefixes(data, count)
	}
	return added, err
}

// checkRuns goes through run-length and bit-packed runs of values of that many bits.
func checkRuns(data []byte, width, count int) error {
	const padding = 4096 // a writer may fill up its last run
	for left := uint64(count + padding); len(data) > 0; {
		header, n := binary.Uvarint(data)
		values, size := header>>1, uint64(width+7)/8
		if n <= 0 || values > left {
			return errCount
		}
		if header&1 == 1 || values == 0 {
			values, size = 8*values, values*uint64(width)
		}
		if values > left {
			return errCount
		}
		data, left = data[n:][min(size, uint64(len(data)-n)):], left-values
	}
	return nil
}

// skipDeltas gives what follows a run of packed differences.
func skipDeltas(data []byte, count int) ([]byte, error) {
	const largestBlock = 1 << 16
	ok := true
	number := func() uint64 {
		value, n := binary.Uvarint(data)
		ok, data = ok && n > 0, data[max(n, 0):]
		return value
	}
	block, parts, values, _ := number(), number(), number(), number() // and the first value
	if !ok || values > uint64(count) || parts == 0 || parts > block || block > largestBlock {
		return nil, errCount
	}
	for left := int(values) - 1; left > 0; {
		if number(); !ok || uint64(len(data)) < parts { // the least difference
			return nil, errCount
		}
		widths := data[:parts]
		for data = data[parts:]; left > 0 && len(widths) > 0; widths = widths[1:] {
			data, left = data[min(int(block/parts)*int(widths[0])/8, len(data)):], left-int(block/parts)
		}
	}
	return data, nil
}

// checkPrefixes adds up what each text takes from the one before it.
func checkPrefixes(data []byte, count int) (added int64, err error) {
	suffixes, err := skipDeltas(data, count)
	if err == nil {
		_, err = skipDeltas(suffixes, count)
	}
	if err != nil {
		return 0, err
	}
	prefixes, err := parquet.DeltaBinaryPacked.DecodeInt32(nil, data)
	for _, length := range prefixes {
		added += int64(uint32(length))
	}
	return added, err
}

// checkFooter reads the list of columns and row groups before parquet-go is trusted with it.
func (p *part) checkFooter(limit int64) error {
	const (
		maxFooter = 256 << 20
		growth    = 512 // the most by which decoding it can multiply its size
	)
	var tail [4 + len(Mark)]byte
	end := p.Size - int64(len(tail))
	if _, err := io.ReadFull(io.NewSectionReader(p.Content, max(end, 0), int64(len(tail))), tail[:]); err != nil {
		return err
	}
	size := int64(binary.LittleEndian.Uint32(tail[:]))
	switch {
	case string(tail[4:]) != Mark || size > end:
		return errors.New("it has no footer")
	case size > maxFooter || (limit > 0 && size > max(limit, maxPage)/growth):
		return xlsx.TooLarge(finding.Place{}, "The file's list of columns and row groups is too long. Write it with larger row groups, or in parts.")
	}
	footer := make([]byte, size)
	if _, err := io.ReadFull(io.NewSectionReader(p.Content, end-size, size), footer); err != nil {
		return err
	}
	var described struct {
		Schema []format.SchemaElement `thrift:"2,required"`
		Cipher *struct{}              `thrift:"8,optional"`
	}
	if _, err := decodeHeader(footer, &described); err != nil {
		return err
	}
	if described.Cipher != nil {
		return errEncrypted()
	}
	return checkSchema(described.Schema)
}
