package xmlbody

import (
	"reflect"
	"slices"
	"strconv"

	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/xmltree"
)

// prototypes holds a zero value of each type of Document but Flag and *Element.
var prototypes = [...]Document{
	(*RegInfo)(nil), (*IMS3GPP)(nil), (*Simservs)(nil), (*XCAPError)(nil),
	(*Diversion)(nil), (*IncomingBarring)(nil), (*OutgoingBarring)(nil), (*Waiting)(nil),
	(*OIP)(nil), (*OIR)(nil), (*TIP)(nil), (*TIR)(nil),
	(*RuleSet)(nil), (*Rule)(nil), (*Conditions)(nil), (*Actions)(nil), (*ForwardTo)(nil),
	(*Identity)(nil), (*One)(nil), (*Many)(nil), (*Except)(nil), (*Sphere)(nil), (*Validity)(nil), (*ExternalList)(nil),
	Media(""), PresenceStatus(""), NoReplyTimer(0), Target(""), Allow(false), DefaultBehaviour(""),
}

// prototype returns a value of the type that stands for an element, or nil.
func prototype(name xmltree.Name) Document {
	for _, d := range &prototypes {
		if d.name() == name {
			return d
		}
	}
	if i := slices.Index(flags[:], Flag(name.Local)); i >= 0 && flags[i].name() == name {
		return flags[i]
	}
	return nil
}

// untypedLeaf returns the simple type of a leaf of a simservs document that is
// an *Element when it stands alone, or nil.
func untypedLeaf(name xmltree.Name) *simpleType {
	switch name {
	case ss("notify-caller"):
		return &trueIfEmpty
	case ss("notify-served-user"), ss("notify-served-user-on-outbound-call"):
		return &falseIfEmpty
	case ss("reveal-identity-to-caller"), ss("reveal-served-user-identity-to-caller"), ss("reveal-identity-to-target"):
		return &reveal
	case cp("from"), cp("until"):
		return &dateTime
	}
	return nil
}

// untypedRecord is untypedLeaf for the elements that are records.
func untypedRecord(name xmltree.Name) record {
	switch name {
	case ss("extensions"), cp("transformations"):
		return new(Extra)
	case ocp("entry"):
		return new(ListEntry)
	}
	return nil
}

// assume returns the namespace of an undeclared prefix. A fragment inherits its
// bindings from a document that we do not see (RFC 4825 §8.3), and senders
// count on the customary ones there.
func assume(prefix string, root xmltree.Name) string {
	if prefix == "" {
		name := ss(root.Local)
		if isUt(root.Space) || root.Space == "" && (prototype(name) != nil || untypedLeaf(name) != nil) {
			return NamespaceSimservs
		}
	}
	for _, binding := range &customary {
		if binding.Prefix == prefix {
			return binding.Namespace
		}
	}
	return ""
}

// readDocument returns n as the type that stands for it, if it fits that.
func (b *binder) readDocument(n *xmltree.Node) Document {
	var d Document
	var ok bool
	switch p := prototype(n.Name).(type) {
	case record:
		r := reflect.New(reflect.TypeOf(p).Elem()).Interface().(record)
		b.readRecord("", noIndex, n, r)
		return r.(Document)
	case Flag:
		var content string
		d, ok = p, b.readLeaf("", n, required, text(&content), &nothing) && xmltree.Trim(content) == ""
	case Media:
		ok = b.readLeaf("", n, required, text(&p), &anyString)
		d = p
	case PresenceStatus:
		ok = b.readLeaf("", n, required, text(&p), &anyString)
		d = p
	case Target:
		ok = b.readLeaf("", n, required, text(&p), &anyURI)
		d = p
	case DefaultBehaviour:
		ok = b.readLeaf("", n, optional, text(&p), &behaviour)
		d = p
	case NoReplyTimer:
		ok = b.readLeaf("", n, required, number(&p), &noReplyTimer)
		d = p
	case Allow:
		var allow *bool
		ok = b.readLeaf("", n, required, optionalBool{&allow}, &boolean)
		d = Allow(ok && *allow)
	}
	if !ok {
		return b.readElement(n)
	}
	return d
}

// writeDocument returns the element that d stands for.
func (b *binder) writeDocument(d Document) Element {
	if v := reflect.ValueOf(d); d == nil || v.Kind() == reflect.Pointer && v.IsNil() {
		b.fail(fault.Value(b.pathTo(""), "the value is nil"))
		return Element{}
	}
	content, t := "", &anyString
	switch d := d.(type) {
	case *Element:
		b.checkElement(d, b.depth+1, false)
		return *d
	case record:
		return b.element(d.(Document).name(), d)
	case Flag:
		b.checkName("", string(d))
	case Media:
		content = string(d)
	case PresenceStatus:
		content = string(d)
	case Target:
		content, t = string(d), &anyURI
	case DefaultBehaviour:
		content, t = string(d), &behaviour
	case NoReplyTimer:
		content = strconv.FormatUint(uint64(d), 10)
	case Allow:
		content = strconv.FormatBool(bool(d))
	default:
		b.fail(fault.Value(b.pathTo(""), "cannot write a "+reflect.TypeOf(d).String()))
		return Element{}
	}
	b.checkValue("", content, t)
	return Element{Namespace: d.name().Space, Name: d.name().Local, Text: content}
}
