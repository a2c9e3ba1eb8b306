package xmlbody

import (
	"slices"
	"strings"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/xmltree"
)

// A record is a struct that stands for an element. Its bind method is its
// schema: between begin and end it declares each attribute, and each child in
// order. That one description decodes, checks and encodes it.
type record interface{ bind(*binder) }

type recordPointer[T any] interface {
	*T
	record
}

// A binder moves data between records and elements, in one direction.
type binder struct {
	frame
	path []step

	findings *findings // set when checking

	literal bool
	err     *diag.Error // the first refusal of a value
}

// A frame is the binder's state for one element.
type frame struct {
	in  *xmltree.Node // set when decoding or checking
	out *Element      // set when encoding

	extra  *Extra
	clause string // where the element's schema is
	depth  int

	place      int32 // of the latest declaration of a child
	unordered  bool  // further children share that place
	repeatable bool  // further children may be repeated
	firstOnly  bool  // a child's later namesakes are extensions
	hasContent bool  // the element's text has a field
}

// A step is one field of a path.
type step struct {
	field string
	index int
}

const noIndex = -1

func (b *binder) push(field string, index int) { b.path = append(b.path, step{field, index}) }
func (b *binder) pop()                         { b.path = b.path[:len(b.path)-1] }

// pathTo returns the Go path of a field of the current record.
func (b *binder) pathTo(field string) string {
	var parts []string
	for _, s := range append(slices.Clip(b.path), step{field, noIndex}) {
		if s.index != noIndex {
			parts = append(parts, fault.Index(s.field, s.index))
		} else if s.field != "" {
			parts = append(parts, s.field)
		}
	}
	return strings.Join(parts, ".")
}

// A presence says whether the schema requires an attribute or a child.
type presence bool

const (
	optional presence = false
	required presence = true
)

// A wildcard says what an element may hold beyond what is declared.
type wildcard uint8

const (
	closed        wildcard = 0
	otherElements wildcard = 1 << iota // those of other namespaces
	anyElements
	anyAttributes
)

// allows reports whether w lets parent have a child that it does not declare.
func (w wildcard) allows(parent, child *xmltree.Node) bool {
	return w&anyElements != 0 || w&otherElements != 0 && child.Space != parent.Space && child.Space != ""
}

// begin starts the declarations of a record.
func (b *binder) begin(extra *Extra, clause string) { b.extra, b.clause = extra, clause }

// end deals with all that the record did not declare.
func (b *binder) end(allowed wildcard) {
	switch {
	case b.out != nil:
		b.writeExtra()
	case b.findings != nil:
		b.checkRest(allowed)
	default:
		b.readExtra()
	}
}

// anyOrder lets the children that are declared next, and those of the
// wildcard, come in any order.
func (b *binder) anyOrder() { b.place, b.unordered = b.place+1, true }

// anyNumber lets the single children that are declared next be repeated.
func (b *binder) anyNumber() { b.repeatable = true }

// firstOfEach leaves to the wildcard all but the first of each single child.
func (b *binder) firstOfEach() { b.firstOnly = true }

func (b *binder) nextPlace() int32 {
	if !b.unordered {
		b.place++
	}
	return b.place
}

// written returns the text to write for f, and whether to write any.
func (b *binder) written(name xmltree.Name, use presence, f field) (string, bool) {
	text, zero := f.get()
	return text, !zero || use == required && !slices.Contains(b.extra.Missing, name.Local)
}

// attr declares an attribute.
func (b *binder) attr(field string, name xmltree.Name, use presence, f field, t *simpleType) {
	if b.out != nil {
		if text, ok := b.written(name, use, f); ok {
			b.checkValue(field, text, t)
			b.out.Attrs = append(b.out.Attrs, Attr{Namespace: name.Space, Name: name.Local, Value: text})
		}
		return
	}
	a := findAttr(b.in, name)
	if a != nil {
		a.Mark = xmltree.Mark{Place: 1, Taken: b.readValue(field, a.Offset, a.Value, use, f, t)}
	}
	if use == required && (a == nil || !a.Taken) {
		b.extra.Missing = append(b.extra.Missing, name.Local)
		if a == nil {
			if b.wants(ruleMissingAttribute) {
				b.report(ruleMissingAttribute, b.in.Offset, field,
					"expected the attribute "+fault.Quote(name.Local)+", found none")
			}
		}
	}
}

// leaf declares a child that holds only text.
func (b *binder) leaf(field string, name xmltree.Name, use presence, f field, t *simpleType) {
	if b.out == nil {
		b.single(field, name, use, func(n *xmltree.Node) bool { return b.readLeaf(field, n, use, f, t) })
	} else if text, ok := b.written(name, use, f); ok {
		b.writeLeaf(field, name, text, t)
	}
}

// leaves declares any number of children that hold only text.
func (b *binder) leaves(field string, name xmltree.Name, list *[]string) {
	if b.out != nil {
		for i, text := range *list {
			b.push(field, i)
			b.writeLeaf("", name, text, &anyString)
			b.pop()
		}
		return
	}
	place := b.nextPlace()
	for n := findChild(b.in.First, name); n != nil; n = findChild(n.Next, name) {
		var s string
		n.Mark = (xmltree.Mark{Place: place, Taken: b.readLeaf(field, n, required, text(&s), &anyString)})
		if n.Taken {
			*list = append(*list, s)
		}
	}
}

// content declares the element's own text.
func (b *binder) content(field string, text *string) {
	b.hasContent = true
	if b.out != nil {
		b.checkValue(field, *text, &anyString)
		b.out.Text = *text
	} else {
		*text = strings.Join(slices.Collect(texts(b.in)), "")
	}
}

// one declares an optional child that is a record.
func one[T any, P recordPointer[T]](b *binder, field string, name xmltree.Name, p **T) {
	if b.out == nil {
		b.single(field, name, optional, func(n *xmltree.Node) bool {
			*p = new(T)
			b.readRecord(field, noIndex, n, P(*p))
			return true
		})
	} else if *p != nil {
		b.writeRecord(field, noIndex, name, P(*p))
	}
}

// many declares any number of children that are records.
func many[T any, P recordPointer[T]](b *binder, field string, name xmltree.Name, list *[]T) {
	if b.out != nil {
		for i := range *list {
			b.writeRecord(field, i, name, P(&(*list)[i]))
		}
		return
	}
	place, count := b.nextPlace(), 0
	for n := findChild(b.in.First, name); n != nil; n = findChild(n.Next, name) {
		count++
	}
	if count > 0 {
		*list = make([]T, count)
	}
	for i, n := 0, findChild(b.in.First, name); n != nil; i, n = i+1, findChild(n.Next, name) {
		n.Mark = xmltree.Mark{Place: place, Taken: true}
		b.readRecord(field, i, n, P(&(*list)[i]))
	}
}

// choices declares that every child, but one that is named except, is a member
// of the union T. A child of no type in the union is an *Element, which the
// schema allows only as the wildcard says.
func choices[T Document](b *binder, field string, list *[]T, except xmltree.Name, allowed wildcard) {
	if b.out != nil {
		for i, member := range *list {
			b.push(field, i)
			b.out.Children = append(b.out.Children, b.writeDocument(member))
			b.pop()
		}
		return
	}
	place := b.nextPlace()
	for n := b.in.First; n != nil; n = n.Next {
		if n.Name == except {
			continue
		}
		b.push(field, len(*list))
		var d Document
		if _, isMember := prototype(n.Name).(T); isMember {
			d = b.readDocument(n)
		} else {
			b.checkUndeclared("", n, allowed)
			d = b.readElement(n)
		}
		b.pop()
		*list, n.Mark = append(*list, d.(T)), xmltree.Mark{Place: place, Taken: true}
	}
}
