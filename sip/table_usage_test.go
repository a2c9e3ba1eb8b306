package sip_test

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/sip"
)

// The columns of the tables below. A cell is as in RFC 3261 §20, with "o" also
// for "c" and "*", or "." where no table has that cell. "errors" are 300 to 699.
var usageColumns = strings.Fields(
	"ACK BYE CANCEL INVITE OPTIONS REGISTER PRACK SUBSCRIBE NOTIFY UPDATE MESSAGE REFER PUBLISH INFO")

// standardUsage joins the tables of TS 34.229-3 annex F, which repeats those of
// RFC 3261 and its extensions, with those of the RFCs 4412, 4488, 4538, 5009,
// 5806, 6050 and 6086. The "t" of Content-Length is a recommendation (RFC 3261 §20).
const standardUsage = `
                                          ACK BYE CAN INV OPT REG PRA SUB NOT UPD MSG REF PUB INF
Accept                        R           -   o   -   o   m*  o   o   o   o   o   -   o   o   o
Accept                        2xx         -   -   -   o   m*  o   -   -   -   o   -   -   -   .
Accept                        415         -   o   -   o   o   o   o   o   o   o   m*  o   m*  o
Accept-Contact                R           o   o   o   o   o   -   o   o   o   o   o   o   .   o
Accept-Encoding               R           -   o   -   o   o   o   o   o   o   o   -   o   o   o
Accept-Encoding               2xx         -   -   -   o   m*  o   -   -   -   o   -   -   -   o
Accept-Encoding               415         -   o   -   o   o   o   o   o   o   o   m*  o   m*  o
Accept-Language               R           -   o   -   o   o   o   o   o   o   o   -   o   o   o
Accept-Language               2xx         -   -   -   o   m*  o   -   -   -   o   -   -   -   o
Accept-Language               415         -   o   -   o   o   o   o   o   o   o   m*  o   m*  o
Accept-Resource-Priority      200,417     -   o   o   o   o   o   o   o   o   o   o   o   o   o
Alert-Info                    R,180       -   -   -   o   -   -   -   -   -   -   -   -   -   -
Allow                         R,r         -   o   -   o   o   o   o   o   o   o   o   o   o   o
Allow                         2xx         -   o   -   m*  m*  o   o   o   o   o   o   o   o   o
Allow                         405         -   m   -   m   m   m   m   m   m   m   m   m   m   m
Allow-Events                  R           o   o   -   o   o   o   o   o   o   -   .   .   o   .
Allow-Events                  2xx         -   o   -   o   o   o   o   o   o   -   .   .   .   .
Allow-Events                  489         -   -   -   -   -   -   -   m   m   -   .   .   m   .
Authentication-Info           2xx         -   o   -   o   o   o   o   o   o   o   o   o   o   o
Authorization                 R           o   o   o   o   o   o   o   o   o   o   o   o   o   o
Call-ID                       R,r         m   m   m   m   m   m   m   m   m   m   m   m   m   m
Call-Info                     R,r         -   -   -   o   o   o   -   .   .   o   o   -   o   o
Contact                       R           o   -   -   m   o   o   -   m   m   m   -   m   -   -
Contact                       1xx         -   -   -   o   -   -   -   o   o   o   -   -   -   -
Contact                       2xx         -   -   -   m   o   o   -   m   o   m   -   m   -   -
Contact                       3xx         -   o   -   o   o   o   o   m   m   o   o   o   o   -
Contact                       485         -   o   -   o   o   o   o   o   o   o   o   o   o   -
Contact                       errors      .   .   .   .   .   .   .   .   .   .   .   o   .   -
Content-Disposition           R,r         o   o   -   o   o   o   o   o   o   o   o   o   o   o
Content-Encoding              R,r         o   o   -   o   o   o   o   o   o   o   o   o   o   o
Content-Language              R,r         o   o   -   o   o   o   o   o   o   o   o   o   o   o
Content-Length                R,r         m*  m*  m*  m*  m*  m*  m*  m*  m*  m*  m*  o   m*  o
Content-Type                  R,r         o   o   -   o   o   o   o   o   o   o   o   o   o   o
CSeq                          R,r         m   m   m   m   m   m   m   m   m   m   m   m   m   m
Date                          R,r         o   o   o   o   o   o   o   o   o   o   o   o   o   o
Diversion                     R,3xx       -   -   -   o   -   -   .   .   .   .   .   .   .   .
Error-Info                    errors      -   o   o   o   o   o   o   o   o   o   o   o   o   o
Event                         R           -   -   -   -   -   -   -   m   m   -   .   .   m   .
Expires                       R           -   -   -   o   -   o   -   o   -   -   o   o   o   -
Expires                       r           -   -   -   o   -   o   -   o   -   -   o   .   o   -
Expires                       2xx         .   .   .   .   .   .   .   m   -   .   .   .   m   .
From                          R,r         m   m   m   m   m   m   m   m   m   m   m   m   m   m
In-Reply-To                   R           -   -   -   o   -   -   -   -   -   -   o   -   -   .
Info-Package                  R           -   -   -   -   -   -   -   -   -   -   -   -   .   m*
Join                          R           -   -   -   o   -   -   -   -   -   -   -   -   -   -
Max-Forwards                  R           m   m   m   m   m   m   m   m   m   m   m   m   m   o
MIME-Version                  R,r         o   o   -   o   o   o   o   o   o   o   .   o   o   o
Min-Expires                   423         -   -   -   -   -   m   -   m   -   -   .   -   m   -
Min-SE                        R           -   -   -   o   -   -   -   -   -   o   .   .   .   .
Min-SE                        422         -   -   -   m   -   -   -   -   -   m   .   .   .   .
Organization                  R,r         -   -   -   o   o   o   -   o   -   o   o   o   o   -
P-Access-Network-Info         R,r         -   o   -   o   o   o   o   o   o   o   o   o   .   o
P-Asserted-Identity           R,r         -   o   -   o   o   -   -   o   o   -   .   o   .   -
P-Asserted-Service            R           -   -   -   o   o   -   -   o   -   -   o   o   o   -
P-Associated-URI              2xx         -   -   -   -   -   o   -   -   -   -   -   -   .   -
P-Called-Party-ID             R           -   -   -   o   o   -   -   o   -   -   o   o   .   -
P-Charging-Function-Addresses R,r         -   o   -   o   o   o   o   o   o   o   o   o   .   o
P-Charging-Vector             R,r         -   o   -   o   o   o   o   o   o   o   o   o   .   o
P-Early-Media                 R           -   -   -   o   -   -   o   .   .   o   .   .   .   .
P-Early-Media                 18x         -   -   -   o   -   -   -   .   .   -   .   .   .   .
P-Early-Media                 2xx         -   -   -   -   -   -   o   .   .   o   .   .   .   .
P-Media-Authorization         R           o   -   -   o   -   -   o   -   -   o   .   .   .   -
P-Media-Authorization         2xx         -   -   -   o   -   -   o   -   -   o   .   .   .   -
P-Media-Authorization         18x,199     -   -   -   o   -   -   .   .   .   .   .   .   .   .
P-Preferred-Identity          R,r         -   o   -   o   o   -   -   o   o   -   .   o   .   -
P-Preferred-Service           R           -   -   -   o   o   -   -   o   -   -   o   o   o   -
P-Visited-Network-ID          R           -   -   -   o   o   o   -   o   -   -   o   o   .   -
Path                          R,2xx       -   -   -   -   -   o   .   .   .   .   .   .   .   .
Priority                      R           -   -   -   o   -   -   -   o   -   -   o   -   o   -
Privacy                       R,r         o   o   o   o   o   o   o   o   o   o   o   .   .   o
Proxy-Authenticate            401         -   o   o   o   o   o   o   .   .   o   o   o   o   o
Proxy-Authenticate            407         -   m   -   m   m   m   m   m   m   m   m   m   m   m
Proxy-Authorization           R           o   o   -   o   o   o   o   o   o   o   o   o   o   o
Proxy-Require                 R           -   o   -   o   o   o   o   o   o   o   o   o   o   o
RAck                          R           -   -   -   -   -   -   m   -   -   -   .   .   .   .
Record-Route                  R           o   o   o   o   o   -   o   o   o   o   -   o   -   o
Record-Route                  2xx,18x     -   o   o   o   o   -   o   .   .   o   -   o   -   o
Record-Route                  2xx,401,484 .   .   .   .   .   .   .   o   o   .   .   .   .   .
Recv-Info                     R           -   -   -   m   -   o   o   -   -   o   -   -   .   -
Recv-Info                     r           -   -   -   o   -   -   o   -   -   o   -   -   .   -
Recv-Info                     469         -   -   -   -   -   -   -   -   -   -   -   -   .   m*
Refer-Sub                     R,2xx       -   -   -   -   -   -   -   -   -   -   -   o   -   -
Refer-To                      R           -   -   -   -   -   -   .   .   .   .   .   m   .   .
Referred-By                   R           -   o   -   o   o   o   .   .   .   .   .   .   .   o
Reject-Contact                R           o   o   o   o   o   -   o   o   o   o   o   o   .   o
Replaces                      R           -   -   -   o   -   -   -   -   -   -   -   -   -   -
Reply-To                      R,r         -   -   -   o   -   -   -   -   -   -   o   -   -   .
Request-Disposition           R           o   o   o   o   o   o   o   o   o   o   o   o   .   o
Require                       R,r         -   o   -   o   o   o   o   o   o   o   o   o   o   o
Resource-Priority             R           o   o   o   o   o   o   o   o   o   o   o   o   o   o
Retry-After                   404,413,480 -   o   o   o   o   o   o   o   o   o   o   o   o   o
Retry-After                   486,500,503 -   o   o   o   o   o   o   o   o   o   o   o   o   o
Retry-After                   600,603     -   o   o   o   o   o   o   o   o   o   o   o   o   o
Route                         R           o   o   o   o   o   o   o   o   o   o   o   o   o   o
RSeq                          1xx         -   -   -   o   -   -   -   o   o   -   .   .   .   .
Security-Client               R           -   o   -   o   o   o   -   o   o   o   o   .   .   o
Security-Server               421,494     -   o   -   o   o   o   -   o   o   o   o   .   .   o
Security-Verify               R           -   o   -   o   o   o   -   o   o   o   o   .   .   o
Server                        r           -   o   o   o   o   o   o   o   o   o   o   o   o   o
Service-Route                 2xx         -   -   -   -   -   o   -   .   .   .   .   .   .   .
Session-Expires               R,2xx       -   -   -   o   -   -   -   -   -   o   .   .   .   .
SIP-ETag                      2xx         -   -   -   -   -   -   -   -   -   -   -   -   m   -
SIP-If-Match                  R           -   -   -   -   -   -   -   -   -   -   -   -   o   -
Subject                       R           -   -   -   o   -   -   -   -   -   -   o   -   o   o
Subscription-State            R           -   -   -   -   -   -   -   -   m   -   .   .   .   .
Supported                     R           -   o   o   m*  o   o   o   o   o   o   .   o   o   o
Supported                     2xx         -   o   o   m*  m*  o   o   o   o   o   .   o   o   o
Target-Dialog                 R           -   -   -   o   -   -   -   o   -   -   -   o   -   -
Timestamp                     R,r         o   o   o   o   o   o   o   o   o   o   o   o   o   o
To                            R,r         m   m   m   m   m   m   m   m   m   m   m   m   m   m
Unsupported                   420         -   m   -   m   m   m   m   o   o   m   o   o   o   o
User-Agent                    R,r         o   o   o   o   o   o   o   o   o   o   o   o   o   o
Via                           R,r         m   m   m   m   m   m   m   m   m   m   m   m   m   m
Warning                       R           .   .   .   .   .   .   .   -   o   .   .   .   .   .
Warning                       r           -   o   o   o   o   o   o   o   o   o   o   o   o   o
WWW-Authenticate              401         -   m   -   m   m   m   m   m   m   m   m   m   m   m
WWW-Authenticate              407         -   o   -   o   o   o   .   .   .   o   o   o   o   o
`

// widerUsage is what docs/rules/sip.md allows or demands beyond those tables.
const widerUsage = `
                                          ACK BYE CAN INV OPT REG PRA SUB NOT UPD MSG REF PUB INF
# The prose: RFC 3261 §21.4.13 and §21.4.16, RFC 3329 §2.3.1, RFC 3903 §4.1 (without a body), RFC 5626 §5.4.
Accept                        415         .   m   .   m   m   m   m   m   m   m   m   m   m   m
Require                       421         .   m   .   m   m   m   m   m   m   m   m   m   m   m
Security-Server               494         .   m   .   m   m   m   m   m   m   m   m   m   m   m
Security-Verify               R           o   o   o   o   o   o   o   o   o   o   o   o   o   o
SIP-If-Match                  R           .   .   .   .   .   .   .   .   .   .   .   .   m   .
Flow-Timer                    2xx         .   .   .   .   .   o   .   .   .   .   .   .   .   .
# RFC 3261 §8.1.1.6 and §20.14 hold for later methods too.
Max-Forwards                  R           .   .   .   .   .   .   .   .   .   .   .   .   .   m
Content-Length                R,r         .   .   .   .   .   .   .   .   .   .   .   m*  .   m*
# RFC 7315 §5.7.
P-Associated-URI              R           .   .   .   .   .   o   .   .   .   .   .   .   .   .
P-Called-Party-ID             R,r         .   .   .   o   o   .   .   o   .   .   o   o   o   .
P-Visited-Network-ID          R,r         .   .   .   o   o   o   o   o   o   o   o   o   o   o
P-Access-Network-Info         R,r         .   .   .   .   .   .   .   .   .   .   .   .   o   .
P-Charging-Function-Addresses R,r         .   .   .   .   .   .   .   .   .   .   .   .   o   .
P-Charging-Vector             R,r         o   .   .   .   .   .   .   .   .   .   .   .   o   .
# The use of the IMS.
P-Access-Network-Info         R           o   .   .   .   .   .   .   .   .   .   .   .   .   .
P-Asserted-Identity           R,r         .   o   .   o   o   o   o   o   o   o   o   o   o   o
P-Preferred-Identity          R,r         .   o   .   o   o   o   o   o   o   o   o   o   o   o
Proxy-Require                 R           o   .   .   .   .   .   .   .   .   .   .   .   .   .
Require                       R           o   .   .   .   .   .   .   .   .   .   .   .   .   .
Security-Client               R           .   .   .   .   .   .   o   .   .   .   .   o   o   .
Security-Server               401,421     .   o   .   o   o   o   o   o   o   o   o   o   o   o
# Statuses that have no row.
Accept                        1xx,errors  .   o   .   o   o   o   o   o   o   o   o   o   o   o
Accept-Encoding               1xx,errors  .   o   .   o   o   o   o   o   o   o   o   o   o   o
Accept-Language               1xx,errors  .   o   .   o   o   o   o   o   o   o   o   o   o   o
Accept-Resource-Priority      2xx         o   o   o   o   o   o   o   o   o   o   o   o   o   o
Alert-Info                    1xx         .   .   .   o   .   .   .   .   .   .   .   .   .   .
Allow-Events                  R,r         .   o   .   o   o   o   o   o   o   .   o   o   o   o
Contact                       errors      .   o   .   o   o   o   o   o   o   o   o   o   o   .
Expires                       r           .   .   .   .   .   .   .   .   .   .   .   o   .   .
P-Early-Media                 1xx         .   .   .   o   .   .   .   .   .   .   .   .   .   .
P-Media-Authorization         1xx         .   .   .   o   .   .   .   .   .   .   .   .   .   .
Record-Route                  r           .   o   o   o   o   .   o   o   o   o   .   o   .   o
Retry-After                   errors      o   o   o   o   o   o   o   o   o   o   o   o   o   o
Supported                     r           .   o   o   o   o   o   o   o   o   o   o   o   o   o
# Methods that have no cell.
Accept-Contact                R           .   .   .   .   .   .   .   .   .   .   .   .   o   .
Call-Info                     R,r         .   .   .   .   .   .   .   o   o   .   .   .   .   .
MIME-Version                  R,r         .   .   .   .   .   .   .   .   .   .   o   .   .   .
Proxy-Authenticate            401         .   .   .   .   .   .   .   o   o   .   .   .   .   .
Referred-By                   R           .   .   .   .   .   .   o   o   o   o   o   o   o   .
Reject-Contact                R           .   .   .   .   .   .   .   .   .   .   .   .   o   .
Request-Disposition           R           .   .   .   .   .   .   .   .   .   .   .   .   o   .
Supported                     R           .   .   .   .   .   .   .   .   .   .   o   .   .   .
WWW-Authenticate              407         .   .   .   .   .   .   o   o   o   .   .   .   .   .
`

// milderUsage has the cells that replace those of both tables above.
const milderUsage = `
                                          ACK BYE CAN INV OPT REG PRA SUB NOT UPD MSG REF PUB INF
# One of the three Accept headers will do (RFC 3261 §21.4.13).
Accept-Encoding               415         .   .   .   .   .   .   .   .   .   .   o   .   o   .
Accept-Language               415         .   .   .   .   .   .   .   .   .   .   o   .   o   .
# A UA may know only the legacy use of INFO (RFC 6086 §7.1).
Info-Package                  R           .   .   .   .   .   .   .   .   .   .   .   .   .   o
Recv-Info                     R           .   .   .   o   .   .   .   .   .   .   .   .   .   .
# Only 101 to 199 are sent reliably (RFC 3262 §3), and a 489 lists the events of a subscription.
RSeq                          100         .   .   .   -   .   .   .   .   .   .   .   .   .   .
Allow-Events                  489         .   -   .   -   -   -   -   .   .   .   -   -   .   -
`

// unrestricted are the headers that Check allows in any message.
var unrestricted = strings.Fields(`Answer-Mode Cellular-Network-Info Content-ID Diversion Feature-Caps Geolocation
	Geolocation-Error Geolocation-Routing History-Info P-Served-User Priv-Answer-Mode Privacy Reason
	Resource-Priority Session-ID User-to-User`)

// usageStatuses has each status that a table names, and another of each class. 0 is a request.
var usageStatuses = []int{
	0, 100, 180, 183, 199, 200, 202, 302, 380, 400, 401, 404, 405, 407, 413, 415, 417, 420, 421, 422, 423, 469,
	480, 484, 485, 486, 489, 494, 500, 503, 580, 600, 603, 606,
}

// cellsByStrength orders the cells.
var cellsByStrength = []string{".", "-", "o", "m*", "m"}

type usageRow struct {
	where []string
	cells []string
}

// A usageTable holds the rows of each header.
type usageTable map[string][]usageRow

func parseUsage(t *testing.T, text string) usageTable {
	t.Helper()
	table := usageTable{}
	for line := range strings.Lines(text) {
		words := strings.Fields(line)
		if len(words) == 0 || words[0] == "ACK" || words[0] == "#" {
			continue
		}
		require.Len(t, words, 2+len(usageColumns), line)
		require.Subset(t, cellsByStrength, words[2:], line)
		isNamed := func(h standardHeader) bool { return h.name == words[0] }
		require.True(t, slices.ContainsFunc(standardHeaders, isNamed), line)
		table[words[0]] = append(table[words[0]], usageRow{strings.Split(words[1], ","), words[2:]})
	}
	return table
}

// covers reports whether a word of the "where" column covers a status.
func covers(where string, status int) bool {
	switch where {
	case "R":
		return status == 0
	case "r":
		return status != 0
	case "errors":
		return status >= 300
	}
	return strings.HasPrefix(strconv.Itoa(status), strings.TrimRight(where, "x"))
}

// cell returns the strongest cell for a header, or "." if there is none.
func (table usageTable) cell(header string, column, status int) string {
	strongest := 0
	for _, row := range table[header] {
		if slices.ContainsFunc(row.where, func(where string) bool { return covers(where, status) }) {
			strongest = max(strongest, slices.Index(cellsByStrength, row.cells[column]))
		}
	}
	return cellsByStrength[strongest]
}

// checkedUsage returns the cell that Check applies to each header in a kind of
// message. It checks one message with no header but CSeq, and one with all.
func checkedUsage(method string, status int) map[string]string {
	start := method + " sip:example.com SIP/2.0\r\n"
	if status != 0 {
		start = fmt.Sprintf("SIP/2.0 %d Reason\r\n", status)
	}
	sequence := "CSeq: 1 " + method + "\r\n"
	var others strings.Builder
	cells := make(map[string]string)
	for _, h := range standardHeaders {
		cells[h.name] = "o"
		if h.name != "CSeq" {
			others.WriteString(h.name + ": " + h.value + "\r\n")
		}
	}
	for _, f := range sip.Check([]byte(start + sequence + others.String() + "\r\n")) {
		if f.Rule == "sip.header-inapplicable" {
			cells[f.Path] = "-"
		}
	}
	demands := map[string]string{"sip.header-missing": "m", "sip.header-recommended": "m*"}
	for _, f := range sip.Check([]byte(start + sequence + "\r\n")) {
		if cell, ok := demands[f.Rule]; ok && cells[f.Path] != "-" {
			cells[f.Path] = cell
		}
	}
	for _, f := range sip.Check([]byte(start + "\r\n")) {
		if f.Path == "CSeq" {
			cells[f.Path] = demands[f.Rule]
		}
	}
	return cells
}

func TestUsageFollowsTheTables(t *testing.T) {
	widened, milder := parseUsage(t, standardUsage+widerUsage), parseUsage(t, milderUsage)
	wrong := make(map[string][]int) // the statuses that have one fault
	for column, method := range usageColumns {
		for _, status := range usageStatuses {
			if method == "ACK" && status != 0 {
				continue
			}
			for header, got := range checkedUsage(method, status) {
				want := milder.cell(header, column, status)
				if want == "." {
					want = strings.Replace(widened.cell(header, column, status), ".", "-", 1)
				}
				if slices.Contains(unrestricted, header) {
					want = "o"
				}
				if got != want {
					fault := fmt.Sprintf("%s in %s is %q, want %q", header, method, got, want)
					wrong[fault] = append(wrong[fault], status)
				}
			}
		}
	}
	for fault, statuses := range wrong {
		t.Errorf("%s, at %v", fault, statuses)
	}
}
