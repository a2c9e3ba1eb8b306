package sdp

import (
	"slices"
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
)

// This file holds the offer/answer rules of AMR and AMR-WB (RFC 4867 §8.3.1).

func (c codec) isAMR() bool { return c.is("AMR") || c.is("AMR-WB") }

// An amrLayout is a form of the payload. No two are compatible.
type amrLayout struct {
	octetAligned, crc, robustSorting, interleaved bool
}

func (c codec) amrLayout() amrLayout {
	layout := amrLayout{
		crc:           c.param("crc") != "0",
		robustSorting: c.param("robust-sorting") != "0",
		interleaved:   c.param("interleaving") != "0",
	}
	// Each of the others implies octet alignment (§8.1).
	layout.octetAligned = layout != amrLayout{} || c.param("octet-align") != "0"
	return layout
}

// acceptsAMRModes reports whether c has all the offered modes, and each side can
// change modes as the other demands.
func (c codec) acceptsAMRModes(offered codec) bool {
	own := c.amrModes()
	for _, mode := range offered.amrModes() {
		if own != nil && !slices.Contains(own, mode) {
			return false
		}
	}
	return c.keepsPeriodOf(offered) && offered.keepsPeriodOf(c)
}

// amrModes returns the mode-set, or nil for all modes.
func (c codec) amrModes() []string {
	set, _ := c.fmtp.Get("mode-set")
	if set == "" {
		return nil
	}
	return strings.FieldsFunc(set, func(r rune) bool { return r == ',' || r == ' ' })
}

func (c codec) keepsPeriodOf(receiver codec) bool {
	return receiver.param("mode-change-period") != "2" ||
		c.param("mode-change-capability") == "2" || c.param("mode-change-period") == "2"
}

// amrAnswer returns the parameters of the answer: those that must come back as
// they were offered, and c's own for the rest.
func (c codec) amrAnswer(offered codec) string {
	var params []string
	var echoed []string
	for _, name := range [...]string{"octet-align", "crc", "robust-sorting", "interleaving", "channels", "mode-set"} {
		value, given := offered.fmtp.Get(name)
		if given {
			params = append(params, name+"="+value)
		}
		// Where the offer has no mode-set, the answerer may choose one.
		if given || name != "mode-set" {
			echoed = append(echoed, name)
		}
	}
	for _, p := range c.fmtp.Params {
		if !slices.Contains(echoed, ascii.ToLower(p.Name)) {
			params = append(params, strings.TrimSuffix(p.Name+"="+p.Value, "="))
		}
	}
	return strings.Join(params, "; ")
}
