package typescript

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const header = `// Generated from the Go types by "go test ./internal/typescript -update". Do not edit.
// biome-ignore-all format: generated
`

// A generator declares Go types in TypeScript, each once.
type generator struct {
	*source
	contract
	// named holds the TypeScript name of each Go type met so far, and homes the file of each such name.
	named, homes map[string]string
	// matched marks the entries of the contract that were used.
	matched map[string]bool
	faults  []error

	// Of the file in hand:
	path    string
	waiting []string
	imports map[string][]string
	request bool
}

// generate returns the text of each file of the contract, by its path. The first ends with extra.
func generate(s *source, c contract, extra string) (map[string]string, error) {
	g := &generator{source: s, contract: c, named: map[string]string{}, homes: map[string]string{}, matched: map[string]bool{}}
	texts := map[string]string{}
	for _, f := range c.files {
		f.derived, extra = extra+f.derived, ""
		texts[f.path] = g.file(f)
	}
	entries := slices.Concat(c.present, c.nullable, slices.Collect(maps.Keys(c.variants)))
	for _, table := range []map[string]string{c.names, c.types, c.keys} {
		entries = slices.AppendSeq(entries, maps.Keys(table))
	}
	for _, entry := range entries {
		if !g.matched[entry] {
			g.fail("contract.go names %s, which is in no answer", entry)
		}
	}
	return texts, errors.Join(g.faults...)
}

func (g *generator) fail(format string, args ...any) string {
	g.faults = append(g.faults, fmt.Errorf(format, args...))
	return "never"
}

var exported = regexp.MustCompile(`export (?:type|interface) (\w+)`)

func (g *generator) file(f file) string {
	g.path, g.imports = f.path, map[string][]string{}
	for _, match := range exported.FindAllStringSubmatch(f.derived, -1) {
		g.homes[match[1]] = f.path
	}
	parts := slices.Concat(g.declareAll(f.requests, true), g.declareAll(f.answers, false))
	if f.derived != "" {
		parts = append(parts, f.derived)
	}
	head := header
	for _, home := range slices.Sorted(maps.Keys(g.imports)) {
		from, _ := filepath.Rel(filepath.Dir(f.path), home) // both are relative to the project
		if from = filepath.ToSlash(from); from[0] != '.' {
			from = "./" + from
		}
		names := slices.Compact(slices.Sorted(slices.Values(g.imports[home])))
		head += fmt.Sprintf("import type { %s } from %q;\n", strings.Join(names, ", "), from)
	}
	return head + "\n" + strings.Join(parts, "\n")
}

func (g *generator) declareAll(roots []string, request bool) (declarations []string) {
	g.request = request
	for _, root := range roots {
		g.reference(root)
	}
	for ; len(g.waiting) > 0; g.waiting = g.waiting[1:] {
		declarations = append(declarations, g.declare(g.waiting[0]))
	}
	return declarations
}

// reference returns the TypeScript for a use of a named Go type.
func (g *generator) reference(goName string) string {
	g.matched[goName] = true
	if text, ok := g.contract.types[goName]; ok {
		return g.imported(text)
	}
	def, ok := g.source.types[goName]
	_, isStruct := def.spec.Type.(*ast.StructType)
	switch {
	case !ok:
		return g.fail("there is no type %s", goName)
	case g.custom[goName] && !slices.Contains(g.nullable, goName):
		return g.fail("%s writes its own JSON: spell it out under types in contract.go", goName)
	case def.spec.Assign.IsValid() || !isStruct && len(g.words[goName]) == 0:
		return g.expression(def.pkg, def.spec.Type)
	case g.named[goName] == "":
		name := cmp.Or(g.names[goName], capital(def.spec.Name.Name))
		if g.homes[name] != "" {
			name = capital(def.pkg) + name
		}
		g.named[goName], g.homes[name] = name, g.path
		g.waiting = append(g.waiting, goName)
	}
	return g.imported(g.named[goName])
}

var typeName = regexp.MustCompile(`\b[A-Z]\w*`)

// imported notes the types of other files that some TypeScript uses, and returns it.
func (g *generator) imported(text string) string {
	for _, name := range typeName.FindAllString(text, -1) {
		if home := g.homes[name]; home != "" && home != g.path {
			g.imports[home] = append(g.imports[home], name)
		}
	}
	return text
}

var numeric = regexp.MustCompile(`^(u?int\d*|float\d+)$`)

func (g *generator) expression(pkg string, expr ast.Expr) string {
	switch expr := expr.(type) {
	case *ast.StarExpr:
		return g.expression(pkg, expr.X)
	case *ast.ArrayType:
		return g.expression(pkg, expr.Elt) + "[]"
	case *ast.MapType:
		return "Record<string, " + g.expression(pkg, expr.Value) + ">"
	case *ast.StructType:
		return inline(g.members(pkg, "", expr))
	case *ast.SelectorExpr:
		return g.reference(qualified(pkg, expr))
	case *ast.Ident:
		if numeric.MatchString(expr.Name) {
			return "number"
		}
		if basic, ok := map[string]string{"string": "string", "bool": "boolean", "any": "unknown"}[expr.Name]; ok {
			return basic
		}
		return g.reference(qualified(pkg, expr))
	}
	return g.fail("a %T in package %s has no TypeScript: give its key a type in contract.go", expr, pkg)
}

func (g *generator) declare(goName string) string {
	def, name := g.source.types[goName], g.named[goName]
	doc := def.doc.Text()
	if old := def.spec.Name.Name; old != name {
		doc = renamed(renamed(doc, "An? "+old, old), old, name)
	}
	doc = comment("", doc)
	fields, isStruct := def.spec.Type.(*ast.StructType)
	if !isStruct {
		words := g.words[goName]
		if slices.Contains(g.nullable, goName) {
			words = append(slices.Clip(words), "null")
		}
		return fmt.Sprintf("%sexport type %s = %s;\n", doc, name, strings.Join(words, " | "))
	}
	members := g.members(def.pkg, goName, fields)
	if g.variants[goName] != nil {
		return fmt.Sprintf("%sexport type %s =%s;\n", doc, name, g.union(goName, members))
	}
	return doc + declareInterface(name, members)
}

func (g *generator) union(goName string, members []member) string {
	var text strings.Builder
	placed := map[string]bool{"kind": true}
	for _, v := range g.variants[goName] {
		chosen := []member{{key: "kind", text: union(strings.Fields(v.kinds))}}
		for word := range strings.FieldsSeq(v.keys) {
			key, optional := strings.CutSuffix(word, "?")
			at := slices.IndexFunc(members, func(m member) bool { return m.key == key })
			if at < 0 {
				return g.fail("%s has no key %s", goName, key)
			}
			chosen, placed[key] = append(chosen, member{key: key, text: members[at].text, optional: optional}), true
		}
		text.WriteString("\n  | " + inline(chosen))
	}
	for _, m := range members {
		if !placed[m.key] {
			g.fail("the key %s of %s is in none of its variants in contract.go", m.key, goName)
		}
	}
	return text.String()
}
