// Package strict decodes the JSON that users write, and names whatever is wrong in it.
package strict

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strings"

	"varlab/internal/base/notice"
)

// maxBytes leaves room for holdings and shocks on the most series a file may have.
const maxBytes = 1 << 20

// Decode reads text over the defaults in *into. A key whose value is null counts
// as absent, and the key "version" must be absent or the version given.
func Decode[T any](text []byte, version int, into *T) error {
	if len(text) > maxBytes {
		return notice.Problemf("settings", "The settings take %d bytes, and the limit is %d.", len(text), maxBytes)
	}
	var tree any
	if err := json.Unmarshal(text, &tree); err != nil && len(text) > 0 {
		return notice.Problemf("settings", "The settings are not valid JSON: %v.", err)
	}
	if tree == nil {
		return nil
	}
	// A later version may have keys that this one does not know, so its number is checked first.
	if object, ok := tree.(map[string]any); ok && object["version"] != nil && object["version"] != float64(version) {
		return Invalid("version", object["version"], fmt.Sprint(version, ", the only version that this release of VaRlab reads"))
	}
	if err := conform(tree, reflect.TypeFor[T](), ""); err != nil {
		return err
	}
	return json.Unmarshal(JSON(tree), into) // written out again, so that 2.5e2 and 250.0 are whole numbers
}

// conform checks decoded JSON against a Go type, and drops keys that are null.
// Unlike encoding/json it minds case, and names the path of what is wrong.
func conform(value any, t reflect.Type, path string) error {
	if reflect.PointerTo(t).Implements(reflect.TypeFor[json.Unmarshaler]()) {
		return nil // it checks itself
	}
	number, isNumber := value.(float64)
	ok, want := true, ""
	switch t.Kind() {
	case reflect.Pointer:
		return conform(value, t.Elem(), path)
	case reflect.Struct, reflect.Map:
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
		return Invalid(path, value, want)
	}
	return nil
}

func conformObject(value any, t reflect.Type, path string) error {
	object, ok := value.(map[string]any)
	if !ok {
		return Invalid(path, value, "an object")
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

// Invalid says that the key at a path has a wrong value, and what to use.
func Invalid(path string, value any, want string) *notice.Problem {
	if path == "" {
		return notice.Problemf("settings", "The settings are %s; use %s.", Show(value), want)
	}
	return notice.Problemf("settings", "The setting %s has the value %s; use %s.", path, Show(value), want).At(path)
}

// Show writes a value for a message, as JSON and cut short.
func Show(value any) string {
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

// HasKey reports whether the JSON of a struct has a key.
func HasKey[T any](key string) bool { return jsonFields(reflect.TypeFor[T]())[key] != nil }

// JSON writes a value that the program itself has made, so that a failure is a fault of the program.
func JSON(value any) []byte {
	text, err := json.Marshal(value)
	if err != nil {
		panic(err)
	}
	return text
}

// OneOf checks a word.
func OneOf(path, value string, allowed ...string) error {
	if slices.Contains(allowed, value) {
		return nil
	}
	return Invalid(path, value, `"`+strings.Join(allowed, `" or "`)+`"`)
}

// Between checks a number.
func Between[T int | float64](path string, value, low, high T) error {
	if value >= low && value <= high {
		return nil
	}
	return Invalid(path, value, fmt.Sprintf("a number from %v to %v", low, high))
}

// Counted checks the length of a list.
func Counted(path string, count, least, most int) error {
	if count >= least && count <= most {
		return nil
	}
	return notice.Problemf("settings", "The setting %s has %d entries; the limit is %d to %d.",
		path, count, least, most).At(path)
}

// Limits on the confidence levels.
const (
	maxLevels = 20
	maxLevel  = 0.999999
)

// Levels checks the key "levels", which may be absent.
func Levels(levels []float64) error {
	if err := Counted("levels", len(levels), 1, maxLevels); err != nil && levels != nil {
		return err
	}
	for i, level := range levels {
		want := fmt.Sprintf("confidence levels above 0.5 and at most %g, such as 0.99", maxLevel)
		switch {
		case level > 0 && level < 0.5:
			want += fmt.Sprintf(". For a tail of %g the level is %.10g", level, 1-level)
			return Invalid("levels", level, want)
		case !(level > 0.5 && level <= maxLevel):
			return Invalid("levels", level, want)
		case slices.Contains(levels[:i], level):
			return notice.Problemf("settings", "The level %g is there twice. Give each level once.", level).At("levels")
		}
	}
	return nil
}
