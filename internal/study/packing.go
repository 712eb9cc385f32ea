package study

import (
	"encoding/binary"
	"encoding/json"

	"varlab/internal/base/figure"
	"varlab/internal/model/forecast"
)

// pack writes the result of a step: the length of a JSON header, the header padded to whole doubles, and the columns.
func pack(header any, columns [][]float64) ([]byte, error) {
	text, err := json.Marshal(header)
	start, figures := columnsStart(len(text)), 0
	for _, column := range columns {
		figures += len(column)
	}
	packed := make([]byte, start, start+8*figures)
	binary.LittleEndian.PutUint64(packed, uint64(len(text)))
	copy(packed[8:], text)
	for _, column := range columns {
		packed = append(packed, figure.Bytes(column)...)
	}
	return packed, err
}

// unpack fills in the header, and returns the columns end to end, in the memory of packed.
func unpack(packed []byte, header any) ([]float64, error) {
	length := int(binary.LittleEndian.Uint64(packed))
	return figure.Floats(packed[columnsStart(length):]), json.Unmarshal(packed[8:][:length], header)
}

func columnsStart(headerLength int) int { return 8 + (headerLength+7)/8*8 }

// recordsOf reads the records under a key. It joins their blocks in place, since a copy would double a long run's memory.
func recordsOf(results map[string][]byte, key string) forecast.Records {
	if key == "" {
		return forecast.Records{}
	}
	results[key] = forecast.Join(results[key])
	return forecast.Unpack(results[key])
}
