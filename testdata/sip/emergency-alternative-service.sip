SIP/2.0 380 Alternative Service
Via: SIP/2.0/UDP [2001:db8:1::10]:50101;branch=z9hG4bK6e0c11
From: <sip:+12025550101@ims.mnc001.mcc001.3gppnetwork.org>;tag=e1
To: <tel:112;phone-context=ims.mnc001.mcc001.3gppnetwork.org>;tag=p1
Call-ID: 77e1b0@[2001:db8:1::10]
CSeq: 1 INVITE
Contact: <urn:service:sos>
P-Asserted-Identity: <sip:pcscf.ims.mnc001.mcc001.3gppnetwork.org>
Content-Type: application/3gpp-ims+xml
Content-Length: 252

<?xml version="1.0" encoding="UTF-8"?>
<ims-3gpp version="1">
 <alternative-service>
  <type>emergency</type>
  <reason>Register for emergency service first</reason>
  <action>emergency-registration</action>
 </alternative-service>
</ims-3gpp>
