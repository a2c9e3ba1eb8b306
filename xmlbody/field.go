package xmlbody

import (
	"strconv"
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
)

// A field is a Go field seen as the text of an attribute or an element.
type field interface {
	// get returns the text, and whether the field is zero.
	get() (text string, zero bool)
	// set stores text, or reports that the field cannot hold it.
	set(text string) bool
}

type textField[T ~string] struct{ p *T }

func text[T ~string](p *T) field { return textField[T]{p} }

func (f textField[T]) get() (string, bool) { return string(*f.p), *f.p == "" }
func (f textField[T]) set(s string) bool   { *f.p = T(s); return true }

type optionalText struct{ p **string }

func (f optionalText) get() (string, bool) {
	if *f.p == nil {
		return "", true
	}
	return **f.p, false
}

func (f optionalText) set(s string) bool { *f.p = &s; return true }

type unsigned interface{ ~uint32 | ~uint64 }

// parseNumber reads a nonNegativeInteger that fits a T.
func parseNumber[T unsigned](s string) (T, bool) {
	if zeros, ok := strings.CutPrefix(s, "-"); ok {
		return 0, zeros != "" && strings.Trim(zeros, "0") == ""
	}
	n, err := strconv.ParseUint(strings.TrimPrefix(s, "+"), 10, 64)
	if err != nil || uint64(T(n)) != n {
		return 0, false
	}
	return T(n), true
}

type numberField[T unsigned] struct{ p *T }

func number[T unsigned](p *T) field { return numberField[T]{p} }

func (f numberField[T]) get() (string, bool) { return strconv.FormatUint(uint64(*f.p), 10), *f.p == 0 }

func (f numberField[T]) set(s string) (ok bool) {
	*f.p, ok = parseNumber[T](s)
	return ok
}

type optionalNumberField[T unsigned] struct{ p **T }

func optionalNumber[T unsigned](p **T) field { return optionalNumberField[T]{p} }

func (f optionalNumberField[T]) get() (string, bool) {
	if *f.p == nil {
		return "", true
	}
	return strconv.FormatUint(uint64(**f.p), 10), false
}

func (f optionalNumberField[T]) set(s string) bool {
	n, ok := parseNumber[T](s)
	if ok {
		*f.p = new(n)
	}
	return ok
}

// An optionalBool reads "true" and "false" in any case, since an "active" that
// is left nil would read as true.
type optionalBool struct{ p **bool }

func (f optionalBool) get() (string, bool) {
	if *f.p == nil {
		return "", true
	}
	return strconv.FormatBool(**f.p), false
}

func (f optionalBool) set(s string) bool {
	switch ascii.ToLower(s) {
	case "true", "1":
		*f.p = new(true)
	case "false", "0":
		*f.p = new(false)
	default:
		return false
	}
	return true
}
