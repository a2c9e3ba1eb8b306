package tree

import (
	"strconv"
	"strings"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/printable"
	"github.com/imscodec/imscodec/internal/jsonform"
)

// textNotations are those of SIP and SDP.
var textNotations = notations{
	"requestUri":    uri,
	"addrSpec":      uri,
	"addrSpecUnion": uri,
	"url":           uri,
	"uri":           uri,
	"nameAddr":      nameAddr,
	"addressField":  joined(""),
	"hostPort":      hostPort,
	"sentBy":        hostPort,
	"sentProtocol":  joined("/"),
	"via.":          via,
	"cSeq":          joined(" "),
	"rAck":          joined(" "),

	"requestLine.method": func(n, _ *jsonform.Node) string { return strings.TrimSuffix(n.Text, "_E") },

	"encodedMsg": body,
	"preamble":   data,
	"epilogue":   data,

	"origin":       joined(" "),
	"connection":   joined(" "),
	"connections.": joined(" "),
	"conn_addr":    joined("/"),
	"media_field":  joined(" "),
	"ports":        joined("/"),
	"fmts":         joined(" "),
	"bandwidth.":   joined(":"),
	"curr":         joined(" "),
	"des":          joined(" "),
	"conf":         joined(" "),
}

// joined returns the notation that sets a separator between plain members.
func joined(separator string) notation {
	return func(n, _ *jsonform.Node) string {
		var texts []string
		for _, child := range n.Children {
			if child.Text == "" || child.Kind == jsonform.Bool {
				return ""
			}
			texts = append(texts, child.Text)
		}
		return strings.Join(texts, separator)
	}
}

func hostPort(n, _ *jsonform.Node) string {
	return member(n, "host").Text + prefixed(":", member(n, "portField"))
}

func uri(n, _ *jsonform.Node) string {
	scheme := member(n, "scheme").Text
	if scheme == "" {
		return ""
	}
	info := member(n, "userInfo")
	user := member(info, "userOrTelephoneSubscriber").Text + prefixed(":", member(info, "password"))
	host := member(n, "hostPort").Text
	if user != "" && host != "" {
		user += "@"
	}
	var b strings.Builder
	b.WriteString(scheme + ":" + member(n, "opaque").Text + user + host)
	for _, p := range member(n, "urlParameters").Children {
		b.WriteString(";" + wireParam(&p))
	}
	separator := "?"
	for _, p := range member(n, "headers").Children {
		b.WriteString(separator + member(&p, "id").Text + "=" + member(&p, "paramValue").Text)
		separator = "&"
	}
	return b.String()
}

func nameAddr(n, _ *jsonform.Node) string {
	text := "<" + member(n, "addrSpec").Text + ">"
	if name := member(n, "displayName").Text; name != "" {
		return strconv.Quote(name) + " " + text
	}
	return text
}

// via joins the protocol and the address. It returns "", to leave the parameters to [joinParams].
func via(n, _ *jsonform.Node) string {
	head := newLiteral("sentBy", member(n, "sentProtocol").Text+" "+member(n, "sentBy").Text)
	params := member(n, "viaParams")
	if len(params.Children) == 0 {
		return head.Text
	}
	n.Children = []jsonform.Node{head, *params}
	joinParams(n)
	return ""
}

// joinParams makes a literal of a record that is an address, or a value with its parameters.
func joinParams(n *jsonform.Node) {
	if n.Kind != jsonform.Object || len(n.Children) == 0 || len(n.Children) > 2 {
		return
	}
	head := n.Children[0]
	isAddress := head.Name == "nameAddr" || head.Name == "addressField" || head.Name == "addrSpecUnion"
	if head.Text == "" || len(head.Children) > 0 || len(n.Children) == 1 && !isAddress {
		return
	}
	whole := newLiteral(n.Name, head.Text)
	if len(n.Children) == 2 {
		list := n.Children[1]
		isParams := strings.HasSuffix(list.Name, "Param") || strings.HasSuffix(list.Name, "Params")
		if list.Kind != jsonform.Array || !isParams || head.Name == "authScheme" {
			return
		}
		for _, p := range list.Children {
			whole.Children = append(whole.Children, newLiteral("", ";"+wireParam(&p)))
		}
		// Without angle brackets, a blank shows where the URI ends.
		if isAddress && !strings.HasSuffix(head.Text, ">") {
			whole.Text += " "
		}
	}
	*n = whole
}

// wireParam returns a GenericParam as a message has it.
func wireParam(n *jsonform.Node) string {
	name, value := member(n, "id").Text, member(n, "paramValue").Text
	if member(n, "quoted").Text == "true" {
		value = strconv.Quote(value)
	}
	if name == "" || value == "" {
		return name + value
	}
	return name + "=" + value
}

// body shows only the length of a body that follows decoded.
func body(n, parent *jsonform.Node) string {
	if member(parent, "msgBody").Kind != jsonform.Null {
		return printable.Count(len(n.Text)/2, "octet(s)")
	}
	if b := unhex(n); isText(b) {
		return strconv.Quote(string(b))
	}
	return ""
}
