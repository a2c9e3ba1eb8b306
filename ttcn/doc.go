// Package ttcn connects the codecs to TTCN-3 runtimes.
//
// [Marshal] and [Unmarshal] convert messages to and from JSON that follows
// ES 201 873-11, with the field names of TS 34.229-3 clause 7. That form is
// lossless, and what one release writes every later release reads.
package ttcn
