package study

import (
	"encoding/json"
	"maps"
	"math"
	"reflect"
	"slices"
	"strings"

	"varlab/internal/notice"
)

// maxSettingsBytes leaves room for holdings and shocks on the most series a file may have.
const maxSettingsBytes = 1 << 20

// Parse reads and validates settings. A key whose value is null counts as absent.
func Parse(text []byte) (Settings, error) {
	settings := defaults()
	if len(text) > maxSettingsBytes {
		return settings, notice.Problemf("settings", "The settings take %d bytes, and the limit is %d.", len(text), maxSettingsBytes)
	}
	var tree any
	if err := json.Unmarshal(text, &tree); err != nil && len(text) > 0 {
		return settings, notice.Problemf("settings", "The settings are not valid JSON: %v.", err)
	}
	if tree == nil {
		return settings, nil
	}
	// A later version may have keys that this one does not know, so its number is checked first.
	if object, ok := tree.(map[string]any); ok && object["version"] != nil && object["version"] != float64(Version) {
		return settings, invalid("version", object["version"], "1, the only version that this release of VaRlab reads")
	}
	if err := conform(tree, reflect.TypeFor[Settings](), ""); err != nil {
		return settings, err
	}
	// Written out again, so that 2.5e2 and 250.0 are whole numbers.
	text, err := json.Marshal(tree)
	if err == nil {
		err = json.Unmarshal(text, &settings)
	}
	if err != nil {
		return settings, err
	}
	return settings, settings.Validate()
}

// conform checks decoded JSON against a Go type, and drops keys that are null.
// Unlike encoding/json it minds case, and names the path of what is wrong.
func conform(value any, t reflect.Type, path string) error {
	number, isNumber := value.(float64)
	ok, want := true, ""
	switch t.Kind() {
	case reflect.Pointer:
		return conform(value, t.Elem(), path)
	case reflect.Struct, reflect.Map:
		if t == reflect.TypeFor[Model]() {
			return nil // its options are checked against the catalogue
		}
		return conformObject(value, t, path)
	case reflect.Slice:
		items, isList := value.([]any)
		for _, item := range items {
			if err := conform(item, t.Elem(), path); err != nil {
				return err
			}
		}
		ok, want = isList, "a list"
	case reflect.String:
		_, ok = value.(string)
		want = "text"
	case reflect.Bool:
		_, ok = value.(bool)
		want = "true or false"
	case reflect.Float64:
		ok, want = isNumber, "a number"
	case reflect.Int, reflect.Int64:
		ok, want = isNumber && number == math.Trunc(number) && math.Abs(number) < 1<<53, "a whole number"
	}
	if !ok {
		return invalid(path, value, want)
	}
	return nil
}

func conformObject(value any, t reflect.Type, path string) error {
	object, ok := value.(map[string]any)
	if !ok {
		return invalid(path, value, "an object")
	}
	fields := jsonFields(t)
	for _, key := range slices.Sorted(maps.Keys(object)) {
		inner := strings.TrimPrefix(path+"."+key, ".")
		field, known := fields[key]
		switch {
		case t.Kind() == reflect.Map:
			field = t.Elem()
		case !known:
			return notice.Problemf("settings", "There is no setting %.80q. The keys here are %s.",
				inner, strings.Join(slices.Sorted(maps.Keys(fields)), ", ")).At(inner)
		case object[key] == nil:
			delete(object, key)
			continue
		}
		if err := conform(object[key], field, inner); err != nil {
			return err
		}
	}
	return nil
}

func jsonFields(t reflect.Type) map[string]reflect.Type {
	if t.Kind() != reflect.Struct {
		return nil
	}
	fields := map[string]reflect.Type{}
	for _, field := range reflect.VisibleFields(t) {
		if name, _, _ := strings.Cut(field.Tag.Get("json"), ","); name != "" && name != "-" {
			fields[name] = field.Type
		}
	}
	return fields
}

func invalid(path string, value any, want string) *notice.Problem {
	if path == "" {
		return notice.Problemf("settings", "The settings are %s; use %s.", show(value), want)
	}
	return notice.Problemf("settings", "The setting %s has the value %s; use %s.", path, show(value), want).At(path)
}

// show writes a value for a message, as JSON and cut short.
func show(value any) string {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	if encoder.Encode(value) != nil {
		return "not a number"
	}
	runes := []rune(strings.TrimSpace(text.String()))
	if len(runes) > 60 {
		return string(runes[:60]) + "…"
	}
	return string(runes)
}
