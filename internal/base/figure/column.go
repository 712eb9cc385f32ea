package figure

import (
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"slices"
	"strconv"
	"unsafe"

	"varlab/internal/base/list"
)

// A Column is a long list of numbers. Printing floats is slow in wasm, so in JSON it is
// {"$f64": base64 of its doubles}, or what MarshalApart puts in their place.
type Column struct {
	Values packed `json:"$f64"`
}

// NewColumn wraps values without copying them.
func NewColumn(values []float64) Column { return Column{values} }

type packed []float64

// apart collects the columns while MarshalApart runs.
var apart *[][]float64

// MarshalApart is json.Marshal with each Column's values left out: "$f64" is their
// index in columns. No other goroutine may marshal a Column meanwhile.
func MarshalApart(value any) (text []byte, columns [][]float64, err error) {
	apart = &columns
	defer func() { apart = nil }()
	text, err = json.Marshal(value)
	return text, columns, err
}

func (p packed) MarshalText() ([]byte, error) {
	if apart == nil {
		return base64.StdEncoding.AppendEncode(nil, Bytes(p)), nil
	}
	*apart = append(*apart, p)
	return strconv.AppendInt(nil, int64(len(*apart)-1), 10), nil
}

func (p *packed) UnmarshalText(text []byte) error {
	raw, err := base64.StdEncoding.AppendDecode(nil, text)
	*p = Floats(raw)
	return err
}

// Bytes returns the memory of the values, without copying it.
func Bytes(values []float64) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), 8*len(values))
}

// Floats is the inverse of Bytes. The bytes must start at a multiple of 8, as those of a new slice do.
func Floats(raw []byte) []float64 {
	if len(raw) < 8 {
		return []float64{}
	}
	return unsafe.Slice((*float64)(unsafe.Pointer(unsafe.SliceData(raw))), len(raw)/8)
}

// Pack writes a header as JSON, and after it some columns as raw doubles, which are far quicker to read.
// The bytes are the length of the JSON, the JSON padded to a multiple of 8, and the columns.
func Pack(header any, columns [][]float64) ([]byte, error) {
	text, err := json.Marshal(header)
	head := make([]byte, columnsStart(len(text)))
	binary.LittleEndian.PutUint64(head, uint64(len(text)))
	copy(head[8:], text)
	return slices.Concat(append([][]byte{head}, list.Mapped(columns, Bytes)...)...), err
}

// Unpack fills in the header, and returns the columns end to end, in the memory of packed.
func Unpack(packed []byte, header any) ([]float64, error) {
	length := int(binary.LittleEndian.Uint64(packed))
	return Floats(packed[columnsStart(length):]), json.Unmarshal(packed[8:][:length], header)
}

func columnsStart(headerLength int) int { return 8 + (headerLength+7)/8*8 }
