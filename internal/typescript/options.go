package typescript

import (
	"fmt"
	"strings"
)

// optionTypes are the values of each kind of model option, apart from its words.
var optionTypes = map[string]string{
	"number":   "number",
	"integer":  "number",
	"choice":   "",
	"boolean":  "boolean",
	"text":     "string",
	"orders":   "{ ar?: number; ma?: number }",
	"values":   "Record<string, number>",
	"series":   "number | string[]",
	"bySeries": "Record<string, string>",
	"models":   "(string | ModelSettings)[]",
	"columns":  "Record<string, string>",
}

// optionKindsPath is the file that tells the page what each option holds before the engine has started.
const optionKindsPath = "web/page/state/settings/option-kinds.ts"

// An option is one of a model's, as the JSON of the catalogue lists it.
type option struct {
	Key, Kind, Help string
	Words           []string
}

func optionKinds(options []option) string {
	var body strings.Builder
	for _, option := range options {
		fmt.Fprintf(&body, "  %s: %q,\n", option.Key, option.Kind)
	}
	return header + "\n/** The kind of each model option in the catalogue. */\n" +
		"export const optionKinds: Record<string, string> = {\n" + body.String() + "};\n"
}

// modelSettings declares a model with its options, which Go keeps in a map.
func modelSettings(options []option) (string, error) {
	members := []member{{key: "model", text: "string", doc: `A name such as "garch/t".`}}
	for _, option := range options {
		text, known := optionTypes[option.Kind]
		if !known {
			return "", fmt.Errorf("optionTypes lacks the kind %s of the option %s", option.Kind, option.Key)
		}
		text = strings.Trim(text+" | "+union(option.Words), " |")
		members = append(members, member{key: option.Key, text: text, doc: option.Help, optional: true})
	}
	return "/** A model with its options. */\n" + declareInterface("ModelSettings", members) + "\n", nil
}
