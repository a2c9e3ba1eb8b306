NOTIFY sip:[2001:db8:1::10]:50101 SIP/2.0
Via: SIP/2.0/UDP [2001:db8:2::1]:5064;branch=z9hG4bK82d4a3
From: <sip:+12025550101@ims.mnc001.mcc001.3gppnetwork.org>;tag=n1
To: <sip:+12025550101@ims.mnc001.mcc001.3gppnetwork.org>;tag=s1
Call-ID: 52aa01@[2001:db8:1::10]
CSeq: 1 NOTIFY
Max-Forwards: 69
Event: reg
Subscription-State: active;expires=600000
Contact: <sip:scscf.ims.mnc001.mcc001.3gppnetwork.org>
Content-Type: application/reginfo+xml
Content-Length: 330

<?xml version="1.0"?>
<reginfo xmlns="urn:ietf:params:xml:ns:reginfo" version="0" state="full">
 <registration aor="sip:+12025550101@ims.mnc001.mcc001.3gppnetwork.org" id="a100" state="active">
  <contact id="980" state="active" event="registered"><uri>sip:[2001:db8:1::10]:50101</uri></contact>
 </registration>
</reginfo>
