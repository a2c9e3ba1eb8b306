INVITE sips:alice:secret@example.com:5061;transport=tcp;lr?subject=a%20b&priority= SIP/2.0
v: SIP / 2.0 / TLS [2001:db8::1] : 5061 ; branch = z9hG4bK1 ;received=2001:db8::2, SIP/2.0/UDP b.example.com;rport
ROUTE: <sip:p1.example.com;lr>
Record-Route: "Edge" <sip:p2.example.com;lr=on>;ftag=1
max-forwards: 070
f: "Zoë \"Z\" \\" <sip:zoe@example.com>;tag=1
t: tel:+1-202-555-0102 ;tag=2
i: a84b4c76e66710@pc33.example.com
CSeq: 4711
 INVITE
m: Front   Desk <sip:desk@192.0.2.4>;q=0.7;+sip.instance="<urn:uuid:1>", sip:desk@192.0.2.5;methods="INVITE,BYE"
Route: <sip:p3.example.com;lr>
Expires: 4294967295
Min-Expires: 60
Path: <sip:term@p.example.com;lr>
Service-Route: <sip:orig@s.example.com;lr>
Flow-Timer: 120
Authorization: digest username="zoe", realm="example.com", nonce="", uri="sip:example.com", response="", algorithm=MD5
Authorization: Bearer dG9rZW4=
Proxy-Authorization: Other a=1,b="2"
WWW-Authenticate: Digest realm=example.com, nonce="n", qop=auth, stale=FALSE
Proxy-Authenticate: Other realm="example.com"
Authentication-Info: nextnonce="m", qop=auth, rspauth="6629", nc=00000001
Security-Client: digest;d-alg=md5, tls
Security-Server: ipsec-ike;q=0.1
Security-Verify: digest;d-ver="0123456789abcdef0123456789abcdef"
Require: 100rel
Proxy-Require: sec-agree
k:
Unsupported: foo , bar
Allow: INVITE,ACK
Accept: application / sdp;level=1, */*;q=0.1
Accept-Encoding: gzip;q=0.5
Accept-Language: da, en-gb;q=0.8
a: *;audio;require
j: *;actor="msg-taker"
d: proxy, no-fork
Feature-Caps: *;+g.3gpp.atcf="<tel:+12025550199>"
RSeq: 988789
RAck: 776656 1 INVITE
x: 1800;refresher=uas
Min-SE: 90
Session-ID: ab30317f1a784dc48ff824d0d3715d86;remote=00000000000000000000000000000000
Replaces: 98732@sip.example.com;from-tag=r33th4x0r;to-tag=ff87ff;early-only
Join: 12adf2f34456gs5;to-tag=12345;from-tag=54321
Target-Dialog: fa77as7dad8@host.example.com;local-tag=kkaz;remote-tag=6544
Reason: SIP;cause=200;text="Call completed, elsewhere", Q.850;cause=16
History-Info: <sip:bob@example.com?Reason=SIP%3Bcause%3D302>;index=1, <sip:bob@192.0.2.9>;index=1.1;mp=1
Diversion: <fax:+12025550103>;reason=no-answer;counter=1
Answer-Mode: Auto;require
Priv-Answer-Mode: Manual
Info-Package: g.3gpp.ussd
Recv-Info: g.3gpp.ussd, foo;v=2
User-to-User: 56a390f3;encoding=hex, "a b"
Resource-Priority: ets.0, wps.1
Accept-Resource-Priority: ets.0
o: presence.winfo;id=7
u: reg, presence
Subscription-State: terminated;reason=timeout
SIP-ETag: dx200xyz
SIP-If-Match: kwj449x
r: <sip:carol@example.com?Replaces=12345%40192.0.2.3%3Bto-tag%3D1%3Bfrom-tag%3D2>
b: sip:zoe@example.com;cid="2UWQFN309shb3@example.com"
Refer-Sub: false
Privacy: id ; header
P-Asserted-Identity: "Zoe" <sip:zoe@example.com>, tel:5550101;phone-context=+1202
P-Preferred-Identity: sip:zoe@example.com
P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mmtel
P-Preferred-Service: urn:urn-7:3gpp-service.ims.icsi.mmtel
P-Associated-URI:
P-Called-Party-ID: <urn:service:sos.police>
P-Served-User: <sip:zoe@example.com>;sescase=orig;regstate=reg
P-Visited-Network-ID: other.example.net, "Visited network 1"
P-Access-Network-Info: 3GPP-NR-FDD;utran-cell-id-3gpp=00101000001000000001;network-provided, IEEE-802.11;"bare value"
Cellular-Network-Info: 3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=0010100010000101;cell-info-age=60
P-Charging-Vector: icid-value="AyretyU0dm+6O2IrT5tAFrbHLso=";icid-generated-at=[2001:db8::5];orig-ioi=example.com
P-Charging-Function-Addresses: ccf=192.0.2.10;ecf=192.0.2.11, ccf-2=192.0.2.12
P-Media-Authorization: 0020000100100101
P-Early-Media: sendrecv, gated
Geolocation: <cid:target@example.com>, <https://lis.example.com/a?b=c;d>;loc-src=edge.example.com
Geolocation-Routing: yes
Geolocation-Error: 201;code="Permission to Retransmit Location Information to a Third Party"
Alert-Info: <urn:alert:service:call-waiting>
Call-Info: <http://example.com/zoe.jpg> ;purpose=icon
Error-Info: <sip:announcement@example.com>
Date: Mon, 21 Dec 2026 10:00:00 GMT
In-Reply-To: 70710@saturn.example.com, 17320
Organization: Example, Inc.
Priority: emergency
Reply-To: Zoe <mailto:zoe@example.com>
Retry-After: 120 (in a (long) meeting) ;duration=3600
s:
Timestamp: 54.05 0.5
Warning: 307 example.com:5060 "Session parameter \"foo\" not understood", 399 gw "x"
Server: Home / 2 (a comment)
User-Agent: IM-client/OMA1.0 Example/UE/1.0
X-Vendor: one
x-vendor: two, three
MIME-Version: 1.0
Content-Disposition: render;handling=optional
e: identity
Content-Language: en, fr-CA
Content-ID: <body@example.com>
c: text/plain; charset="UTF-8"
l: 7

hello
