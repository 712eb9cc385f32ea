package main

import (
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"varlab/internal/engine/enginetest"
)

// The engine refuses a wrong word with a list of the right ones, which the contract must repeat exactly.
func TestWordsOfSettingsAreTheEngines(t *testing.T) {
	places := map[string]string{"settings.Settings": "$", "request.Input": `{"input":$}`, "portfolio.Holdings": `{"portfolio":$}`}
	for path, text := range varlab.keys {
		dot := strings.LastIndex(path, ".")
		place, key := places[path[:dot]], path[dot+1:]
		if place == "" || text[0] != '"' {
			continue
		}
		_, err := enginetest.Ask(nil, strings.Replace(place, "$", `{"`+key+`":"?"}`, 1), `{"view":"check"}`)
		if err == nil {
			t.Fatalf("%s takes any word", path)
		}
		_, advice, _ := strings.Cut(err.Error(), `"?"`)
		advice, _, _ = strings.Cut(strings.TrimLeft(advice, ".;, "), ".")
		offered := slices.DeleteFunc(regexp.MustCompile(`\w+`).FindAllString(advice, -1), func(word string) bool {
			return slices.Contains([]string{"use", "one", "of", "or", "it", "must", "be"}, strings.ToLower(word))
		})
		if got := union(offered); got != text {
			t.Errorf("contract.go gives %s as %s, but the engine says: %v", path, text, err)
		}
	}
}

const shapes = `package shape

// A Box holds things.
type Box struct {
	Base
	// LidColour is that of the lid.
	LidColour Colour         'json:"lid,omitempty"'
	Depth     *float64       'json:"depth"' // in metres
	Inside    []*Box         'json:"inside"'
	Counts    map[string]int 'json:"counts"'
	Skipped   int            'json:"-"'
	private   int
}

type Base struct {
	ID    any  'json:"id"'
	Depth bool 'json:"depth"'
}

type Colour string

const (
	None Colour = ""
	Red  Colour = "red"
	Blue Colour = "blue"
)

type Odd struct{}

func (*Odd) MarshalJSON() ([]byte, error)
`

func declared(t *testing.T, c contract) (string, error) {
	t.Helper()
	source, err := readSource(fstest.MapFS{"shape/shape.go": {Data: []byte(strings.ReplaceAll(shapes, "'", "`"))}})
	if err != nil {
		t.Fatal(err)
	}
	return generate(source, c)
}

func TestDeclarationsFollowEncodingJSON(t *testing.T) {
	want := `/** A Box holds things. */
export interface Box {
  /** 'lid' is that of the lid. */
  lid?: Colour;
  /** in metres */
  depth: number | null;
  inside: Box[];
  counts: Record<string, number>;
  id: unknown;
}

export type Colour = "red" | "blue";


` + pageOnly
	got, err := declared(t, contract{answers: []string{"shape.Box"}})
	if err != nil || got != strings.ReplaceAll(want, "'", "`") {
		t.Errorf("got %s%v", got, err)
	}
}

func TestWhatCannotBeDeclaredIsAnError(t *testing.T) {
	box := []string{"shape.Box"}
	for want, c := range map[string]contract{
		"writes its own JSON":     {answers: []string{"shape.Odd"}},
		"no type shape.Gone":      {answers: []string{"shape.Gone"}},
		"shape.Box.gone":          {answers: box, keys: map[string]string{"shape.Box.gone": "1"}},
		"in none of its variants": {answers: box, variants: map[string][]variant{"shape.Box": {{"flat", "depth"}}}},
	} {
		if _, err := declared(t, c); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
