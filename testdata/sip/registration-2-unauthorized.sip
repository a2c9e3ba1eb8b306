SIP/2.0 401 Unauthorized
Via: SIP/2.0/UDP [2001:db8:1::10]:5060;branch=z9hG4bK5d1c07a2e94b;rport=5060;received=2001:db8:1::10
From: <sip:001010123456789@ims.mnc001.mcc001.3gppnetwork.org>;tag=4fa3c1d2
To: <sip:001010123456789@ims.mnc001.mcc001.3gppnetwork.org>;tag=a1
Call-ID: 7b1e5c90a3f24d68@[2001:db8:1::10]
CSeq: 1 REGISTER
WWW-Authenticate: Digest realm="ims.mnc001.mcc001.3gppnetwork.org",
 nonce="I1U8vpY3qJ0hiuZNrke/NVXzKLQ1d7m5Sp/6w1Tfr7M=",
 algorithm=AKAv1-MD5, qop="auth"
Security-Server: ipsec-3gpp;q=0.1;alg=hmac-sha-1-96;ealg=null;prot=esp;mod=trans;spi-c=33333;spi-s=44444;port-c=5063;port-s=5064
Content-Length: 0

