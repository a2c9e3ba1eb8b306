REGISTER sip:ims.mnc001.mcc001.3gppnetwork.org SIP/2.0
Via: SIP/2.0/UDP [2001:db8:1::10]:50101;branch=z9hG4bK60b2e1
From: <sip:001010123456789@ims.mnc001.mcc001.3gppnetwork.org>;tag=4fa3c1d2
To: <sip:001010123456789@ims.mnc001.mcc001.3gppnetwork.org>
Call-ID: 7b1e5c90a3f24d68@[2001:db8:1::10]
CSeq: 2 REGISTER
Max-Forwards: 70
Contact: <sip:001010123456789@[2001:db8:1::10]:50101>;expires=600000
Authorization: Digest username="001010123456789@ims.mnc001.mcc001.3gppnetwork.org",realm="ims.mnc001.mcc001.3gppnetwork.org",uri="sip:ims.mnc001.mcc001.3gppnetwork.org",nonce="I1U8vpY3qJ0hiuZNrke/NVXzKLQ1d7m5Sp/6w1Tfr7M=",response="0f1e2d3c4b5a69788796a5b4c3d2e1f0",algorithm=AKAv1-MD5,qop=auth,nc=00000001,cnonce="6b8b4567"
Security-Client: ipsec-3gpp;alg=hmac-sha-1-96;ealg=null;prot=esp;mod=trans;spi-c=11111;spi-s=22222;port-c=50100;port-s=50101
Security-Verify: ipsec-3gpp;q=0.1;alg=hmac-sha-1-96;ealg=null;prot=esp;mod=trans;spi-c=33333;spi-s=44444;port-c=5063;port-s=5064
Require: sec-agree
Proxy-Require: sec-agree
Supported: path
Content-Length: 0

