<presence xmlns="urn:ietf:params:xml:ns:pidf" entity="sip:ue@ims.example.org"><tuple id="t1"><status><basic>open</basic></status><note xml:lang="en">Here</note></tuple></presence>
