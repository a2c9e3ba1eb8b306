<?xml version="1.0"?>
<!-- A UE for sipp: initial registration. Its keys are text; ../README.md has the flags that match. -->
<scenario name="initial registration">
  <send retrans="500"><![CDATA[
    REGISTER sip:3gpp.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch];rport
    Max-Forwards: 70
    From: <sip:localuser@3gpp.org>;tag=register
    To: <sip:localuser@3gpp.org>
    Call-ID: [call_id]
    CSeq: 1 REGISTER
    Contact: <sip:localuser@[local_ip]:[local_port]>;expires=600000
    Authorization: Digest username="privateuser@3gpp.org", realm="3gpp.org", uri="sip:3gpp.org", nonce="", response=""
    Security-Client: ipsec-3gpp;alg=hmac-md5-96;spi-c=2001;spi-s=2002;port-c=[local_port];port-s=[local_port]
    Require: sec-agree
    Proxy-Require: sec-agree
    Supported: path
    Content-Length: 0
  ]]></send>
  <recv response="401" auth="true">
    <action>
      <ereg regexp="ipsec-3gpp.*port-s=([0-9]+)" search_in="hdr" header="Security-Server:" check_it="true" assign_to="security,port"/>
    </action>
  </recv>
  <nop>
    <action><setdest host="[remote_ip]" port="[$port]" protocol="[transport]"/></action>
  </nop>

  <send retrans="500"><![CDATA[
    REGISTER sip:3gpp.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch];rport
    Max-Forwards: 70
    From: <sip:localuser@3gpp.org>;tag=register
    To: <sip:localuser@3gpp.org>
    Call-ID: [call_id]
    CSeq: 2 REGISTER
    Contact: <sip:localuser@[local_ip]:[local_port]>;expires=600000
    [authentication username=privateuser@3gpp.org aka_K=0123456789abcdef aka_OP=fedcba9876543210 aka_AMF=00]
    Security-Client: ipsec-3gpp;alg=hmac-md5-96;spi-c=2001;spi-s=2002;port-c=[local_port];port-s=[local_port]
    Security-Verify: [$security]
    Require: sec-agree
    Proxy-Require: sec-agree
    Supported: path
    Content-Length: 0
  ]]></send>
  <recv response="200">
    <action>
      <ereg regexp="&lt;.*" search_in="hdr" header="Service-Route:" check_it="true" assign_to="route"/>
    </action>
  </recv>

  <send retrans="500"><![CDATA[
    SUBSCRIBE sip:localuser@3gpp.org SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch];rport
    Max-Forwards: 70
    Route: <sip:pcscf.3gpp.org:[$port];lr>, [$route]
    From: <sip:localuser@3gpp.org>;tag=subscribe
    To: <sip:localuser@3gpp.org>
    Call-ID: subscribe///[call_id]
    CSeq: 3 SUBSCRIBE
    Contact: <sip:localuser@[local_ip]:[local_port]>
    Event: reg
    Expires: 600000
    Accept: application/reginfo+xml
    Security-Verify: [$security]
    Require: sec-agree
    Proxy-Require: sec-agree
    Content-Length: 0
  ]]></send>
  <recv response="200"/>
  <recv request="NOTIFY">
    <action>
      <ereg regexp="aor=.sip:localuser@3gpp.org.*event=.registered" search_in="body" check_it="true" assign_to="reginfo"/>
    </action>
  </recv>
  <send><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>
  <Reference variables="reginfo"/>
</scenario>
