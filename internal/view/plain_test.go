package view_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"varlab/internal/engine/enginetest"
	"varlab/internal/model/catalogue"
	"varlab/internal/render/section"
	"varlab/internal/study/settings"
)

// spokenKeys hold what the user reads, in any answer.
var spokenKeys = []string{"text", "title", "description", "label", "name", "value", "details", "finding", "caption"}

// texts returns all that an answer says, apart from formulas and the values of choosers and choices.
func texts(node any, key string) (all []string) {
	switch node := node.(type) {
	case string:
		if slices.Contains(spokenKeys, key) {
			return []string{node}
		}
	case []any:
		for _, item := range node {
			all = append(all, texts(item, key)...)
		}
	case map[string]any:
		for inner, item := range node {
			if inner != "option" && (inner != "value" || key == "figures") {
				all = append(all, texts(item, inner)...)
			}
		}
	}
	return all
}

// settingsKeys returns the JSON keys of a type, at every depth.
func settingsKeys(of reflect.Type, seen map[reflect.Type]bool) (keys []string) {
	switch of.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Map:
		return settingsKeys(of.Elem(), seen)
	case reflect.Struct:
		if seen[of] {
			return nil
		}
		seen[of] = true
		for field := range of.Fields() {
			if key, _, _ := strings.Cut(field.Tag.Get("json"), ","); key != "" && key != "-" {
				keys = append(keys, key)
			}
			keys = append(keys, settingsKeys(field.Type, seen)...)
		}
	default:
	}
	return keys
}

// jargon matches a model's code name, and a key of the settings where it is not just an English word.
func jargon() *regexp.Regexp {
	english := []string{"constant", "normal", "t", "empirical", "age", "bootstrap", "given", "switching", "range", "blend", "factor", "copula"}
	keys := settingsKeys(reflect.TypeFor[settings.Settings](), map[reflect.Type]bool{})
	codes := []string{"lambda", "nu", "sqrt"}
	for _, entry := range catalogue.Entries() {
		codes = slices.Concat(codes, []string{entry.Name}, strings.Split(entry.Name, "/"))
		for _, option := range entry.Options {
			keys = append(keys, option.Key)
		}
	}
	for _, key := range keys {
		if key != strings.ToLower(key) {
			codes = append(codes, key)
		}
	}
	codes = slices.DeleteFunc(codes, func(code string) bool { return slices.Contains(english, code) })
	anyOf := func(words []string) string {
		return "(?:" + strings.Join(slices.Compact(slices.Sorted(slices.Values(words))), "|") + ")"
	}
	key := anyOf(keys)
	return regexp.MustCompile(`\b` + anyOf(codes) + `\b|\b` + key + `\.` + key + `\b|"` + key + `"|\b` + key + `: (?:"|true|false)|\b(?:setting|option|key) ` + key + `\b|\b[Ss]et ` + key + ` (?:to|if)\b`)
}

func TestJargonIsRecognised(t *testing.T) {
	pattern := jargon()
	for _, text := range []string{"as constant/montecarlo draws", "Nor has sumdiff", "check input.kind", "(the setting regime)", `rebalance: "never"`, "a larger testSize"} {
		if !pattern.MatchString(text) {
			t.Errorf("%q passes for plain", text)
		}
	}
}

// eachText puts every view to the engine.
func eachText(t *testing.T, file, settings string, check func(view, text string)) {
	t.Helper()
	for _, name := range enginetest.StudyViews() {
		if strings.HasSuffix(name, "csv") || name == "report" || name == "grid" { // a CSV or a Report has keys and no sentence, and the grid fits every model
			continue
		}
		for _, text := range slices.Compact(texts(answer[any](t, file, settings, `{"view":"`+name+`"}`), "")) {
			check(name, text)
		}
	}
}

func TestNoSectionNamesASettingOrACodeName(t *testing.T) {
	pattern := jargon()
	check := func(view, text string) {
		if found := pattern.FindString(text); found != "" {
			t.Errorf("%s says %q in: %s", view, found, text)
		}
	}
	one, three := prices(330, "A"), prices(130, "A", "B", "C")
	for _, c := range [][2]string{
		{one, `{"window":300,"refit":50,"models":["switching",{"model":"ewma/t","lambda":0.9,"nu":5},{"model":"ewma/t","lambda":"fit","mean":"auto"}]}`},
		{three, `{"window":120,"refit":50,"horizon":2,"overlap":true,"side":"both","models":["sumdiff/normal"],"portfolio":{"weights":{"A":2,"B":-0.5}}}`},
		{three, `{"window":130,"returns":"change","levels":[0.999],"models":["constant/empirical",{"model":"constant/normal","diversified":false}]}`},
		{brokenPeg(), `{"window":250,"models":["constant/gpd"]}`},
		{marketFile(130), holding(mixedBook, `"window":120,"horizon":2,"models":[{"model":"blend","paths":100}]`)},
	} {
		eachText(t, c[0], c[1], check)
	}
	for _, entry := range catalogue.Entries() {
		for _, text := range texts(answer[any](t, "", `{}`, `{"view":"help","model":"`+entry.Name+`"}`), "") {
			check("the help of "+entry.Name, text)
		}
		for _, option := range entry.Options {
			check("an option", option.Label+". "+option.Help)
		}
	}
	for _, term := range answer[[]section.Term](t, "", "{}", `{"view":"glossary"}`) {
		check("the glossary", term.Text)
	}
}

// Most notes need odd data to appear, so their wording is read from the source.
func TestNoNoteNamesASettingOrACodeName(t *testing.T) {
	pattern, read := jargon(), 0
	err := fs.WalkDir(os.DirFS(".."), ".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") || strings.HasPrefix(path, "typescript/") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), "../"+path, nil, parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		for _, sentence := range sentencesIn(file) {
			if read++; pattern.MatchString(sentence) {
				t.Errorf("%s says %q in: %s", path, pattern.FindString(sentence), sentence)
			}
		}
		return nil
	})
	if err != nil || read < 500 {
		t.Fatalf("read %d sentences: %v", read, err)
	}
}

// sentencesIn leaves out formulas, and the messages of errors, which may be about a settings file.
func sentencesIn(file *ast.File) (sentences []string) {
	failure := regexp.MustCompile(`(?i)problem|error|panic|refuse|invalid`)
	ast.Inspect(file, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.FuncDecl:
			return node.Type.Results == nil || len(node.Type.Results.List) > 1 || !failure.MatchString(types.ExprString(node.Type.Results.List[0].Type))
		case *ast.CallExpr:
			return !failure.MatchString(types.ExprString(node.Fun))
		case *ast.BasicLit:
			if text, err := strconv.Unquote(node.Value); err == nil && strings.Count(text, " ") >= 4 && !strings.Contains(text, `\`) {
				sentences = append(sentences, text)
			}
		}
		return true
	})
	return sentences
}

func TestMonthlyDataIsNotWordedInDays(t *testing.T) {
	daily := regexp.MustCompile(`(?i)\b(days?|daily|tomorrow|yesterday|fortnight)\b`)
	eachText(t, monthly(prices(300, "A", "B")), `{"window":120,"refit":60,"models":["constant/empirical","garch/t"]}`, func(view, text string) {
		// The Basel rules are about days, and say so.
		if daily.MatchString(text) && view != "basel" && !strings.Contains(text, "daily data") {
			t.Errorf("%s says: %s", view, text)
		}
	})
}

// monthly redates the rows of a file to the ends of months.
func monthly(file string) string {
	lines := strings.SplitAfter(file, "\n")
	for i := 1; i < len(lines)-1; i++ {
		lines[i] = time.Date(1980, time.Month(i+1), 0, 0, 0, 0, 0, time.UTC).Format(time.DateOnly) + lines[i][len(time.DateOnly):]
	}
	return strings.Join(lines, "")
}
