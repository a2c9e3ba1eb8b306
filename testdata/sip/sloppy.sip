

REGISTER  sip:example.com;transport="udp"  sip/2.0 
Via: SIP/2.0/UDP 192.0.2.1;received=[2001:db8::9];;branch=a/b=;
From: Bell, Alexander < sip:a;b@<null> >;tag=x@y
To: sip:+1;phone-context=example.com@example.com;tag=9
Call-ID: 1
CSeq: 1 REGISTER
CSeq: 01   REGISTER
Contact: sip:a@192.0.2.1;+sip.instance="<urn:a,b>";audio=TRUE,,
Route: <sip:good.example.com;lr>
Expires: 60
Route: <sip:bad.example.com
Expires: 61
no colon here
Subject: café
Content-Type: application/sdp

not SDP
