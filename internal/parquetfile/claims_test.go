package parquetfile

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"
	"github.com/parquet-go/parquet-go/format"
)

var codecs = []compress.Codec{&parquet.Uncompressed, &parquet.Snappy, &parquet.Gzip, &parquet.Brotli, &parquet.Zstd, &parquet.Lz4Raw}

type encoded struct {
	ID    string  `parquet:"id,delta"`
	Head  *string `parquet:"head,dict"`
	Count int64   `parquet:"count,delta"`
	Rate  float64 `parquet:"rate,split"`
	Even  bool    `parquet:"even"`
}

func everyEncoding(count int, options ...parquet.WriterOption) (file []byte, want []string) {
	var rows []encoded
	for i := range count {
		row, head := encoded{ID: fmt.Sprint("LOAN", i), Count: int64(i * i), Rate: float64(i) + 0.5, Even: i%2 == 0}, ""
		if i%3 > 0 {
			head = "cash"
			row.Head = &head
		}
		rows, want = append(rows, row), append(want, fmt.Sprintf("%d|LOAN%d|%s|%d|%d.5|%s", i+2, i, head, i*i, i, strings.ToUpper(fmt.Sprint(row.Even))))
	}
	return written(rows, options...), want
}

func TestEveryCodecAndEncodingIsRead(t *testing.T) {
	for _, codec := range codecs {
		for version := 1; version <= 2; version++ {
			file, want := everyEncoding(700, parquet.Compression(codec), parquet.DataPageVersion(version), parquet.PageBufferSize(2000))
			if got, err := lines(t.Context(), 0, partOf(file)); err != nil || !slices.Equal(got[1:], want) {
				t.Errorf("%s, version %d: other rows, or %v", codec, version, err)
			}
		}
	}
}

func TestAPageMustUnpackToItsStatedSize(t *testing.T) {
	page := make([]byte, 100_000)
	for _, codec := range codecs[1:] {
		packed, _ := codec.Encode(nil, page)
		for size, fits := range map[int]bool{len(page): true, len(page) - 1: false, len(page) + 1: false, 10: false} {
			if err := unpack(codec.CompressionCodec(), make([]byte, size), packed); (err == nil) != fits {
				t.Errorf("%s into %d bytes: %v", codec, size, err)
			}
		}
		if unpack(codec.CompressionCodec(), page, packed[:len(packed)/2]) == nil {
			t.Errorf("%s: half a page was unpacked", codec)
		}
	}
}

func TestACountPastThePagesValuesIsRefused(t *testing.T) {
	const billion = "\x80\x94\xeb\xdc\x03"
	for encoding, data := range map[format.Encoding]string{
		format.RLEDictionary:        "\x01" + billion + "\x00",
		format.RLE:                  "\x06\x00\x00\x00" + billion + "\x01",
		format.DeltaBinaryPacked:    "\x80\x01\x04" + billion + "\x00",
		format.DeltaLengthByteArray: "\x80\x01\x04" + billion + "\x00",
		format.DeltaByteArray:       "\x80\x01\x04\x01\x00" + "\x80\x01\x04" + billion + "\x00",
	} {
		if _, err := checkEncoded(parquet.Boolean, encoding, []byte(data), 1000); err == nil {
			t.Errorf("%s passed", encoding)
		}
	}
}

// A run of 0xFF bytes makes a huge number of whatever count it falls on.
func TestDamageAnywhereTakesLittleMemory(t *testing.T) {
	file, _ := everyEncoding(20, parquet.DataPageVersion(1))
	var before, after runtime.MemStats
	for at := range len(file) - 5 {
		damaged := slices.Clone(file)
		copy(damaged[at:], "\xfc\xff\xff\xff\x7f")
		runtime.ReadMemStats(&before)
		_, err := lines(t.Context(), 0, partOf(damaged))
		if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > 10<<20 || (err != nil && !strings.HasPrefix(codeOf(err), "file.")) {
			t.Fatalf("damage at %d took %d bytes, and gave %v", at, after.TotalAlloc-before.TotalAlloc, err)
		}
	}
}

// FuzzEncoded goes to a page's data directly, as a checksum shields it from FuzzRows.
func FuzzEncoded(f *testing.F) {
	texts, _ := parquet.DeltaByteArray.EncodeByteArray(nil, []byte("loan1loan2"), []uint32{0, 5, 10})
	numbers, _ := parquet.DeltaBinaryPacked.EncodeInt32(nil, []int32{1, 5, 90})
	f.Add(uint8(format.DeltaByteArray), texts)
	f.Add(uint8(format.DeltaBinaryPacked), numbers)
	f.Add(uint8(format.RLE), []byte{0x90, 0x88, 3, 0})
	f.Add(uint8(format.RLEDictionary), []byte{1, 6, 1, 3, 5})
	f.Fuzz(func(t *testing.T, encoding uint8, data []byte) {
		const count = 100
		for _, kind := range []parquet.Type{parquet.BooleanType, parquet.Int32Type, parquet.ByteArrayType} {
			added, err := checkEncoded(kind.Kind(), format.Encoding(encoding), data, count)
			if err != nil || added > 1<<20 {
				continue
			}
			var size int64
			_ = new(part).guard(func() error {
				values, err := kind.Decode(kind.NewValues(nil, nil), data, parquet.LookupEncoding(format.Encoding(encoding)))
				size = values.Size()
				return err
			})
			if size > 2*int64(len(data))+added+4*(count+4096)+8 {
				t.Fatalf("%d bytes decoded to %d as %s", len(data), size, kind)
			}
		}
	})
}
