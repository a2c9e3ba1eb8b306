package dns

import (
	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/dnsname"
	"github.com/imscodec/imscodec/internal/wire"
)

// rdata reads the data of a record. Whether it has the shape of its type
// depends on its own octets alone, so data that stays raw does so in any
// message. It fails if the shape is right but a name in it cannot be read.
func (p *parser) rdata(r *wire.Reader, t Type, class Class) (RData, *diag.Error) {
	if r.Len() == 0 && t != TypeOPT && t != TypeNULL {
		return nil, nil
	}
	start := r.Offset()
	p.nameErr = nil
	if hasFormat(t, class) {
		if data := p.typed(r, t); r.Done() {
			return data, p.nameErr
		}
	} else if skip, names := embeddedNames(t); names > 0 {
		if data := p.expanded(r, skip, names); r.Done() {
			return data, p.nameErr
		}
	}
	p.place.compressed = 0
	return p.raws.New(p.bytes(p.wire[start : r.Offset()+r.Len()])), nil
}

// hasFormat reports whether a struct describes the data of such a record.
func hasFormat(t Type, class Class) bool {
	if t == TypeA {
		return class != ClassCH // where it is a name and a number (RFC 1034 §3.6)
	}
	return t > TypeA && t <= TypeTXT || t == TypeAAAA || t == TypeSRV || t == TypeNAPTR || t == TypeOPT
}

// typed reads the data of a type that has a format. The result counts only if
// that leaves r done.
func (p *parser) typed(r *wire.Reader, t Type) RData {
	switch t {
	case TypeA:
		return p.addresses.New(A{r.Addr4()})
	case TypeAAAA:
		return (*AAAA)(p.addresses.New(A{r.Addr16()}))
	case TypeSRV:
		return p.srvs.New(SRV{r.Uint16(), r.Uint16(), r.Uint16(), p.dataName(r)})
	case TypeNAPTR:
		return p.naptrs.New(NAPTR{r.Uint16(), r.Uint16(), p.string(r), p.string(r), p.string(r), p.dataName(r)})
	case TypeOPT:
		return p.opts.New(OPT{p.optionList(r)})
	case TypeSOA:
		return p.soas.New(SOA{p.dataName(r), p.dataName(r), r.Uint32(), r.Uint32(), r.Uint32(), r.Uint32(), r.Uint32()})
	case TypeMX:
		return p.mxs.New(MX{r.Uint16(), p.dataName(r)})
	case TypeTXT:
		return p.txts.New(TXT{p.stringList(r)})
	case TypeHINFO:
		return p.hinfos.New(HINFO{p.string(r), p.string(r)})
	case TypeMINFO:
		return p.minfos.New(MINFO{p.dataName(r), p.dataName(r)})
	case TypeWKS:
		return p.wkss.New(WKS{r.Addr4(), r.Uint8(), p.bytes(r.Rest())})
	case TypeNULL:
		return p.nulls.New(NULL{p.bytes(r.Rest())})
	}
	target := p.targets.New(NS{p.dataName(r)})
	switch t {
	case TypeCNAME:
		return (*CNAME)(target)
	case TypePTR:
		return (*PTR)(target)
	case TypeMD:
		return (*MD)(target)
	case TypeMF:
		return (*MF)(target)
	case TypeMB:
		return (*MB)(target)
	case TypeMG:
		return (*MG)(target)
	case TypeMR:
		return (*MR)(target)
	}
	return target
}

// dataName reads a name in the data of a record. One that cannot be read is
// stepped over and noted in p.nameErr.
func (p *parser) dataName(r *wire.Reader) string {
	start := r.Offset()
	name, compressed, err := p.name(r)
	if err != nil {
		dnsname.Skip(r)
		if p.nameErr == nil {
			p.nameErr = err
		}
	}
	if compressed && p.place.compressed == 0 {
		p.place.compressed = start
	}
	return name
}

// string reads a <character-string>.
func (p *parser) string(r *wire.Reader) string {
	return p.text.String(r.Bytes(int(r.Uint8())))
}

func (p *parser) stringList(r *wire.Reader) (list []string) {
	for r.Len() > 0 {
		list = p.strings.Append(list, p.string(r))
	}
	return list
}

func (p *parser) optionList(r *wire.Reader) (list []Option) {
	for r.Len() > 0 {
		code, length := r.Uint16(), r.Uint16()
		list = p.options.Append(list, Option{code, length, p.bytes(r.Bytes(int(length)))})
	}
	return list
}

// embeddedNames returns, for a raw type whose names old servers compress
// (RFC 3597 §4), the number of octets before the names and the number of names.
func embeddedNames(t Type) (skip, names int) {
	switch t {
	case TypeNXT, TypeDNAME:
		return 0, 1
	case TypeRP:
		return 0, 2
	case TypeAFSDB, TypeRT, TypeKX:
		return 2, 1
	case TypePX:
		return 2, 2
	case TypeSIG:
		return 18, 1
	}
	return 0, 0
}

// expanded reads raw data and takes the compression out of its names.
func (p *parser) expanded(r *wire.Reader, skip, names int) *Raw {
	var w wire.Writer
	w.Bytes(r.Bytes(skip))
	for range names {
		dnsname.Write(&w, "", p.dataName(r))
	}
	w.Bytes(r.Rest())
	return p.raws.New(p.bytes(w.Buf))
}
