package titan

import (
	"embed"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/imscodec/imscodec/internal/jsonform"
)

// nameTables has a file for each module, which names its types. A row is
//
//	PLACE [set] NAME [of ELEMENT]
//
// A place is one of the module's roots, a type that an earlier row named, a field
// of one ("Request.msgHeader"), or the element of a list ("Registrations[]").
// "set" makes a set or a set of, and "of" names the element of a list.
//
// The first name of a type serves wherever the type appears without a row. A
// later one is a synonym. A name that is repeated makes one type serve for two.
// Names come from TS 34.229-3, and where that is silent from ETSI's LibSip.
//
//go:embed names/*.txt
var nameTables embed.FS

// A definition is a named TTCN-3 type.
type definition struct {
	name      string
	of        *jsonform.Type
	isSet     bool
	synonymOf string
}

// A namer knows the names of a module's types, and those of its imports.
type namer struct {
	own     []definition
	byName  map[string]definition
	byPlace map[string]string
	byKey   map[string][]definition // in the order of the rows
}

func newNamer(imports []*namer) *namer {
	n := &namer{byName: map[string]definition{}, byPlace: map[string]string{}, byKey: map[string][]definition{}}
	for _, imported := range imports {
		maps.Copy(n.byPlace, imported.byPlace)
		for _, d := range imported.own {
			n.know(d)
		}
	}
	return n
}

func (n *namer) know(d definition) {
	n.byName[d.name] = d
	n.byKey[key(d.of)] = append(n.byKey[key(d.of)], d)
}

// read adds the rows of a table.
func (n *namer) read(table string, roots map[string]*jsonform.Type) error {
	for row := range strings.Lines(table) {
		words := strings.Fields(row)
		if len(words) == 0 {
			continue
		}
		if err := n.readRow(words[0], words[1:], roots); err != nil {
			return fmt.Errorf("the row %q: %w", strings.Join(words, " "), err)
		}
	}
	return nil
}

func (n *namer) readRow(place string, words []string, roots map[string]*jsonform.Type) error {
	t := roots[place]
	if t == nil {
		t = n.find(place)
	}
	if t == nil {
		return fmt.Errorf("there is no place %s", place)
	}
	isSet := len(words) > 0 && words[0] == "set"
	if isSet {
		words = words[1:]
	}
	hasElement := len(words) == 3 && words[1] == "of"
	if len(words) != 1 && !hasElement {
		return fmt.Errorf("expected NAME or NAME of ELEMENT after %s", place)
	}
	err := n.define(place, definition{name: words[0], of: t, isSet: isSet})
	if err != nil || !hasElement {
		return err
	}
	return n.readRow(words[0]+"[]", words[2:], nil)
}

// find returns the type at a place, or nil.
func (n *namer) find(place string) *jsonform.Type {
	name, isElement := strings.CutSuffix(place, "[]")
	name, field, isField := strings.Cut(name, ".")
	d, known := n.byName[name]
	switch {
	case !known:
		return nil
	case isField:
		for _, f := range d.of.Fields() {
			if f.Name == field {
				return f.Type
			}
		}
		return nil
	case !isElement:
		return d.of
	case d.of.Form == jsonform.FormList:
		return d.of.Elem()
	}
	return nil
}

func (n *namer) define(place string, d definition) error {
	n.byPlace[place] = d.name
	if earlier, repeated := n.byName[d.name]; repeated {
		if !holds(earlier.of, d.of) {
			return fmt.Errorf("%s has another form", d.name)
		}
		return nil
	}
	original, isType := n.byName[place]
	if isType {
		d.isSet = original.isSet
	}
	alike := n.byKey[key(d.of)]
	first := slices.IndexFunc(alike, func(other definition) bool { return other.isSet == d.isSet })
	if builtIn(d.of) != "" {
		d.synonymOf = builtIn(d.of)
	} else if first >= 0 {
		d.synonymOf = alike[first].name
	}
	n.own = append(n.own, d)
	n.know(d)
	return nil
}

// nameAt returns the name of the type t at a place, or an error if no table has it.
func (n *namer) nameAt(place string, t *jsonform.Type) (string, error) {
	if name, ok := n.byPlace[place]; ok {
		return name, nil
	}
	if name := builtIn(t); name != "" {
		return name, nil
	}
	if alike := n.byKey[key(t)]; len(alike) > 0 {
		return alike[0].name, nil
	}
	return "", fmt.Errorf("the type at %s has no row in ttcn/titan/names", place)
}

// key is equal for types that need only one name: lists of the same elements,
// and records or unions of the same Go type whose members are named alike.
func key(t *jsonform.Type) string {
	if name := builtIn(t); name != "" {
		return name
	}
	if t.Form == jsonform.FormList {
		return "[]" + key(t.Elem())
	}
	var b strings.Builder
	fmt.Fprint(&b, t.Go)
	for _, f := range t.Fields() {
		fmt.Fprint(&b, " ", f.Name, " ", f.Optional, " ", f.Type.Go)
	}
	return b.String()
}

// holds reports whether wide has the JSON form of narrow, but for fields that it
// makes optional.
func holds(wide, narrow *jsonform.Type) bool {
	if wide.Form != jsonform.FormRecord || narrow.Form != jsonform.FormRecord {
		return key(wide) == key(narrow)
	}
	return slices.EqualFunc(wide.Fields(), narrow.Fields(), func(w, n jsonform.Field) bool {
		return w.Name == n.Name && key(w.Type) == key(n.Type) && (w.Optional || !n.Optional)
	})
}
