package sip

// param reads a generic-param whose unquoted value is of the given class.
func (p *valueParser) param(param *Param, values class) bool {
	p.trail.param(p.i)
	if p.spec.has(namelessParams) {
		switch {
		case p.at('"'):
			param.Quoted = true
			return p.quoted(&param.Value)
		case p.at('['):
			return p.host(&param.Value)
		}
	}
	if !p.word(&param.Name, wordChars, "a parameter name") {
		return false
	}
	if !p.delimiter('=') {
		return true
	}
	if p.at('"') {
		param.Quoted = true
		return p.quoted(&param.Value)
	}
	param.Value = p.run(values)
	return true
}

// moreParams reads *(SEMI generic-param), skipping empty parameters.
func (p *valueParser) moreParams(dst *Params) bool {
	if *dst == nil && p.at(';') {
		*dst = p.plainParams()
	}
	if p.done() {
		return true
	}
	for p.delimiter(';') {
		if p.done() || p.at(';') || p.at(',') {
			continue
		}
		if !p.param(p.params.Extend((*[]Param)(dst)), valueChars) {
			return false
		}
	}
	return true
}

// plainParams is the fast path of moreParams. It reads parameters for as long
// as they have no blanks and no escapes.
func (p *valueParser) plainParams() Params {
	s, list := p.s, p.params.Open()
	for i := p.i; uint(i) < uint(len(s)) && s[i] == ';'; p.i = i {
		name := i + 1
		i = tokenChars.span(s, name)
		param := Param{Name: s[name:i]}
		if uint(i) < uint(len(s)) && s[i] == '=' {
			start := i + 1
			param.Quoted = start < len(s) && s[start] == '"'
			if !param.Quoted {
				i = valueChars.span(s, start)
				param.Value = s[start:i]
			} else if value, ok := plainQuoted(s[start+1:]); ok {
				param.Value, i = value, start+len(value)+2
			}
		}
		if param.Name == "" || uint(i) < uint(len(s)) && s[i] != ';' && s[i] != ',' {
			break // moreParams reads this one again
		}
		p.trail.param(name)
		list = append(list, param)
	}
	return p.params.Close(list)
}

// paramGroup reads generic-param *(SEMI generic-param).
func (p *valueParser) paramGroup(dst *Params) bool {
	return p.param(p.params.Extend((*[]Param)(dst)), valueChars) && p.moreParams(dst)
}
