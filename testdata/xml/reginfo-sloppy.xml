
<?xml version='1.0'?>
<!DOCTYPE r:reginfo SYSTEM "reginfo.dtd" [ <!ENTITY unused "a > b"> <!-- ] --> ]>
<r:reginfo xmlns:r="urn:ietf:params:xml:ns:reginfo" xmlns:v="urn:example:vendor" xmlns:k="urn:example:kinds" state="FULL">
  <r:registration aor=" sip:ue@ims.example.org " id="r1" state="active" v:node="k:scscf">
    <v:contact id="foreign">before <v:b>bold</v:b> <plain>in no namespace</plain> after</v:contact>
    <r:contact id="c1" state="active" event="registered" expires="soon" q="" path="&lt;sip:p;lr&gt;">
      stray
      <r:unknown-param name="audio"><![CDATA[<yes>]]><!-- split -->&#x21;</r:unknown-param>
      <r:uri>
        sip:ue@192.0.2.10
      </r:uri>
      <r:uri>sip:second@192.0.2.10</r:uri>
      <gr:pub-gruu uri="sip:ue@ims.example.org;gr=1"/>
    </r:contact>
    <r:contact id="c1" state="terminated" event="probation"/>
  </r:registration>
</r:reginfo>
