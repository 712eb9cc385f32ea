// Package internal_test holds the folders to the order that docs/architecture.md gives.
package internal_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// documentedFolders returns those of the table under "## Packages", in its order.
func documentedFolders(t *testing.T) (folders []string) {
	t.Helper()
	doc, err := os.ReadFile("../docs/architecture.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range regexp.MustCompile("(?m)^\\| `internal/(\\w+)/`").FindAllStringSubmatch(string(doc), -1) {
		folders = append(folders, row[1])
	}
	return folders
}

func folderOf(path string) string {
	folder, _, _ := strings.Cut(path, "/")
	return folder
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

func TestFoldersImportOnlyFromRowsAbove(t *testing.T) {
	folders, found := documentedFolders(t), map[string]bool{}
	for _, name := range sourceFiles(t) {
		found[folderOf(name)] = true
		row := slices.Index(folders, folderOf(name))
		if row < 0 {
			t.Errorf("the folder of %s is missing from the table", name)
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ImportsOnly)
		if err != nil {
			t.Fatal(err)
		}
		for _, spec := range file.Imports {
			imported := strings.Trim(spec.Path.Value, `"`)
			if imported == "syscall/js" || strings.Contains(imported, "safejs") {
				t.Errorf("%s knows about JavaScript", name)
			}
			if other, own := strings.CutPrefix(imported, "varlab/internal/"); own && slices.Index(folders, folderOf(other)) > row {
				t.Errorf("%s imports %s, which is below it", name, other)
			}
		}
	}
	for _, folder := range folders {
		if !found[folder] {
			t.Errorf("the table names %s, which does not exist", folder)
		}
	}
}
