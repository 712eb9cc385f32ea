// Package internal_test holds the packages to the order that docs/architecture.md gives.
package internal_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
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
	rows, name := map[string]int{}, regexp.MustCompile("`([\\w/*]+)`")
	for row, line := range strings.Split(table, "\n")[1:] {
		for _, match := range name.FindAllStringSubmatch(strings.Split(line, "|")[1], -1) {
			rows[match[1]] = row
		}
	}
	return rows
}

// entryOf returns the table's entry for a package: its own, or its parent's "parent/*".
func entryOf(rows map[string]int, pkg string) string {
	if _, listed := rows[pkg]; listed {
		return pkg
	}
	return path.Dir(pkg) + "/*"
}

func sourceFiles(t *testing.T) (files []string) {
	t.Helper()
	err := fs.WalkDir(os.DirFS("."), ".", func(name string, _ fs.DirEntry, err error) error {
		if strings.HasSuffix(name, ".go") && !strings.HasSuffix(name, "_test.go") {
			files = append(files, name)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func TestPackagesImportOnlyFromRowsAbove(t *testing.T) {
	rows, found := documentedRows(t), map[string]bool{}
	for _, name := range sourceFiles(t) {
		pkg := entryOf(rows, path.Dir(name))
		if _, documented := rows[pkg]; !documented && !found[pkg] {
			t.Errorf("package %s is missing from the table", path.Dir(name))
		}
		found[pkg] = true
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ImportsOnly)
		if err != nil {
			t.Fatal(err)
		}
		for _, spec := range file.Imports {
			imported := strings.Trim(spec.Path.Value, `"`)
			if imported == "syscall/js" || strings.Contains(imported, "safejs") {
				t.Errorf("%s knows about JavaScript", name)
			}
			if other, own := strings.CutPrefix(imported, "varlab/internal/"); own && rows[entryOf(rows, other)] >= rows[pkg] {
				t.Errorf("%s imports %s, which is not above it", name, other)
			}
		}
	}
	for pkg := range rows {
		if !found[pkg] {
			t.Errorf("the table names %s, which does not exist", pkg)
		}
	}
}
