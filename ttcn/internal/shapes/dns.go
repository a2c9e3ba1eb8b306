package shapes

import (
	"net/netip"

	"github.com/imscodec/imscodec/dns"
	"github.com/imscodec/imscodec/internal/jsonform"
)

// dnsShapes holds the enumerations of DNS and the union of record data, in
// which a record of one member is that member.
func dnsShapes() []jsonform.Shape {
	return []jsonform.Shape{
		jsonform.Named[dns.Type](), jsonform.Named[dns.Class](), jsonform.Named[dns.Opcode](),
		jsonform.Named[dns.RCode](),
		jsonform.Choice(
			rdataMember("a", func(d *dns.A) *netip.Addr { return &d.Address }),
			rdataMember("aaaa", func(d *dns.AAAA) *netip.Addr { return &d.Address }),
			jsonform.Is[dns.RData, *dns.SRV]("srv"),
			jsonform.Is[dns.RData, *dns.NAPTR]("naptr"),
			rdataMember("ns", func(d *dns.NS) *string { return &d.Target }),
			rdataMember("cname", func(d *dns.CNAME) *string { return &d.Target }),
			rdataMember("ptr", func(d *dns.PTR) *string { return &d.Target }),
			jsonform.Is[dns.RData, *dns.SOA]("soa"),
			jsonform.Is[dns.RData, *dns.MX]("mx"),
			rdataMember("txt", func(d *dns.TXT) *[]string { return &d.Strings }),
			jsonform.Is[dns.RData, *dns.HINFO]("hinfo"),
			jsonform.Is[dns.RData, *dns.MINFO]("minfo"),
			jsonform.Is[dns.RData, *dns.WKS]("wks"),
			rdataMember("md", func(d *dns.MD) *string { return &d.Target }),
			rdataMember("mf", func(d *dns.MF) *string { return &d.Target }),
			rdataMember("mb", func(d *dns.MB) *string { return &d.Target }),
			rdataMember("mg", func(d *dns.MG) *string { return &d.Target }),
			rdataMember("mr", func(d *dns.MR) *string { return &d.Target }),
			rdataList("null", func(d *dns.NULL) *[]byte { return &d.Data }),
			rdataList("opt", func(d *dns.OPT) *[]dns.Option { return &d.Options }),
			rdataList("raw", func(d *dns.Raw) *[]byte { return (*[]byte)(d) }),
		),
	}
}

// rdataMember is the branch for the data type T, written as its one member.
func rdataMember[T, V any, P interface {
	*T
	dns.RData
}](key string, member func(P) *V) jsonform.Alternative[dns.RData] {
	return jsonform.Case(key,
		func(data dns.RData) (v V, ok bool) {
			if p, _ := data.(P); p != nil {
				return *member(p), true
			}
			return v, false
		},
		func(v V) dns.RData {
			p := P(new(T))
			*member(p) = v
			return p
		})
}

// rdataList is rdataMember for a list that is nil when it is empty, as decoded.
func rdataList[T, E any, P interface {
	*T
	dns.RData
}](key string, member func(P) *[]E) jsonform.Alternative[dns.RData] {
	return jsonform.Case(key,
		func(data dns.RData) ([]E, bool) {
			if p, _ := data.(P); p != nil {
				return append([]E{}, *member(p)...), true
			}
			return nil, false
		},
		func(list []E) dns.RData {
			p := P(new(T))
			*member(p) = append([]E(nil), list...)
			return p
		})
}
