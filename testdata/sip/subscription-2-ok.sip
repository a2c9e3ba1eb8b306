SIP/2.0 200 OK
Via: SIP/2.0/UDP [2001:db8:1::10]:50101;branch=z9hG4bK71c3f2
From: <sip:+12025550101@ims.mnc001.mcc001.3gppnetwork.org>;tag=s1
To: <sip:+12025550101@ims.mnc001.mcc001.3gppnetwork.org>;tag=n1
Call-ID: 52aa01@[2001:db8:1::10]
CSeq: 1 SUBSCRIBE
Expires: 600000
Contact: <sip:scscf.ims.mnc001.mcc001.3gppnetwork.org>
Content-Length: 0

