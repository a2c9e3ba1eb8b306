package dns

func (w *writer) rdata(data RData) {
	switch d := data.(type) {
	case *A:
		w.Addr4("Address", d.Address)
	case *AAAA:
		w.Addr16("Address", d.Address)
	case *SRV:
		w.Uint16(d.Priority)
		w.Uint16(d.Weight)
		w.Uint16(d.Port)
		w.wholeName("Target", d.Target)
	case *NAPTR:
		w.Uint16(d.Order)
		w.Uint16(d.Preference)
		w.string("Flags", d.Flags)
		w.string("Services", d.Services)
		w.string("Regexp", d.Regexp)
		w.wholeName("Replacement", d.Replacement)
	case *OPT:
		w.options(d.Options)
	case *SOA:
		w.name("MName", d.MName)
		w.name("RName", d.RName)
		for _, n := range [...]uint32{d.Serial, d.Refresh, d.Retry, d.Expire, d.Minimum} {
			w.Uint32(n)
		}
	case *MX:
		w.Uint16(d.Preference)
		w.name("Exchange", d.Exchange)
	case *TXT:
		w.strings(d.Strings)
	case *HINFO:
		w.string("CPU", d.CPU)
		w.string("OS", d.OS)
	case *MINFO:
		w.name("RMailbox", d.RMailbox)
		w.name("EMailbox", d.EMailbox)
	case *WKS:
		w.Addr4("Address", d.Address)
		w.Uint8(d.Protocol)
		w.Bytes(d.Bitmap)
	case *NULL:
		w.Bytes(d.Data)
	case *Raw:
		w.Bytes(*d)
	case *NS:
		w.name("Target", d.Target)
	case *CNAME:
		w.name("Target", d.Target)
	case *PTR:
		w.name("Target", d.Target)
	case *MD:
		w.name("Target", d.Target)
	case *MF:
		w.name("Target", d.Target)
	case *MB:
		w.name("Target", d.Target)
	case *MG:
		w.name("Target", d.Target)
	case *MR:
		w.name("Target", d.Target)
	default:
		w.Fail("", "expected a data type of package dns, found %T", data)
	}
}

// string writes a <character-string>.
func (w *writer) string(field, s string) {
	mark := w.Begin8()
	w.Text(s)
	w.End8(mark, field, 0)
}

func (w *writer) strings(list []string) {
	if len(list) == 0 && !w.Literal {
		w.Fail("Strings", "expected at least one string, found none")
	}
	for i, s := range list {
		w.string("", s)
		if w.Element("Strings", i) {
			return
		}
	}
}

func (w *writer) options(list []Option) {
	for i, o := range list {
		w.Uint16(o.Code)
		mark := w.Begin16()
		w.Bytes(o.Data)
		w.End16(mark, "Length", o.Length)
		if w.Element("Options", i) {
			return
		}
	}
}
