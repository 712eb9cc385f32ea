// Package internal_test holds the packages to the order that docs/architecture.md gives.
package internal_test

import (
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// documentedRows returns the row of each package in the table under "## Packages".
func documentedRows(t *testing.T) map[string]int {
	t.Helper()
	doc, err := os.ReadFile("../docs/architecture.md")
	if err != nil {
		t.Fatal(err)
	}
	_, table, _ := strings.Cut(string(doc), "\n| Package ")
	table, _, _ = strings.Cut(table, "\n\n")
	rows, name := map[string]int{}, regexp.MustCompile("`(\\w+)`")
	for row, line := range strings.Split(table, "\n")[1:] {
		for _, match := range name.FindAllStringSubmatch(strings.Split(line, "|")[1], -1) {
			rows[match[1]] = row
		}
	}
	return rows
}

func TestPackagesImportOnlyFromRowsAbove(t *testing.T) {
	rows, found := documentedRows(t), map[string]bool{}
	files, _ := filepath.Glob("*/*.go")
	for _, path := range files {
		if strings.HasSuffix(path, "_test.go") {
			continue
		}
		pkg := filepath.Dir(path)
		if _, documented := rows[pkg]; !documented && !found[pkg] {
			t.Errorf("package %s is missing from the table", pkg)
		}
		found[pkg] = true
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ImportsOnly)
		if err != nil {
			t.Fatal(err)
		}
		for _, spec := range file.Imports {
			imported := strings.Trim(spec.Path.Value, `"`)
			if imported == "syscall/js" || strings.Contains(imported, "safejs") {
				t.Errorf("%s knows about JavaScript", path)
			}
			if other, own := strings.CutPrefix(imported, "varlab/internal/"); own && rows[other] >= rows[pkg] {
				t.Errorf("%s imports %s, which is not above it", path, other)
			}
		}
	}
	for pkg := range rows {
		if !found[pkg] {
			t.Errorf("the table names %s, which does not exist", pkg)
		}
	}
}
