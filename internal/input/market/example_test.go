package market_test

import (
	"fmt"

	"varlab/internal/input/market"
)

func ExampleRead() {
	file := market.File{Name: "dax.csv", Data: []byte(`Datum;Eröffnung;Schlusskurs
17.01.2024;16.400,10;16.431,69
16.01.2024;16.520,00;16.571,68
`)}
	data, err := market.Read([]market.File{file}, market.Request{})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(data.Kind, data.Names, data.Dates, data.Values)
	// Output: prices [dax] [2024-01-16 2024-01-17] [[16571.68 16431.69]]
}
