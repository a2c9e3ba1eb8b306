SIP/2.0 183 Session Progress
Via: SIP/2.0/TCP [2001:db8:1::10]:50101;branch=z9hG4bK83f0b6d41c7e;rport=50100
From: "Alice" <sip:+12025550101@ims.mnc001.mcc001.3gppnetwork.org>;tag=9c27e5b1
To: <sip:+12025550102@ims.mnc001.mcc001.3gppnetwork.org;user=phone>;tag=70d4a8f3
Call-ID: c41d8a7702be4f35@[2001:db8:1::10]
CSeq: 1 INVITE
Record-Route: <sip:[2001:db8:2::1]:5064;lr>
Contact: <sip:+12025550102@[2001:db8:1::20]:50201>
Require: 100rel, precondition
RSeq: 1
Content-Type: application/sdp
Content-Length: 344

v=0
o=- 3900000002 3900000002 IN IP6 2001:db8:1::20
s=-
c=IN IP6 2001:db8:1::20
t=0 0
m=audio 49170 RTP/AVP 107 101
b=AS:41
a=rtpmap:107 AMR-WB/16000/1
a=rtpmap:101 telephone-event/16000
a=curr:qos local none
a=curr:qos remote none
a=des:qos mandatory local sendrecv
a=des:qos mandatory remote sendrecv
a=conf:qos remote sendrecv
