package dhcp6

import "reflect"

// An Option is a pointer to one of this package's option types, such as
// [*SIPServerNames], or a [*RawOption].
//
// Each has a field Length, the option-len that was received. Leave it 0: only
// an [Encoder] with Literal set looks at it.
type Option interface {
	// Code returns the option-code.
	Code() OptionCode

	length() uint16
}

// Options is a list of options in wire order.
type Options []Option

// Get returns the first option that has the code, whether typed or raw.
func (list Options) Get(code OptionCode) (Option, bool) {
	for _, o := range list {
		if !isNil(o) && o.Code() == code {
			return o, true
		}
	}
	return nil, false
}

// Find returns the first option of type T, as in Find[*ClientID](m.Options).
// It does not look inside other options.
func Find[T Option](list Options) (T, bool) {
	for _, o := range list {
		if t, ok := o.(T); ok && !isNil(o) {
			return t, true
		}
	}
	var none T
	return none, false
}

// FindAll returns the options of type T, such as every [*IANA].
func FindAll[T Option](list Options) []T {
	var all []T
	for _, o := range list {
		if t, ok := o.(T); ok && !isNil(o) {
			all = append(all, t)
		}
	}
	return all
}

// isNil is true also for a nil pointer, such as a failed [Find] returns.
func isNil(o Option) bool {
	v := reflect.ValueOf(o)
	return o == nil || v.Kind() == reflect.Pointer && v.IsNil()
}
