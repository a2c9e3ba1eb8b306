PRACK sip:+12025550102@[2001:db8:1::20]:50201 SIP/2.0
Via: SIP/2.0/TCP [2001:db8:1::10]:50101;branch=z9hG4bK1e6a90c5d372;rport
From: "Alice" <sip:+12025550101@ims.mnc001.mcc001.3gppnetwork.org>;tag=9c27e5b1
To: <sip:+12025550102@ims.mnc001.mcc001.3gppnetwork.org;user=phone>;tag=70d4a8f3
Call-ID: c41d8a7702be4f35@[2001:db8:1::10]
CSeq: 2 PRACK
Max-Forwards: 70
Route: <sip:[2001:db8:2::1]:5064;lr>
RAck: 1 1 INVITE
Content-Length: 0

