package lz

// An encoder makes the input for one message.
type encoder struct {
	*codebook
	bitWriter
	dict  *dictionary
	index *index
	// text is the history and then the message. Its first octet has the
	// position base, and those before indexed are in the index.
	text    []byte
	base    uint16
	indexed int
	window  int

	distance     int // of the last match in the buffer, or 0
	cycles       int // that the peer's UDVM has left, at least
	cyclesPerBit int
}

// A match is a string that the peer has already.
type match struct {
	length int
	source int // as in codebook.source
	gain   int // the bits that it saves, roughly
}

// The effort of the search.
const (
	maxCandidates = 12
	// A match of goodLength is taken at once. After a shorter one, the encoder
	// looks for a better one that starts an octet later.
	goodLength = 32
)

// minLength is the shortest match. Only a repeated distance finds one so short.
const minLength = 3

// literalBits is what an octet is taken to cost outside a match.
const literalBits = 6

// Upper bounds on what lz.udvm spends, in UDVM cycles.
const (
	fixedCycles   = 64 // beside saving the state
	literalCycles = 24
	matchCycles   = 32
	cyclesPerCopy = 3 // for each octet of a match
)

// encode encodes the text from start on.
func (e *encoder) encode(start int) {
	for i := start; i < len(e.text); {
		m := e.find(i, 0)
		for m.length > 0 && m.length < goodLength {
			next := e.find(i+1, m.gain)
			if next.length == 0 {
				break
			}
			e.writeLiteral(i)
			i, m = i+1, next
		}
		// Long matches cost more cycles than their bits earn (RFC 3320 §8.6).
		m.length = min(m.length, (e.cycles-matchCycles)/cyclesPerCopy)
		if m.length < minLength {
			e.writeLiteral(i)
			i++
		} else {
			e.writeMatch(m)
			i += m.length
		}
	}
	e.write(e.end)
}

func (e *encoder) writeLiteral(i int) {
	c := e.literal[e.text[i]]
	e.write(c)
	e.cycles += int(c.size)*e.cyclesPerBit - literalCycles
}

func (e *encoder) writeMatch(m match) {
	length, source := e.length[m.length], e.source[m.source]
	e.write(length)
	e.write(source)
	e.cycles += int(length.size+source.size)*e.cyclesPerBit - matchCycles - cyclesPerCopy*m.length
	if m.source != 0 && m.source < e.dictionary {
		e.distance = m.source
	}
}

// find returns the best match at i, if it gains more than the given bits.
func (e *encoder) find(i, gain int) match {
	text, best := e.text, match{gain: gain}
	if i+hashed > len(text) {
		return best
	}
	x := e.index
	for ; e.indexed < i; e.indexed++ {
		x.add(wordAt(text, e.indexed), e.base+uint16(e.indexed))
	}
	rest := text[i:min(len(text), i+len(e.length)-1, i+e.window)]
	word := wordAt(text, i)
	// The last distance is the cheapest, so its first minLength octets suffice.
	if e.distance != 0 && (wordAt(text, i-e.distance)^word)<<(8*(hashed-minLength)) == 0 {
		e.consider(&best, commonPrefix(text[i-e.distance:], rest), 0)
	}

	h := hash(word)
	here := e.base + uint16(i)
	reach := min(i, e.window)
	position, nearer := x.head[h], 0
	for range maxCandidates {
		distance := int(here - position)
		if distance <= nearer || distance > reach || best.length == len(rest) {
			break
		}
		if j := i - distance; wordAt(text, j) == word && text[j+best.length] == rest[best.length] {
			e.consider(&best, commonPrefix(text[j:], rest), distance)
		}
		position, nearer = x.previous[position%MaxMemory], distance
	}

	if best.length < goodLength {
		for p := e.dict.head[h]; p != 0; p = e.dict.previous[p%MaxMemory] {
			if offset := int(p - 1); wordAt(e.dict.text, offset) == word {
				e.consider(&best, commonPrefix(e.dict.text[offset:], rest), e.dictionary+offset)
			}
		}
	}
	return best
}

func (e *encoder) consider(best *match, length, source int) {
	if gain := literalBits*length - int(e.length[length].size+e.source[source].size); gain > best.gain {
		*best = match{length: length, source: source, gain: gain}
	}
}
