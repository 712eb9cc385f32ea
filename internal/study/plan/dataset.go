package plan

import (
	"encoding/hex"
	"errors"
	"hash/fnv"
	"slices"
	"strings"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/base/strict"
	"varlab/internal/book/portfolio"
	"varlab/internal/input/market"
	"varlab/internal/stats/volatility"
)

// A Dataset is market data as a worker holds it between steps.
type Dataset struct {
	*market.Data
	// Key is the hash of all of it, so files that are read again to the same effect keep their fits.
	Key string

	books     map[string]opened
	means     map[string]volatility.Mean
	redundant map[string][]int
}

type opened struct {
	book  *portfolio.Book
	notes []notice.Note
}

type datasetHeader struct {
	Data    market.Data
	Columns int
	// Dates are those of Data in one string, which is far quicker to read than a list.
	Dates string
	// Beside names the columns that follow the extra ones: each by its list in Data.Beside, and its series.
	Beside [][2]int
	// Refusal stands in place of all the rest.
	Refusal *notice.Problem `json:",omitempty"`
}

// Encode packs what market.Read returned. A refusal is packed too, and Decode returns it as its error.
func Encode(data *market.Data, err error) ([]byte, error) {
	if refusal, refused := errors.AsType[*notice.Problem](err); refused {
		return packWithKey(datasetHeader{Refusal: refusal}, nil)
	} else if err != nil {
		return nil, err
	}
	header, columns := datasetHeader{Data: *data, Dates: strings.Join(data.Dates, " ")}, slices.Concat(data.Values, data.Extra)
	for i, beside := range header.Data.Beside() {
		for series, column := range *beside {
			if column != nil {
				header.Beside, columns = append(header.Beside, [2]int{i, series}), append(columns, column)
			}
		}
		*beside = nil
	}
	header.Columns, header.Data.Values, header.Data.Extra, header.Data.Dates = len(columns), nil, nil, nil
	return packWithKey(header, columns)
}

const keyBytes = 32 // of a digest

// packWithKey ends the bytes with their own hash, so that it is worked out once and not by every worker.
// A last column makes room for it, since appending would copy a large dataset.
func packWithKey(header datasetHeader, columns [][]float64) ([]byte, error) {
	packed, err := figure.Pack(header, append(columns, make([]float64, keyBytes/8)))
	end := len(packed) - keyBytes
	copy(packed[end:], digest(packed[:end]))
	return packed, err
}

// Decode unpacks what Encode wrote, and keeps its memory.
func Decode(packed []byte) (*Dataset, error) {
	var header datasetHeader
	end := len(packed) - keyBytes
	numbers, err := figure.Unpack(packed[:end], &header)
	if err != nil {
		return nil, err
	}
	if header.Refusal != nil {
		return nil, header.Refusal
	}
	data := &header.Data
	if header.Dates != "" {
		data.Dates = strings.Split(header.Dates, " ")
	}
	columns := slices.Collect(slices.Chunk(numbers, len(numbers)/header.Columns))
	data.Values, columns = columns[:len(data.Names)], columns[len(data.Names):]
	data.Extra, columns = columns[:len(data.ExtraNames)], columns[len(data.ExtraNames):]
	for i, place := range header.Beside {
		list := data.Beside()[place[0]]
		if *list == nil {
			*list = make([][]float64, len(data.Names))
		}
		(*list)[place[1]] = columns[i]
	}
	return &Dataset{Data: data, Key: string(packed[end:])}, nil
}

// Hash returns a cache key for values that encoding/json can write.
func Hash(values ...any) string { return digest(strict.JSON(values)) }

func digest(bytes []byte) string {
	hash := fnv.New128a()
	_, _ = hash.Write(bytes) // a hash never fails to write
	return hex.EncodeToString(hash.Sum(nil))
}

// remember returns what compute gave for this key before, keeping only a few answers.
func remember[T any](memory *map[string]T, key string, compute func() (T, error)) (T, error) {
	const kept = 4
	if value, ok := (*memory)[key]; ok {
		return value, nil
	}
	value, err := compute()
	if err != nil {
		return value, err
	}
	if *memory == nil || len(*memory) == kept {
		*memory = map[string]T{}
	}
	(*memory)[key] = value
	return value, nil
}
