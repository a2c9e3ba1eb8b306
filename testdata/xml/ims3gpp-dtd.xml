<?xml version="1.0"?>
<!DOCTYPE ims-3gpp SYSTEM "ims-3gpp.dtd">
<ims-3gpp version="1">
  <alternative-service>
    <type><emergency/></type>
    <reason>Use the circuit-switched domain</reason>
  </alternative-service>
  <service-info>tier=gold</service-info>
</ims-3gpp>
