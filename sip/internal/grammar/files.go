// Package grammar holds the files of the SIP grammar.
package grammar

import "embed"

// Files holds each .abnf file of this folder. They are named one by one because
// dvyukov/go-fuzz cannot build a package that embeds a pattern or a folder.
//
//go:embed rfc2806.abnf
//go:embed rfc3261-auth.abnf
//go:embed rfc3261-basic.abnf
//go:embed rfc3261-headers.abnf
//go:embed rfc3261-message.abnf
//go:embed rfc3261-uri.abnf
//go:embed rfc3262.abnf
//go:embed rfc3310.abnf
//go:embed rfc3311.abnf
//go:embed rfc3313.abnf
//go:embed rfc3323.abnf
//go:embed rfc3325.abnf
//go:embed rfc3326.abnf
//go:embed rfc3327.abnf
//go:embed rfc3329.abnf
//go:embed rfc3428.abnf
//go:embed rfc3486.abnf
//go:embed rfc3515.abnf
//go:embed rfc3581.abnf
//go:embed rfc3608.abnf
//go:embed rfc3840.abnf
//go:embed rfc3841.abnf
//go:embed rfc3891.abnf
//go:embed rfc3892.abnf
//go:embed rfc3903.abnf
//go:embed rfc3911.abnf
//go:embed rfc3966.abnf
//go:embed rfc4028.abnf
//go:embed rfc4412.abnf
//go:embed rfc4488.abnf
//go:embed rfc4538.abnf
//go:embed rfc5009.abnf
//go:embed rfc5031.abnf
//go:embed rfc5373.abnf
//go:embed rfc5502.abnf
//go:embed rfc5626.abnf
//go:embed rfc5627.abnf
//go:embed rfc5806.abnf
//go:embed rfc5954.abnf
//go:embed rfc6050.abnf
//go:embed rfc6086.abnf
//go:embed rfc6223.abnf
//go:embed rfc6442.abnf
//go:embed rfc6665.abnf
//go:embed rfc6750.abnf
//go:embed rfc6809.abnf
//go:embed rfc7044.abnf
//go:embed rfc7315.abnf
//go:embed rfc7433.abnf
//go:embed rfc7989.abnf
//go:embed rfc8262.abnf
//go:embed ts24229.abnf
//go:embed ts33203.abnf
var Files embed.FS
