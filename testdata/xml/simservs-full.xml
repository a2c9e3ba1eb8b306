<?xml version="1.0" encoding="UTF-8"?>
<simservs xmlns="http://uri.etsi.org/ngn/params/xml/simservs/xcap"
          xmlns:p="urn:ietf:params:xml:ns:common-policy" xmlns:o="urn:oma:xml:xdm:common-policy">
  <communication-diversion active="true">
    <NoReplyTimer>25</NoReplyTimer>
    <p:ruleset>
      <p:rule id="no-answer">
        <p:conditions>
          <no-answer/>
          <media>video</media>
          <presence-status>meeting</presence-status>
          <p:sphere value="work"/>
          <p:validity>
            <p:from>2026-01-05T08:00:00Z</p:from>
            <p:until>2026-01-09T18:00:00+01:00</p:until>
          </p:validity>
        </p:conditions>
        <p:actions>
          <forward-to>
            <target>tel:+12025550199</target>
            <notify-caller>false</notify-caller>
            <reveal-identity-to-caller>not-reveal-GRUU</reveal-identity-to-caller>
            <reveal-served-user-identity-to-caller>false</reveal-served-user-identity-to-caller>
            <notify-served-user>true</notify-served-user>
            <notify-served-user-on-outbound-call>false</notify-served-user-on-outbound-call>
            <reveal-identity-to-target>true</reveal-identity-to-target>
          </forward-to>
        </p:actions>
      </p:rule>
    </p:ruleset>
  </communication-diversion>
  <incoming-communication-barring active="true">
    <p:ruleset>
      <p:rule id="listed">
        <p:conditions>
          <p:identity>
            <p:one id="sip:sales@example.com"/>
            <p:many domain="example.net"><p:except id="sip:desk@example.net"/><p:except domain="lab.example.net"/></p:many>
          </p:identity>
          <o:external-list><o:entry anc="http://xcap.example.org/resource-lists/users/u/index"/></o:external-list>
          <o:other-identity/>
        </p:conditions>
        <p:actions><allow>false</allow></p:actions>
        <p:transformations/>
      </p:rule>
    </p:ruleset>
  </incoming-communication-barring>
  <outgoing-communication-barring active="false">
    <p:ruleset>
      <p:rule id="abroad">
        <p:conditions><international-exHC/><rule-deactivated/><night xmlns="urn:example:vendor"/></p:conditions>
        <p:actions><allow>false</allow></p:actions>
      </p:rule>
    </p:ruleset>
  </outgoing-communication-barring>
  <communication-waiting active="true"/>
  <originating-identity-presentation/>
  <originating-identity-presentation-restriction active="true">
    <default-behaviour>presentation-not-restricted</default-behaviour>
  </originating-identity-presentation-restriction>
  <terminating-identity-presentation active="false"/>
  <terminating-identity-presentation-restriction>
    <default-behaviour>presentation-restricted</default-behaviour>
  </terminating-identity-presentation-restriction>
  <extensions><ring xmlns="urn:example:vendor">twice</ring></extensions>
</simservs>
