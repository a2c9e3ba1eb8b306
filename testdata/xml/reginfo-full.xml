<?xml version="1.0" encoding="UTF-8"?>
<reginfo xmlns="urn:ietf:params:xml:ns:reginfo" xmlns:g="urn:ietf:params:xml:ns:gruuinfo"
         xmlns:ere="urn:3gpp:ns:extRegExp:1.0" version="7" state="full">
  <registration aor="sip:+12025550101@ims.example.org" id="r1" state="active">
    <contact id="c1" state="active" event="shortened" duration-registered="120" expires="60"
             q="0.8" callid="52aa01@192.0.2.10" cseq="4">
      <uri>sip:ue@192.0.2.10:50101;transport=tcp</uri>
      <display-name xml:lang="de-CH">Zoë Müller &amp; Söhne</display-name>
      <unknown-param name="+sip.instance">"&lt;urn:gsma:imei:00101000-000001-0&gt;"</unknown-param>
      <unknown-param name="+g.3gpp.smsip"/>
      <g:pub-gruu uri="sip:+12025550101@ims.example.org;gr=urn:gsma:imei:00101000-000001-0"/>
      <g:temp-gruu uri="sip:tgruu.5d1c@ims.example.org;gr" first-cseq="2"/>
    </contact>
    <ere:wildcardedIdentity>sip:+1202555!.*!@ims.example.org</ere:wildcardedIdentity>
  </registration>
  <registration aor="tel:+12025550101" id="r2" state="terminated">
    <contact id="c2" state="terminated" event="probation" retry-after="300">
      <uri>sip:ue@192.0.2.10:50101</uri>
    </contact>
  </registration>
</reginfo>
