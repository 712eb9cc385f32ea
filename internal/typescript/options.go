package main

import (
	"fmt"
	"log"
	"strings"

	"varlab/internal/model"
	"varlab/internal/model/catalogue"
)

// optionTypes are the values of each kind of model option, apart from its words.
var optionTypes = map[model.Kind]string{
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

// optionKinds tells the page what each option holds, before the engine has started.
func optionKinds() string {
	var body strings.Builder
	for _, option := range catalogue.All().Options {
		fmt.Fprintf(&body, "  %s: %q,\n", option.Key, option.Kind)
	}
	return "\n/** The kind of each model option in the catalogue. */\n" +
		"export const optionKinds: Record<string, string> = {\n" + body.String() + "};\n"
}

// modelSettings declares a model with its options, which Go keeps in a map.
func modelSettings() string {
	members := []member{{key: "model", text: "string", doc: `A name such as "garch/t".`}}
	for _, option := range catalogue.All().Options {
		text, known := optionTypes[option.Kind]
		if !known {
			log.Fatalf("optionTypes lacks the kind %s of the option %s", option.Kind, option.Key)
		}
		text = strings.Trim(text+" | "+union(option.Words), " |")
		members = append(members, member{key: option.Key, text: text, doc: option.Help, optional: true})
	}
	return "/** A model with its options. */\n" + declareInterface("ModelSettings", members) + "\n"
}
