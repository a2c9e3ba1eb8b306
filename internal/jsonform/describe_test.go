package jsonform_test

import (
	"net/netip"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/internal/jsonform"
)

// outline writes a description on one line, down to a depth.
func outline(t *jsonform.Type, depth int) string {
	if depth == 0 {
		return "…"
	}
	var members []string
	for _, f := range t.Fields() {
		if f.Optional {
			f.Name += "?"
		}
		members = append(members, f.Name+":"+outline(f.Type, depth-1))
	}
	switch t.Form {
	case jsonform.FormRecord:
		return "{" + strings.Join(members, " ") + "}"
	case jsonform.FormUnion:
		return "(" + strings.Join(members, "|") + ")"
	case jsonform.FormList:
		return "[" + outline(t.Elem(), depth-1) + "]"
	case jsonform.FormEnum:
		return strings.Join(t.Names, "|") + "|" + outline(t.Elem(), depth)
	}
	return map[jsonform.Form]string{
		jsonform.FormText: "text", jsonform.FormOctets: "octets", jsonform.FormInteger: "integer",
		jsonform.FormBoolean: "boolean", jsonform.FormNone: "none",
	}[t.Form]
}

func TestDescribe(t *testing.T) {
	type (
		level  uint8
		either struct{ n int }
		viewed struct{ on bool }
		inner  struct {
			Name string `json:"name"`
		}
		outer struct {
			Host    netip.Addr `json:"at.host"`
			Port    int        `json:"at.port,omitzero"`
			User    string     `json:"who.user,omitzero"`
			Data    [2]byte    `json:"data"`
			Levels  []level    `json:"levels"`
			Renamed *inner     `json:"renamed" ttcn:"name=id"`
			Either  either     `json:"either"`
			Viewed  viewed     `json:"viewed"`
			Ratio   float64    `json:"ratio"`
		}
	)
	schema := jsonform.NewSchema(
		jsonform.Enum(map[level]string{2: "high", 1: "low"}),
		jsonform.View(func(v viewed) bool { return v.on }, func(on bool) (viewed, error) { return viewed{on}, nil }),
		jsonform.Choice(jsonform.Case("n",
			func(e either) (int, bool) { return e.n, true }, func(n int) either { return either{n} })))
	want := "{at:{host:text port?:integer} who?:{user?:text} data:octets levels:[low|high|integer] " +
		"renamed?:{id:text} either:(n:integer) viewed:boolean ratio:none}"
	if diff := cmp.Diff(want, outline(jsonform.Describe[*outer](schema), 3)); diff != "" {
		t.Error(diff)
	}
}

func TestDescribeRecursion(t *testing.T) {
	type tree struct {
		Children []*tree `json:"children"`
	}
	root := jsonform.Describe[tree](jsonform.NewSchema())
	require.Same(t, root, root.Fields()[0].Type.Elem())
}
