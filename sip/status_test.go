package sip_test

import (
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/imscodec/imscodec/sip"
)

// standardStatuses has those of RFC 3261 §21, and then those of its extensions.
const standardStatuses = `
100 Trying | 180 Ringing | 181 Call Is Being Forwarded | 182 Queued | 183 Session Progress | 200 OK |
300 Multiple Choices | 301 Moved Permanently | 302 Moved Temporarily | 305 Use Proxy | 380 Alternative Service |
400 Bad Request | 401 Unauthorized | 402 Payment Required | 403 Forbidden | 404 Not Found | 405 Method Not Allowed |
406 Not Acceptable | 407 Proxy Authentication Required | 408 Request Timeout | 410 Gone |
413 Request Entity Too Large | 414 Request-URI Too Long | 415 Unsupported Media Type | 416 Unsupported URI Scheme |
420 Bad Extension | 421 Extension Required | 423 Interval Too Brief | 480 Temporarily Unavailable |
481 Call/Transaction Does Not Exist | 482 Loop Detected | 483 Too Many Hops | 484 Address Incomplete | 485 Ambiguous |
486 Busy Here | 487 Request Terminated | 488 Not Acceptable Here | 491 Request Pending | 493 Undecipherable |
500 Server Internal Error | 501 Not Implemented | 502 Bad Gateway | 503 Service Unavailable | 504 Server Time-out |
505 Version Not Supported | 513 Message Too Large | 600 Busy Everywhere | 603 Decline | 604 Does Not Exist Anywhere |
606 Not Acceptable |

199 Early Dialog Terminated | 202 Accepted | 204 No Notification | 412 Conditional Request Failed |
417 Unknown Resource-Priority | 422 Session Interval Too Small | 424 Bad Location Information |
428 Use Identity Header | 429 Provide Referrer Identity | 430 Flow Failed | 433 Anonymity Disallowed |
436 Bad Identity Info | 437 Unsupported Credential | 438 Invalid Identity Header |
439 First Hop Lacks Outbound Support | 469 Bad Info Package | 489 Bad Event | 494 Security Agreement Required |
580 Precondition Failure`

func TestStatusTexts(t *testing.T) {
	want, got := make(map[string]string), make(map[string]string)
	for status := range strings.SplitSeq(standardStatuses, "|") {
		code, text, _ := strings.Cut(strings.TrimSpace(status), " ")
		want[code] = text
	}
	for code := range 1000 {
		if text := sip.StatusText(code); text != "" {
			got[strconv.Itoa(code)] = text
		}
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
