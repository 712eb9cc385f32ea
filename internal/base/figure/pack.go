package figure

import (
	"encoding/binary"
	"encoding/json"
)

// Pack writes a header as JSON, and after it some columns as raw doubles, which are far quicker to read.
// The bytes are the length of the JSON, the JSON padded to a multiple of 8, and the columns.
func Pack(header any, columns [][]float64) ([]byte, error) {
	text, err := json.Marshal(header)
	start, figures := columnsStart(len(text)), 0
	for _, column := range columns {
		figures += len(column)
	}
	packed := make([]byte, start, start+8*figures)
	binary.LittleEndian.PutUint64(packed, uint64(len(text)))
	copy(packed[8:], text)
	for _, column := range columns {
		packed = append(packed, Bytes(column)...)
	}
	return packed, err
}

// Unpack fills in the header, and returns the columns end to end, in the memory of packed.
func Unpack(packed []byte, header any) ([]float64, error) {
	length := int(binary.LittleEndian.Uint64(packed))
	return Floats(packed[columnsStart(length):]), json.Unmarshal(packed[8:][:length], header)
}

func columnsStart(headerLength int) int { return 8 + (headerLength+7)/8*8 }
