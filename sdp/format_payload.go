package sdp

import (
	"slices"
	"strconv"
)

// This file keeps the payload types of a stream from one exchange to the next.

// The dynamic payload types (RFC 3551 §3).
const firstDynamic, lastDynamic = 96, 127

// agreedCodecs returns the formats that were sent and that the peer has too.
func agreedCodecs(sent, received []codec) []codec {
	var agreed []codec
	for _, c := range sent {
		// A peer may use numbers of its own (RFC 3264 §6.1).
		standsForC := func(r codec) bool { return r.sameAs(c) && !slices.ContainsFunc(sent, r.sameInNumber) }
		if slices.ContainsFunc(received, c.sameInNumber) || slices.ContainsFunc(received, standsForC) {
			agreed = append(agreed, c)
		}
	}
	return agreed
}

func (c codec) sameInNumber(other codec) bool { return c.format == other.format && c.sameAs(other) }

func hasFormat(list []codec, format string) bool {
	return slices.ContainsFunc(list, func(c codec) bool { return c.format == format })
}

// withPayloads returns a new list of the payload types in used and in the streams.
// Each has its first meaning.
func withPayloads(used []codec, streams ...*Media) []codec {
	used = slices.Clone(used)
	for _, stream := range streams {
		for _, c := range stream.codecs() {
			payloadType, isNumber := number(c.format)
			isPayloadType := isNumber && payloadType <= lastDynamic && c.format == strconv.Itoa(payloadType)
			if isPayloadType && !hasFormat(used, c.format) {
				used = append(used, c)
			}
		}
	}
	return used
}

// renumbered returns the formats under numbers that give no used payload type
// another meaning (RFC 3264 §8.3.2). One for which no number is left is dropped.
func renumbered(formats, used []codec) []codec {
	var list []codec
	for _, c := range formats {
		format, found := c.freeNumber(used, list, formats)
		if found {
			list = append(list, c.numbered(format))
		}
	}
	return list
}

// freeNumber returns a number that c has had, or else its own, or else a new one.
// It is none of those taken, and a new one is none of those wanted.
func (c codec) freeNumber(used, taken, wanted []codec) (string, bool) {
	isFree := !hasFormat(taken, c.format)
	if isFree && slices.ContainsFunc(used, c.sameInNumber) {
		return c.format, true
	}
	for _, old := range used {
		if old.sameAs(c) && !hasFormat(taken, old.format) {
			return old.format, true
		}
	}
	if isFree && !hasFormat(used, c.format) {
		return c.format, true
	}
	for payloadType := firstDynamic; payloadType <= lastDynamic; payloadType++ {
		format := strconv.Itoa(payloadType)
		if !hasFormat(used, format) && !hasFormat(taken, format) && !hasFormat(wanted, format) {
			return format, true
		}
	}
	return "", false
}
