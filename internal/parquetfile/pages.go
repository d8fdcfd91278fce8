package parquetfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"math/bits"
	"slices"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/rle"
	"github.com/parquet-go/parquet-go/format"

	"github.com/rbialm/rbialm/internal/excel/xlsx"
	"github.com/rbialm/rbialm/internal/finding"
)

const (
	maxPage   = 256 << 20 // a page is held whole once it is unpacked
	maxHeader = 16 << 20  // of a page, with its statistics
	valueSize = 8         // what a decoded value is taken to need, besides its text
)

// page is a run of a column's values, unpacked but still encoded.
type page struct {
	dictionary bool
	encoding   format.Encoding
	data       []byte
	rows       int    // none in a dictionary
	values     int    // that are not null
	defined    []byte // 1 for each row that has a value, and otherwise 0
	size       int64  // that it needs in memory
}

// pages reads one column of a row group.
type pages struct {
	content  io.ReaderAt
	kind     parquet.Kind
	codec    format.CompressionCodec
	at, end  int64
	present  byte // the level of a value that is not null
	rowsLeft int

	packed, unpacked, levels []byte // reused
}

func (p *pages) open(content io.ReaderAt, chunk *format.ColumnMetaData, leaf *parquet.Column, rows int) {
	p.content, p.kind, p.codec, p.present, p.rowsLeft = content, leaf.Type().Kind(), chunk.Codec, byte(leaf.MaxDefinitionLevel()), rows
	if p.at = chunk.DataPageOffset; chunk.DictionaryPageOffset > 0 {
		p.at = chunk.DictionaryPageOffset
	}
	p.end = p.at + chunk.TotalCompressedSize
}

var errRows = errors.New("a column has not one value for each row")

// next gives a page that is valid until the next call. allow may refuse its size before it is read.
func (p *pages) next(allow func(size int64) error) (*page, error) {
	header, err := p.header()
	if err != nil {
		return nil, err
	}
	v1, v2, dictionary := &header.DataPageHeader.V, &header.DataPageHeaderV2.V, &header.DictionaryPageHeader.V
	g := &page{}
	switch {
	case header.Type == format.DataPage && header.DataPageHeader.Valid:
		g.rows, g.encoding = int(v1.NumValues), v1.Encoding
	case header.Type == format.DataPageV2 && header.DataPageHeaderV2.Valid:
		g.rows, g.encoding = int(v2.NumValues), v2.Encoding
	case header.Type == format.DictionaryPage && header.DictionaryPageHeader.Valid:
		g.values, g.encoding, g.dictionary = int(dictionary.NumValues), format.Plain, true
	default:
		return nil, errors.New("a page is of no known kind")
	}
	if g.encoding == parquet.PlainDictionary.Encoding() { // its older name
		g.encoding = format.RLEDictionary
	}
	if p.rowsLeft -= g.rows; min(p.rowsLeft, g.rows, g.values) < 0 || header.UncompressedPageSize < 0 {
		return nil, errRows
	}
	g.size = max(int64(header.CompressedPageSize), int64(header.UncompressedPageSize), valueSize*int64(g.rows), 4*valueSize*int64(g.values))
	if err := checkPageSize(g.size, allow); err != nil {
		return nil, err
	}
	if err := p.readBody(header, g); err != nil {
		return nil, err
	}
	added, err := checkEncoded(p.kind, g.encoding, g.data, g.values)
	if g.size += added; err != nil {
		return nil, err
	}
	return g, checkPageSize(g.size, allow)
}

func checkPageSize(size int64, allow func(int64) error) error {
	if size > maxPage {
		return xlsx.TooLarge(finding.Place{}, "A page unpacks to more than the limit of %s. Write the file with smaller row groups.", xlsx.Size(maxPage))
	}
	return allow(size)
}

// finish proves that no page with rows is left over.
func (p *pages) finish() error {
	for p.at < p.end {
		header, err := p.header()
		if err != nil {
			return err
		}
		if p.at += int64(header.CompressedPageSize); header.DataPageHeader.V.NumValues != 0 || header.DataPageHeaderV2.V.NumValues != 0 {
			return errRows
		}
	}
	return nil
}

func (p *pages) read(size int64) error {
	p.packed = slices.Grow(p.packed[:0], int(size))[:size]
	_, err := io.ReadFull(io.NewSectionReader(p.content, p.at, size), p.packed)
	return err
}

// header does not know its own length, so more is read until it is whole.
func (p *pages) header() (*format.PageHeader, error) {
	if p.at >= p.end {
		return nil, errRows
	}
	for size := int64(512); ; size *= 8 {
		if err := p.read(min(size, p.end-p.at)); err != nil {
			return nil, err
		}
		var header format.PageHeader
		length, err := decodeHeader(p.packed, &header)
		if err != nil && size < min(maxHeader, p.end-p.at) {
			continue
		}
		if p.at += int64(length); err == nil && (header.CompressedPageSize < 0 || int64(header.CompressedPageSize) > p.end-p.at) {
			err = errCount
		}
		return &header, err
	}
}

func (p *pages) readBody(header *format.PageHeader, g *page) error {
	if err := p.read(int64(header.CompressedPageSize)); err != nil {
		return err
	}
	if p.at += int64(len(p.packed)); header.CRC != 0 && uint32(header.CRC) != crc32.ChecksumIEEE(p.packed) {
		return errors.New("a page fails its checksum")
	}
	var levels []byte
	size, packed := int(header.UncompressedPageSize), p.codec != format.Uncompressed
	if g.data = p.packed; header.Type == format.DataPageV2 { // whose levels are never packed
		v2 := &header.DataPageHeaderV2.V
		from, to := int(v2.RepetitionLevelsByteLength), int(v2.RepetitionLevelsByteLength)+int(v2.DefinitionLevelsByteLength)
		if from < 0 || to < from || to > min(size, len(g.data)) {
			return errCount
		}
		levels, g.data, size, packed = g.data[from:to], g.data[to:], size-to, packed && (v2.IsCompressed.V || !v2.IsCompressed.Valid)
	}
	if packed && size == 0 {
		g.data = nil
	} else if packed {
		p.unpacked = slices.Grow(p.unpacked[:0], size)[:size]
		if err := unpack(p.codec, p.unpacked, g.data); err != nil {
			return err
		}
		g.data = p.unpacked
	}
	if header.Type == format.DataPage && p.present > 0 {
		if header.DataPageHeader.V.DefinitionLevelEncoding != format.RLE || len(g.data) < 4 || int(binary.LittleEndian.Uint32(g.data)) > len(g.data)-4 {
			return errors.New("a page's nulls are not marked in runs")
		}
		end := 4 + int(binary.LittleEndian.Uint32(g.data))
		levels, g.data = g.data[4:end], g.data[end:]
	}
	if g.dictionary {
		return nil
	}
	return p.decodeLevels(levels, g)
}

func (p *pages) decodeLevels(levels []byte, g *page) (err error) {
	if p.present == 0 {
		p.levels = slices.Grow(p.levels[:0], g.rows)[:g.rows]
		clear(p.levels)
	} else {
		runs := rle.Encoding{BitWidth: bits.Len8(p.present)}
		if err = checkRuns(levels, runs.BitWidth, g.rows); err == nil {
			p.levels, err = runs.DecodeLevels(p.levels, levels)
		}
	}
	if err != nil || len(p.levels) < g.rows {
		return errors.Join(errRows, err)
	}
	g.defined = p.levels[:g.rows]
	g.values = bytes.Count(g.defined, []byte{p.present})
	if p.present != 1 || g.values+bytes.Count(g.defined, []byte{0}) != g.rows {
		var isValue [256]byte
		isValue[p.present] = 1
		for i, level := range g.defined {
			g.defined[i] = isValue[level]
		}
	}
	return nil
}
