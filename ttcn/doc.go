// Package ttcn connects the codecs to TTCN-3 runtimes.
//
// A [Codec] encodes and decodes by the name of a TTCN-3 type, as TCI-CD does.
// The test suite operations of clause 8.3, such as [MD5], are plain functions.
//
// [Marshal] and [Unmarshal] convert messages to and from JSON that follows
// ES 201 873-11, with the field names of TS 34.229-3 clause 7. That form is
// lossless, and what one release writes every later release reads.
package ttcn
