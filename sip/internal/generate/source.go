package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"strings"
)

// A header is a row of the header table, joined with its field of Header.
type header struct {
	Name    string // on the wire
	Field   string
	Shape   string // "ViaList" for viaListShape
	Zero    string // what the field holds if the header is absent
	Checked bool   // the checker has a method for the shape
}

// A source is what the generator needs of package sip.
type source struct {
	rows      []map[string]string // the source text of each column, by its key
	fields    []field
	functions map[string]bool
}

type field struct{ name, goType string }

// rawFields is the number of fields at the end of Header that have no row:
// Undefined and Malformed.
const rawFields = 2

// readHeaders returns the typed headers of the package in dir, in their order.
func readHeaders(dir string) ([]header, error) {
	s, err := readSource(dir)
	if err != nil {
		return nil, err
	}
	if typed := len(s.fields) - rawFields; typed != len(s.rows) {
		return nil, fmt.Errorf("the table has %d rows, but Header has %d typed fields", len(s.rows), typed)
	}
	headers := make([]header, len(s.rows))
	for i, row := range s.rows {
		h := header{Name: strings.Trim(row["name"], `"`), Field: s.fields[i].name, Zero: "nil"}
		if !strings.EqualFold(h.Field, strings.ReplaceAll(h.Name, "-", "")) {
			return nil, fmt.Errorf("the row of %s stands where Header has the field %s", h.Name, h.Field)
		}
		shape := strings.TrimSuffix(row["shape"], "Shape")
		if shape == "" {
			return nil, fmt.Errorf("the row of %s has no shape", h.Name)
		}
		h.Shape = strings.ToUpper(shape[:1]) + shape[1:]
		h.Checked = s.functions["check"+h.Shape]
		if s.fields[i].goType == "string" {
			h.Zero = `""`
		}
		headers[i] = h
	}
	return headers, nil
}

func readSource(dir string) (*source, error) {
	paths, err := filepath.Glob(filepath.Join(dir, "*.go"))
	if err != nil {
		return nil, err
	}
	s := &source{functions: make(map[string]bool)}
	for _, path := range paths {
		if strings.HasSuffix(path, "_test.go") || strings.HasSuffix(path, "_gen.go") {
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		ast.Inspect(file, s.visit)
	}
	return s, nil
}

// visit takes in a declaration, and reports whether to look inside it.
func (s *source) visit(node ast.Node) bool {
	switch node := node.(type) {
	case *ast.FuncDecl:
		s.functions[node.Name.Name] = true
		return false
	case *ast.TypeSpec:
		if node.Name.Name == "Header" {
			s.readFields(node.Type.(*ast.StructType))
		}
	case *ast.ValueSpec:
		if node.Names[0].Name == "headers" {
			s.readRows(node.Values[0].(*ast.CompositeLit))
		}
	}
	return true
}

func (s *source) readFields(header *ast.StructType) {
	for _, f := range header.Fields.List {
		for _, name := range f.Names {
			s.fields = append(s.fields, field{name: name.Name, goType: types.ExprString(f.Type)})
		}
	}
}

func (s *source) readRows(table *ast.CompositeLit) {
	for _, row := range table.Elts {
		columns := make(map[string]string)
		for _, column := range row.(*ast.CompositeLit).Elts {
			if keyed, ok := column.(*ast.KeyValueExpr); ok {
				columns[types.ExprString(keyed.Key)] = types.ExprString(keyed.Value)
			}
		}
		s.rows = append(s.rows, columns)
	}
}
