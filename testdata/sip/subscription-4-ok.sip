SIP/2.0 200 OK
Via: SIP/2.0/UDP [2001:db8:2::1]:5064;branch=z9hG4bK82d4a3
From: <sip:+12025550101@ims.mnc001.mcc001.3gppnetwork.org>;tag=n1
To: <sip:+12025550101@ims.mnc001.mcc001.3gppnetwork.org>;tag=s1
Call-ID: 52aa01@[2001:db8:1::10]
CSeq: 1 NOTIFY
Content-Length: 0

