package jsonform

// A Kind is the kind of a JSON value.
type Kind uint8

// The kinds.
const (
	Null Kind = iota
	Bool
	Number
	String
	Array
	Object
)

// A Node is a JSON value whose members keep their order and place.
type Node struct {
	Kind     Kind
	Name     string // as a member of an object
	Text     string // of a string, or the literal of another scalar
	Children []Node
	Offset   int
}

// Parse parses one JSON value. Unlike encoding/json it refuses text that is not
// Unicode, instead of replacing it.
func Parse(data []byte) (Node, error) {
	root, err := read(data)
	if err != nil {
		return Node{}, err
	}
	return root.node(), nil
}

func (e element) node() Node {
	n := Node{Kind: e.kind(), Text: e.text(), Offset: e.offset()}
	if count := e.count(); count > 0 {
		n.Children = make([]Node, count)
	}
	for i, child := range e.children {
		n.Children[i] = child.node()
		if n.Kind == Object {
			n.Children[i].Name = child.name()
		}
	}
	return n
}
