package market

import (
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"varlab/internal/base/notice"
)

// filesOf cuts a fixture at each "=====" into the files a.csv, b.csv and so on.
func filesOf(text string) (files []File) {
	for i, part := range strings.Split(text, "=====") {
		files = append(files, File{Name: fmt.Sprintf("%c.csv", 'a'+i), Data: []byte(part)})
	}
	return files
}

func requestOf(t testing.TB, text string) (req Request) {
	t.Helper()
	if text == "" {
		return req
	}
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&req); err != nil {
		t.Fatal(err)
	}
	return req
}

// summary writes data as "prices 2024-01-15..2024-01-17 a[1 2 3]".
func summary(data *Data) string {
	text := data.Kind
	if data.Dates != nil {
		text += " " + data.Dates[0] + ".." + data.Dates[len(data.Dates)-1]
	}
	for i, name := range data.Names {
		text += fmt.Sprintf(" %s%.10g", name, data.Values[i])
	}
	for _, closes := range data.Closes {
		text += fmt.Sprintf(" @%.10g", closes)
	}
	for _, values := range data.Extra {
		text += fmt.Sprintf(" +%.10g", values)
	}
	return text
}

type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

// read also checks that the detected kind and unit, once given, change nothing.
func read(t failer, files []File, req Request) (*Data, *notice.Problem) {
	t.Helper()
	data, err := Read(files, req)
	if err != nil {
		var problem *notice.Problem
		if !errors.As(err, &problem) || problem == nil {
			t.Fatalf("not a problem: %v", err)
		}
		checkWording(t, problem.Code, problem.Message)
		return nil, problem
	}
	for _, note := range data.Notes {
		checkWording(t, note.Code, note.Message)
	}
	if slices.ContainsFunc(data.Doubts, func(s notice.Spot) bool { return s.Code == "doubtful-kind" || s.Code == "percent" }) {
		return data, nil // giving them would be an answer
	}
	req.Input.Kind = data.Kind
	if data.Kind == Returns {
		req.Input.Percent = &data.Percent
	}
	again, err := Read(files, req)
	if err != nil || summary(again) != summary(data) || again.Percent != data.Percent || !reflect.DeepEqual(again.Notes, data.Notes) {
		t.Fatalf("resolved input gives\n%v, %v\ninstead of\n%v", again, err, data)
	}
	return data, nil
}

// An example is files, a request in JSON, and the summary they should give.
type example struct{ name, text, request, want string }

func runExamples(t *testing.T, examples []example) {
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			data, problem := read(t, filesOf(e.text), requestOf(t, e.request))
			if problem != nil {
				t.Fatal(problem)
			}
			if got := summary(data); got != e.want {
				t.Errorf("got  %s\nwant %s", got, e.want)
			}
		})
	}
}

var namesKey = regexp.MustCompile(`(?i)\b(set|in|or|correct|check) input\.`)

// checkWording allows a key of the settings only in a problem with the settings themselves.
func checkWording(t failer, code, message string) {
	t.Helper()
	if code != "setting" && namesKey.MatchString(message) {
		t.Fatalf("names a setting: %s", message)
	}
}
