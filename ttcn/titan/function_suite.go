package titan

import (
	"strings"
	"unicode"

	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/ttcn"
)

// suiteOperations returns the operations of TS 34.229-3 clause 8.3, with its names
// and result types. They take universal text, so that decoded fields fit as well
// as a charstring.
func suiteOperations() []function {
	type (
		bits struct {
			Bits bitstring `json:"p_Bitstring"`
		}
		item struct {
			List  string `json:"p_CommaList"`
			Index int    `json:"p_ItemIndex"`
			Count int    `json:"p_NumberOfItems"`
		}
		address struct {
			Text string `json:"ipAddr"`
		}
		data struct {
			Text string `json:"p_Data"`
		}
		text struct {
			Text string `json:"par_string"`
		}
	)
	return []function{
		operation("o_Bitstring2Base64", "Zero bits on the right fill up the last octet.",
			func(_ *session, a bits) (charstring, error) {
				return toCharstring(ttcn.Bitstring2Base64(string(a.Bits)))
			}),
		operation("o_GetItemFromCommaList", "The first item has the index 0.",
			func(_ *session, a item) (charstring, error) {
				return toCharstring(ttcn.GetItemFromCommaList(a.List, a.Index, a.Count))
			}),
		operation("o_IPv4Addr2Octetstring", "",
			func(_ *session, a address) ([]byte, error) { return ttcn.IPv4Addr2Octetstring(a.Text) }),
		operation("o_IPv6Addr2Octetstring", "The address has neither brackets nor a zone.",
			func(_ *session, a address) ([]byte, error) { return ttcn.IPv6Addr2Octetstring(a.Text) }),
		operation("o_isIPv4Addr", "", func(_ *session, a address) (bool, error) { return ttcn.IsIPv4Addr(a.Text), nil }),
		operation("o_isIPv6Addr", "", func(_ *session, a address) (bool, error) { return ttcn.IsIPv6Addr(a.Text), nil }),
		operation("o_MD5", "Returns lower-case hexadecimal.",
			func(_ *session, a data) (charstring, error) { return charstring(ttcn.MD5(a.Text)), nil }),
		operation("o_PutInLowercase", "",
			func(_ *session, a text) (charstring, error) { return toCharstring(ttcn.PutInLowercase(a.Text), nil) }),
	}
}

// toCharstring passes on an operation's result, if a charstring can hold it.
func toCharstring(text string, err error) (charstring, error) {
	if err == nil && strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }) {
		err = fault.Value("", "a charstring holds only ASCII, and the result is "+fault.Quote(text))
	}
	return charstring(text), err
}
