package parquetfile

import (
	"bytes"
	"errors"
	"io"
	"sync"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/snappy"
	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go/format"
	"github.com/pierrec/lz4/v4"

	"github.com/rbialm/rbialm/internal/finding"
)

var errSize = errors.New("a page does not unpack to its stated size")

var zstdDecoder = sync.OnceValues(func() (*zstd.Decoder, error) {
	return zstd.NewReader(nil, zstd.WithDecodeAllCapLimit(true), zstd.WithDecoderConcurrency(0))
})

// unpack fills a page, which has the size that its header states. parquet-go's own codecs would grow it without end.
func unpack(codec format.CompressionCodec, page, packed []byte) error {
	size, err := unpackInto(codec, page[:len(page):len(page)], packed)
	if err == nil && size != len(page) {
		return errSize
	}
	return err
}

func unpackInto(codec format.CompressionCodec, page, packed []byte) (size int, err error) {
	switch codec {
	case format.Snappy:
		if size, err = snappy.DecodedLen(packed); err == nil && size == len(page) {
			_, err = snappy.Decode(page, packed)
		}
		return size, err
	case format.Zstd:
		decoder, err := zstdDecoder()
		if err == nil {
			page, err = decoder.DecodeAll(packed, page[:0])
		}
		return len(page), err
	case format.Lz4Raw:
		return lz4.UncompressBlock(packed, page)
	case format.Gzip:
		stream, err := gzip.NewReader(bytes.NewReader(packed))
		if err != nil {
			return 0, err
		}
		return readToEnd(stream, page)
	case format.Brotli:
		return readToEnd(brotli.NewReader(bytes.NewReader(packed)), page)
	}
	return 0, finding.Faultf(finding.Place{}, "file.type", "The Parquet file is packed with %s. Write it with Snappy, Zstandard, gzip, Brotli or LZ4_RAW.", codec)
}

// readToEnd reads a byte past the page, as a stream checks its sum only at its end.
func readToEnd(stream io.Reader, page []byte) (int, error) {
	size, err := io.ReadFull(stream, page)
	if err != nil {
		return size, err
	}
	more, err := io.Copy(io.Discard, io.LimitReader(stream, 1))
	return size + int(more), err
}
