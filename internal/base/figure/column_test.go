package figure

import (
	"encoding/json"
	"reflect"
	"testing"
)

func TestColumnsTravelInsideOrApart(t *testing.T) {
	columns := []Column{NewColumn([]float64{1.5, -2}), NewColumn([]float64{})}
	text, apart, err := MarshalApart(columns)
	if err != nil || string(text) != `[{"$f64":"0"},{"$f64":"1"}]` || !reflect.DeepEqual(apart, [][]float64{{1.5, -2}, {}}) {
		t.Errorf("apart: %s, %v, %v", text, apart, err)
	}
	var back []Column
	if text, err = json.Marshal(columns); err != nil || json.Unmarshal(text, &back) != nil || !reflect.DeepEqual(back, columns) {
		t.Errorf("inside: %s gave %v, %v", text, back, err)
	}
}
