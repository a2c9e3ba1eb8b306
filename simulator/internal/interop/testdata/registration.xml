{{/* The parts of a UE for SIPp. The dot is a *scenario. */}}

{{/* await waits for a line in /tmp/events. The dot is a wait. */}}
{{define "await"}}
<label id="wait{{.ID}}"/>
<pause milliseconds="20"/>
<nop test="found{{.ID}}" next="done{{.ID}}"><action>
  <assignstr assign_to="events" value="[file name=/tmp/events]"/>
  <ereg regexp="{{.Pattern}}" search_in="var" variable="events" assign_to="found{{.ID}}"/>
</action></nop>
<nop next="wait{{.ID}}"/>
<label id="done{{.ID}}"/>
{{end}}

{{define "via" -}}
  Via: SIP/2.0/[transport] {{.Host}}:{{.ServerPort}};branch=[branch];rport
  Max-Forwards: 70
{{- end}}

{{define "contact" -}}
  Contact: <sip:localuser@{{.Host}}:{{.ServerPort}};transport={{.Transport}}>
{{- end}}

{{define "access" -}}
  P-Access-Network-Info: 3GPP-UTRAN-FDD;utran-cell-id-3gpp=0010100010000001
{{- end}}

{{define "secure" -}}
  Security-Verify: [$security]
  Require: sec-agree
  Proxy-Require: sec-agree
  {{template "access"}}
{{- end}}

{{define "route" -}}
  Route: <sip:{{.PCSCFHost}}:[$port];lr>, [$service]
{{- end}}

{{define "REGISTER" -}}
  REGISTER sip:3gpp.org SIP/2.0
  {{template "via" .}}
  From: <sip:localuser@3gpp.org>;tag=register
  To: <sip:localuser@3gpp.org>
  Call-ID: [call_id]
  CSeq: {{.Next}} REGISTER
  {{template "contact" .}};+sip.instance="<urn:uuid:00000000-0000-1000-8000-000A95A0E128>"
  Supported: path
  Security-Client: {{.SecurityClient}}
  Content-Length: 0
{{- end}}

{{define "unprotected REGISTER"}}
<send retrans="500"><![CDATA[
  {{template "REGISTER" .}}
  Expires: {{.Expires}}
  Authorization: Digest username="privateuser@3gpp.org", realm="3gpp.org", uri="sip:3gpp.org", nonce="", response=""
  Require: sec-agree
  Proxy-Require: sec-agree
]]></send>
{{end}}

{{define "protected REGISTER"}}
<send retrans="500"><![CDATA[
  {{template "REGISTER" .}}
  Expires: {{.Expires}}
  [authentication username=privateuser@3gpp.org aka_K={{.K}} aka_OP={{.OP}} aka_AMF=00]
  {{template "secure"}}
]]></send>
{{end}}

{{define "authenticate"}}
<recv response="401" auth="true"><action>
  <ereg regexp="ipsec-3gpp.*port-s=([0-9]+).*" search_in="hdr" header="Security-Server:" check_it="true" assign_to="security,port"/>
  <ereg regexp="nonce=.([A-Za-z0-9+/=]+)" search_in="hdr" header="WWW-Authenticate:" check_it="true" assign_to="whole,nonce"/>
  <exec command="protect {{.ProtectArguments}} '[$nonce]' '[$security]' >>/tmp/log 2>>/tmp/log"/>
</action></recv>
<Reference variables="whole"/>
{{template "await" .Wait (print "protected " .ClientSPI)}}
<nop><action><setdest host="{{.PCSCF}}" port="[$port]" protocol="[transport]"/></action></nop>
{{template "protected REGISTER" .}}
{{end}}

{{define "copied" -}}
  [last_Via:]
  [last_From:]
  [last_To:]
  [last_Call-ID:]
  [last_CSeq:]
  {{template "access"}}
{{- end}}

{{define "OK"}}
<send><![CDATA[
  SIP/2.0 200 OK
  {{template "copied"}}
  Content-Length: 0
]]></send>
{{end}}

{{/* notified takes a NOTIFY. The dot is the event that it must have. */}}
{{define "notified"}}
<recv request="NOTIFY"><action>
  <ereg regexp="aor=.sip:localuser@3gpp.org.*event=.{{.}}" search_in="body" check_it="true" assign_to="whole"/>
</action></recv>
{{template "OK"}}
{{end}}

{{define "register"}}
{{template "unprotected REGISTER" .}}
{{template "authenticate" .}}
<recv response="200"><action>
  <ereg regexp="&lt;.*" search_in="hdr" header="Service-Route:" check_it="true" assign_to="service"/>
</action></recv>
<send retrans="500"><![CDATA[
  SUBSCRIBE sip:localuser@3gpp.org SIP/2.0
  {{template "via" .}}
  {{template "route" .}}
  From: <sip:localuser@3gpp.org>;tag=subscribe
  To: <sip:localuser@3gpp.org>
  Call-ID: subscribe///[call_id]
  CSeq: {{.Next}} SUBSCRIBE
  {{template "contact" .}}
  Event: reg
  Expires: 600000
  Accept: application/reginfo+xml
  {{template "secure"}}
  Content-Length: 0
]]></send>
<recv response="200"/>
{{template "notified" "registered"}}
{{end}}

{{define "too brief"}}
{{template "unprotected REGISTER" .}}
<recv response="423"><action>
  <ereg regexp="[0-9]+" search_in="hdr" header="Min-Expires:" check_it="true" assign_to="minimum"/>
</action></recv>
{{.AskFor "[$minimum]"}}
{{end}}

{{define "deactivated"}}
{{template "notified" "deactivated"}}
{{end}}

{{define "reauthenticate"}}
{{template "await" .Wait "re-REGISTER"}}
{{.Renew}}
{{template "protected REGISTER" .}}
{{template "authenticate" .}}
{{/* SIPp may read the NOTIFY first, which comes on another connection. */}}
<recv response="200" optional="true"/>
{{template "notified" "refreshed"}}
{{template "notified" "refreshed"}}
{{end}}

{{define "deregister"}}
{{template "await" .Wait "de-REGISTER|switch off"}}
{{.Renew}}{{.AskFor "0"}}
{{template "protected REGISTER" .}}
<recv response="200"/>
{{end}}
