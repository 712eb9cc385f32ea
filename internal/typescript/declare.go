package main

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// pageOnly parts the public types from the rest. web/build/dist.ts publishes what stands before it.
const pageOnly = "// Only the page reads the rest.\n"

// A generator declares Go types in TypeScript, each once.
type generator struct {
	*source
	contract
	// named holds the TypeScript name of each Go type met so far, and taken marks those names.
	named map[string]string
	taken map[string]bool
	// matched marks the entries of the contract that were used.
	matched map[string]bool
	faults  []error
	waiting []string // the Go types that are named but not yet declared
	request bool     // they are written by a caller
}

var exported = regexp.MustCompile(`export (?:type|interface) (\w+)`)

// generate returns the declarations of a contract.
func generate(s *source, c contract) (string, error) {
	g := &generator{source: s, contract: c}
	g.named, g.taken, g.matched = map[string]string{}, map[string]bool{}, map[string]bool{}
	for _, match := range exported.FindAllStringSubmatch(c.derived, -1) {
		g.taken[match[1]] = true
	}
	parts := slices.Concat(g.declareAll(c.requests, true), g.declareAll(c.answers, false),
		[]string{c.derived, pageOnly}, g.declareAll(c.page, false))
	entries := slices.Concat(c.present, c.nullable, slices.Collect(maps.Keys(c.variants)))
	for _, table := range []map[string]string{c.names, c.types, c.keys} {
		entries = slices.AppendSeq(entries, maps.Keys(table))
	}
	for _, entry := range entries {
		if !g.matched[entry] {
			g.fail("contract.go names %s, which is in no answer", entry)
		}
	}
	return strings.Join(parts, "\n"), errors.Join(g.faults...)
}

func (g *generator) fail(format string, args ...any) string {
	g.faults = append(g.faults, fmt.Errorf(format, args...))
	return "never"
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
		return text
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
		if g.taken[name] {
			name = capital(def.pkg) + name
		}
		g.named[goName], g.taken[name] = name, true
		g.waiting = append(g.waiting, goName)
	}
	return g.named[goName]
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
