<?xml version="1.0" encoding="UTF-8"?>
<xcap-error xmlns="urn:ietf:params:xml:ns:xcap-error">
  <uniqueness-failure phrase="The rule's id is taken">
    <exists field="simservs/communication-diversion/ruleset/rule/@id"><alt-value>busy-2</alt-value><alt-value>busy-3</alt-value></exists>
  </uniqueness-failure>
</xcap-error>
