package banner

import (
	"bytes"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// clock matches a time of day that is no part of an IPv6 or MAC address.
var clock = regexp.MustCompile(
	`(?:^|[^0-9A-Fa-f:]|\d{4}:)([01]?\d|2[0-3]):([0-5]\d):([0-5]\d)(?:[.,](\d{1,9})|:(\d{3}))?(?:$|[^0-9A-Fa-f:]|:$|: )`)

// HasTime reports whether a line has a time of day near its start.
func HasTime(line []byte) bool {
	const near = 80
	line = line[:min(len(line), near)]
	return bytes.Count(line, []byte(":")) >= 2 && clock.Match(line)
}

// readTime returns the first time in a line, with the date before it, or the zero value.
func readTime(text string) time.Time {
	if strings.Count(text, ":") < 2 {
		return time.Time{}
	}
	at := clock.FindStringSubmatchIndex(text)
	if at == nil {
		return time.Time{}
	}
	group := func(i int) string { return text[max(at[2*i], 0):max(at[2*i+1], 0)] }
	number := func(s string) int {
		n, _ := strconv.Atoi(s) // it is digits
		return n
	}
	nanoseconds := (group(4) + group(5) + "000000000")[:9]
	year, month, day := readDate(text[:at[2]]).Date()
	return time.Date(year, month, day, number(group(1)), number(group(2)), number(group(3)), number(nanoseconds), time.UTC)
}

// dateLayouts are the dates that cannot be misread, by their number of words.
// One with the year last and no month's name could have the day first or second.
var dateLayouts = [...][]string{
	3: {"2006 Jan 2", "2 Jan 2006", "Jan 2 2006", "2006 1 2"},
	2: {"Jan 2", "01 02"},
}

// readDate returns the date that text ends in, or else January 1 of year 0.
func readDate(text string) time.Time {
	words := strings.FieldsFunc(strings.TrimSuffix(text, "T"), func(r rune) bool { return !isWordRune(r) })
	for n := min(len(words), len(dateLayouts)-1); n > 0; n-- {
		for _, layout := range dateLayouts[n] {
			if date, err := time.Parse(layout, strings.Join(words[len(words)-n:], " ")); err == nil {
				return date
			}
		}
	}
	return time.Date(0, time.January, 1, 0, 0, 0, 0, time.UTC)
}
