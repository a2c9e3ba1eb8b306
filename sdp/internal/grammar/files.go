// Package grammar holds the files of the SDP grammar.
package grammar

import "embed"

// Files holds each .abnf file of this folder. They are named one by one because
// dvyukov/go-fuzz cannot build a package that embeds a pattern or a folder.
//
//go:embed rfc3312.abnf
//go:embed rfc3605.abnf
//go:embed rfc3986.abnf
//go:embed rfc5322.abnf
//go:embed rfc8866-attributes.abnf
//go:embed rfc8866.abnf
var Files embed.FS
