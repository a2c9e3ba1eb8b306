package main

import (
	"strings"
	"text/template"
)

// headerCode returns the code that leads from a row of the header table to its
// field. The compiler then proves that each shape fits its field's type.
func headerCode(dir string) (string, error) {
	headers, err := readHeaders(dir)
	if err != nil {
		return "", err
	}
	var code strings.Builder
	err = template.Must(template.New("").Parse(headerTemplate)).Execute(&code, headers)
	return code.String(), err
}

const headerTemplate = `package sip

// The rows of the header table.
const (
{{- range $i, $h := .}}
	row{{.Field}}{{if eq $i 0}} row = iota{{end}}
{{- end}}

	rowUndefined // a header that is not typed
	rowNameless // a line that is no header at all
)

// present returns the rows of the typed headers that h has.
func (h *Header) present() (set rowSet) {
{{- range .}}
	if h.{{.Field}} != {{.Zero}} {
		set[row{{.Field}}/64] |= 1 << (row{{.Field}} % 64)
	}
{{- end}}
	return set
}

// clear removes a typed header from h.
func (h *Header) clear(r row) {
	switch r {
{{- range .}}
	case row{{.Field}}:
		h.{{.Field}} = {{.Zero}}
{{- end}}
	}
}

// field reads one line into the field of a typed header.
func (p *valueParser) field(h *Header, r row) bool {
	switch r {
{{- range .}}
	case row{{.Field}}:
		return p.read{{.Shape}}(&h.{{.Field}})
{{- end}}
	}
	return false
}

// field writes the field of a typed header that h has.
func (w *writer) field(h *Header, r row) {
	switch r {
{{- range .}}
	case row{{.Field}}:
		w.write{{.Shape}}(h.{{.Field}})
{{- end}}
	}
}

// field checks the field of a typed header that h has, by the rules of its shape.
func (c *checker) field(h *Header, r row) {
	switch r {
{{- range .}}{{if .Checked}}
	case row{{.Field}}:
		c.check{{.Shape}}(h.{{.Field}})
{{- end}}{{end}}
	}
}
`
