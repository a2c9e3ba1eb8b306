<xcap-error xmlns="urn:ietf:params:xml:ns:xcap-error"><no-parent><ancestor>http://xcap.example.org/simservs.ngn.etsi.org/users/u/simservs.xml</ancestor></no-parent></xcap-error>
