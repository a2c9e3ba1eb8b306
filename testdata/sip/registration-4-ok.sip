SIP/2.0 200 OK
Via: SIP/2.0/UDP [2001:db8:1::10]:50101;branch=z9hG4bK60b2e1
From: <sip:001010123456789@ims.mnc001.mcc001.3gppnetwork.org>;tag=4fa3c1d2
To: <sip:001010123456789@ims.mnc001.mcc001.3gppnetwork.org>;tag=a2
Call-ID: 7b1e5c90a3f24d68@[2001:db8:1::10]
CSeq: 2 REGISTER
Contact: <sip:001010123456789@[2001:db8:1::10]:50101>;expires=600000
Path: <sip:term@pcscf.ims.mnc001.mcc001.3gppnetwork.org;lr>
Service-Route: <sip:orig@scscf.ims.mnc001.mcc001.3gppnetwork.org;lr>
P-Associated-URI: <sip:+12025550101@ims.mnc001.mcc001.3gppnetwork.org>, <tel:+12025550101>
Content-Length: 0

