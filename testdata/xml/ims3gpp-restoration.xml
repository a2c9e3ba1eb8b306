<ims-3gpp version="1.1">
  <alternative-service>
    <type>restoration</type>
    <reason/>
    <action>initial-registration</action>
    <hint xmlns="urn:example:vendor" seconds="5"/>
  </alternative-service>
</ims-3gpp>
