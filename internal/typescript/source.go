package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"strconv"
	"strings"
)

// A definition is a named Go type.
type definition struct {
	pkg  string
	spec ast.TypeSpec
	doc  *ast.CommentGroup
}

// A source holds the types of a tree of packages, each under a name such as "report.Report".
type source struct {
	types map[string]definition
	// words are the string constants of each type, quoted.
	words map[string][]string
	// custom marks the types whose JSON a method writes.
	custom map[string]bool
}

func readSource(tree fs.FS) (*source, error) {
	s := &source{map[string]definition{}, map[string][]string{}, map[string]bool{}}
	err := fs.WalkDir(tree, ".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".go" || strings.HasSuffix(path, "_test.go") {
			return err
		}
		text, err := fs.ReadFile(tree, path)
		if err != nil {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, text, parser.ParseComments|parser.SkipObjectResolution)
		if err == nil {
			s.add(file)
		}
		return err
	})
	return s, err
}

func (s *source) add(file *ast.File) {
	pkg := file.Name.Name
	for _, decl := range file.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			if decl.Recv != nil && (decl.Name.Name == "MarshalJSON" || decl.Name.Name == "MarshalText") {
				s.custom[qualified(pkg, decl.Recv.List[0].Type)] = true
			}
		case *ast.GenDecl:
			for _, spec := range decl.Specs {
				if named, ok := spec.(*ast.TypeSpec); ok {
					s.types[qualified(pkg, named.Name)] = definition{pkg, *named, decl.Doc}
				} else if decl.Tok == token.CONST {
					s.addWords(pkg, spec.(*ast.ValueSpec))
				}
			}
		}
	}
}

func (s *source) addWords(pkg string, constants *ast.ValueSpec) {
	owner := qualified(pkg, constants.Type)
	for _, value := range constants.Values {
		if literal, ok := value.(*ast.BasicLit); ok && literal.Kind == token.STRING {
			// The empty word is Go's way to say that the key is absent.
			if word, _ := strconv.Unquote(literal.Value); word != "" {
				s.words[owner] = append(s.words[owner], strconv.Quote(word))
			}
		}
	}
}

// qualified returns the name of the type that expr names or points to in pkg, or "" if it is not a name.
func qualified(pkg string, expr ast.Expr) string {
	switch expr := expr.(type) {
	case *ast.StarExpr:
		return qualified(pkg, expr.X)
	case *ast.SelectorExpr:
		return expr.X.(*ast.Ident).Name + "." + expr.Sel.Name
	case *ast.Ident:
		return pkg + "." + expr.Name
	}
	return ""
}
