<?xml version="1.0" encoding="UTF-8"?>
<!-- SIPp as the UE of Registration.tc_8_1:
     sipp -sf sipp-ue.xml -m 1 -i 127.0.0.1 -ci 127.0.0.1 -mi 127.0.0.1 -p 5062 -auth_uri ims.mnc001.mcc001.3gppnetwork.org 127.0.0.1:5060 -->
<scenario name="IMS registration">
  <send retrans="500">
    <![CDATA[
      REGISTER sip:ims.mnc001.mcc001.3gppnetwork.org SIP/2.0
      Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch];rport
      Max-Forwards: 70
      From: <sip:001010123456789@ims.mnc001.mcc001.3gppnetwork.org>;tag=register
      To: <sip:001010123456789@ims.mnc001.mcc001.3gppnetwork.org>
      Call-ID: [call_id]
      CSeq: 1 REGISTER
      Contact: <sip:001010123456789@[local_ip]:[local_port]>
      Expires: 600000
      Require: sec-agree
      Proxy-Require: sec-agree
      Authorization: Digest username="001010123456789@ims.mnc001.mcc001.3gppnetwork.org",realm="ims.mnc001.mcc001.3gppnetwork.org",uri="sip:ims.mnc001.mcc001.3gppnetwork.org",nonce="",response=""
      Supported: path
      Security-Client: ipsec-3gpp;alg=hmac-sha-1-96;ealg=null;spi-c=11111;spi-s=22222;port-c=[local_port];port-s=[local_port]
      Content-Length: 0

    ]]>
  </send>
  <recv response="401" auth="true">
    <action>
      <ereg regexp=".*" search_in="hdr" header="Security-Server:" assign_to="server"/>
    </action>
  </recv>

  <send retrans="500">
    <![CDATA[
      REGISTER sip:ims.mnc001.mcc001.3gppnetwork.org SIP/2.0
      Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch];rport
      Max-Forwards: 70
      From: <sip:001010123456789@ims.mnc001.mcc001.3gppnetwork.org>;tag=register
      To: <sip:001010123456789@ims.mnc001.mcc001.3gppnetwork.org>
      Call-ID: [call_id]
      CSeq: 2 REGISTER
      Contact: <sip:001010123456789@[local_ip]:[local_port]>
      Expires: 600000
      Require: sec-agree
      Proxy-Require: sec-agree
      [authentication username=001010123456789@ims.mnc001.mcc001.3gppnetwork.org aka_K=0x30313233343536373839616263646566 aka_OP=0x66656463626139383736353433323130 aka_AMF=0x3030]
      Supported: path
      Security-Client: ipsec-3gpp;alg=hmac-sha-1-96;ealg=null;spi-c=11111;spi-s=22222;port-c=[local_port];port-s=[local_port]
      Security-Verify:[$server]
      P-Access-Network-Info: 3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=0010100010000101
      Content-Length: 0

    ]]>
  </send>
  <recv response="200"/>

  <send retrans="500">
    <![CDATA[
      SUBSCRIBE sip:001010123456789@ims.mnc001.mcc001.3gppnetwork.org SIP/2.0
      Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch];rport
      Max-Forwards: 70
      From: <sip:001010123456789@ims.mnc001.mcc001.3gppnetwork.org>;tag=subscribe
      To: <sip:001010123456789@ims.mnc001.mcc001.3gppnetwork.org>
      Call-ID: [call_id]
      CSeq: 3 SUBSCRIBE
      Contact: <sip:001010123456789@[local_ip]:[local_port]>
      Expires: 600000
      Require: sec-agree
      Proxy-Require: sec-agree
      Route: <sip:[remote_ip]:[remote_port];lr>, <sip:scscf.3gpp.org;lr>
      Event: reg
      Security-Verify:[$server]
      P-Access-Network-Info: 3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=0010100010000101
      Content-Length: 0

    ]]>
  </send>
  <recv response="200"/>

  <recv request="NOTIFY"/>
  <send>
    <![CDATA[
      SIP/2.0 200 OK
      [last_Via:]
      [last_From:]
      [last_To:]
      [last_Call-ID:]
      [last_CSeq:]
      Content-Length: 0

    ]]>
  </send>
</scenario>
