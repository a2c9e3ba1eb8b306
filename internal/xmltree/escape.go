package xmltree

// AppendText appends text as character data that reads back as text.
func AppendText(dst []byte, text string) []byte { return escape(dst, text, false) }

// AppendAttValue appends value, in quotes, as an attribute's value that reads
// back as value.
func AppendAttValue(dst []byte, value string) []byte {
	return append(escape(append(dst, '"'), value, true), '"')
}

func escape(dst []byte, text string, quoted bool) []byte {
	for i := range len(text) {
		switch c := text[i]; {
		case c == '<':
			dst = append(dst, "&lt;"...)
		case c == '>':
			dst = append(dst, "&gt;"...)
		case c == '&':
			dst = append(dst, "&amp;"...)
		case c == '\r':
			dst = append(dst, "&#13;"...)
		case c == '"' && quoted:
			dst = append(dst, "&quot;"...)
		case c == '\n' && quoted:
			dst = append(dst, "&#10;"...)
		case c == '\t' && quoted:
			dst = append(dst, "&#9;"...)
		default:
			dst = append(dst, c)
		}
	}
	return dst
}
