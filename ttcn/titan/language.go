package titan

import (
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/imscodec/imscodec/internal/jsonform"
)

// The string types that only the operations of clause 8.3 have. All other text
// is universal, because Titan refuses a charstring with an octet above 127.
type (
	bitstring  string
	charstring string
)

const (
	typeText   = "universal charstring"
	typeOctets = "octetstring"
)

// builtIn returns the TTCN-3 keyword for a type, or "" if it needs a name.
func builtIn(t *jsonform.Type) string {
	switch {
	case t.Go == reflect.TypeFor[bitstring]():
		return "bitstring"
	case t.Go == reflect.TypeFor[charstring]():
		return "charstring"
	case t.Form == jsonform.FormText:
		return typeText
	case t.Form == jsonform.FormOctets:
		return typeOctets
	case t.Form == jsonform.FormInteger:
		return "integer"
	case t.Form == jsonform.FormBoolean:
		return "boolean"
	}
	return ""
}

// reserved holds the keywords of TTCN-3 and of Titan's extensions, and those
// predefined functions that a field could be named like.
var reserved = sync.OnceValue(func() []string {
	return strings.Fields(`NULL action activate address alive all alt altstep and and4b any anytype bitstring boolean
		break call case catch char charstring check class clear complement component connect const continue control
		create deactivate decmatch decvalue default disconnect display do done else encode encvalue enumerated error
		except exception execute extends extension external fail false finally float for friend from function getcall
		getreply getverdict goto group halt hexstring hostid if ifpresent import in inconc infinity inout integer
		interleave isbound ischosen ispresent isvalue kill killed label language length lengthof log map match message
		mixed mod modifies module modulepar mtc noblock none not not4b not_a_number nowait null object objid octetstring
		of omit on optional or or4b out override param pass pattern permutation port present private procedure public
		raise read receive record recursive regexp rem repeat replace reply return rnd running runs select self send
		sender set setencode setstate setverdict signature sizeof start stop subset substr super superset system template
		testcase this timeout timer to trigger true type union universal unmap value valueof var variant verdicttype
		while with xor xor4b`)
})

// identifier returns the TTCN-3 identifier for a name in the JSON form.
func identifier(name string) string {
	if slices.Contains(reserved(), name) {
		return name + "_"
	}
	return name
}

// cppName returns what Titan calls a TTCN-3 name or built-in type in C++.
func cppName(name string) string {
	switch name {
	case typeText, typeOctets, "bitstring", "charstring", "integer", "boolean":
		return strings.ToUpper(strings.ReplaceAll(name, " ", "_"))
	}
	return strings.ReplaceAll(name, "_", "__")
}
