package parquetfile

import (
	"encoding/hex"
	"math/big"
	"strconv"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/format"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/typed"
)

// writer appends the text of a value that is not null.
type writer func(to []byte, v parquet.Value) ([]byte, table.Kind)

const (
	secondsInDay = 24 * 60 * 60
	julianEpoch  = 2_440_588 // the Julian day of 1 January 1970
	maxScale     = 76        // of the widest decimal, in 256 bits
)

// writerOf gives nil for a type that no cell can hold.
func writerOf(t parquet.Type) writer {
	if converted := t.ConvertedType(); converted != nil && *converted == deprecated.Interval {
		return nil
	}
	var logical format.LogicalTypeValue
	if l := t.LogicalType(); l != nil {
		logical = l.Value
	}
	switch l := logical.(type) {
	case *format.DecimalType:
		return decimalWriter(t.Kind(), int(l.Scale))
	case *format.DateType:
		return func(to []byte, v parquet.Value) ([]byte, table.Kind) {
			return typed.Date(to, time.Unix(int64(v.Int32())*secondsInDay, 0).UTC())
		}
	case *format.TimestampType:
		at, zone := instantIn(l.Unit), time.UTC
		if l.IsAdjustedToUTC {
			zone = typed.India
		}
		return func(to []byte, v parquet.Value) ([]byte, table.Kind) { return typed.Time(to, at(v.Int64()).In(zone)) }
	case *format.TimeType:
		at := instantIn(l.Unit)
		return func(to []byte, v parquet.Value) ([]byte, table.Kind) {
			return at(v.Int64()).UTC().AppendFormat(to, time.TimeOnly), table.Text
		}
	case *format.IntType:
		if !l.IsSigned {
			return unsignedWriter(t.Kind())
		}
	case *format.UUIDType:
		return func(to []byte, v parquet.Value) ([]byte, table.Kind) {
			b := v.ByteArray()
			for _, group := range [][]byte{b[:4], b[4:6], b[6:8], b[8:10]} {
				to = append(hex.AppendEncode(to, group), '-')
			}
			return hex.AppendEncode(to, b[10:]), table.Text
		}
	case nil, *format.StringType, *format.EnumType, *format.JsonType, *format.NullType:
	default:
		return nil
	}
	return plainValue
}

func plainValue(to []byte, v parquet.Value) ([]byte, table.Kind) {
	switch v.Kind() {
	case parquet.Boolean:
		return typed.Bool(to, v.Boolean())
	case parquet.Int32, parquet.Int64:
		return typed.Integer(to, signed(v), 0)
	case parquet.Int96: // Spark's and Hive's instant: the nanoseconds of a Julian day
		parts := v.Int96()
		return typed.Time(to, time.Unix((int64(parts[2])-julianEpoch)*secondsInDay, int64(parts[1])<<32|int64(parts[0])).In(typed.India))
	case parquet.Float:
		return typed.Float(to, float64(v.Float()), 32)
	case parquet.Double:
		return typed.Float(to, v.Double(), 64)
	default:
		return typed.Text(to, v.ByteArray())
	}
}

func signed(v parquet.Value) int64 {
	if v.Kind() == parquet.Int32 {
		return int64(v.Int32())
	}
	return v.Int64()
}

func unsignedWriter(kind parquet.Kind) writer {
	return func(to []byte, v parquet.Value) ([]byte, table.Kind) {
		if kind == parquet.Int32 {
			return typed.Integer(to, int64(v.Uint32()), 0)
		}
		var digits [20]byte
		return typed.Decimal(to, strconv.AppendUint(digits[:0], v.Uint64(), 10), 0)
	}
}

func decimalWriter(kind parquet.Kind, scale int) writer {
	switch {
	case scale < 0 || scale > maxScale:
		return nil
	case kind == parquet.Int32 || kind == parquet.Int64:
		return func(to []byte, v parquet.Value) ([]byte, table.Kind) { return typed.Integer(to, signed(v), scale) }
	}
	return func(to []byte, v parquet.Value) ([]byte, table.Kind) {
		const widest = 32
		b := v.ByteArray() // big-endian two's complement
		if len(b) == 0 || len(b) > widest {
			return append(to, "#NUM!"...), table.Error
		}
		n := int64(int8(b[0]))
		for _, next := range b[1:] {
			if n<<8>>8 != n {
				return typed.Decimal(to, wideDigits(b), scale)
			}
			n = n<<8 | int64(next)
		}
		return typed.Integer(to, n, scale)
	}
}

func wideDigits(b []byte) []byte {
	n := new(big.Int).SetBytes(b)
	if int8(b[0]) < 0 {
		n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(8*len(b))))
	}
	return n.Append(nil, 10)
}

func instantIn(unit format.TimeUnit) func(int64) time.Time {
	switch unit.Value.(type) {
	case *format.MilliSeconds:
		return time.UnixMilli
	case *format.MicroSeconds:
		return time.UnixMicro
	}
	return func(n int64) time.Time { return time.Unix(0, n) }
}

// physicalType gives the type that decodes a column's pages.
func physicalType(t parquet.Type) parquet.Type {
	if t.Kind() == parquet.FixedLenByteArray {
		return parquet.FixedLenByteArrayType(t.Length())
	}
	return [...]parquet.Type{
		parquet.Boolean: parquet.BooleanType, parquet.Int32: parquet.Int32Type, parquet.Int64: parquet.Int64Type, parquet.Int96: parquet.Int96Type,
		parquet.Float: parquet.FloatType, parquet.Double: parquet.DoubleType, parquet.ByteArray: parquet.ByteArrayType,
	}[t.Kind()]
}

// plainly tells the commonest types, which are written without their writer.
type plainly struct {
	isText, isWhole bool
	scale           int // of a whole number that stands for a decimal
}

func plainlyOf(t parquet.Type) plainly {
	logical := t.LogicalType()
	if logical == nil {
		return plainly{isText: t.Kind() == parquet.ByteArray, isWhole: true}
	}
	switch l := logical.Value.(type) {
	case *format.StringType:
		return plainly{isText: t.Kind() == parquet.ByteArray}
	case *format.IntType:
		return plainly{isWhole: l.IsSigned}
	case *format.DecimalType:
		return plainly{isWhole: true, scale: int(l.Scale)}
	}
	return plainly{}
}
