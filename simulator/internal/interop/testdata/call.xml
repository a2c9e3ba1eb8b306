{{/* Speech calls with preconditions, for SIPp. The dot is a *scenario. */}}

{{define "session" -}}
  Content-Type: application/sdp
  Content-Length: [len]

  v=0
  o=- 1 {{.NextVersion}} IN IP[local_ip_type] {{.Addr}}
  s=-
  c=IN IP[local_ip_type] {{.Addr}}
  b=AS:37
  t=0 0
  m=audio 49152 RTP/AVP 99 100
  b=AS:37
  b=RS:0
  b=RR:2000
  a=rtpmap:99 AMR/8000/1
  a=fmtp:99 mode-change-capability=2; max-red=220
  a=rtpmap:100 telephone-event/8000
  a=fmtp:100 0-15
  a=ptime:20
  a=maxptime:240
  a=des:qos mandatory local sendrecv
{{- end}}

{{define "in call" -}}
  {{template "via" .}}
  [routes]
  From: <sip:localuser@3gpp.org>;tag=call
  To:[$callee]
  Call-ID: call///[call_id]
{{- end}}

{{define "reliable"}}
<recv response="{{.}}" rrs="true"><action>
  <ereg regexp="[0-9]+" search_in="hdr" header="RSeq:" check_it="true" assign_to="rseq"/>
  <ereg regexp=".*" search_in="hdr" header="To:" check_it="true" assign_to="callee"/>
</action></recv>
{{end}}

{{define "originate"}}
{{template "await" .Wait "make a Call"}}
{{$invite := .Next}}
<send retrans="500"><![CDATA[
  INVITE sip:User-B@3gpp.org SIP/2.0
  {{template "via" .}}
  {{template "route" .}}
  From: <sip:localuser@3gpp.org>;tag=call
  To: <sip:User-B@3gpp.org>
  Call-ID: call///[call_id]
  CSeq: {{$invite}} INVITE
  {{template "contact" .}}
  Supported: 100rel, precondition
  Allow: INVITE, ACK, CANCEL, BYE, PRACK, UPDATE
  Accept: application/sdp, application/3gpp-ims+xml
  {{template "secure"}}
  {{template "session" .}}
  a=des:qos optional remote sendrecv
  a=curr:qos local none
  a=curr:qos remote none
]]></send>
<recv response="100"/>
{{template "reliable" 183}}
<send retrans="500"><![CDATA[
  PRACK [next_url] SIP/2.0
  {{template "in call" .}}
  CSeq: {{.Next}} PRACK
  RAck: [$rseq] {{$invite}} INVITE
  {{template "secure"}}
  Content-Length: 0
]]></send>
<recv response="200"/>
<send retrans="500"><![CDATA[
  UPDATE [next_url] SIP/2.0
  {{template "in call" .}}
  CSeq: {{.Next}} UPDATE
  {{template "contact" .}}
  Require: precondition
  {{template "secure"}}
  {{template "session" .}}
  a=des:qos mandatory remote sendrecv
  a=curr:qos local sendrecv
  a=curr:qos remote sendrecv
]]></send>
<recv response="200"><action>
  <ereg regexp="a=curr:qos remote sendrecv" search_in="body" check_it="true" assign_to="whole"/>
</action></recv>
{{template "reliable" 180}}
<send retrans="500"><![CDATA[
  PRACK [next_url] SIP/2.0
  {{template "in call" .}}
  CSeq: {{.Next}} PRACK
  RAck: [$rseq] {{$invite}} INVITE
  {{template "secure"}}
  Content-Length: 0
]]></send>
<recv response="200"/>
<recv response="200"><action>
  <ereg regexp="INVITE" search_in="hdr" header="CSeq:" check_it="true" assign_to="whole"/>
</action></recv>
<send><![CDATA[
  ACK [next_url] SIP/2.0
  {{template "in call" .}}
  CSeq: {{$invite}} ACK
  Content-Length: 0
]]></send>
{{template "await" .Wait "release the Call"}}
<send retrans="500"><![CDATA[
  BYE [next_url] SIP/2.0
  {{template "in call" .}}
  CSeq: {{.Next}} BYE
  {{template "secure"}}
  Content-Length: 0
]]></send>
<recv response="200"/>
{{end}}

{{define "to INVITE" -}}
  [$via]
  Record-Route:[$recorded]
  From:[$from]
  To:[$to];tag=called
  [last_Call-ID:]
  CSeq:[$cseq]
  {{template "contact" .}}
  Allow: INVITE, ACK, CANCEL, BYE, PRACK, UPDATE
  {{template "access"}}
{{- end}}

{{define "terminate"}}
<recv request="INVITE"><action>
  <ereg regexp="a=rtpmap:99 AMR/8000" search_in="body" check_it="true" assign_to="whole"/>
  <ereg regexp=".*" search_in="hdr" header="Record-Route:" check_it="true" assign_to="recorded"/>
  <ereg regexp=".*" search_in="hdr" header="From:" check_it="true" assign_to="from"/>
  <ereg regexp=".*" search_in="hdr" header="To:" check_it="true" assign_to="to"/>
  <ereg regexp=".*" search_in="hdr" header="CSeq:" check_it="true" assign_to="cseq"/>
</action></recv>
<nop><action><assignstr assign_to="via" value="[last_Via:]"/></action></nop>
<send retrans="500"><![CDATA[
  SIP/2.0 183 Session Progress
  {{template "to INVITE" .}}
  Require: 100rel, precondition
  RSeq: 1
  {{template "session" .}}
  a=des:qos mandatory remote sendrecv
  a=curr:qos local none
  a=curr:qos remote none
  a=conf:qos remote sendrecv
]]></send>
<recv request="PRACK"/>
{{template "OK"}}
<recv request="UPDATE"><action>
  <ereg regexp="a=curr:qos local sendrecv" search_in="body" check_it="true" assign_to="whole"/>
</action></recv>
<send><![CDATA[
  SIP/2.0 200 OK
  {{template "copied"}}
  {{template "contact" .}}
  Require: precondition
  {{template "session" .}}
  a=des:qos mandatory remote sendrecv
  a=curr:qos local sendrecv
  a=curr:qos remote sendrecv
]]></send>
<send><![CDATA[
  SIP/2.0 180 Ringing
  {{template "to INVITE" .}}
  Content-Length: 0
]]></send>
{{template "await" .Wait "answer the Call"}}
<send retrans="500"><![CDATA[
  SIP/2.0 200 OK
  {{template "to INVITE" .}}
  Supported: 100rel, precondition
  Content-Length: 0
]]></send>
<recv request="ACK"/>
<recv request="BYE"/>
{{template "OK"}}
{{end}}
