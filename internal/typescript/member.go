package main

import (
	"cmp"
	"go/ast"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"varlab/internal/base/list"
)

// A member is one key of an object.
type member struct {
	key, text, doc string
	optional       bool
}

func (m member) String() string {
	if m.optional {
		return m.key + "?: " + m.text
	}
	return m.key + ": " + m.text
}

// members follows encoding/json: embedded structs are flattened, and the shallower of two equal keys wins.
func (g *generator) members(pkg, owner string, fields *ast.StructType) []member {
	var own, promoted []member
	for _, field := range fields.Fields.List {
		key, options := jsonTag(field)
		if key == "-" {
			continue
		}
		names := field.Names
		if names == nil && key == "" {
			_, mayBeNil := field.Type.(*ast.StarExpr)
			for _, m := range g.promoted(qualified(pkg, field.Type)) {
				m.optional = m.optional || mayBeNil
				promoted = append(promoted, m)
			}
		} else if names == nil {
			names = []*ast.Ident{ast.NewIdent(capital(key))}
		}
		for _, name := range names {
			if name.IsExported() {
				m := g.member(pkg, owner, cmp.Or(key, name.Name), field.Type, strings.Contains(options, "omit"))
				m.doc = withKeys(cmp.Or(field.Doc.Text(), field.Comment.Text()), fields)
				own = append(own, m)
			}
		}
	}
	for _, m := range promoted {
		if !slices.ContainsFunc(own, func(other member) bool { return other.key == m.key }) {
			own = append(own, m)
		}
	}
	return own
}

func (g *generator) promoted(goName string) []member {
	def := g.source.types[goName]
	fields, ok := def.spec.Type.(*ast.StructType)
	if !ok {
		g.fail("the embedded %s is not a struct", goName)
		return nil
	}
	return g.members(def.pkg, goName, fields)
}

func (g *generator) member(pkg, owner, key string, goType ast.Expr, omitted bool) member {
	path := owner + "." + key
	g.matched[path] = true
	present := slices.Contains(g.present, path) || slices.Contains(g.present, owner)
	m := member{key: key, optional: (omitted || g.request) && !present, text: g.keys[path]}
	if m.text != "" {
		return m
	}
	m.text = g.expression(pkg, goType)
	if _, pointer := goType.(*ast.StarExpr); pointer && !omitted && !g.request {
		m.text += " | null"
	}
	return m
}

func jsonTag(field *ast.Field) (key, options string) {
	if field.Tag == nil {
		return "", ""
	}
	key, options, _ = strings.Cut(reflect.StructTag(strings.Trim(field.Tag.Value, "`")).Get("json"), ",")
	return key, options
}

// withKeys puts JSON keys for the Go names of a struct's fields in a comment. VaR and ES stay, as they are also words.
func withKeys(doc string, fields *ast.StructType) string {
	for _, field := range fields.Fields.List {
		if key, _ := jsonTag(field); key != "" && len(field.Names) == 1 && key != "var" && key != "es" {
			doc = renamed(doc, field.Names[0].Name, "`"+key+"`")
		}
	}
	return doc
}

// renamed replaces each word that the pattern from matches.
func renamed(doc, from, to string) string {
	if doc == "" {
		return doc
	}
	return regexp.MustCompile(`(^|\s)`+from+`\b`).ReplaceAllString(doc, "${1}"+to)
}

func comment(indent, text string) string {
	lines := strings.Split(strings.ReplaceAll(strings.TrimSpace(text), "*/", "* /"), "\n")
	switch {
	case lines[0] == "":
		return ""
	case len(lines) == 1:
		return indent + "/** " + lines[0] + " */\n"
	}
	return indent + "/**\n" + indent + " * " + strings.Join(lines, "\n"+indent+" * ") + "\n" + indent + " */\n"
}

func declareInterface(name string, members []member) string {
	var body strings.Builder
	for _, m := range members {
		body.WriteString(comment("  ", m.doc) + "  " + m.String() + ";\n")
	}
	return "export interface " + name + " {\n" + body.String() + "}\n"
}

func inline(members []member) string {
	return "{ " + strings.Join(list.Mapped(members, member.String), "; ") + " }"
}

func union(words []string) string { return strings.Join(list.Mapped(words, strconv.Quote), " | ") }

func capital(name string) string { return strings.ToUpper(name[:1]) + name[1:] }
