package typescript

import (
	"encoding/json"
	"fmt"
	"strings"
)

// optionTypes are the values of each kind of model option, apart from its words.
var optionTypes = map[string]string{
	"number":  "number",
	"integer": "number",
	"choice":  "",
	"boolean": "boolean",
	"text":    "string",
	"orders":  "{ ar?: number; ma?: number }",
	"columns": "Record<string, string>",
}

// modelSettings declares a model with its options, which Go keeps in a map, from the JSON of the catalogue.
func modelSettings(catalogue []byte) (string, error) {
	var listed struct {
		Options []struct {
			Key, Kind, Help string
			Words           []string
		}
	}
	if err := json.Unmarshal(catalogue, &listed); err != nil {
		return "", err
	}
	members := []member{{key: "model", text: "string", doc: `A name such as "garch/t".`}}
	for _, option := range listed.Options {
		text, known := optionTypes[option.Kind]
		if !known {
			return "", fmt.Errorf("optionTypes lacks the kind %s of the option %s", option.Kind, option.Key)
		}
		text = strings.Trim(text+" | "+union(option.Words), " |")
		members = append(members, member{key: option.Key, text: text, doc: option.Help, optional: true})
	}
	return "/** A model with its options. */\n" + declareInterface("ModelSettings", members) + "\n", nil
}
