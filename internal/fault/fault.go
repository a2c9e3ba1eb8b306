// Package fault builds the errors that all codecs share, so that they are
// worded alike.
package fault

import (
	"fmt"
	"strconv"

	"github.com/imscodec/imscodec/diag"
)

// Syntax reports input that cannot be read.
func Syntax(offset int, path, message string) *diag.Error {
	return &diag.Error{Offset: offset, Path: path, Message: message, Err: diag.ErrSyntax}
}

// Truncated reports input that ends too early.
func Truncated(offset int, path, message string) *diag.Error {
	return &diag.Error{Offset: offset, Path: path, Message: message, Err: diag.ErrTruncated}
}

// TooLarge reports a passed limit. The message should name the limit.
func TooLarge(offset int, path, message string) *diag.Error {
	return &diag.Error{Offset: offset, Path: path, Message: message, Err: diag.ErrTooLarge}
}

// Value reports a field that cannot be encoded.
func Value(path, message string) *diag.Error {
	return &diag.Error{Offset: diag.NoOffset, Path: path, Message: message, Err: diag.ErrValue}
}

// Limit returns a decoder's size limit: maxSize, or the default if that is
// not positive.
func Limit(maxSize, defaultSize int) int {
	if maxSize <= 0 {
		return defaultSize
	}
	return maxSize
}

// Oversize reports a message that is longer than limit octets.
func Oversize(limit int) *diag.Error {
	return TooLarge(limit, "", fmt.Sprintf("message is longer than the limit of %d octets (Decoder.MaxSize)", limit))
}

// Within returns e with parent put before its path.
func Within(parent string, e *diag.Error) *diag.Error {
	inner := *e
	switch {
	case e.Path == "":
		inner.Path = parent
	case e.Path[0] == '[':
		inner.Path = parent + e.Path
	default:
		inner.Path = parent + "." + e.Path
	}
	return &inner
}

// Index returns the path of a list's element, such as "Via[1]".
func Index(list string, i int) string {
	return list + "[" + strconv.Itoa(i) + "]"
}

// Quote returns the start of s as a Go string literal, fit for a message.
func Quote(s string) string {
	const shown = 40
	if len(s) > shown {
		return strconv.Quote(s[:shown]) + "..."
	}
	return strconv.Quote(s)
}
