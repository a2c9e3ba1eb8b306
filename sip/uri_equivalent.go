package sip

import (
	"maps"
	"net/netip"
	"slices"
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
)

// Equivalent reports whether two URIs name the same resource: by RFC 3261
// §19.1.4 and RFC 5954 §4.2 for sip and sips, and by RFC 3966 §4 for tel and
// fax. Other URIs must be the same but for escapes, and for case in the scheme
// and in a URN's namespace. Case matters nowhere in a URN of the namespaces
// service (RFC 5031 §3), urn-7 (RFC 6050 §4.4), gsma (RFC 7254 §3) and uuid.
// As RFC 3261 warns, the relation is not transitive.
func (u URI) Equivalent(v URI) bool {
	scheme := ascii.ToLower(u.Scheme)
	switch {
	case scheme != ascii.ToLower(v.Scheme):
		return false
	case isSIPScheme(scheme):
		return sameOptional(u.Password, v.Password, comparableText) &&
			comparableText(u.User) == comparableText(v.User) &&
			comparableHost(u.Host) == comparableHost(v.Host) &&
			sameOptional(u.Port, v.Port, func(n int) int { return n }) &&
			sameSIPParams(paramSet(u.Params), paramSet(v.Params)) &&
			maps.EqualFunc(paramSet(u.Headers), paramSet(v.Headers), slices.Equal)
	case isTelScheme(scheme):
		return comparableNumber(u.User) == comparableNumber(v.User) &&
			maps.EqualFunc(telParamSet(u.Params), telParamSet(v.Params), slices.Equal)
	case scheme == "urn":
		uSpace, uName, _ := strings.Cut(u.Opaque, ":")
		vSpace, vName, _ := strings.Cut(v.Opaque, ":")
		return ascii.EqualFold(uSpace, vSpace) && comparableName(uSpace, uName) == comparableName(vSpace, vName)
	}
	return comparableText(u.Opaque) == comparableText(v.Opaque)
}

// comparableName returns the name of a URN within its namespace, in lower case
// if that does not matter there.
func comparableName(namespace, name string) string {
	name = comparableText(name)
	switch {
	case isOneOf(namespace, "service", "urn-7", "uuid"):
		return ascii.ToLower(name)
	case isOneOf(namespace, "gsma"): // RFC 7254 §3 ignores the default version
		return strings.Replace(ascii.ToLower(name)+";", ";vers=0;", ";", 1)
	}
	return name
}

func sameOptional[T comparable](a, b *T, canonical func(T) T) bool {
	if a == nil || b == nil {
		return a == b
	}
	return canonical(*a) == canonical(*b)
}

func comparableHost(host string) string {
	if addr, err := netip.ParseAddr(strings.Trim(host, "[]")); err == nil {
		return addr.String()
	}
	return ascii.ToLower(host)
}

// paramSet returns the values of each name, all in comparable form.
func paramSet(params Params) map[string][]string {
	set := make(map[string][]string, len(params))
	for _, p := range params {
		name, value := ascii.ToLower(comparableText(p.Name)), ascii.ToLower(comparableText(p.Value))
		if name == "maddr" {
			value = comparableHost(value)
		}
		set[name] = append(set[name], value)
	}
	return set
}

func sameSIPParams(a, b map[string][]string) bool {
	for _, name := range [...]string{"transport", "user", "ttl", "method", "maddr"} {
		if len(a[name]) != len(b[name]) {
			return false
		}
	}
	for name, values := range a {
		if others, ok := b[name]; ok && !slices.Equal(values, others) {
			return false
		}
	}
	return true
}

// comparableNumber drops the visual separators (RFC 3966 §5.1.1).
func comparableNumber(number string) string {
	digits := []byte(ascii.ToLower(comparableText(number)))
	return string(slices.DeleteFunc(digits, func(c byte) bool { return strings.IndexByte("-.()", c) >= 0 }))
}

func telParamSet(params Params) map[string][]string {
	set := paramSet(params)
	for name, values := range set {
		for i, value := range values {
			if name == "ext" || name == "phone-context" && strings.HasPrefix(value, "+") {
				values[i] = comparableNumber(value)
			}
		}
	}
	return set
}
