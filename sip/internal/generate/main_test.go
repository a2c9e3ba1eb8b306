package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"
)

const sipDir = "../.."

func Example() {
	headers, _ := readHeaders(sipDir)
	fmt.Printf("%+v\n", headers[3])
	// Output: {Name:Max-Forwards Field:MaxForwards Shape:Integer Zero:nil Checked:false}
}

func TestGeneratedFilesAreCurrent(t *testing.T) {
	for name := range outputs {
		want, err := generate(sipDir, name)
		require.NoError(t, err)
		got, err := os.ReadFile(filepath.Join(sipDir, name))
		require.NoError(t, err)
		if diff := cmp.Diff(string(want), string(got)); diff != "" {
			t.Errorf("%s is out of date; run \"go generate ./sip\" (-want +file):\n%s", name, diff)
		}
	}
}

func TestRowsMustMatchFields(t *testing.T) {
	const table = `var headers = [...]headerSpec{{name: "Call-ID", shape: textShape}, {name: "Date", shape: textShape}}`
	for fields, want := range map[string]string{
		"Date, CallID string; Undefined, Malformed []RawHeader": "the row of Call-ID stands where Header has the field Date",
		"CallID string; Undefined, Malformed []RawHeader":       "2 rows",
	} {
		dir := t.TempDir()
		source := "package sip\n" + table + "\ntype Header struct{" + fields + "}\n"
		require.NoError(t, os.WriteFile(filepath.Join(dir, "table.go"), []byte(source), 0o666))
		if _, err := readHeaders(dir); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want an error with %q", fields, err, want)
		}
	}
}
