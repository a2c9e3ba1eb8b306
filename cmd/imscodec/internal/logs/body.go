package logs

import (
	"bytes"
	"slices"
	"strings"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/banner"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/repair"
	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/sip"
)

// body reads the body that a header with the given Content-Type and
// Content-Length has. The form of the body shows how far it reaches at least,
// so that a wrong length neither hides a part of it nor draws in the log.
func (r *reader) body(contentType string, length int, declared bool) []line {
	r.inBody = true
	contentType = ascii.ToLower(contentType)
	if length == 0 && contentType == "" && !r.beforeSDP() {
		return nil
	}
	room, quoted := r.room(contentType)
	shown, formed := extent(room, contentType)
	shown = max(shown, quoted)
	if formed && shown == 0 && startsWithBanner(room) {
		return nil // it was left out
	}

	lines, fits := r.fit(room, shown, length)
	if !fits && (formed || length > 0 || !declared) {
		lines = r.guess(room, shown, formed)
	}
	for range lines {
		r.next()
	}
	return lines
}

func startsWithBanner(lines []line) bool {
	first := slices.IndexFunc(lines, func(l line) bool { return !isBlank(l.text) })
	return first >= 0 && banner.Is(lines[first].text)
}

func (r reader) beforeSDP() bool {
	l, _ := r.next()
	return hasPrefix(l.text, "v=0")
}

// room returns the lines up to the next message, and how many of them it takes
// to hold every start line that the body quotes.
func (r reader) room(contentType string) (lines []line, quoted int) {
	mayQuote := strings.HasPrefix(contentType, "message/")
	multipart := strings.HasPrefix(contentType, "multipart/")
	// Messages without start lines show only by their headers, of which a body quotes few.
	const mostCore = 64
	for size, core := 0, 0; size <= sip.DefaultMaxSize && len(lines) < maxLines && core < mostCore; {
		l, ok := r.next()
		if !ok {
			break
		}
		if at, ok := findStart(l.text); ok && !isSDPLine(l.text) && !isKnownHeader(l.text) {
			first := len(lines) == 0 || multipart && len(lines[len(lines)-1].text) == 0
			if mayQuote && first && at.begin == 0 {
				quoted, mayQuote = len(lines)+1, false
			} else if r.beforeHeader(at) {
				break
			}
		}
		if multipart && isHeader(l.text, "Content-Type") {
			mayQuote = contains(bytes.ToLower(l.text), "message/")
		}
		if coreIndex(l.text) >= 0 && (!multipart || !isHeader(l.text, "Content-Length")) {
			core++
		}
		lines = append(lines, l)
		size += len(l.text) + 1
	}
	return lines, quoted
}

// beforeHeader reports whether a header may follow the start line that r has
// just passed, which is then more than a body's mention of one.
func (r reader) beforeHeader(at start) bool {
	if at.inline || r.inline {
		return true
	}
	sample, _ := firstCoreHeader(r.cursor, line{})
	return sample.text != nil
}

// extent returns how many lines have the form of the body, and whether its type has a form.
func extent(lines []line, contentType string) (n int, formed bool) {
	first := slices.IndexFunc(lines, func(l line) bool { return !isBlank(l.text) })
	if first < 0 {
		return 0, true
	}
	text := bytes.TrimLeft(lines[first].text, blanks)
	switch {
	case strings.HasPrefix(contentType, "multipart/"):
		return multipartExtent(lines, contentType), true
	case strings.Contains(contentType, "/sdp") || contentType == "":
		return sdpExtent(lines, first), true
	case strings.Contains(contentType, "xml"):
		if len(text) > 1 && text[0] == '<' && (text[1] == '?' || isLetter(text[1])) {
			return xmlExtent(lines, first), true
		}
		return 0, true
	}
	return 0, false
}

func isSDPLine(text []byte) bool { return len(text) > 1 && isLetter(text[0]) && text[1] == '=' }

// sdpExtent passes a faulty line or two, if sound ones follow.
func sdpExtent(lines []line, first int) (n int) {
	const mostFaulty = 2
	for i := first; i < len(lines) && i-max(n, first) <= mostFaulty; i++ {
		if isSDPLine(lines[i].text) {
			n = i + 1
		} else if n == 0 || banner.Is(lines[i].text) {
			break
		}
	}
	return n
}

// xmlExtent follows the tags until the root is closed, or else up to a banner.
func xmlExtent(lines []line, first int) (n int) {
	depth, inTag := 0, false
	for i := first; i < len(lines); i++ {
		text := bytes.Trim(lines[i].text, blanks)
		if len(text) == 0 {
			continue
		}
		tagged := len(text) > 1 && text[0] == '<' && text[1] != '-'
		continued := inTag && (contains(text, `="`) || hasSuffix(text, ">"))
		if !tagged && !continued && banner.Is(text) && !contains(text, "</") {
			break
		}
		if tagged || inTag || hasSuffix(text, ">") {
			n = i + 1
		}
		ends := bytes.Count(text, []byte("</"))
		closed := ends + bytes.Count(text, []byte("/>"))
		others := ends + bytes.Count(text, []byte("<?")) + bytes.Count(text, []byte("<!"))
		depth += bytes.Count(text, []byte("<")) - others - closed
		if depth <= 0 && closed > 0 {
			return i + 1
		}
		if last := bytes.LastIndexAny(text, "<>"); last >= 0 {
			inTag = text[last] == '<'
		}
	}
	return n
}

// multipartExtent finds the closing delimiter, or else the paragraphs of the last part.
func multipartExtent(lines []line, contentType string) (n int) {
	_, boundary, _ := strings.Cut(contentType, "boundary=")
	boundary, _, _ = strings.Cut(boundary, ";")
	boundary = strings.Trim(boundary, `" `)
	if boundary == "" {
		return 0
	}
	for i, l := range lines {
		if !hasPrefix(l.text, "--") {
			continue
		}
		if rest, ok := strings.CutPrefix(ascii.ToLower(string(l.text[2:])), boundary); ok {
			n = i + 1
			if strings.HasPrefix(rest, "--") {
				return n
			}
		}
	}
	if n > 0 {
		n = paragraphEnd(lines, n)
		n = paragraphEnd(lines, min(n+1, len(lines)))
	}
	return n
}

// paragraphEnd returns the index of the first empty line or banner from lines[n] on.
func paragraphEnd(lines []line, n int) int {
	for n < len(lines) && !isBlank(lines[n].text) && !banner.Is(lines[n].text) {
		n++
	}
	return n
}

// fit returns at least the first shown lines, if some line end gives them the
// declared length. The log may have changed their line ends, and may have added
// one or a closing quotation mark.
func (r *reader) fit(room []line, shown, length int) ([]line, bool) {
	if length == 0 {
		return nil, false
	}
	if shown > 0 && !slices.ContainsFunc(room[:shown], startsMessage) {
		// Only faulty lines and then empty ones can follow what has the form.
		n := paragraphEnd(room, shown)
		for n < len(room) && isBlank(room[n].text) {
			n++
		}
		room = room[:n]
	}
	ends := []string{crlf, "", "\n"} // "" keeps each line's own
	if slices.ContainsFunc(room[:min(max(shown, 1), len(room))], func(l line) bool { return l.end == crlf }) {
		// An editor may have added CRs, but in SDP they are the sender's.
		ends = []string{"", crlf, "\n"}
		if r.notation.cr != "" || isSDPLine(room[0].text) {
			ends = []string{"", crlf}
		}
	}
	// Two readings can fit if empty lines follow. The shorter is likelier.
	var best []line
	for _, end := range ends {
		if lines := cutAt(room, end, length); len(lines) >= max(shown, 1) && (best == nil || len(lines) < len(best)) {
			best = lines
		}
	}
	for i, l := range best {
		if l.end != "" && l.end != room[i].end {
			r.repairs |= repair.LineEnds
		}
	}
	return best, best != nil
}

// cutAt returns the first lines with the given end, if they have the given length, or nil.
func cutAt(room []line, end string, length int) (lines []line) {
	for _, l := range room {
		if end != "" {
			l.end = end
		}
		switch {
		case length == len(l.text)+len(l.end):
			return append(lines, l)
		case length == len(l.text) || length < len(l.text) && strings.IndexByte(closers, l.text[length]) >= 0 &&
			(l.text[length] != '>' || hasSuffix(l.text[:length], ">")):
			l.text, l.end = l.text[:length], ""
			return append(lines, l)
		case length < len(l.text)+len(l.end):
			return nil
		}
		lines = append(lines, l)
		length -= len(l.text) + len(l.end)
	}
	return nil
}

// guess returns the body if Content-Length does not give it.
func (r *reader) guess(room []line, shown int, formed bool) []line {
	if !formed {
		shown = paragraphEnd(room, shown)
	}
	lines := room[:shown]
	if !slices.ContainsFunc(lines, func(l line) bool { return l.end == crlf }) {
		for i := range lines {
			lines[i].end = crlf
			r.repairs |= repair.LineEnds
		}
	}
	return lines
}
