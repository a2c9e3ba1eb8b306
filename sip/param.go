package sip

import (
	"slices"

	"github.com/imscodec/imscodec/internal/ascii"
)

// A Param is a parameter of a header or URI (GenericParam).
type Param struct {
	// Name is empty only for the bare values that P-Access-Network-Info and
	// Cellular-Network-Info allow.
	Name string `json:"id"`
	// Value is without its quotes and their backslash escapes.
	Value string `json:"paramValue,omitzero"`
	// Quoted says that the value is a quoted string. It tells nonce="" from
	// a flag such as lr. The encoder also quotes whatever the grammar wants
	// quoted, and whatever is no token or host.
	Quoted bool `json:"quoted,omitzero"`
}

// Params is a list of parameters in wire order, repeats included.
type Params []Param

// Get returns the value of the first parameter with the given name, in any
// case, and whether there is one.
func (ps Params) Get(name string) (string, bool) {
	for i := range ps {
		if ascii.EqualFold(ps[i].Name, name) {
			return ps[i].Value, true
		}
	}
	return "", false
}

// Set gives the first parameter with the given name a new value, or appends
// the parameter if there is none.
func (ps *Params) Set(name, value string) {
	for i := range *ps {
		if p := &(*ps)[i]; ascii.EqualFold(p.Name, name) {
			p.Value = value
			return
		}
	}
	*ps = append(*ps, Param{Name: name, Value: value})
}

// Delete removes every parameter with the given name, in any case. It leaves
// copies of the list as they are.
func (ps *Params) Delete(name string) {
	*ps = slices.DeleteFunc(slices.Clone(*ps), func(p Param) bool { return ascii.EqualFold(p.Name, name) })
	if len(*ps) == 0 {
		*ps = nil
	}
}

// value is Get for a parameter that may as well be empty as absent.
func (ps Params) value(name string) string {
	value, _ := ps.Get(name)
	return value
}
